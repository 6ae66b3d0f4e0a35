#include "engine/input/layouts/transposed.h"

#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/layouts/run_label.h"
#include "engine/input/table/cells.h"

enum { MOST_LABEL_CELLS = 4 };
enum { OUT_TARGET, OUT_RUN, OUT_READING, OUT_DIRECTION, OUT_CELLS };

typedef struct {
    size_t cell;
    char *target;
    int direction;
} Station;

struct Transposed {
    const Intake *intake;
    Row targets, directions;
    char *heading; /* of the targets */
    size_t first;  /* the cell of the first target; labels stand before it */
    bool uses_row_above;
    LIST(Station) stations; /* from the first run on */
    RunLabel shared;
    bool past_runs;
    size_t origins[OUT_CELLS];
    LeftOut left;
};

static char *label_of(Arena *arena, const Row *row, size_t cells)
{
    Text *label = text_create(arena);
    for (size_t i = 0; i < cells; i++) {
        text_add(label, "%s%s", label->length && *row_cell(row, i) ? " " : "", row_cell(row, i));
    }
    return label->data;
}

/* 1, 2, 3 or 1, 1, 2, 2 across the top count the runs of a wide table. */
static bool counts_runs(const Row *row, size_t first)
{
    double highest = 0;
    for (size_t cell = first; cell < row->count; cell++) {
        double number = 1;
        if (cell_is_value(row->cells[cell]) &&
            (!number_parse(row->cells[cell], &number) || number < 1 || number > highest + 1)) {
            return false;
        }
        highest = number > highest ? number : highest;
    }
    return true;
}

static bool lists_directions(const Transposed *transposed, const Row *row)
{
    size_t words = 0;
    size_t ones = 0;
    for (size_t cell = transposed->first; cell < row->count; cell++) {
        const char *text = row->cells[cell];
        const char *target = row_cell(&transposed->targets, cell);
        if (*text && !cell_direction(text) && (cell_is_value(target) || cell_is_value(text))) {
            return false;
        }
        *(cell_is_value(text) ? &ones : &words) += cell_direction(text) != 0;
    }
    Arena *trial = arena_create();
    bool is_labelled = name_matches("*dir*", label_of(trial, row, transposed->first));
    arena_destroy(trial);
    return words > 1 || (ones && is_labelled);
}

Transposed *transposed_recognise(Arena *arena, const Intake *intake, const Row *above,
                                 const Row *row)
{
    const ColumnSpec *specs = intake->specs;
    size_t first = 0;
    while (first < row->count && !cell_is_whole_value(row->cells[first])) {
        first++;
    }
    if (!specs_have_runs(specs) || first > MOST_LABEL_CELLS || row_values(row) < 2 ||
        counts_runs(row, first)) {
        return NULL;
    }
    char *label = label_of(arena, row, first);
    Heading heading = heading_parse(arena, label);
    if (!header_match(arena, &heading, 1, specs,
                      intake->options)[column_with_role(specs, ROLE_PLACE)]
             .found) {
        return NULL;
    }
    Transposed *transposed = NEW(arena, Transposed);
    *transposed = (Transposed){intake, row_copy(arena, row), .heading = label, .first = first,
                               .shared = {.factor = 1}};
    transposed->uses_row_above = above && lists_directions(transposed, above);
    transposed->directions = transposed->uses_row_above ? row_copy(arena, above) : (Row){0};
    return transposed;
}

bool transposed_uses_row_above(const Transposed *transposed)
{
    return transposed->uses_row_above;
}

size_t transposed_readings_per_row(const Transposed *transposed)
{
    return row_values(&transposed->targets);
}

/* A target or a direction holds for the empty cells to its right, as when they are merged. */
static bool list_stations(Transposed *transposed, Error *error)
{
    const Row *targets = &transposed->targets;
    const Row *directions = &transposed->directions;
    Station station = {0};
    for (size_t cell = transposed->first; cell < targets->count || cell < directions->count;
         cell++) {
        const char *target = row_cell(targets, cell);
        const char *direction = row_cell(directions, cell);
        station = (Station){cell, *target ? (char *)target : station.target,
                            *direction ? cell_direction(direction) : station.direction};
        if (!*target && !*direction) {
            continue;
        }
        if (!cell_is_value(station.target) || (*direction && !station.direction)) {
            builder_note(transposed->intake->builder, "column %zu, '%.40s', was not read.",
                         cell + 1, *target ? target : direction);
        } else if (directions->count && !station.direction) {
            return FAIL(error, directions->place, "target %.20s has no direction; write + or -",
                        station.target);
        } else {
            LIST_PUSH(transposed->intake->scratch, &transposed->stations, station);
        }
    }
    return true;
}

static bool start(Transposed *transposed, SummaryRows *rows, const RunLabel *label, Error *error)
{
    const Intake *intake = transposed->intake;
    transposed->shared.is_actual = label->is_actual;
    transposed->shared.direction = label->direction;
    char *cells[] = {[OUT_TARGET] = transposed->heading,
                     [OUT_RUN] = run_heading_of_run(intake),
                     [OUT_READING] = run_heading_of_readings(intake, &transposed->shared),
                     [OUT_DIRECTION] = run_heading_of_direction(intake)};
    bool has_directions = transposed->directions.count || label->direction;
    summary_rows_start(rows, intake,
                       &(Row){cells, OUT_DIRECTION + has_directions, transposed->targets.place});
    builder_expect_reshaped(intake->builder, transposed->origins);
    return list_stations(transposed, error);
}

static const char *fault_of(Transposed *transposed, const RunLabel *label)
{
    RunLabel before = transposed->shared;
    bool shares_unit = run_labels_share_unit(&transposed->shared, label);
    if (label->kind == LABEL_DOUBTFUL) {
        return "may or may not be a run";
    }
    if (label->direction && transposed->directions.count) {
        return "gives a direction, and so does a row above it";
    }
    if (!transposed->stations.count) {
        return NULL;
    }
    return !shares_unit || before.unit != transposed->shared.unit
               ? "has another unit than the first run"
           : label->is_actual != before.is_actual ? "mixes positions with deviations"
           : !label->direction != !before.direction
               ? "differs from the first run in giving a direction"
               : NULL;
}

static bool add_run(Transposed *transposed, SummaryRows *rows, const Row *row,
                    const RunLabel *label, Error *error)
{
    if (!transposed->stations.count && !start(transposed, rows, label, error)) {
        return false;
    }
    Digits line = number_exact((double)row->place.line);
    size_t width = row_filled(&transposed->targets);
    for (size_t i = 0; i < transposed->stations.count; i++) {
        const Station *station = &transposed->stations.items[i];
        char *cells[] = {[OUT_TARGET] = station->target,
                         [OUT_RUN] = label->run ? (char *)label->run : line.text,
                         [OUT_READING] = (char *)row_cell(row, station->cell),
                         [OUT_DIRECTION] = direction_text(label->direction ? label->direction
                                                                           : station->direction)};
        transposed->origins[OUT_TARGET] = transposed->origins[OUT_READING] = station->cell;
        if (!summary_rows_add(rows, &(Row){cells, OUT_CELLS, row->place}, error)) {
            return false;
        }
    }
    size_t directions = row_filled(&transposed->directions);
    return builder_check_width(transposed->intake->builder, row,
                               directions > width ? directions : width, error);
}

static bool take_row(Arena *arena, Transposed *transposed, SummaryRows *rows, const Row *row,
                     Error *error)
{
    const char *text = label_of(arena, row, transposed->first);
    RunLabel label = run_label_parse(arena, text);
    label.direction = label.by_letter_r && transposed->directions.count ? 0 : label.direction;
    bool has_readings = row_filled(row) > transposed->first;
    bool is_run =
        (label.kind == LABEL_DOUBTFUL && (label.has_run_word || !transposed->past_runs)) ||
        (label.kind == LABEL_READINGS && (label.run || !transposed->past_runs));
    if (is_run && !has_readings && !label.run) { /* a caption, which may give the unit */
        run_labels_share_unit(&transposed->shared, &label);
        return true;
    }
    if (!is_run && has_readings && label.kind == LABEL_OTHER && !transposed->past_runs &&
        transposed->stations.count) {
        return FAIL(error, row->place,
                    "'%.60s' may or may not be a run; label each run like `Run 1`, and start any "
                    "other row among them with # and a blank",
                    text);
    }
    if (!is_run) {
        transposed->past_runs |= has_readings && transposed->stations.count;
        left_out_add(transposed->intake->scratch, &transposed->left, text, row->place.line);
        return true;
    }
    const char *fault = fault_of(transposed, &label);
    return fault ? FAIL(error, row->place, "'%.60s' %s; label all runs alike, as in `Run 1`", text,
                        fault)
                 : add_run(transposed, rows, row, &label, error);
}

bool transposed_add_row(Transposed *transposed, SummaryRows *rows, const Row *row, Error *error)
{
    if (!transposed->stations.count && !transposed->directions.count &&
        lists_directions(transposed, row)) {
        transposed->directions = row_copy(transposed->intake->scratch, row);
        return true;
    }
    Arena *arena = arena_create();
    bool taken = take_row(arena, transposed, rows, row, error);
    arena_destroy(arena);
    return taken;
}

bool transposed_finish(const Transposed *transposed, Error *error)
{
    const Intake *intake = transposed->intake;
    if (transposed->left.count) {
        builder_note(intake->builder, "%s",
                     left_out_sentence(intake->scratch, &transposed->left, "besides the runs"));
    }
    return transposed->stations.count ||
           FAIL(error, transposed->targets.place,
                "no row below these targets is labelled as a run; label each like `Run 1`");
}
