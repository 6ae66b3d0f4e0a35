#include "engine/input/formats/qif_document.h"

#include "engine/base/capacity.h"
#include "engine/base/number.h"
#include "engine/base/text.h"

#include <math.h>
#include <string.h>

enum { MOST_NODES = 10 * MAX_CHARACTERISTICS, MOST_UNITS = 1000, LONGEST_NAME = 200 };

typedef struct {
    Arena *arena;
    QifDocument *document;
    Place place;
    Text *path;     /* of the open elements, as /QIFDocument/Results/... */
    size_t node_at; /* the length of the path at the open node, or 0 */
    size_t measurement_at;
    const Unit *value_unit;
    struct {
        const char *name;
        double factor;
        NameIndex names;
        LIST(const Unit *) named;
        bool has_own[2]; /* characteristics have a length or an angle of their own */
    } units;
} Parser;

static const char *kept(const Parser *parser, const char *text)
{
    return arena_printf(parser->arena, "%.*s", LONGEST_NAME, text);
}

/* The length of "Diameter" in "DiameterCharacteristicItem", or 0 if the name does not end so. */
static size_t stem_length(const char *name, const char *ending)
{
    size_t length = strlen(name);
    size_t size = strlen(ending);
    return length > size && strcmp(name + length - size, ending) == 0 ? length - size : 0;
}

static bool is_node(const char *name)
{
    return stem_length(name, "CharacteristicDefinition") ||
           stem_length(name, "CharacteristicNominal") || stem_length(name, "CharacteristicItem") ||
           !strcmp(name, "MeasurementResults") || !strcmp(name, "ActualComponent") ||
           !strcmp(name, "LinearTolerance") || !strcmp(name, "AngularTolerance");
}

static bool open_node(Parser *parser, const char *name, const char *id, Error *error)
{
    QifDocument *document = parser->document;
    const char *end = strstr(name, "Characteristic");
    QifNode node = {kept(parser, id),
                    arena_copy(parser->arena, name, end ? (size_t)(end - name) : strlen(name)),
                    .is_item = stem_length(name, "CharacteristicItem") > 0};
    for (size_t k = 0; k < QIF_VALUES; k++) {
        node.values[k].number = NAN;
    }
    if (document->nodes.count == MOST_NODES) {
        return FAIL(error, parser->place,
                    "the file is over the limit of a million definitions and parts; export fewer");
    }
    if (name_index_add(parser->arena, &document->ids, node.id) < document->nodes.count) {
        return FAIL(error, parser->place, "the id %.20s is used twice; export the file again", id);
    }
    LIST_PUSH(parser->arena, &document->nodes, node);
    parser->node_at = parser->path->length;
    return true;
}

static bool find_value_unit(Parser *parser, const XmlAttributes *attributes, Error *error)
{
    const char *name = xml_attribute(attributes, "linearUnit");
    name = name ? name : xml_attribute(attributes, "angularUnit");
    size_t at = name ? name_index_find(&parser->units.names, name) : NAME_ABSENT;
    parser->value_unit = at < parser->units.named.count ? parser->units.named.items[at]
                         : name && *name                ? unit_find(name)
                                                        : NULL;
    return !name || parser->value_unit ||
           FAIL(error, parser->place, "the unit '%.40s' is not defined; export the file again",
                name);
}

static bool on_start(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    Parser *parser = context;
    QifDocument *document = parser->document;
    parser->place.line = xml_line(attributes);
    text_add(parser->path, "/%s", name);
    if (!parser->node_at) {
        const char *id = is_node(name) ? xml_attribute(attributes, "id") : NULL;
        return !id || open_node(parser, name, id, error);
    }
    if (!parser->measurement_at && (stem_length(name, "CharacteristicActual") ||
                                    stem_length(name, "CharacteristicMeasurement"))) {
        LIST_PUSH(
            parser->arena, &document->measurements,
            (QifMeasurement){"", document->nodes.count - 1, {NAN, NULL}, "", parser->place.line});
        parser->measurement_at = parser->path->length;
    }
    return find_value_unit(parser, attributes, error) &&
           (document->measurements.count <= MAX_TABLE_ROWS ||
            builder_too_long(parser->place, error));
}

static bool read_value(const Parser *parser, const char *text, QifValue *value, Error *error)
{
    value->unit = parser->value_unit;
    return number_parse(text, &value->number) ||
           FAIL(error, parser->place, "'%.40s' is not a number; export the file again", text);
}

static void end_in_measurement(Parser *parser, const char *inside, const char *text)
{
    QifDocument *document = parser->document;
    QifMeasurement *measurement = &document->measurements.items[document->measurements.count - 1];
    if (strcmp(inside, "/CharacteristicItemId") == 0) {
        const QifNode *item = qif_node(document, text);
        measurement->item = item ? item->id : kept(parser, text);
    } else if (strcmp(inside, "/Status/CharacteristicStatusEnum") == 0) {
        measurement->status = name_choice(text, "FAIL|REWORK") >= 0 ? "fail"
                              : name_equal(text, "PASS")            ? "pass"
                                                                    : "";
    } else if (strcmp(inside, "/Value") == 0) { /* an attribute's value is a word */
        measurement->value.unit = parser->value_unit;
        measurement->value.number =
            number_parse(text, &measurement->value.number) ? measurement->value.number : NAN;
    }
}

static bool end_in_node(Parser *parser, const char *inside, const char *text, Error *error)
{
    static const char *const values[QIF_VALUES] = {
        "/ToleranceValue|/TargetValue", "/Tolerance/MaxValue|/MaxValue",
        "/Tolerance/MinValue|/MinValue", "/OuterDisposition", "/UnequallyDisposedZone"};
    QifNode *node = &parser->document->nodes.items[parser->document->nodes.count - 1];
    for (size_t k = 0; k < QIF_VALUES; k++) {
        if (name_choice(inside, values[k]) >= 0) {
            return read_value(parser, text, &node->values[k], error);
        }
    }
    if (name_choice(inside, "/Name|/SerialNumber") >= 0) {
        node->name = *text ? kept(parser, text) : NULL;
    } else if (name_choice(inside,
                           "/CharacteristicDesignator/Designator|/KeyCharacteristic/Designator") >=
               0) {
        node->designator = *text ? kept(parser, text) : NULL;
    } else if (name_choice(inside, "/CharacteristicDefinitionId|/CharacteristicNominalId|"
                                   "/Tolerance/DefinitionId|/ActualComponentIds/Id") >= 0) {
        node->link = kept(parser, text);
    } else if (strcmp(inside, "/InspectionStatus/InspectionStatusEnum") == 0) {
        node->has_failed = name_equal(text, "FAIL");
    } else if (name_choice(inside, "/Tolerance/DefinedAsLimit|/DefinedAsLimit") >= 0) {
        node->as_limit = name_choice(text, "true|1") >= 0;
    }
    return true;
}

/* A factor leads to metres or radians. Where the name is known too, they must agree. */
static bool end_unit(Parser *parser, const char *element, Error *error)
{
    bool is_angle = strstr(element, "Angular") != NULL;
    const Unit *base = unit_named(is_angle ? "rad" : "m");
    const char *name = parser->units.name ? parser->units.name : "";
    const Unit *named = unit_find(name);
    named = named && named->dimension == base->dimension ? named : NULL;
    double factor = parser->units.factor;
    if (named ? fabs(factor * base->scale / named->scale - 1) > 1e-4 : !(factor > 0)) {
        return FAIL(error, parser->place,
                    "the unit '%.40s' is unknown or contradicts its factor; export the file again",
                    name);
    }
    const Unit *unit = named ? named : unit_scaled(parser->arena, factor, base);
    if (parser->units.named.count < MOST_UNITS &&
        name_index_add(parser->arena, &parser->units.names, name) == parser->units.named.count) {
        LIST_PUSH(parser->arena, &parser->units.named, unit);
    }
    bool is_own = name_after(element, "PMI") != NULL;
    if (strstr(parser->path->data, "/PrimaryUnits/") &&
        (is_own || !parser->units.has_own[is_angle])) {
        *(is_angle ? &parser->document->angle : &parser->document->length) = unit;
        parser->units.has_own[is_angle] |= is_own;
    }
    return true;
}

static bool end_in_units(Parser *parser, const char *name, const char *text, Error *error)
{
    bool good = true;
    if (strcmp(name, "UnitName") == 0) {
        parser->units.name = kept(parser, text);
    } else if (strcmp(name, "Factor") == 0) {
        number_parse(text, &parser->units.factor);
    } else if (stem_length(name, "Unit")) {
        good = name_choice(name, "LinearUnit|AngularUnit|PMILinearUnit|PMIAngularUnit") < 0 ||
               end_unit(parser, name, error);
        parser->units.name = NULL;
        parser->units.factor = NAN;
    }
    return good;
}

static bool on_end(void *context, const char *name, char *raw, Error *error)
{
    Parser *parser = context;
    Text *path = parser->path;
    const char *text = text_trim(raw);
    bool good = true;
    if (parser->measurement_at) {
        end_in_measurement(parser, path->data + parser->measurement_at, text);
    } else if (parser->node_at) {
        good = end_in_node(parser, path->data + parser->node_at, text, error);
    } else if (name_after(path->data, "/QIFDocument/FileUnits/")) {
        good = end_in_units(parser, name, text, error);
    }
    parser->measurement_at = parser->measurement_at == path->length ? 0 : parser->measurement_at;
    parser->node_at = parser->node_at == path->length ? 0 : parser->node_at;
    path->data[path->length -= strlen(name) + 1] = '\0';
    return good;
}

bool qif_document_read(const Intake *intake, QifDocument *document, Error *error)
{
    Parser parser = {intake->scratch,
                     document,
                     {intake->source->path, 0},
                     text_create(intake->scratch),
                     .units.factor = NAN};
    *document = (QifDocument){0};
    return xml_parse_file(intake->source, &(XmlHandler){&parser, on_start, on_end}, error);
}

const QifNode *qif_node(const QifDocument *document, const char *id)
{
    size_t at = id ? name_index_find(&document->ids, id) : NAME_ABSENT;
    return at < document->nodes.count ? &document->nodes.items[at] : NULL;
}
