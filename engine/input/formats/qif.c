#include "engine/input/formats/qif.h"

#include "engine/input/formats/characteristics.h"
#include "engine/input/formats/qif_document.h"

#include <math.h>
#include <string.h>

/* What is known of an item, or of a part's results, once a measurement has named it. */
typedef struct {
    Characteristic characteristic;
    const Unit *unit;
    size_t latest_results, repeats;
    const char *part;
    bool has_failure;
} Known;

typedef struct {
    const Intake *intake;
    QifDocument document;
    Inspection inspection;
    Known *known; /* one for each node */
    NameIndex parts;
    bool assumes_degrees;
} Qif;

static Dimension dimension_of(const char *kind)
{
    if (name_after(kind, "Angle") ||
        name_choice(kind, "AngularCoordinate|UserDefinedAngular") >= 0) {
        return DIMENSION_ANGLE;
    }
    bool is_other = (name_after(kind, "UserDefined") && !name_equal(kind, "UserDefinedLinear")) ||
                    name_after(kind, "Weld") || name_choice(kind, "Thread|SurfaceTexture") >= 0;
    return is_other ? DIMENSION_NONE : DIMENSION_LENGTH;
}

static double in_units(QifValue value, const Unit *usual)
{
    return value.number * (value.unit ? value.unit : usual)->scale;
}

/* A point's deviation has a sign, and its zone lies on both sides. Other zones count from 0. */
static void set_zone(Characteristic *c, const QifNode *definition, const Unit *unit)
{
    double width = in_units(definition->values[QIF_VALUE], unit);
    double outer = in_units(definition->values[QIF_OUTER], unit);
    double offset = in_units(definition->values[QIF_OFFSET], unit);
    c->nominal = 0;
    c->upper = width;
    if (name_equal(definition->kind, "PointProfile")) {
        c->upper = !isnan(outer) ? outer : width / 2 + (isnan(offset) ? 0 : offset);
        c->lower = c->upper - width;
    } else if (name_matches("*Profile", definition->kind)) { /* some programs give it a sign */
        c->lower = -width;
    }
}

static void set_limits(const Qif *qif, Characteristic *c, const QifNode *definition,
                       const Unit *unit)
{
    const QifNode *shared = qif_node(&qif->document, definition->link);
    const QifNode *tolerance = shared ? shared : definition;
    double zero = definition->as_limit || tolerance->as_limit ? 0 : c->nominal;
    c->lower = zero + in_units(tolerance->values[QIF_MINIMUM], unit);
    c->upper = zero + in_units(tolerance->values[QIF_MAXIMUM], unit);
    if (!isnan(definition->values[QIF_VALUE].number)) {
        set_zone(c, definition, unit);
    }
}

static const Unit *unit_for(Qif *qif, Dimension dimension, Place place, Error *error)
{
    if (dimension == DIMENSION_LENGTH) {
        return inspection_length_unit(&qif->inspection, qif->document.length, place, error);
    }
    qif->assumes_degrees |= dimension == DIMENSION_ANGLE && !qif->document.angle;
    return dimension == DIMENSION_NONE ? unit_named(NULL)
           : qif->document.angle       ? qif->document.angle
                                       : unit_named("deg");
}

static const Known *characteristic_of(Qif *qif, const QifMeasurement *measurement, Place place,
                                      Error *error)
{
    const QifDocument *document = &qif->document;
    const QifNode *item = qif_node(document, measurement->item);
    const QifNode *nominal = item ? qif_node(document, item->link) : NULL;
    const QifNode *definition = nominal ? qif_node(document, nominal->link) : NULL;
    if (!definition || (definition->link && !qif_node(document, definition->link)) ||
        strcmp(item->kind, definition->kind) != 0) {
        error_set(error, place,
                  "characteristic %.20s is not wholly defined in this file; export the results "
                  "together with their plan, in one file",
                  measurement->item);
        return NULL;
    }
    Known *known = &qif->known[item - document->nodes.items];
    known->repeats =
        known->unit && known->latest_results == measurement->results ? known->repeats + 1 : 1;
    known->latest_results = measurement->results;
    if (known->unit) {
        return known;
    }
    Characteristic *c = &known->characteristic;
    c->dimension = dimension_of(item->kind);
    known->unit = unit_for(qif, c->dimension, place, error);
    if (!known->unit) {
        return NULL;
    }
    c->name = item->name         ? item->name
              : item->designator ? item->designator
              : definition->name
                  ? definition->name
                  : arena_printf(qif->intake->scratch, "%s %s", item->kind, item->id);
    c->nominal = in_units(nominal->values[QIF_VALUE], known->unit);
    set_limits(qif, c, definition, known->unit);
    inspection_admit(&qif->inspection, c, item->id);
    return known;
}

/* By its serial number, or else by its place in the file. A part measured twice is two parts. */
static const char *part_of(Qif *qif, size_t results)
{
    Arena *scratch = qif->intake->scratch;
    const char **part = &qif->known[results].part;
    const QifNode *component = qif_node(&qif->document, qif->document.nodes.items[results].link);
    size_t count = qif->parts.names.count;
    if (!*part) {
        *part = component && component->name ? component->name
                                             : arena_printf(scratch, "%zu", count + 1);
        while (name_index_add(scratch, &qif->parts, *part) < count) {
            *part = arena_printf(scratch, "%s (%zu)", *part, count + 1);
        }
    }
    return *part;
}

/* Several values of one item on one part are of different holes or points, and are not averaged. */
static bool add_measurement(Qif *qif, const QifMeasurement *measurement, Error *error)
{
    Place place = {qif->intake->source->path, measurement->line};
    const Known *known = characteristic_of(qif, measurement, place, error);
    if (!known) {
        return false;
    }
    const char *part = part_of(qif, measurement->results);
    qif->known[measurement->results].has_failure |= name_equal(measurement->status, "fail");
    return inspection_add(
        &qif->inspection, &known->characteristic,
        known->repeats > 1 ? arena_printf(qif->intake->scratch, "%s/%zu", part, known->repeats)
                           : part,
        in_units(measurement->value, known->unit), measurement->status, place, error);
}

static void note_unmeasured(const Qif *qif)
{
    const QifDocument *document = &qif->document;
    const QifNode *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < document->nodes.count; i++) {
        const QifNode *node = &document->nodes.items[i];
        if (node->is_item && !qif->known[i].unit) {
            first = count++ ? first : node;
        }
    }
    if (first) {
        builder_caution(qif->intake->builder,
                        "%zu of its characteristics were not measured on any part, such as '%s'.",
                        count, first->name ? first->name : first->id);
    }
}

/* A part may be failed as a whole, for a reason that no characteristic gives. */
static bool add_failed_parts(Qif *qif, Error *error)
{
    const Characteristic whole = {.name = "Inspection status", .is_left_out = true};
    for (size_t i = 0; i < qif->document.nodes.count; i++) {
        if (qif->document.nodes.items[i].has_failed && !qif->known[i].has_failure &&
            !inspection_add(&qif->inspection, &whole, part_of(qif, i), NAN, "fail",
                            (Place){qif->intake->source->path, 0}, error)) {
            return false;
        }
    }
    return true;
}

bool qif_recognise(const Intake *intake)
{
    return intake->text[strspn(intake->text, " \t\r\n")] == '<' &&
           strstr(intake->text, "QIFDocument");
}

bool qif_read(const Intake *intake, Error *error)
{
    Qif qif = {.intake = intake};
    Place place = {intake->source->path, 0};
    if (!inspection_start(&qif.inspection, intake, place, error) ||
        !qif_document_read(intake, &qif.document, error)) {
        return false;
    }
    if (!qif.document.measurements.count) {
        return FAIL(error, place,
                    "the QIF file holds no measured characteristics; export it as QIF Results");
    }
    qif.known = NEW_ARRAY(intake->scratch, Known, qif.document.nodes.count);
    for (size_t i = 0; i < qif.document.measurements.count; i++) {
        if (!add_measurement(&qif, &qif.document.measurements.items[i], error)) {
            return false;
        }
    }
    if (qif.assumes_degrees) {
        builder_note(intake->builder,
                     "it states no unit for its angles, which were read as degrees.");
    }
    note_unmeasured(&qif);
    inspection_finish(&qif.inspection);
    return add_failed_parts(&qif, error);
}
