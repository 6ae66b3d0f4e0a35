#include "suites/straightness/lines.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/table/groups.h"
#include "suites/straightness/agreement.h"

enum { POSITION, DEVIATION, SLOPE, LINE, RUN };

/* A stretch without readings may be this share of a line, as where a laser's beam was broken. */
#define WIDEST_UNREAD 0.05
/* Readings of a line are micrometres, and a slope of this much is a mistake of unit or column. */
#define STEEPEST 0.05
/* Runs that differ by more than their mean's straightness, and by this much, may not be of one
 * line. */
#define LEAST_DISAGREEMENT (2.5 * UM)

const ColumnSpec LINE_COLUMNS[] = {
    {"position", COLUMN_NUMBER, "mm", .role = ROLE_PLACE, .aliases = "pos|distance|station|target",
     .help = "along the line"},
    {"deviation", COLUMN_NUMBER, "um", .sparse = true, .role = ROLE_READING,
     .aliases = "dev|reading|error", .help = "across it"},
    {"slope", COLUMN_NUMBER, "um/m", .optional = true, .sparse = true, .role = ROLE_READING,
     .stands_for = "deviation", .aliases = "inclination|tilt|level",
     .help = "in place of `deviation`: the rise over the step to the next higher position"},
    {"line", COLUMN_TEXT, .optional = true, .sparse = true, .role = ROLE_NAME, .carries_down = true,
     .per_file = true, .aliases = "axis", .help = "the line's name; `all` without it"},
    {"run", COLUMN_TEXT, .optional = true, .sparse = true, .role = ROLE_RUN, .carries_down = true,
     .aliases = "run no|run #|pass",
     .help = "the run's number; without it, each visit to a position is a run"},
    {0},
};

/* Positions without a reading are passed over, unless the slopes could then not be summed. */
static bool check_unread(Arena *arena, Line *line, Error *error)
{
    const Station *all = line->runs.stations.items;
    size_t count = line->runs.stations.count;
    double last_read = all[0].position;
    size_t read = 0;
    for (size_t i = 0; i < count; i++) {
        if (all[i].values.count) {
            last_read = all[i].position;
            read++;
        } else if (line->runs.are_slopes) {
            return FAIL(error, line->place,
                        "line %.60s has no slope at %.10g mm, so the heights past it are unknown; "
                        "measure that step",
                        line->name, all[i].position);
        } else if (!line->doubt &&
                   all[i + (i + 1 < count)].position - last_read >
                       WIDEST_UNREAD * (all[count - 1].position - all[0].position)) {
            line->doubt = arena_printf(arena, "line %s has no reading at %.10g mm", line->name,
                                       all[i].position);
        }
    }
    return read + line->runs.are_slopes >= 3 ||
           FAIL(error, line->place,
                "line %.60s has readings at %zu position%s, and any two points lie on a straight "
                "line; measure at %s or more, and better at ten",
                line->name, read, text_plural(read), line->runs.are_slopes ? "two" : "three");
}

static Runs runs_of(Arena *arena, const Table *table, const Group *group)
{
    Runs runs = {.are_slopes = table->columns[SLOPE].present};
    const char **labels = table->columns[RUN].texts;
    NameIndex known = {0};
    for (size_t i = 0; i < group->rows.count; i++) {
        size_t row = group->rows.items[i];
        double value = table->columns[runs.are_slopes ? SLOPE : DEVIATION].numbers[row];
        size_t run = labels ? name_index_add(arena, &known, labels[row]) : 0;
        LIST_PUSH(arena, &runs.readings,
                  (Reading){table->columns[POSITION].numbers[row], value, row, .run = run});
        LIST_PUSH(arena, &runs.written, value);
    }
    runs_arrange(arena, &runs, known.names.count > 1);
    return runs;
}

static bool gather_line(Arena *arena, const Table *table, const Group *group, Line *line,
                        Error *error)
{
    *line = (Line){group->name, table_place(table, group->rows.items[0]),
                   .runs = runs_of(arena, table, group)};
    if (!check_unread(arena, line, error)) {
        return false;
    }
    const Runs *runs = &line->runs;
    Agreement agreement = runs_agreement(
        arena, runs, table->columns[runs->are_slopes ? SLOPE : DEVIATION].unit->scale);
    line->profile = (Profile){runs_heights(arena, runs, runs_means(arena, runs)), runs->are_slopes,
                              agreement.noise};
    line->slope =
        (Estimate){profile_zone(line->profile.points, BY_LEAST_SQUARES).slope.x, agreement.slope};
    line->has_repeats = agreement.has_repeats;
    bool is_gross =
        agreement.disagreement > fmax(LEAST_DISAGREEMENT, zone_of_line(line->profile.points).width);
    line->disagreement = is_gross ? agreement.disagreement : 0;
    return fabs(line->slope.value) < STEEPEST ||
           FAIL(error, line->place,
                "line %.60s rises by %.3g mm in a metre, which no set-up does; check the units of "
                "the columns",
                line->name, 1000 * line->slope.value);
}

bool lines_gather(Arena *arena, const Table *table, Lines *lines, Error *error)
{
    const double *values =
        table->columns[table->columns[SLOPE].present ? SLOPE : DEVIATION].numbers;
    *lines = (Lines){0};
    for (size_t row = 0; row < table->rows; row++) {
        if (isnan(values[row]) && !lines->empty_rows++) {
            lines->first_empty = table_place(table, row);
        }
    }

    Groups groups = table_groups(arena, table, LINE, "all");
    for (size_t i = 0; i < groups.count; i++) {
        Line line;
        if (!gather_line(arena, table, &groups.items[i], &line, error)) {
            return false;
        }
        LIST_PUSH(arena, &lines->all, line);
    }
    return true;
}
