#include "engine/input/formats/text_header.h"

#include "engine/base/names.h"
#include "engine/input/formats/text_lines.h"

#include <string.h>

enum { MOST_LINES_IN_HEADER = 20, MOST_OPEN_QUOTES = 20 };

static const struct {
    char separator;
    const char *name;
} SEPARATORS[] = {{'\t', "tabs"},
                  {';', "semicolons"},
                  {',', "commas"},
                  {SEPARATOR_GAPS, "blanks"},
                  {' ', "blanks"}};

/* A line, or several that a quoted heading ties together. */
typedef struct {
    Text *text;
    Place place;
    size_t indent; /* of a comment's text; 0 for any other line */
    size_t lines;
} Record;

typedef struct {
    const Intake *intake;
    LineReader *lines;
    Splitter *splitter, *upper;
    Record record, above;
    Record header, above_header;
    char declared; /* by a line `sep=` */
    size_t open_quotes;
    Candidate candidate;
    Search search;
} Finder;

static void keep(Record *record, const Record *from)
{
    Text *text = record->text;
    text->length = 0;
    text_add_bytes(text, from->text->data, from->text->length);
    *record = *from;
    record->text = text;
}

static char separator_of(const Finder *finder, size_t variant)
{
    return (char)(finder->declared ? finder->declared : SEPARATORS[variant].separator);
}

static const char *separator_name(const Finder *finder, size_t variant)
{
    return finder->declared ? "the separator that it declares" : SEPARATORS[variant].name;
}

/* With the key `header`, the record is a row of readings. */
static Split split_both(Finder *finder, const Record *record, const Record *above, size_t variant,
                        const Row **upper)
{
    const char *given = finder->intake->options->header;
    Splitter *splitter = finder->splitter;
    splitter->separator = finder->upper->separator = separator_of(finder, variant);
    splitter->parts_dates = given && name_matches("*date*", given);
    *upper = above->lines && !record->indent &&
                     split_header(finder->upper, above->text->data, 0, above->place) == SPLIT_DONE
                 ? &finder->upper->row
                 : NULL;
    return given ? split_copy(splitter, record->text->data, record->place)
                 : split_header(splitter, record->text->data, record->indent, record->place);
}

typedef enum { FOUND_NOTHING, FOUND_OPEN_QUOTE, FOUND_TOO_WIDE, FOUND_CANDIDATE } Finding;

static Finding try_record(Finder *finder)
{
    const Record *record = &finder->record;
    const Row *row = &finder->splitter->row;
    Finding finding = FOUND_NOTHING;
    for (size_t i = 0; i < (finder->declared ? 1 : COUNT_OF(SEPARATORS)); i++) {
        const Row *above;
        Split outcome = split_both(finder, record, &finder->above, i, &above);
        bool has_blanks = !strcmp(separator_name(finder, i), "blanks");
        Finding found = outcome == SPLIT_OPEN_QUOTE                ? FOUND_OPEN_QUOTE
                        : outcome == SPLIT_TOO_WIDE && !has_blanks ? FOUND_TOO_WIDE
                                                                   : FOUND_NOTHING;
        finding = found > finding ? found : finding;
        if (outcome != SPLIT_DONE || !row->count) {
            continue;
        }
        if (candidate_offer(&finder->candidate, row, i, sheet_fit(finder->intake, above, row))) {
            keep(&finder->header, record);
            keep(&finder->above_header, &finder->above);
            return FOUND_CANDIDATE;
        }
        if (!finder->candidate.fit && separator_of(finder, i) != SEPARATOR_GAPS &&
            record->place.line < 2 * (size_t)MAX_LINES_ABOVE_HEADER) {
            search_see(&finder->search, row, has_blanks ? SEARCH_VARIANTS - 1 : i,
                       separator_name(finder, i));
        }
    }
    return finding;
}

static void go_back_to(LineReader *lines, size_t number)
{
    Line line;
    lines_rewind(lines);
    for (size_t i = 1; i < number; i++) {
        lines_next(lines, &line, NULL);
    }
}

/* A heading may be wrapped inside its quotes, but a title may simply have one quotation mark. */
static Finding try_wrapped(Finder *finder)
{
    Record *record = &finder->record;
    size_t length = record->text->length;
    Finding finding = try_record(finder);
    if (finding != FOUND_OPEN_QUOTE || finder->open_quotes++ >= MOST_OPEN_QUOTES) {
        return finding;
    }
    Line line;
    while (finding == FOUND_OPEN_QUOTE && record->lines < MOST_LINES_IN_HEADER &&
           lines_next(finder->lines, &line, NULL) == LINE_READ) {
        text_add(record->text, " %s", line.text);
        record->lines++;
        finding = try_record(finder);
    }
    if (finding != FOUND_CANDIDATE) {
        record->text->data[record->text->length = length] = '\0';
        record->lines = 1;
        go_back_to(finder->lines, record->place.line + 1);
    }
    return finding;
}

static const char *declared_separator(const char *text)
{
    const char *rest = name_after(text + (*text == '"'), "sep=");
    return rest && *rest ? rest : NULL;
}

static bool is_empty(const char *text)
{
    return !text[strspn(text, " \t,;\"")];
}

/* A header that is a comment (`# x y z`) holds unless the first other line is a header too. */
static bool find(Finder *finder, Error *error)
{
    Line line;
    LineStatus status = LINE_END;
    for (size_t tried = 0; tried < MAX_LINES_ABOVE_HEADER &&
                           !candidate_is_exhausted(&finder->candidate) &&
                           (status = lines_next(finder->lines, &line, error)) == LINE_READ;) {
        const char *comment = comment_in(line.text);
        const char *text = comment ? comment : line.text;
        Text whole = {.data = (char *)text, .length = strlen(text)};
        keep(&finder->record, &(Record){&whole, line.place, (size_t)(text - line.text), 1});
        if (comment && !finder->intake->options->header && !finder->candidate.has_readings) {
            try_record(finder);
        } else if (!comment && declared_separator(text) && !finder->candidate.fit) {
            finder->declared = *declared_separator(text);
        } else if (!comment && !is_empty(text)) {
            tried++;
            if (!candidate_ignores(&finder->candidate, text) &&
                try_wrapped(finder) == FOUND_TOO_WIDE) {
                return builder_too_wide(line.place, error);
            }
            if (finder->candidate.fit == FIT_EXACT) {
                return true;
            }
            keep(&finder->above, &finder->record);
        }
    }
    return status != LINE_ERROR;
}

static Finder *finder_create(const Intake *intake, LineReader *lines, Splitter *splitter)
{
    Arena *scratch = intake->scratch;
    Finder *finder = NEW(scratch, Finder);
    *finder = (Finder){intake,
                       lines,
                       splitter,
                       splitter_create(scratch),
                       .record.text = text_create(scratch),
                       .above.text = text_create(scratch),
                       .header.text = text_create(scratch),
                       .above_header.text = text_create(scratch),
                       .search.intake = intake};
    return finder;
}

bool text_header_exists(const Intake *intake)
{
    LineReader *lines = text_lines_open(intake, NULL);
    Finder *finder = finder_create(intake, lines, splitter_create(intake->scratch));
    if (intake->options->header || !lines || !find(finder, NULL) || !finder->candidate.fit) {
        return intake->options->header != NULL;
    }
    const Row *above;
    split_both(finder, &finder->header, &finder->above_header, finder->candidate.variant, &above);
    return !row_values(&finder->splitter->row);
}

static void read_up_to_rows(const Finder *finder, Sheet *sheet)
{
    const Record *header = &finder->header;
    Line line;
    lines_rewind(finder->lines);
    for (size_t number = 1; number < header->place.line + header->lines &&
                            lines_next(finder->lines, &line, NULL) == LINE_READ;
         number++) {
        const char *comment = comment_in(line.text);
        if (comment) {
            builder_comment(finder->intake->builder, comment);
        } else if (number < header->place.line && !is_empty(line.text) &&
                   !declared_separator(line.text)) {
            size_t length = strlen(line.text);
            while (strchr(",;", line.text[length - 1])) {
                line.text[--length] = '\0';
            }
            sheet_pass_over(sheet, text_trim(line.text), line.place);
        }
    }
}

bool text_header_read(const Intake *intake, LineReader *lines, Splitter *splitter, Sheet *sheet,
                      Error *error)
{
    Finder *finder = finder_create(intake, lines, splitter);
    if (!find(finder, error)) {
        return false;
    }
    if (!finder->candidate.fit) {
        intake->glance->separator = sheet_explain(&finder->search, error);
        return false;
    }
    const Row *above;
    read_up_to_rows(finder, sheet);
    split_both(finder, &finder->header, &finder->above_header, finder->candidate.variant, &above);
    intake->glance->separator = separator_name(finder, finder->candidate.variant);
    if (splitter->separator == ';') {
        builder_expect_decimal_comma(intake->builder);
    }
    return sheet_start(sheet, above, &splitter->row, error);
}
