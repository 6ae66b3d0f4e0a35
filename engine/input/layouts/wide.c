#include "engine/input/layouts/wide.h"

#include "engine/base/text.h"
#include "engine/input/layouts/run_label.h"
#include "engine/input/table/cells.h"

#include <string.h>

typedef struct {
    size_t cell;
    RunLabel label;
} RunColumn;

struct Wide {
    const Intake *intake;
    Row header;
    const Match *matches;
    bool uses_row_above;
    LIST(RunColumn) runs;
    size_t doubtful; /* a cell, or NO_CELL */
    /* What the builder is given: the other cells, then a direction and a run if the headings have
     * them, and then the reading. */
    Row out;
    size_t *origins;
    size_t passed;
    bool has_directions, has_numbers;
};

static bool holds_readings(const ColumnSpec *spec)
{
    return spec->role == ROLE_READING;
}

/* Whether the cell is the target's, or another column that the suite reads as it is. */
static bool is_read_as_it_is(const Wide *wide, size_t cell)
{
    const ColumnSpec *specs = wide->intake->specs;
    for (size_t i = 0; specs[i].name; i++) {
        if (wide->matches[i].found && wide->matches[i].cell == cell && !holds_readings(&specs[i])) {
            return true;
        }
    }
    return false;
}

/* A hyphen is a minus sign if nothing else goes that way, and R is no direction if nothing goes +.
 */
static void settle_directions(Wide *wide)
{
    bool ways[2] = {false, false};
    for (size_t i = 0; i < wide->runs.count; i++) {
        ways[0] |= wide->runs.items[i].label.direction > 0;
        ways[1] |= wide->runs.items[i].label.direction < 0;
    }
    for (size_t i = 0; i < wide->runs.count; i++) {
        RunLabel *label = &wide->runs.items[i].label;
        if (ways[0] && !ways[1] && !label->direction && label->has_hyphen) {
            label->direction = -1;
        } else if (!ways[0] && label->by_letter_r && label->run) {
            label->direction = 0;
        }
    }
}

/* Where positions stand beside their deviations, the deviations are read. */
static void prefer_deviations(Wide *wide)
{
    size_t kept = 0;
    for (size_t i = 0; i < wide->runs.count; i++) {
        if (!wide->runs.items[i].label.is_actual) {
            wide->runs.items[kept++] = wide->runs.items[i];
        }
    }
    wide->runs.count = kept ? kept : wide->runs.count;
}

static Wide *wide_of(Arena *arena, const Intake *intake, const Row *header)
{
    const ColumnSpec *specs = intake->specs;
    Wide *wide = NEW(arena, Wide);
    *wide = (Wide){.intake = intake, .header = row_copy(arena, header), .doubtful = NO_CELL};
    wide->matches = intake_match(arena, intake, header);
    for (size_t i = 0; specs[i].name; i++) {
        if (holds_readings(&specs[i])
                ? header_mapped(intake->options, i) != NULL
                : (specs[i].role == ROLE_PLACE && !wide->matches[i].found) ||
                      header_lacks(specs, intake->options, wide->matches, i)) {
            return NULL;
        }
    }
    for (size_t cell = 0; cell < header->count; cell++) {
        RunLabel label = is_read_as_it_is(wide, cell) ? (RunLabel){0}
                                                      : run_label_parse(arena, header->cells[cell]);
        if (label.kind == LABEL_READINGS && (label.run || label.direction)) {
            LIST_PUSH(arena, &wide->runs, (RunColumn){cell, label});
        }
        wide->doubtful = label.kind == LABEL_DOUBTFUL ? cell : wide->doubtful;
    }
    settle_directions(wide);
    prefer_deviations(wide);
    size_t reading = column_with_role(specs, ROLE_READING);
    bool is_alone = header_lacks(specs, intake->options, wide->matches, reading);
    return wide->runs.count > (is_alone ? 0 : 1) ? wide : NULL;
}

static bool adds_nothing(Arena *arena, const char *above, const char *below)
{
    Heading upper = heading_parse_below(arena, above);
    Heading lower = heading_parse_below(arena, below);
    return strcmp(above, below) == 0 ||
           (lower.unit && !*lower.name && lower.unit == upper.unit && lower.factor == upper.factor);
}

/* An upper heading holds for the empty cells to its right, as it does when they are merged. */
static Row stacked(Arena *arena, const Intake *intake, const Row *upper, const Row *lower,
                   bool is_header)
{
    size_t count = upper->count > lower->count ? upper->count : lower->count;
    Row row = {NEW_ARRAY(arena, char *, count), count, is_header ? upper->place : lower->place};
    const Row *named = is_header ? upper : lower;
    const Match *matches = intake_match(arena, intake, named);
    size_t target = matches[column_with_role(intake->specs, ROLE_PLACE)].cell;
    const char *held = "";
    for (size_t cell = 0; cell < count; cell++) {
        const char *above = row_cell(upper, cell);
        const char *below = row_cell(lower, cell);
        bool concerns_runs = cell != target && run_label_parse(arena, above).kind != LABEL_OTHER;
        held = !*above ? held : concerns_runs ? above : "";
        above = !*above && *below && cell != target ? held
                : is_header || concerns_runs        ? above
                                                    : "";
        row.cells[cell] = text_trim(
            arena_printf(arena, "%s %s", above, adds_nothing(arena, above, below) ? "" : below));
    }
    return row;
}

Wide *wide_recognise(Arena *arena, const Intake *intake, const Row *above, const Row *row)
{
    Wide *alone = specs_have_runs(intake->specs) ? wide_of(arena, intake, row) : NULL;
    if (!above || !specs_have_runs(intake->specs) || row_values(above) == row_filled(above)) {
        return alone;
    }
    Row both = stacked(arena, intake, above, row, false);
    Wide *joined = wide_of(arena, intake, &both);
    for (size_t cell = 0; joined && cell < row->count; cell++) {
        joined->uses_row_above |= strcmp(both.cells[cell], row->cells[cell]) != 0;
    }
    return joined ? joined : alone;
}

Wide *wide_continue(Arena *arena, const Intake *intake, const Row *header, const Row *row)
{
    if (!specs_have_runs(intake->specs)) {
        return NULL;
    }
    const Match *matches = intake_match(arena, intake, header);
    const char *target = row_cell(row, matches[column_with_role(intake->specs, ROLE_PLACE)].cell);
    if (cell_is_value(target) || (*target && cell_is_missing(target))) {
        return NULL;
    }
    Row both = stacked(arena, intake, header, row, true);
    Wide *before = wide_of(arena, intake, header);
    Wide *after = wide_of(arena, intake, &both);
    return after && (!before || after->runs.count >= before->runs.count) ? after : NULL;
}

const Row *wide_header(const Wide *wide)
{
    return &wide->header;
}

bool wide_uses_row_above(const Wide *wide)
{
    return wide->uses_row_above;
}

size_t wide_readings_per_row(const Wide *wide)
{
    return wide->runs.count;
}

static bool refuse_column(const Wide *wide, size_t cell, const char *cause, Error *error)
{
    return FAIL(error, wide->header.place,
                "column %zu, '%.60s', %s; head each run like `Run 1 + (um)`, and other columns "
                "unlike that",
                cell + 1, wide->header.cells[cell], cause);
}

static bool check_runs(Wide *wide, RunLabel *shared, Error *error)
{
    Arena *scratch = wide->intake->scratch;
    NameIndex seen = {0};
    for (size_t i = 0; i < wide->runs.count; i++) {
        wide->has_directions |= wide->runs.items[i].label.direction != 0;
        wide->has_numbers |= wide->runs.items[i].label.run != NULL;
    }
    for (size_t i = 0; i < wide->runs.count; i++) {
        const RunLabel *label = &wide->runs.items[i].label;
        const char *name =
            arena_printf(scratch, "%d %s", label->direction, label->run ? label->run : "");
        const char *cause =
            wide->has_directions && !label->direction  ? "has no direction, as the other runs have"
            : wide->has_numbers && !label->run         ? "has no number, as the other runs have"
            : name_index_add(scratch, &seen, name) < i ? "names the same run as an earlier one"
            : !run_labels_share_unit(shared, label)    ? "has another unit than the runs before it"
                                                       : NULL;
        if (cause) {
            return refuse_column(wide, wide->runs.items[i].cell, cause, error);
        }
        shared->is_actual = label->is_actual;
    }
    return wide->doubtful == NO_CELL ||
           refuse_column(wide, wide->doubtful, "may or may not be a run", error);
}

static void add_heading(Wide *wide, char *heading, size_t origin)
{
    wide->origins[wide->out.count] = origin;
    wide->out.cells[wide->out.count++] = heading;
}

/* It may be a run with a slip in its heading. */
static void doubt_if_numbered(const Wide *wide, size_t cell)
{
    const char *heading = wide->header.cells[cell];
    RunLabel label = run_label_parse(wide->intake->scratch, heading);
    if (label.kind == LABEL_OTHER && label.run && !is_read_as_it_is(wide, cell)) {
        builder_caution(wide->intake->builder,
                        "the column '%.60s' is numbered like a run, and was not read as one.",
                        heading);
    }
}

static bool start(Wide *wide, SummaryRows *rows, Error *error)
{
    const Intake *intake = wide->intake;
    const Row *header = &wide->header;
    RunLabel shared = {.factor = 1};
    if (!check_runs(wide, &shared, error)) {
        return false;
    }
    wide->out = (Row){NEW_ARRAY(intake->scratch, char *, header->count + 3), 0, header->place};
    wide->origins = NEW_ARRAY(intake->scratch, size_t, header->count + 3);
    for (size_t cell = 0, next = 0; cell < row_filled(header); cell++) {
        if (next < wide->runs.count && wide->runs.items[next].cell == cell) {
            next++;
        } else if (header_takes(intake->specs, wide->matches, cell) &&
                   !is_read_as_it_is(wide, cell)) {
            builder_note(intake->builder, "the runs were read, and not the column '%.60s'.",
                         header->cells[cell]);
        } else {
            doubt_if_numbered(wide, cell);
            add_heading(wide, header->cells[cell], cell);
        }
    }
    wide->passed = wide->out.count;
    if (wide->has_directions) {
        add_heading(wide, run_heading_of_direction(intake), 0);
    }
    if (wide->has_numbers) {
        add_heading(wide, run_heading_of_run(intake), 0);
    }
    add_heading(wide, run_heading_of_readings(intake, &shared), 0);
    summary_rows_start(rows, intake, &wide->out);
    builder_expect_reshaped(intake->builder, wide->origins);
    return true;
}

bool wide_add_row(Wide *wide, SummaryRows *rows, const Row *row, Error *error)
{
    if ((!wide->out.cells && !start(wide, rows, error)) ||
        !builder_check_width(wide->intake->builder, row, row_filled(&wide->header), error)) {
        return false;
    }
    Row *out = &wide->out;
    out->place = row->place;
    for (size_t i = 0; i < wide->passed; i++) {
        out->cells[i] = (char *)row_cell(row, wide->origins[i]);
    }
    bool is_blank = !row_filled(&(Row){out->cells, wide->passed, row->place});
    for (const RunColumn *run = wide->runs.items; run < wide->runs.items + wide->runs.count;
         run++) {
        out->cells[wide->passed] = direction_text(run->label.direction);
        out->cells[wide->passed + wide->has_directions] = (char *)run->label.run;
        out->cells[out->count - 1] = (char *)row_cell(row, run->cell);
        wide->origins[out->count - 1] = run->cell;
        if ((!is_blank || *out->cells[out->count - 1]) && !summary_rows_add(rows, out, error)) {
            return false;
        }
    }
    return true;
}
