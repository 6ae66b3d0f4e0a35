#include "cli/fitting.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/table/cells.h"

#include <string.h>

static const ColumnSpec *without_per_file_columns(Arena *arena, const ColumnSpec *specs)
{
    ColumnSpec *relaxed = columns_copy(arena, specs);
    for (size_t i = 0; relaxed[i].name; i++) {
        relaxed[i].optional |= relaxed[i].per_file;
    }
    return relaxed;
}

/* Takes the advice of a refusal that names one of these keys, with a guess for its value. */
static bool take_advice(Arena *arena, Trial *trial, TableOptions *options)
{
    const char *text = trial->error.text;
    const char *choice = NULL;
    if (!options->sheet && strstr(text, "`sheet = ")) {
        options->sheet = trial->glance.sheet;
        choice = arena_printf(arena, "sheet = %s", text_join(arena, trial->glance.sheets, " or "));
    } else if (!options->decimal && strstr(text, "`decimal = ")) {
        options->decimal = strstr(text, "`decimal = comma` or") ? DECIMAL_COMMA : DECIMAL_POINT;
        choice = "decimal = point or comma";
    } else if (!options->date_order && strstr(text, "`date_order = ")) {
        options->date_order = strstr(text, "year-first") ? DATES_YEAR_FIRST : DATES_DAY_FIRST;
        choice = "date_order = day-first or month-first or year-first";
    }
    if (choice) {
        LIST_PUSH(arena, &trial->choices, choice);
    }
    return choice != NULL;
}

/* Any printout has nominal and actual values, but a test of an axis has directions or runs. */
static bool lacks_its_runs(const Trial *trial)
{
    const ColumnSpec *specs = trial->key->columns;
    bool has_runs = specs[column_with_role(specs, ROLE_RUN)].name != NULL;
    for (size_t i = 0; specs[i].name; i++) {
        has_runs &= !(trial->table.columns[i].present &&
                      (specs[i].role == ROLE_RUN || specs[i].kind == COLUMN_DIRECTION));
    }
    return has_runs;
}

static void weigh_table(Arena *arena, Trial *trial)
{
    const ColumnSpec *specs = trial->key->columns;
    for (size_t i = 0; specs[i].name; i++) {
        const Column *column = &trial->table.columns[i];
        bool is_timed = specs[i].kind == COLUMN_TIME && column->form != MOMENT_ELAPSED;
        trial->found += column->present;
        if (!column->present && specs[i].per_file && !specs[i].optional) {
            LIST_PUSH(arena, &trial->lacks, (Lack){.spec = &specs[i]});
        }
        if (column->unit_is_assumed && !is_timed && !specs[i].unit_from) {
            LIST_PUSH(arena, &trial->unitless, &specs[i]);
        }
    }
    trial->found -= trial->table.cautions.count && trial->found; /* something of weight is unused */
    bool is_chance = trial->table.unused.count > trial->found && lacks_its_runs(trial);
    trial->fitness = trial->lacks.count ? FITS_AS_ONE_OF_SEVERAL
                     : is_chance        ? FITS_WITH_COLUMNS
                                        : FITS;
}

static bool could_be(Arena *arena, const ColumnSpec *spec, const Heading *heading, const char *cell)
{
    if (!*heading->whole || heading_is_among(arena, heading, "valid|index|sample|no|nr|#")) {
        return false;
    }
    if (!column_is_numeric(spec)) {
        return !heading->unit && (spec->kind != COLUMN_DIRECTION || cell_direction(cell));
    }
    return cell_is_value(cell) && (!heading->unit || column_takes(spec, heading->unit->dimension));
}

static Lack lack_of(Arena *arena, const Trial *trial, const Heading *headings, const Match *matches,
                    size_t column)
{
    const ColumnSpec *specs = trial->key->columns;
    const Glance *glance = &trial->glance;
    Lack lack = {.spec = &specs[column]};
    for (size_t cell = 0; cell < glance->headings.count; cell++) {
        if (!header_takes(specs, matches, cell) &&
            could_be(arena, lack.spec, &headings[cell], row_cell(&glance->rows.items[0], cell))) {
            LIST_PUSH(arena, &lack.candidates, headings[cell].whole);
            lack.lack_units |= lack.spec->unit && !headings[cell].unit;
        }
    }
    return lack;
}

static void weigh_headings(Arena *arena, Trial *trial, bool insist)
{
    const ColumnSpec *specs = trial->key->columns;
    const Glance *glance = &trial->glance;
    const TableOptions none = {0};
    const Heading *headings = header_parse(arena, &glance->headings);
    const Match *matches = header_match(arena, headings, glance->headings.count, specs, &none);
    NameIndex spare = {0};
    size_t needed = 0;
    bool can_be_named = true;
    for (size_t i = 0; specs[i].name; i++) {
        trial->found += matches[i].found;
        if (matches[i].found && specs[i].unit && !matches[i].heading.unit &&
            !moment_parse(row_cell(&glance->rows.items[0], matches[i].cell), &(Moment){0})) {
            LIST_PUSH(arena, &trial->unitless, &specs[i]);
        }
        if (!header_lacks(specs, &none, matches, i)) {
            continue;
        }
        Lack lack = specs[i].per_file ? (Lack){.spec = &specs[i]}
                                      : lack_of(arena, trial, headings, matches, i);
        for (size_t k = 0; k < lack.candidates.count; k++) {
            name_index_add(arena, &spare, lack.candidates.items[k]);
        }
        needed += !specs[i].per_file;
        can_be_named &= specs[i].per_file || lack.candidates.count;
        LIST_PUSH(arena, &trial->lacks, lack);
    }
    bool has_enough = glance->headings.count ? can_be_named && needed <= spare.names.count
                                             : needed <= glance->rows.items[0].count;
    trial->fitness = has_enough && (insist || trial->found) ? FITS_WITH_COLUMNS : FITS_NOT;
}

static void try_key(Arena *arena, const Source *source, TableOptions options, bool insist,
                    Trial *trial)
{
    const ColumnSpec *specs = without_per_file_columns(arena, trial->key->columns);
    options.assume_units = true;
    do {
        trial->is_read = table_read_showing(arena, source, specs, &options, &trial->table,
                                            &trial->glance, &trial->error);
    } while (!trial->is_read && take_advice(arena, trial, &options));
    if (!insist && trial->key->resembles &&
        !(trial->is_read && trial->key->resembles(&trial->table))) {
        trial->is_read = false;
    } else if (trial->is_read) {
        weigh_table(arena, trial);
    } else if (trial->glance.has_columns) {
        trial->fitness = FITS_BUT_REFUSED;
        for (size_t i = 0; specs[i].name; i++) {
            trial->found += !specs[i].optional;
        }
    } else if (trial->glance.rows.count) {
        weigh_headings(arena, trial, insist);
    }
}

static bool outranks(const Trial *a, const Trial *b)
{
    if (a->fitness != b->fitness) {
        return a->fitness > b->fitness;
    }
    return a->found != b->found ? a->found > b->found : a->lacks.count < b->lacks.count;
}

/* Such as a reference piece, which has the columns of the piece itself. */
static bool repeats_earlier_key(KeySpecs keys, size_t at)
{
    for (size_t i = 0; i < at; i++) {
        if (keys.items[i]->columns == keys.items[at]->columns) {
            return true;
        }
    }
    return false;
}

Trials fitting_try(Arena *arena, const Source *source, const SuiteDescriptor *const *suites,
                   TableOptions given, bool insist)
{
    Trials trials = {0};
    for (; *suites; suites++) {
        KeySpecs keys = schema_keys(arena, &(*suites)->schema);
        for (size_t i = 0; i < keys.count; i++) {
            if (!keys.items[i]->columns || repeats_earlier_key(keys, i)) {
                continue;
            }
            Trial *trial = NEW(arena, Trial);
            *trial = (Trial){.suite = *suites, .key = keys.items[i]};
            try_key(arena, source, given, insist, trial);
            LIST_PUSH(arena, &trials, trial);
            for (size_t at = trials.count - 1; at && outranks(trial, trials.items[at - 1]); at--) {
                trials.items[at] = trials.items[at - 1];
                trials.items[at - 1] = trial;
            }
        }
    }
    return trials;
}
