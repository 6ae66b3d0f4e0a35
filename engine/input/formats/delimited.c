#include "engine/input/formats/delimited.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/files/lines.h"

#include <math.h>
#include <string.h>

/* Below this, a number is not too large for a reading in any unit. */
#define LARGEST_PLAIN 1e6

typedef struct {
    LineReader *lines;
    Builder *builder;
    Line line;
    Text *copy;
    char separator;     /* a blank stands for any run of blanks */
    size_t width;       /* of the header */
    size_t cells_above; /* in the row before this one */
    char *cells[MAX_TABLE_COLUMNS];
    bool is_plain;
    double numbers[MAX_TABLE_COLUMNS];
    Row row;
} Reader;

typedef enum { SPLIT_DONE, SPLIT_OPEN_QUOTE, SPLIT_TOO_WIDE } Split;

/* Removes the quotes from the cell at `text`. Returns what follows it, or NULL if it is open. */
static char *unquote(char *text)
{
    char *out = text;
    for (text++; *text; text++) {
        if (*text == '"' && *++text != '"') {
            memset(out, ' ', (size_t)(text - out));
            return text;
        }
        *out++ = *text;
    }
    return NULL;
}

/* Between blanks, a unit in brackets stays with its heading, and a clock time with its date. */
static char *end_of_word(char *text, bool heading)
{
    char *end = text + strcspn(text, " \t");
    char *next = end + strspn(end, " \t");
    char *next_end = next + strcspn(next, " \t");
    bool is_date = strspn(text, "0123456789-/.") == (size_t)(end - text) && end - text >= 8;
    bool joined = heading ? *next == '(' || *next == '['
                          : is_date && memchr(next, ':', (size_t)(next_end - next));
    return joined ? next_end : end;
}

static Split split(Reader *reader, char *text, bool heading)
{
    bool blanks = reader->separator == ' ';
    reader->row = (Row){reader->cells, 0, reader->line.place};
    for (bool more = true; more;) {
        while (*text == ' ' || (blanks && *text == '\t')) {
            text++;
        }
        if (blanks && !*text) {
            break;
        }
        char *end = *text == '"' ? unquote(text) : text;
        if (!end || reader->row.count == MAX_TABLE_COLUMNS) {
            return end ? SPLIT_TOO_WIDE : SPLIT_OPEN_QUOTE;
        }
        end = blanks ? end_of_word(end, heading) : strchrnul(end, reader->separator);
        more = *end != '\0';
        *end = '\0';
        reader->cells[reader->row.count++] = text_trim(text);
        text = end + 1;
    }
    return SPLIT_DONE;
}

static Split split_copy(Reader *reader, const char *text, bool heading)
{
    reader->copy->length = 0;
    text_add_bytes(reader->copy, text, strlen(text));
    return split(reader, reader->copy->data, heading);
}

/* What a spreadsheet shows for a formula that has no result. */
static bool is_failed_formula(const char *text)
{
    static const char *const marks[] = {"#N/A",  "#NV",    "#DIV/0!", "#REF!",   "#VALUE!",
                                        "#NUM!", "#NAME?", "#WERT!",  "#BEZUG!", "#ZAHL!"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (name_after(text, marks[i])) {
            return true;
        }
    }
    return false;
}

/* The text after the `#` of a comment, which a spreadsheet may have put in quotes, or NULL. */
static const char *comment_in(const char *text)
{
    text += strspn(text, " \t");
    text += text[0] == '"' && text[1] == '#' && text[2] == ' ';
    return *text == '#' && !is_failed_formula(text) ? text + 1 : NULL;
}

/* A quoted cell may hold line ends: joins lines until its quotes are paired. */
static bool split_quoted(Reader *reader, Error *error)
{
    Place start = reader->line.place;
    Text *whole = text_create(arena_create());
    text_add(whole, "%s", reader->line.text);
    Split outcome = split_copy(reader, whole->data, false);
    while (outcome == SPLIT_OPEN_QUOTE && reader->line.place.line < start.line + 100 &&
           whole->length < MAX_LINE_BYTES &&
           lines_next(reader->lines, &reader->line, error) == LINE_READ) {
        text_add(whole, " %s", reader->line.text);
        outcome = split_copy(reader, whole->data, false);
    }
    arena_destroy(whole->arena);
    reader->row.place = start;
    if (outcome == SPLIT_OPEN_QUOTE) {
        return FAIL(error, start, "a quoted cell is never closed; add the missing quotation mark");
    }
    return outcome == SPLIT_DONE || builder_too_wide(start, error);
}

/* Dropping the row of a feature called "#3" as a comment could turn a failure into a pass. */
static bool read_comment(Reader *reader, const char *comment, Error *error)
{
    builder_comment(reader->builder, comment);
    if (!strpbrk(comment, "0123456789") || split_copy(reader, comment, false) != SPLIT_DONE ||
        (reader->separator == ' ' && reader->row.count != reader->width)) {
        return true;
    }
    const ColumnSpec *first = builder_first_column(reader->builder);
    bool has_readings = builder_skip_comment(reader->builder, &reader->row);
    if (*comment != ' ' && reader->row.count == reader->width &&
        (first ? first->kind == COLUMN_TEXT : has_readings)) {
        return FAIL(
            error, reader->line.place,
            "this is ambiguous, as it may be a comment or a row named '#%.40s'; put a blank after "
            "the # of a comment, or quote the name",
            reader->cells[0]);
    }
    return true;
}

/* A file whose writer was stopped may end in the middle of a number. */
static void note_if_cut_off(Reader *reader)
{
    size_t count = reader->row.count;
    if (count && count < builder_width(reader->builder) && count != reader->cells_above &&
        *reader->cells[count - 1]) {
        builder_note(reader->builder,
                     arena_printf(reader->copy->arena,
                                  "the last row, in line %zu, has %zu of %zu cells and no line "
                                  "end, so it may be cut off.",
                                  reader->row.place.line, count, builder_width(reader->builder)));
    }
}

/* A short cut for the millions of like rows in a scan. Any other row takes the long way. */
static bool scan_numbers(Reader *reader)
{
    const char *text = reader->line.text;
    for (size_t i = 0; i < reader->width; i++) {
        while (*text == ' ') {
            text++;
        }
        text = number_scan(text, &reader->numbers[i]);
        if (!text || fabs(reader->numbers[i]) > LARGEST_PLAIN ||
            *text++ != (i + 1 < reader->width ? reader->separator : '\0')) {
            return false;
        }
    }
    return true;
}

static bool read_row(Reader *reader, Error *error)
{
    Line *line = &reader->line;
    reader->is_plain = reader->is_plain || builder_takes_numbers(reader->builder);
    if (reader->is_plain && scan_numbers(reader)) {
        reader->cells_above = reader->width;
        return builder_add_numbers(reader->builder, reader->numbers, line->place, error);
    }
    const char *comment = comment_in(line->text);
    if (comment) {
        return read_comment(reader, comment, error);
    }
    if (line->text[0] == '\x1A') { /* the end-of-file mark of DOS */
        return true;
    }
    if (memchr(line->text, '"', line->length)) {
        if (!split_quoted(reader, error)) {
            return false;
        }
    } else if (split(reader, line->text, false) != SPLIT_DONE) {
        return builder_too_wide(line->place, error);
    }
    if (reader->separator == ' ' && reader->row.count && reader->row.count < reader->width) {
        return FAIL(error, line->place,
                    "the row has %zu of %zu cells, and blanks do not show which is missing; write "
                    "NaN in its place",
                    reader->row.count, reader->width);
    }
    if (!*line->end) {
        note_if_cut_off(reader);
    }
    reader->cells_above = reader->row.count;
    return builder_add_row(reader->builder, &reader->row, error);
}

typedef enum { HEADER_ABSENT, HEADER_FOUND, HEADER_TOO_WIDE } Search;

static Search try_header(Reader *reader, const char *text, const char *separators)
{
    Search search = HEADER_ABSENT;
    char before = reader->separator;
    for (; *separators; separators++) {
        reader->separator = *separators;
        Split outcome = split_copy(reader, text, true);
        if (outcome == SPLIT_DONE && reader->row.count &&
            builder_try_header(reader->builder, &reader->row)) {
            reader->width = reader->row.count;
            return HEADER_FOUND;
        }
        search = outcome == SPLIT_TOO_WIDE && *separators != ' ' ? HEADER_TOO_WIDE : search;
    }
    reader->separator = before;
    return search;
}

/* Stops on the header, or on the first row if the header was a comment (`# x y z`). */
static bool find_header(Reader *reader, bool *on_a_row, Error *error)
{
    char separators[] = "\t;, ";
    bool commented = false;
    size_t skipped = 0;
    LineStatus status = LINE_END;
    while (skipped < MAX_LINES_ABOVE_HEADER &&
           (status = lines_next(reader->lines, &reader->line, error)) == LINE_READ) {
        const char *text = reader->line.text;
        const char *comment = comment_in(text);
        const char *declared = name_after(text + (*text == '"'), "sep=");
        if (comment) {
            builder_comment(reader->builder, comment);
            if (try_header(reader, comment, separators) == HEADER_FOUND) {
                commented = true;
            } else if (commented && !read_comment(reader, comment, error)) {
                return false;
            }
        } else if (declared && *declared) {
            separators[0] = *declared;
            separators[1] = '\0';
        } else if (text[strspn(text, " \t,;\"")]) {
            Search search = try_header(reader, text, separators);
            *on_a_row = search == HEADER_ABSENT && commented;
            if (search != HEADER_ABSENT || commented) {
                return search != HEADER_TOO_WIDE || builder_too_wide(reader->line.place, error);
            }
            skipped++;
        }
    }
    return status != LINE_ERROR && builder_no_header(reader->builder, error);
}

bool delimited_read(Arena *scratch, const Source *source, const char *encoding, Builder *builder,
                    Error *error)
{
    Reader *reader = NEW(scratch, Reader);
    reader->builder = builder;
    reader->copy = text_create(scratch);
    reader->lines = lines_open(scratch, source, encoding, error);
    bool on_a_row = false;
    if (!reader->lines || !find_header(reader, &on_a_row, error)) {
        return false;
    }
    if (reader->separator == ';') {
        builder_expect_decimal_comma(builder);
    } else if (reader->separator == ',') {
        builder_expect_cut_numbers(builder);
    }
    LineStatus status = on_a_row ? LINE_READ : lines_next(reader->lines, &reader->line, error);
    while (status == LINE_READ) {
        status =
            read_row(reader, error) ? lines_next(reader->lines, &reader->line, error) : LINE_ERROR;
    }
    return status == LINE_END;
}
