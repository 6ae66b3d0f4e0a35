/* Jansson quotes the strings. The structure is written here, because Jansson prints every real to
 * 17 digits and one to a line, which makes a record with figures five times as large. */
#include "engine/base/number.h"
#include "engine/base/utf8.h"
#include "engine/record/json.h"
#include "engine/record/layout.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static int append(const char *bytes, size_t size, void *out)
{
    text_add_bytes(out, bytes, size);
    return 0;
}

static void write_text(Text *out, const char *text)
{
    json_t *value =
        !text ? json_null() : json_string(utf8_valid(text) ? text : utf8_clean(out->arena, text));
    json_dump_callback(value, append, out, JSON_ENCODE_ANY);
    json_decref(value);
}

static void write_number(Text *out, double value)
{
    text_add(out, "%s", isfinite(value) ? number_exact(value).text : "null");
}

static void write_numbers(Text *out, const Numbers *numbers)
{
    text_add(out, "[");
    for (size_t i = 0; i < numbers->count; i++) {
        text_add_bytes(out, ",", i > 0);
        write_number(out, numbers->items[i]);
    }
    text_add(out, "]");
}

static void write_object(Text *out, const void *object, const Layout *layout, int depth);

static void write_list(Text *out, const void *at, const Layout *layout, int depth)
{
    LIST(const void *) list;
    memcpy(&list, at, sizeof list);
    text_add(out, "[");
    for (size_t i = 0; i < list.count; i++) {
        text_add(out, "%s\n%*s", i ? "," : "", depth + 1, "");
        if (layout) {
            write_object(out, list.items[i], layout, depth + 1);
        } else {
            write_text(out, list.items[i]);
        }
    }
    text_add(out, "%s%*s]", list.count ? "\n" : "", list.count ? depth : 0, "");
}

static void write_member(Text *out, const void *at, const Member *member, int depth)
{
    switch (member->kind) {
    case MEMBER_TEXT:
        write_text(out, *(const char *const *)at);
        break;
    case MEMBER_NUMBER:
        write_number(out, *(const double *)at);
        break;
    case MEMBER_COUNT:
        text_add(out, "%zu", *(const size_t *)at);
        break;
    case MEMBER_FLAG:
        text_add(out, "%s", *(const bool *)at ? "true" : "false");
        break;
    case MEMBER_WORD:
        write_text(out, text_split(out->arena, member->words, '|').items[*(const unsigned *)at]);
        break;
    case MEMBER_NUMBERS:
        write_numbers(out, at);
        break;
    case MEMBER_OBJECT:
        write_object(out, at, member->layout, depth);
        break;
    case MEMBER_POINTER:
        write_object(out, *(const void *const *)at, member->layout, depth);
        break;
    default:
        write_list(out, at, member->layout, depth);
    }
}

static void write_object(Text *out, const void *object, const Layout *layout, int depth)
{
    if (!object) {
        text_add(out, "null");
        return;
    }
    for (const Member *member = layout->members; member->name; member++) {
        text_add(out, "%s\n%*s\"%s\": ", member == layout->members ? "{" : ",", depth + 1, "",
                 member->name);
        write_member(out, (const char *)object + member->offset, member, depth + 1);
    }
    text_add(out, "\n%*s}", depth, "");
}

Text *record_to_json(Arena *arena, const Record *record)
{
    Text *out = text_create(arena);
    write_object(out, record, &RECORD_LAYOUT, 0);
    text_add(out, "\n");
    return out;
}
