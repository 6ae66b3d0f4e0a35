#include "engine/input/formats/delimited.h"

#include "engine/input/formats/plain_rows.h"
#include "engine/input/formats/text_header.h"
#include "engine/input/formats/text_lines.h"

#include <string.h>

enum { MOST_LINES_IN_ROW = 100, SHORTEST_RULE = 8 };

typedef struct {
    const Intake *intake;
    LineReader *lines;
    Line line;
    Text *joined;
    Splitter *splitter;
    Sheet *sheet;
    char separator;
    size_t width;       /* of the header */
    size_t cells_above; /* in the row before this one */
    bool is_plain;
    PlainRows plain;
} Reader;

/* A quoted cell may hold line ends: joins lines until its quotes are paired. */
static Split split_quoted(Reader *reader, Error *error)
{
    Place start = reader->line.place;
    Text *whole = reader->joined;
    whole->length = 0;
    text_add(whole, "%s", reader->line.text);
    Split outcome = split_copy(reader->splitter, whole->data, start);
    while (outcome == SPLIT_OPEN_QUOTE &&
           reader->line.place.line < start.line + MOST_LINES_IN_ROW &&
           whole->length < MAX_LINE_BYTES &&
           lines_next(reader->lines, &reader->line, error) == LINE_READ) {
        text_add(whole, " %s", reader->line.text);
        outcome = split_copy(reader->splitter, whole->data, start);
    }
    return outcome;
}

/* The end-of-file mark of DOS, or a line that a printout draws. */
static bool is_no_row(const Line *line)
{
    return line->text[0] == '\x1A' ||
           (line->length >= SHORTEST_RULE && strspn(line->text, "-=_ ") == line->length);
}

/* Dropping the row of a feature called "#3" as a comment could turn a failure into a pass. */
static bool read_comment(Reader *reader, const char *comment, Error *error)
{
    const Row *row = &reader->splitter->row;
    builder_comment(reader->intake->builder, comment);
    if (!strpbrk(comment, "0123456789") ||
        split_copy(reader->splitter, comment, reader->line.place) != SPLIT_DONE ||
        (reader->separator == ' ' && row->count != reader->width)) {
        return true;
    }
    return !sheet_add_comment(reader->sheet, row) || *comment == ' ' ||
           row->count != reader->width ||
           FAIL(error, row->place,
                "this is ambiguous, as it may be a comment or a row named '#%.40s'; put a blank "
                "after the # of a comment, or quote the name",
                row->cells[0]);
}

/* A file whose writer was stopped may end in the middle of a number. */
static void note_if_cut_off(const Reader *reader, const Row *row)
{
    Builder *builder = reader->intake->builder;
    size_t width =
        sheet_readings_per_row(reader->sheet) > 1 ? reader->width : builder_width(builder);
    if (row->count && row->count < width && row->count != reader->cells_above &&
        *row->cells[row->count - 1]) {
        builder_note(
            builder,
            "the last row, in line %zu, has %zu of %zu cells and no line end, so it may be "
            "cut off.",
            row->place.line, row->count, width);
    }
}

static bool check_split(const Reader *reader, Split outcome, Error *error)
{
    const Row *row = &reader->splitter->row;
    size_t needed = sheet_width(reader->sheet);
    if (outcome == SPLIT_OPEN_QUOTE) {
        return FAIL(error, row->place,
                    "a quoted cell is never closed; add the missing quotation mark");
    }
    if (outcome == SPLIT_TOO_WIDE) {
        return builder_too_wide(row->place, error);
    }
    if (reader->separator == ' ' && row->count &&
        (outcome == SPLIT_AMBIGUOUS || (row->count > needed && !reader->intake->options->header))) {
        return FAIL(error, row->place,
                    "blanks do not show which of the %zu columns each word is in; quote names that "
                    "hold a blank, and write NaN for a missing reading",
                    needed);
    }
    if (reader->separator == ' ' && row->count && row->count < needed) {
        return FAIL(error, row->place,
                    "the row has %zu of %zu cells, and blanks do not show which is missing; write "
                    "NaN in its place",
                    row->count, needed);
    }
    const char *extra = row_cell(row, reader->width);
    return reader->separator != ',' || !reader->intake->options->header || !*extra ||
           extra[strspn(extra, "0123456789")] ||
           FAIL(
               error, row->place,
               "the row has more numbers than the first, as if a decimal comma had cut one in two; "
               "write decimal points, and the same columns in every row");
}

static bool read_row(Reader *reader, Error *error)
{
    Line *line = &reader->line;
    Builder *builder = reader->intake->builder;
    reader->is_plain = reader->is_plain || builder_takes_numbers(builder);
    PlainOutcome plain =
        reader->is_plain ? plain_rows_take(&reader->plain, line, error) : PLAIN_IS_NOT;
    if (plain != PLAIN_IS_NOT) {
        reader->cells_above = reader->width;
        return plain == PLAIN_TAKEN;
    }
    const char *comment = comment_in(line->text);
    if (comment) {
        return read_comment(reader, comment, error);
    }
    if (is_no_row(line)) {
        return true;
    }
    const Row *row = &reader->splitter->row;
    Split outcome = memchr(line->text, '"', line->length)
                        ? split_quoted(reader, error)
                        : split_row(reader->splitter, line->text, line->place);
    if (!check_split(reader, outcome, error)) {
        return false;
    }
    if (!*line->end) {
        note_if_cut_off(reader, row);
    }
    reader->cells_above = row->count;
    return sheet_add_row(reader->sheet, row, error);
}

static bool start_rows(Reader *reader, Error *error)
{
    Builder *builder = reader->intake->builder;
    size_t named = sheet_width(reader->sheet);
    reader->separator = reader->splitter->separator;
    reader->separator = (char)(reader->separator == SEPARATOR_GAPS ? ' ' : reader->separator);
    reader->width = reader->splitter->row.count > named ? reader->splitter->row.count : named;
    reader->plain = (PlainRows){builder, reader->lines, reader->separator, reader->width, 0};
    reader->splitter->parts_dates = builder_has_dates(builder);
    if (reader->separator == ',') {
        builder_expect_cut_numbers(builder);
    }
    size_t per_row = sheet_readings_per_row(reader->sheet);
    return per_row == 1 || text_lines_check_length(reader->intake, per_row, error);
}

bool delimited_read(const Intake *intake, Error *error)
{
    Reader *reader = NEW(intake->scratch, Reader);
    *reader = (Reader){.intake = intake,
                       .lines = text_lines_open(intake, error),
                       .joined = text_create(intake->scratch),
                       .splitter = splitter_create(intake->scratch),
                       .sheet = sheet_create(intake)};
    if (!reader->lines || !text_lines_check_length(intake, 1, error) ||
        !text_header_read(intake, reader->lines, reader->splitter, reader->sheet, error) ||
        !start_rows(reader, error)) {
        return false;
    }
    LineStatus status = lines_next(reader->lines, &reader->line, error);
    while (status == LINE_READ) {
        status =
            read_row(reader, error) ? lines_next(reader->lines, &reader->line, error) : LINE_ERROR;
    }
    return status == LINE_END && sheet_finish(reader->sheet, error);
}
