#include "cli/options.h"
#include "cli/proposal.h"
#include "cli/reference.h"
#include "cli/terminal.h"
#include "engine/base/utf8.h"
#include "reports/console.h"
#include "suites/suites.h"

#include <math.h>

enum { ROWS_SHOWN = 5, MOST_COLUMNS_SHOWN = 12, MOST_NEAR_FITS = 3 };

typedef LIST(Strings) Lines;

static void add_aligned(Text *out, Lines lines)
{
    size_t widths[MOST_COLUMNS_SHOWN + 1] = {0};
    for (size_t i = 0; i < lines.count; i++) {
        for (size_t k = 0; k < lines.items[i].count && k < COUNT_OF(widths); k++) {
            size_t length = utf8_length(lines.items[i].items[k]);
            widths[k] = length > widths[k] ? length : widths[k];
        }
    }
    for (size_t i = 0; i < lines.count; i++) {
        Text *line = text_create(out->arena);
        for (size_t k = 0; k < lines.items[i].count && k < COUNT_OF(widths); k++) {
            console_add_padded(line, lines.items[i].items[k], widths[k] + 1);
        }
        text_add(out, "  %s%s\n", text_trim(line->data),
                 lines.items[i].count > COUNT_OF(widths) ? " ..." : "");
    }
}

static void add_sentence(Text *out, const char *text)
{
    text_add(out, "  ");
    reference_wrap(out, utf8_clean(out->arena, text), 2, "    ");
}

static void add_file(Text *out, const char *path, const Glance *glance)
{
    Arena *arena = out->arena;
    text_add(out, "%s is %s.\n", utf8_clean(arena, path), glance->format);
    if (glance->encoding) {
        text_add(out, "Encoding: %s\n", utf8_clean(arena, glance->encoding));
    }
    if (glance->separator) {
        text_add(out, "Separator: %s\n", glance->separator);
    }
    if (glance->sheets.count) {
        text_add(out, "Sheets: %s\n", utf8_clean(arena, text_join(arena, glance->sheets, ", ")));
    }
    if (glance->sheet && glance->sheets.count > 1) {
        text_add(out, "Shown here: %s\n", utf8_clean(arena, glance->sheet));
    }
}

static const char *unit_of(const ColumnSpec *spec, const Column *column)
{
    if (!spec->unit || column->form != MOMENT_ELAPSED) {
        return column->form == MOMENT_STAMP   ? "timestamps"
               : column->form == MOMENT_CLOCK ? "clock times"
                                              : "";
    }
    if (column->unit_is_assumed) {
        return spec->unit_from ? "no unit; like the sizes" : "no unit";
    }
    return column->unit ? column->unit->symbol : "each row's unit";
}

/* A number is shown as the file has it. */
static const char *cell_text(Arena *arena, const Trial *trial, size_t i, size_t row)
{
    const ColumnSpec *specs = trial->key->columns;
    const Column *column = &trial->table.columns[i];
    if (column->texts) {
        return column->texts[row];
    }
    double value = column->numbers[row];
    if (isnan(value) || specs[i].kind == COLUMN_DIRECTION) {
        return isnan(value) ? "" : value > 0 ? "+" : "-";
    }
    if (column->form != MOMENT_ELAPSED) {
        const char *stamp = timestamp_text(arena, value);
        return column->form == MOMENT_STAMP ? arena_printf(arena, "%.10s %.8s", stamp, stamp + 11)
                                            : arena_printf(arena, "%.8s", stamp + 11);
    }
    const Unit *unit = table_unit_at(&trial->table, specs, i, row);
    return arena_printf(arena, "%.10g", value / (unit ? unit->scale : 1) + 0.0);
}

static void add_table(Text *out, const Trial *trial)
{
    Arena *arena = out->arena;
    const Table *table = &trial->table;
    const ColumnSpec *specs = trial->key->columns;
    size_t shown = table->rows < ROWS_SHOWN ? table->rows : ROWS_SHOWN;
    Lines columns = {0};
    Lines rows = {NEW_ARRAY(arena, Strings, shown + 1), shown + 1, shown + 1};
    for (size_t row = 0; table->lines[0] && row <= shown; row++) {
        LIST_PUSH(arena, &rows.items[row],
                  row ? arena_printf(arena, "%u", table->lines[row - 1]) : "line");
    }
    for (size_t i = 0; specs[i].name; i++) {
        const Column *column = &table->columns[i];
        if (!column->present) {
            continue;
        }
        Strings line = {0};
        LIST_PUSH(arena, &line, specs[i].name);
        if (!table->by_format && !table->reshaped) {
            LIST_PUSH(arena, &line, arena_printf(arena, "from '%s'", column->heading));
        }
        LIST_PUSH(arena, &line, unit_of(&specs[i], column));
        LIST_PUSH(arena, &columns, line);
        for (size_t row = 0; row <= shown; row++) {
            LIST_PUSH(arena, &rows.items[row],
                      row ? cell_text(arena, trial, i, row - 1) : specs[i].name);
        }
    }
    text_add(out, "\nColumns, as %s reads them%s:\n", trial->suite->schema.name,
             table->reshaped ? " from runs that stand side by side" : "");
    add_aligned(out, columns);
    text_add(out, "\nThe first %zu of %zu row%s:\n", shown, table->rows, text_plural(table->rows));
    add_aligned(out, rows);
}

static void add_remarks(Text *out, const Trial *trial)
{
    Arena *arena = out->arena;
    const Table *table = &trial->table;
    text_add(out, "\nLeft out, and other remarks:\n");
    size_t length = out->length;
    if (table->missing) {
        add_sentence(out, arena_printf(arena, "%zu row%s lacked a reading%s.", table->missing,
                                       text_plural(table->missing),
                                       table->first_missing_line
                                           ? arena_printf(arena, ", from line %zu on",
                                                          table->first_missing_line)
                                           : ""));
    }
    for (size_t i = 0; i < table->cautions.count + table->notes.count; i++) {
        add_sentence(out, i < table->cautions.count
                              ? table->cautions.items[i]
                              : table->notes.items[i - table->cautions.count]);
    }
    for (size_t i = 0; trial->key->columns[i].name; i++) {
        if (table->columns[i].fault) {
            add_sentence(out, error_message(arena, table->columns[i].fault));
        }
    }
    if (table->unused.count) {
        add_sentence(out, table_unused_sentence(arena, table));
    }
    if (table->origin != ORIGIN_MEASURED) {
        add_sentence(out, table->origin == ORIGIN_SIMULATED ? "it is marked as simulated."
                                                            : "it is marked as published.");
    }
    if (out->length == length) {
        add_sentence(out, "nothing.");
    }
}

static void add_glance(Text *out, const Glance *glance)
{
    Arena *arena = out->arena;
    text_add(out, "\nColumns:%s\n", glance->headings.count ? "" : " the file has no header.");
    for (size_t cell = 0; cell < glance->headings.count; cell++) {
        Heading heading = heading_parse(arena, glance->headings.cells[cell]);
        add_sentence(out,
                     arena_printf(arena, "'%s'%s%s", heading.whole, heading.unit ? " in " : "",
                                  !heading.unit ? ""
                                  : heading.factor == 1
                                      ? heading.unit->symbol
                                      : unit_scaled(arena, heading.factor, heading.unit)->symbol));
    }
    Lines rows = {0};
    for (const Row *row = glance->rows.items; row && row < glance->rows.items + glance->rows.count;
         row++) {
        Strings line = {0};
        LIST_PUSH(arena, &line, arena_printf(arena, "line %zu:", row->place.line));
        for (size_t cell = 0; cell < row->count; cell++) {
            LIST_PUSH(arena, &line, row->cells[cell]);
        }
        LIST_PUSH(arena, &rows, line);
    }
    if (rows.count) {
        text_add(out, "\nThe first rows:\n");
        add_aligned(out, rows);
    }
}

static void add_suites(Text *out, Trials trials)
{
    Arena *arena = out->arena;
    Fitness best = trials.items[0]->fitness;
    Strings names = {0};
    for (size_t i = 0; best && i < trials.count && trials.items[i]->fitness == best &&
                       (best == FITS || i < MOST_NEAR_FITS);
         i++) {
        LIST_PUSH(arena, &names,
                  arena_printf(arena, "%s (as %s)", trials.items[i]->suite->schema.name,
                               trials.items[i]->key->name));
    }
    text_add(out, "\n%s%s.\n\n",
             best == FITS_NOT           ? "No suite has these columns"
             : best == FITS             ? "Suites that fit: "
             : best == FITS_BUT_REFUSED ? "Suites that would fit once the file is mended: "
                                        : "Suites that could fit, with further keys: ",
             text_join(arena, names, ", "));
}

/* If nothing fits, that is the one that saw the most of the file. */
static const Trial *best_of(Trials trials)
{
    const Trial *best = trials.items[0];
    for (size_t i = 1; best->fitness == FITS_NOT && i < trials.count; i++) {
        const Glance *glance = &trials.items[i]->glance;
        best = glance->headings.count > best->glance.headings.count ? trials.items[i] : best;
    }
    return best;
}

static Status show(Arena *arena, const char *path, Trials trials, const TableOptions *given,
                   bool insist)
{
    const Trial *best = best_of(trials);
    const Glance *glance = &best->glance;
    if (!glance->format || !(glance->has_columns || glance->headings.count || glance->rows.count)) {
        return complain(arena, &best->error);
    }
    Text *out = text_create(arena);
    add_file(out, path, glance);
    if (best->is_read) {
        add_table(out, best);
        add_remarks(out, best);
    } else if (glance->headings.count || glance->rows.count) {
        add_glance(out, glance);
    }
    bool is_refused = best->fitness == FITS_BUT_REFUSED || (insist && best->fitness == FITS_NOT);
    if (!insist || best->fitness != FITS_NOT) {
        add_suites(out, trials);
        proposal_add(out, path, best, given);
    }
    fputs(out->data, stdout);
    fflush(stdout);
    return is_refused ? complain(arena, &best->error) : STATUS_PASS;
}

static Status inspect(Arena *arena, int argc, char **argv)
{
    Strings paths = {0};
    const char *name = NULL;
    TableOptions given = {0};
    if (!options_parse(arena, argc, argv,
                       (Option[]){{"suite", .value = &name},
                                  {"sheet", .value = &given.sheet},
                                  {"encoding", .value = &given.encoding},
                                  {0}},
                       &paths)) {
        return STATUS_ERROR;
    }
    if (paths.count != 1) {
        return complain_of_usage(arena, "inspect", "name one measurement file");
    }
    const SuiteDescriptor *const one[] = {name ? reference_find(arena, name) : NULL, NULL};
    if (name && !one[0]) {
        return STATUS_ERROR;
    }
    Trials trials = fitting_try(arena, &(Source){.path = paths.items[0]}, name ? one : ALL_SUITES,
                                given, name != NULL);
    return trials.count ? show(arena, paths.items[0], trials, &given, name != NULL)
                        : complain_of_usage(arena, "inspect", "%s reads no measurement file", name);
}

const Command INSPECT_COMMAND = {
    "inspect",
    "FILE",
    "show how a measurement file is read",
    "Shows the file's format, columns, units and first rows, and what is left out. It\n"
    "names the suites that fit, and ends with a [test] section to paste into a campaign.\n"
    "What only you can decide is a comment there. Nothing is written.\n\n"
    "  --suite SUITE    read it for this suite, whatever its headings are\n"
    "  --sheet NAME     read this sheet of a workbook\n"
    "  --encoding NAME  the file's encoding, if its names look wrong\n\n"
    "Exit status: 0 it is shown, 2 it cannot be read, or not by that suite.\n",
    inspect,
};
