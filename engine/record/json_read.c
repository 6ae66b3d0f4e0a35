#include "engine/base/names.h"
#include "engine/record/json.h"
#include "engine/record/layout.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

typedef struct {
    Arena *arena;
    const char *faulty; /* the innermost field that could not be read */
} Reading;

static bool is_absent(const json_t *value)
{
    return !value || json_is_null(value);
}

static bool read_number(const json_t *value, double *number)
{
    *number = is_absent(value) ? NAN : json_number_value(value);
    return is_absent(value) || json_is_number(value);
}

static bool read_object(Reading *reading, const json_t *value, const Layout *layout, void *object);

static void *read_new_object(Reading *reading, const json_t *value, const Layout *layout)
{
    void *object = arena_alloc(reading->arena, 1, layout->size);
    return json_is_object(value) && read_object(reading, value, layout, object) ? object : NULL;
}

static char *read_text(const Reading *reading, const json_t *value)
{
    return json_is_string(value) ? arena_string(reading->arena, json_string_value(value)) : NULL;
}

static bool read_list(Reading *reading, const json_t *value, const Member *member, void *at)
{
    LIST(void *) list = {0};
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *item = json_array_get(value, i);
        void *read = member->layout ? read_new_object(reading, item, member->layout)
                                    : read_text(reading, item);
        if (!read) {
            return false;
        }
        LIST_PUSH(reading->arena, &list, read);
    }
    memcpy(at, &list, sizeof list);
    return is_absent(value) || json_is_array(value);
}

static bool read_numbers(const Reading *reading, const json_t *value, Numbers *numbers)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        double number;
        if (!read_number(json_array_get(value, i), &number)) {
            return false;
        }
        LIST_PUSH(reading->arena, numbers, number);
    }
    return is_absent(value) || json_is_array(value);
}

static bool read_member(Reading *reading, const json_t *value, const Member *member, void *at)
{
    switch (member->kind) {
    case MEMBER_TEXT:
        *(const char **)at = read_text(reading, value);
        return json_is_string(value) || (is_absent(value) && !member->required);
    case MEMBER_NUMBER:
        return read_number(value, at);
    case MEMBER_COUNT:
        *(size_t *)at = (size_t)fmin(fmax(json_number_value(value), 0), 1e15);
        return json_is_number(value) || (is_absent(value) && !member->required);
    case MEMBER_FLAG:
        *(bool *)at = json_is_true(value);
        return is_absent(value) || json_is_boolean(value);
    case MEMBER_WORD:
        *(int *)at =
            json_is_string(value) ? name_choice(json_string_value(value), member->words) : -1;
        return *(int *)at >= 0;
    case MEMBER_NUMBERS:
        return read_numbers(reading, value, at);
    case MEMBER_OBJECT:
        return (is_absent(value) || json_is_object(value)) &&
               read_object(reading, value, member->layout, at);
    case MEMBER_POINTER:
        *(void **)at = read_new_object(reading, value, member->layout);
        return is_absent(value) || *(void **)at;
    default:
        return read_list(reading, value, member, at);
    }
}

static bool read_object(Reading *reading, const json_t *value, const Layout *layout, void *object)
{
    for (const Member *member = layout->members; member->name; member++) {
        if (!read_member(reading, json_object_get(value, member->name), member,
                         (char *)object + member->offset)) {
            reading->faulty = reading->faulty ? reading->faulty : member->name;
            return false;
        }
    }
    return true;
}

bool record_from_json(Arena *arena, const Source *source, Record *record, Error *error)
{
    FILE *file = source_open(source, NULL, error);
    if (!file) {
        return false;
    }
    json_error_t fault;
    json_t *root = json_loadf(file, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault);
    fclose(file);
    if (!root) {
        return FAIL(error, (Place){source->path, fault.line > 0 ? (size_t)fault.line : 0},
                    "this is not a result record (%s); name a JSON file that `axiscert run` wrote",
                    fault.text);
    }
    Place place = {source->path, 0};
    Reading reading = {arena, NULL};
    *record = (Record){0};
    bool read = read_object(&reading, root, &RECORD_LAYOUT, record);
    json_decref(root);
    if (record->format > RECORD_FORMAT) {
        return FAIL(
            error, place,
            "the record has format %zu and this version reads up to %d; use a newer axiscert",
            record->format, RECORD_FORMAT);
    }
    return read || FAIL(error, place,
                        "this is not a result record, as '%s' is missing or of the wrong kind; "
                        "name a JSON file that `axiscert run` wrote",
                        reading.faulty);
}
