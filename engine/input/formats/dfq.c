#include "engine/input/formats/dfq.h"

#include "engine/base/capacity.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/dfq_fields.h"
#include "engine/input/formats/text_lines.h"

#include <math.h>
#include <string.h>

enum { KEY_VALUE = 1, KEY_ATTRIBUTE = 2, KEY_FAULTS = 21, KEY_COUNT = 100 };
enum { ATTRIBUTE_EMPTY = 255, ATTRIBUTE_FILLER = 256 };

/* A value waits, since a later line may yet give its attribute. */
typedef struct {
    DfqCharacteristic about;
    size_t parts;
    bool is_waiting;
    double value, attribute;
    size_t part;
    Place place;
} Channel;

typedef struct {
    const Intake *intake;
    DfqDescriptions descriptions;
    double promised; /* by K0100 */
    size_t values;
    Inspection inspection;
    Channel *channels;
    size_t marked; /* values with another attribute than 0 */
} Dfq;

static bool survey_line(void *context, Line *line, Error *error)
{
    Dfq *dfq = context;
    DfqField field;
    bool is_field = dfq_field_parse(line->text, &field);
    if (!is_field || field.key == KEY_VALUE) {
        for (const char *at = line->text; at; at = strchr(at + 1, DFQ_NEXT_CHARACTERISTIC[0])) {
            dfq->values++;
        }
        return dfq->values <= MAX_TABLE_ROWS || builder_too_long(line->place, error);
    }
    if (field.key == KEY_COUNT) {
        number_parse_either_mark(field.text, &dfq->promised);
    }
    return dfq_describe(&dfq->descriptions, &field, line->place, error);
}

static bool pass_on(Dfq *dfq, Channel *channel, Error *error)
{
    const Characteristic *about = &channel->about.characteristic;
    if (!channel->is_waiting) {
        return true;
    }
    channel->is_waiting = false;
    bool is_empty = channel->attribute == ATTRIBUTE_EMPTY || channel->attribute == ATTRIBUTE_FILLER;
    double value = is_empty ? NAN : channel->value * channel->about.scale;
    bool fails =
        channel->about.counts_faults ? value > 0 : value < about->lower || value > about->upper;
    dfq->marked += !is_empty && channel->attribute != 0;
    return (channel->about.is_group && isnan(value)) ||
           inspection_add(&dfq->inspection, about, number_exact((double)channel->part).text, value,
                          about->is_left_out && fails ? "fail" : "", channel->place, error);
}

static bool read_number(char *text, double fallback, double *value, Place place, Error *error)
{
    text = text ? text_trim(text) : NULL;
    *value = fallback;
    return !text || !*text || number_parse_either_mark(text, value) ||
           FAIL(error, place, "'%.40s' is not a number or a K field; export the file again", text);
}

static bool take_value(Dfq *dfq, Channel *channel, char *text, size_t part, Place place,
                       Error *error)
{
    if (!pass_on(dfq, channel, error)) {
        return false;
    }
    channel->is_waiting = true;
    channel->part = part ? part : channel->parts + 1;
    channel->parts++;
    channel->place = place;
    char *value = strsep(&text, DFQ_NEXT_FIELD);
    if (channel->about.counts_faults && text) {
        value = strsep(&text, DFQ_NEXT_FIELD);
        strsep(&text, DFQ_NEXT_FIELD);
    }
    return read_number(value, NAN, &channel->value, place, error) &&
           read_number(strsep(&text, DFQ_NEXT_FIELD), 0, &channel->attribute, place, error);
}

static bool take_field(Dfq *dfq, const DfqField *field, size_t index, char *text, Place place,
                       Error *error)
{
    if (!index || index > dfq->descriptions.each.count ||
        !dfq->descriptions.each.items[index - 1].place.line) {
        return !*text || FAIL(error, place,
                              "there is a value for characteristic %zu, which the file does not "
                              "describe; export the whole file as .dfq",
                              index);
    }
    Channel *channel = &dfq->channels[index - 1];
    if (field->key == KEY_VALUE || (field->key == KEY_FAULTS && channel->about.counts_faults)) {
        return take_value(dfq, channel, text, field->part, place, error);
    }
    if (field->key == KEY_ATTRIBUTE && field->part && field->part != channel->part) {
        return FAIL(
            error, place,
            "this attribute does not follow its value; export the file again, part by part");
    }
    return field->key != KEY_ATTRIBUTE || read_number(text, 0, &channel->attribute, place, error);
}

static bool take_line(void *context, Line *line, Error *error)
{
    Dfq *dfq = context;
    DfqField field;
    if (!dfq_field_parse(line->text, &field)) {
        field = (DfqField){KEY_VALUE, .text = line->text};
    }
    if (field.key != KEY_VALUE && field.key != KEY_ATTRIBUTE && field.key != KEY_FAULTS) {
        return true;
    }
    if (field.has_index && !field.index && field.key == KEY_ATTRIBUTE) {
        double attribute;
        bool read = read_number(field.text, 0, &attribute, line->place, error);
        for (size_t i = 0; i < dfq->descriptions.each.count; i++) {
            dfq->channels[i].attribute = attribute;
        }
        return read;
    }
    char *rest = field.text;
    for (size_t index = field.has_index ? field.index : 1; rest; index++) {
        char *text = strsep(&rest, field.has_index ? "" : DFQ_NEXT_CHARACTERISTIC);
        if (!take_field(dfq, &field, index, text, line->place, error)) {
            return false;
        }
    }
    return true;
}

static bool open_channels(Dfq *dfq, Error *error)
{
    const DfqDescriptions *descriptions = &dfq->descriptions;
    Place place = {dfq->intake->source->path, 0};
    size_t described = 0;
    dfq->channels = NEW_ARRAY(dfq->intake->scratch, Channel, descriptions->each.count);
    for (size_t i = 0; i < descriptions->each.count; i++) {
        bool is_described = descriptions->each.items[i].place.line != 0;
        described += is_described;
        if (is_described && !dfq_characteristic(descriptions, i, &dfq->inspection,
                                                &dfq->channels[i].about, error)) {
            return false;
        }
    }
    if (!dfq->values || !described) {
        return FAIL(error, place,
                    "the file holds no %s; export descriptions and values together, as .dfq",
                    described ? "values" : "characteristics");
    }
    return dfq->promised <= (double)described ||
           FAIL(error, place,
                "K0100 promises %g characteristics, and the file describes %zu; export it again",
                dfq->promised, described);
}

/* A characteristic with no value at all must not escape its limits. */
static bool close_channels(Dfq *dfq, Error *error)
{
    for (size_t i = 0; i < dfq->descriptions.each.count; i++) {
        Channel *channel = &dfq->channels[i];
        Place place = dfq->descriptions.each.items[i].place;
        if (place.line && !channel->parts) {
            *channel = (Channel){channel->about, .is_waiting = true, .value = NAN, .part = 1,
                                 .place = place};
        }
        if (!pass_on(dfq, channel, error)) {
            return false;
        }
    }
    if (dfq->marked) {
        builder_note(dfq->intake->builder,
                     "%zu value%s an attribute other than 0, and counted all the same.",
                     dfq->marked, dfq->marked == 1 ? " has" : "s have");
    }
    inspection_finish(&dfq->inspection);
    return true;
}

bool dfq_recognise(const Intake *intake)
{
    DfqField field;
    return dfq_field_parse(arena_string(intake->scratch, text_first_line(intake)), &field) &&
           (field.key == KEY_COUNT || strcasestr(intake->text, "K2002") ||
            strcasestr(intake->text, "K2001/"));
}

bool dfq_read(const Intake *intake, Error *error)
{
    Dfq dfq = {intake, .descriptions.arena = intake->scratch};
    return inspection_start(&dfq.inspection, intake, (Place){intake->source->path, 0}, error) &&
           text_lines_check_length(intake, 1, error) &&
           text_lines_each(intake, survey_line, &dfq, error) && open_channels(&dfq, error) &&
           text_lines_each(intake, take_line, &dfq, error) && close_channels(&dfq, error);
}
