#include "engine/input/layouts/summary_rows.h"

#include "engine/base/text.h"
#include "engine/input/layouts/summary_words.h"

#include <ctype.h>
#include <string.h>

enum { MOST_LABELS = 8 };

void left_out_add(Arena *arena, LeftOut *left, const char *label, size_t line)
{
    if (left->labels.names.count < MOST_LABELS && *label) {
        name_index_add(arena, &left->labels, arena_printf(arena, "%.40s", label));
    }
    left->first_line = left->count ? left->first_line : line;
    left->count += !left->count || line != left->last_line;
    left->last_line = line;
}

const char *left_out_sentence(Arena *arena, const LeftOut *left, const char *what)
{
    const Strings *labels = &left->labels.names;
    const char *named = labels->count
                            ? arena_printf(arena, " ('%s'%s)", text_join(arena, *labels, "', '"),
                                           labels->count == MOST_LABELS ? ", ..." : "")
                            : "";
    return arena_printf(arena, "%zu row%s %s%s %s left out, from line %zu on.", left->count,
                        text_plural(left->count), what, named, left->count == 1 ? "was" : "were",
                        left->first_line);
}

void summary_rows_start(SummaryRows *rows, const Intake *intake, const Row *header)
{
    Arena *scratch = intake->scratch;
    const ColumnSpec *specs = intake->specs;
    *rows = (SummaryRows){.intake = intake, .header = row_copy(scratch, header)};
    builder_take_header(intake->builder, header);
    const Match *matches = builder_matches(intake->builder);
    const Heading *headings = header_parse(scratch, header);
    size_t run = column_with_role(specs, ROLE_RUN);
    if (specs[run].name && matches[run].found) {
        LIST_PUSH(scratch, &rows->counters, matches[run].cell);
        return;
    }
    for (size_t cell = 0; cell < header->count; cell++) {
        if (header_takes(specs, matches, cell)) {
            continue;
        }
        if (heading_is_among(scratch, &headings[cell],
                             "run|pass|repeat|trial|no|nr|#|sample|point")) {
            LIST_PUSH(scratch, &rows->counters, cell);
        } else if (specs[run].name) {
            LIST_PUSH(scratch, &rows->spare, cell);
        }
    }
}

static const char *label_among(const Row *row, const Indices *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = row_cell(row, cells->items[i]);
        if (cell[strspn(cell, "0123456789")] && summary_of_label(cell, NULL)) {
            return cell;
        }
    }
    return NULL;
}

/* A label in the margin, where the row has no target, time or name of its own. */
static const char *label_in_margin(const SummaryRows *rows, const Row *row)
{
    const ColumnSpec *specs = rows->intake->specs;
    const Match *matches = builder_matches(rows->intake->builder);
    for (size_t i = 0; specs[i].name; i++) {
        bool identifies = specs[i].role == ROLE_PLACE || specs[i].role == ROLE_RUN ||
                          (specs[i].role == ROLE_NAME && !specs[i].optional);
        if (identifies && matches[i].found && !*row_cell(row, matches[i].cell)) {
            size_t first = row_first_filled(row);
            const char *label = row_cell(row, first);
            return !header_takes(specs, matches, first) && summary_of_label(label, NULL) ? label
                                                                                         : NULL;
        }
    }
    return NULL;
}

/* A label where a number or a direction belongs. In place of a reading, "max" is an overflow. */
static const char *label_for_number(const SummaryRows *rows, const Row *row)
{
    const ColumnSpec *specs = rows->intake->specs;
    const Match *matches = builder_matches(rows->intake->builder);
    for (size_t i = 0; specs[i].name; i++) {
        const char *cell = matches[i].found ? row_cell(row, matches[i].cell) : "";
        bool may_label = specs[i].role == ROLE_PLACE || specs[i].kind == COLUMN_DIRECTION ||
                         (column_is_numeric(&specs[i]) && matches[i].cell == row_first_filled(row));
        bool is_multiple = matches[i].cell == 0 && specs[i].kind != COLUMN_TIME; /* 2s */
        if (may_label &&
            (label_mentions_summary(cell) || (is_multiple && summary_of_label(cell, NULL)))) {
            return cell;
        }
    }
    return NULL;
}

static bool repeats_header(const Row *header, const Row *row)
{
    size_t same = 0;
    for (size_t i = 0; i < header->count; i++) {
        same += *header->cells[i] && name_equal(header->cells[i], row_cell(row, i));
    }
    return same > 1 && 2 * same > row_filled(header);
}

static bool refuse_doubtful(const SummaryRows *rows, const Row *row, const char *label,
                            Error *error)
{
    const ColumnSpec *specs = rows->intake->specs;
    return FAIL(error, row->place,
                "'%.40s' may mark a summary of the runs, but no column names the runs; add "
                "`column.%s = its heading` to the test, or remove that word or its row",
                label, specs[column_with_role(specs, ROLE_RUN)].name);
}

/* "End of log" or "Operator: ..." closes a table, unless readings follow. */
static bool take_as_footer(SummaryRows *rows, const Row *row, const Error *error)
{
    size_t first = row_first_filled(row);
    const char *text = row_cell(row, first);
    bool is_caption = *text && (text[strlen(text) - 1] == ':' || row_filled(row) == first + 1);
    if (!rows->has_rows || !is_caption || first || !isalpha((unsigned char)*text)) {
        return false;
    }
    rows->footer_fault = rows->footer.count ? rows->footer_fault : *error;
    left_out_add(rows->intake->scratch, &rows->footer, text, row->place.line);
    return true;
}

bool summary_rows_add(SummaryRows *rows, const Row *row, Error *error)
{
    const char *label = label_among(row, &rows->counters);
    label = label ? label : label_in_margin(rows, row);
    const char *doubtful = label ? NULL : label_among(row, &rows->spare);
    if (doubtful) {
        return refuse_doubtful(rows, row, doubtful, error);
    }
    if (!label && builder_add_row(rows->intake->builder, row, error)) {
        rows->has_rows = true;
        if (rows->footer.count) {
            *error = rows->footer_fault;
        }
        return !rows->footer.count;
    }
    if (!label && repeats_header(&rows->header, row)) {
        return FAIL(error, row->place,
                    "the header is repeated here, so a second table may start; save each table by "
                    "itself, or tell them apart by a column, and then remove this row");
    }
    label = label || !rows->has_rows ? label : label_for_number(rows, row);
    if (label) {
        left_out_add(rows->intake->scratch, &rows->left, label, row->place.line);
    }
    return label || take_as_footer(rows, row, error);
}

void summary_rows_finish(const SummaryRows *rows)
{
    if (rows->footer.count) {
        builder_note(rows->intake->builder, "%s",
                     left_out_sentence(rows->intake->scratch, &rows->footer, "below the table"));
    }
    if (rows->left.count) {
        builder_note(rows->intake->builder, "%s",
                     left_out_sentence(rows->intake->scratch, &rows->left, "of summaries"));
    }
}
