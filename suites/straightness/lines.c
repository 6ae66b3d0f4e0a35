#include "suites/straightness/lines.h"

#include "engine/input/table/groups.h"
#include "engine/maths/correlated.h"
#include "engine/maths/noise.h"

#include <stdlib.h>

enum { POSITION, DEVIATION, SLOPE, LINE, RUN };

/* A stretch without readings may be this share of a line, as where a laser's beam was broken. */
#define WIDEST_UNREAD 0.05
/* Readings of a line are micrometres, and a slope of this much is a mistake of unit or column. */
#define STEEPEST 0.05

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
    {"run", COLUMN_TEXT, .optional = true, .sparse = true, .role = ROLE_RUN,
     .aliases = "run no|run #|pass",
     .help = "the run's number; it is not needed, as readings at one position are averaged"},
    {0},
};

/* The readings at one position, which stand together among a line's. */
typedef struct {
    double position;
    size_t first;
    Tally readings;
} Station;

typedef LIST(Station) Stations;

/* By position, and then by y, which holds the row. */
static int compare_readings(const void *a, const void *b)
{
    const Vec3 *one = a;
    const Vec3 *other = b;
    double gap = one->x != other->x ? one->x - other->x : one->y - other->y;
    return (gap > 0) - (gap < 0);
}

/* Leaves only the readings that have a value, in order. */
static Stations stations_of(Arena *arena, Points *readings)
{
    Stations stations = {0};
    size_t kept = 0;
    if (readings->count > 1) {
        qsort(readings->items, readings->count, sizeof(Vec3), compare_readings);
    }
    for (size_t i = 0; i < readings->count; i++) {
        Vec3 reading = readings->items[i];
        if (!stations.count || reading.x > stations.items[stations.count - 1].position) {
            LIST_PUSH(arena, &stations, (Station){reading.x, .first = kept});
        }
        if (!isnan(reading.z)) {
            tally_add(&stations.items[stations.count - 1].readings, reading.z);
            readings->items[kept++] = reading;
        }
    }
    readings->count = kept;
    return stations;
}

/* Drops the positions that have no reading, unless the slopes could then not be summed. */
static bool drop_unread(Arena *arena, Stations *stations, Line *line, Error *error)
{
    const Station *all = stations->items;
    double length = all[stations->count - 1].position - all[0].position;
    double last_read = all[0].position;
    size_t kept = 0;
    for (size_t i = 0; i < stations->count; i++) {
        Station station = all[i];
        if (station.readings.count) {
            last_read = station.position;
            stations->items[kept++] = station;
        } else if (line->profile.is_summed) {
            return FAIL(error, line->place,
                        "line %.60s has no slope at %.10g mm, so the heights past it are unknown; "
                        "measure that step",
                        line->name, station.position);
        } else if (!line->doubt && all[i + (i + 1 < stations->count)].position - last_read >
                                       WIDEST_UNREAD * length) {
            line->doubt = arena_printf(arena, "line %s has no reading at %.10g mm", line->name,
                                       station.position);
        }
    }
    stations->count = kept;
    return kept + line->profile.is_summed >= 3 ||
           FAIL(error, line->place,
                "line %.60s has readings at %zu position%s, and any two points lie on a straight "
                "line; measure at %s or more, and better at ten",
                line->name, kept, kept == 1 ? "" : "s", line->profile.is_summed ? "two" : "three");
}

static Points means_of(Arena *arena, const Stations *stations)
{
    Points means = {0};
    for (size_t i = 0; i < stations->count; i++) {
        LIST_PUSH(arena, &means,
                  vec3(stations->items[i].position, 0, stations->items[i].readings.mean));
    }
    return means;
}

static Points summed(Arena *arena, Points slopes)
{
    Points heights = {0};
    LIST_PUSH(arena, &heights, vec3(slopes.items[0].x, 0, 0));
    for (size_t i = 0; i < slopes.count; i++) {
        size_t step_end = i + (i + 1 < slopes.count);
        double step = slopes.items[step_end].x - slopes.items[step_end - 1].x;
        Vec3 next =
            vec3(slopes.items[i].x + step, 0, heights.items[i].z + step * slopes.items[i].z);
        LIST_PUSH(arena, &heights, next);
    }
    return heights;
}

/* The weight of each position's mean in the slope of the line. */
static double *weights_of_means(Arena *arena, const Profile *profile)
{
    const Vec3 *p = profile->points.items;
    double *weights = profile_slope_weights(arena, profile->points);
    double behind = 0;
    for (size_t i = 0; profile->is_summed && i + 1 < profile->points.count; i++) {
        behind += weights[i];
        weights[i] = -behind * (p[i + 1].x - p[i].x);
    }
    return weights;
}

/* Run after run, each reading less its position's mean. A gauge may be zeroed anew for each run,
 * which is no noise, so the runs' own means are taken out as well. */
static Residuals residuals_of_runs(Arena *arena, const Stations *stations, const Line *line)
{
    size_t count = stations->count;
    double *values = NEW_ARRAY(arena, double, line->readings.count);
    Residuals residuals = {values, line->readings.count, .fitted = line->most_runs};
    for (size_t run = 0; run < line->most_runs; run++) {
        double *own = values + run * count;
        for (size_t i = 0; i < count; i++) {
            own[i] = line->readings.items[stations->items[i].first + run].z -
                     stations->items[i].readings.mean;
        }
        double offset = tally_of(own, count).mean;
        for (size_t i = 0; i < count; i++) {
            own[i] -= offset;
        }
        LIST_PUSH(arena, &residuals.restarts, run * count);
    }
    return residuals;
}

/* Sets the noise of a mean from whole runs, and returns what their wander does to the slope. */
static double compare_runs(Arena *arena, const Stations *stations, const double *weights,
                           Line *line)
{
    double runs = (double)line->most_runs;
    Residuals residuals = residuals_of_runs(arena, stations, line);
    Tally all = tally_of(residuals.values, residuals.count);
    line->profile.noise =
        scatter_noise((Scatter){all.scatter / runs, (runs - 1) * (double)(stations->count - 1)});
    double *of_readings = NEW_ARRAY(arena, double, residuals.count);
    for (size_t i = 0; i < residuals.count; i++) {
        of_readings[i] = weights[i % stations->count] /
                         sqrt(runs * (runs - 1)); /* the means took out one run's worth */
    }
    Covariance covariance =
        series_covariance(arena, &residuals, (const double *[]){of_readings}, 1);
    return covariance_uncertainty_at(&covariance, 0);
}

static Noise noise_of_uneven_runs(const Stations *stations, Points means, size_t fewest_runs)
{
    Scatter scatter = {0};
    for (size_t i = 0; fewest_runs > 1 && i < stations->count; i++) {
        scatter.squares += stations->items[i].readings.scatter / (double)fewest_runs;
        scatter.freedom += (double)stations->items[i].readings.count - 1;
    }
    if (fewest_runs < 2) {
        scatter_add_along(&scatter, means);
    }
    return scatter_noise(scatter);
}

static void estimate_noise(Arena *arena, const Stations *stations, Points means,
                           const Column *column, Line *line)
{
    Profile *profile = &line->profile;
    const double *weights = weights_of_means(arena, profile);
    double wander = NAN;
    if (line->fewest_runs > 1 && line->fewest_runs == line->most_runs) {
        wander = compare_runs(arena, stations, weights, line);
    } else {
        profile->noise = noise_of_uneven_runs(stations, means, line->fewest_runs);
    }
    double *values = NEW_ARRAY(arena, double, line->readings.count);
    for (size_t i = 0; i < line->readings.count; i++) {
        values[i] = line->readings.items[i].z;
    }
    profile->noise =
        noise_with_rounding(profile->noise, values, line->readings.count, column->unit->scale);
    Tally of_weights = tally_of(weights, stations->count);
    double independent = coverage_factor(profile->noise.freedom) * profile->noise.error *
                         tally_rms(&of_weights) * sqrt((double)stations->count);
    line->slope.uncertainty = isnan(independent) ? NAN : fmax(independent, wander);
}

static bool gather_line(Arena *arena, const Table *table, const Group *group, Line *line,
                        Error *error)
{
    bool is_summed = table->columns[SLOPE].present;
    const Column *column = &table->columns[is_summed ? SLOPE : DEVIATION];
    *line = (Line){group->name, table_place(table, group->rows.items[0]),
                   .profile.is_summed = is_summed, .fewest_runs = SIZE_MAX};
    for (size_t i = 0; i < group->rows.count; i++) {
        size_t row = group->rows.items[i];
        LIST_PUSH(arena, &line->readings,
                  vec3(table->columns[POSITION].numbers[row], (double)row, column->numbers[row]));
    }
    Stations stations = stations_of(arena, &line->readings);
    if (!drop_unread(arena, &stations, line, error)) {
        return false;
    }
    for (size_t i = 0; i < stations.count; i++) {
        size_t runs = stations.items[i].readings.count;
        line->fewest_runs = runs < line->fewest_runs ? runs : line->fewest_runs;
        line->most_runs = runs > line->most_runs ? runs : line->most_runs;
    }
    Points means = means_of(arena, &stations);
    line->profile.points = is_summed ? summed(arena, means) : means;
    line->slope.value = profile_zone(line->profile.points, BY_LEAST_SQUARES).slope.x;
    estimate_noise(arena, &stations, means, column, line);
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
