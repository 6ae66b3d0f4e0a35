#include "suites/positioning/controllers.h"

#include "engine/base/number.h"
#include "engine/base/text.h"

#include "engine/maths/interval.h"

#include <stdlib.h>

enum {
    LINUXCNC_LINES = 256,
    SIEMENS_POINTS = 1000,
    FANUC_POINTS = 1023,
    FANUC_LARGEST = 7,
    FANUC_MULTIPLIER = 100
};

/* A curve through points at rising positions, and what it takes off each direction's deviation. */
typedef struct {
    Numbers positions;
    Numbers removes[WAYS];
} Correction;

typedef struct {
    Evaluation *run;
    const Targets *targets;
    Correction means[2]; /* the deviations by direction, and their mean in both directions */
    double low, high, reference;
    double unit; /* a mm or a degree */
    const char *unit_name;
    char letter;
    FILE *file;
    Correction loaded;
} Export;

static double interpolate(const Correction *curve, size_t way, double position)
{
    const double *x = curve->positions.items;
    const double *y = curve->removes[way].items;
    size_t low = interval_holding(x, sizeof *x, curve->positions.count, position);
    return y[low] +
           (y[low + 1] - y[low]) * fmax(0, fmin((position - x[low]) / (x[low + 1] - x[low]), 1));
}

static void add_point(Arena *arena, Correction *curve, double position, double up, double down)
{
    LIST_PUSH(arena, &curve->positions, position);
    LIST_PUSH(arena, &curve->removes[UP], up);
    LIST_PUSH(arena, &curve->removes[DOWN], down);
}

static double mean_at(const Export *export, double position)
{
    return interpolate(&export->means[1], UP, position);
}

static double rounded(const Export *export, double value)
{
    return round(value / export->unit * 1e7) / 1e7 + 0.0;
}

/* The even step that suits the targets, with at most `most` points. */
static double even_step(const Export *export, size_t most)
{
    const Numbers *positions = &export->means[0].positions;
    double least = INFINITY;
    for (size_t i = 1; i < positions->count; i++) {
        least = fmin(least, positions->items[i] - positions->items[i - 1]);
    }
    double span = export->high - export->low;
    return span / fmin(ceil(span / least - 1e-6), (double)most - 1);
}

static void note_resampling(const Export *export, const char *controller, const char *rule)
{
    const Numbers *from = &export->means[0].positions;
    const Numbers *to = &export->loaded.positions;
    size_t matched = 0;
    for (size_t k = 0; k < to->count && matched < from->count; k++) {
        matched += fabs(to->items[k] - from->items[matched]) < 1e-6 * export->unit;
    }
    if (matched < from->count || to->count != from->count) {
        run_note(export->run, "%s %s, so its table is resampled from %zu targets to %zu points.",
                 controller, rule, from->count, to->count);
    }
}

static bool write_linuxcnc(Export *export, Error *error)
{
    (void)error;
    const Numbers *targets = &export->means[0].positions;
    bool fits = targets->count <= LINUXCNC_LINES;
    for (size_t i = 0; i < (fits ? targets->count : LINUXCNC_LINES); i++) {
        double position =
            fits ? targets->items[i]
                 : export->low + (export->high - export->low) * (double)i / (LINUXCNC_LINES - 1);
        double up = interpolate(&export->means[0], UP, position);
        double down = interpolate(&export->means[0], DOWN, position);
        fprintf(export->file, "%.7f %.7f %.7f\n", rounded(export, position), rounded(export, -up),
                rounded(export, -down));
        add_point(export->run->arena, &export->loaded, position, up, down);
    }
    note_resampling(export, "LinuxCNC", "reads at most 256 lines");
    run_action(export->run,
               "LinuxCNC: name %s as COMP_FILE of the %c joint, with COMP_FILE_TYPE = 1. It is in "
               "%s, and includes the backlash.",
               run_output_name(export->run, "linuxcnc.comp"), export->letter, export->unit_name);
    return true;
}

/* Machine zero if that is a target, and otherwise the end of the travel that is nearer to it. */
static double reference_of(const Export *export)
{
    const Numbers *targets = &export->means[0].positions;
    for (size_t i = 0; i < targets->count && !setting_given(export->run->settings, "reference");
         i++) {
        if (fabs(targets->items[i]) < 1e-9) {
            return 0;
        }
    }
    double given = setting_number(export->run->settings, "reference");
    return !isnan(given)                             ? given
           : fabs(export->low) <= fabs(export->high) ? export->low
                                                     : export->high;
}

static bool write_siemens(Export *export, Error *error)
{
    (void)error;
    double step = even_step(export, SIEMENS_POINTS);
    double zero = mean_at(export, export->reference);
    char letter = export->letter;
    fputs("%_N_AX_EEC_INI\nCHANDATA(1)\n", export->file);
    for (long n = 0; n <= lround((export->high - export->low) / step); n++) {
        double position = export->low + (double)n * step;
        double value = mean_at(export, position) - zero;
        fprintf(export->file, "$AA_ENC_COMP[0,%ld,%c1]=%.7f\n", n, letter, rounded(export, value));
        add_point(export->run->arena, &export->loaded, position, value, value);
    }
    fprintf(export->file,
            "$AA_ENC_COMP_STEP[0,%c1]=%.7f\n$AA_ENC_COMP_MIN[0,%c1]=%.7f\n$AA_ENC_COMP_MAX[0,%c1]=%"
            ".7f\n$AA_ENC_COMP_IS_MODULO[0,%c1]=0\nM17\n",
            letter, rounded(export, step), letter, rounded(export, export->low), letter,
            rounded(export, export->high), letter);
    note_resampling(export, "Siemens", "needs evenly spaced points");
    run_action(export->run,
               "Siemens: load %s for encoder 0 of %c1, with room for %zu points. It is in %s and "
               "zero at %.10g %s.",
               run_output_name(export->run, "siemens.ini"), letter, export->loaded.positions.count,
               export->unit_name, export->reference / export->unit, export->unit_name);
    return true;
}

/* The cumulative correction in steps of `size`. Differences of it let no rounding build up. */
static long fanuc_level(const Export *export, double position, double size)
{
    return lround((mean_at(export, export->reference) - mean_at(export, position)) / size);
}

typedef struct {
    double interval;
    long first, last; /* intervals, counted from the one that ends at the reference point */
} FanucGrid;

static long fanuc_multiplier(const Export *export, const FanucGrid *grid, double detection)
{
    long multiplier = 1;
    for (long n = grid->first; n <= grid->last && multiplier <= FANUC_MULTIPLIER; n++) {
        double end = export->reference + (double)n * grid->interval;
        double size = detection * (double)multiplier;
        if (labs(fanuc_level(export, end, size) - fanuc_level(export, end - grid->interval, size)) >
            FANUC_LARGEST) {
            multiplier++;
            n = grid->first - 1;
        }
    }
    return multiplier;
}

static void list_fanuc_parameters(const Export *export, const FanucGrid *grid, long multiplier)
{
    Evaluation *run = export->run;
    long zero = (long)setting_number(run->settings, "first_point") - grid->first;
    const struct {
        const char *number, *meaning;
        double value;
    } rows[] = {{"3620", "Point at the reference position", (double)zero},
                {"3621", "Most negative point", (double)(zero + grid->first)},
                {"3622", "Most positive point", (double)(zero + grid->last)},
                {"3623", "Multiplier", (double)multiplier},
                {"3624", arena_printf(run->arena, "Interval, in %s", export->unit_name),
                 rounded(export, grid->interval)}};
    Listing *listing = run_listing(run, "Fanuc parameters", "Meaning|Parameter|Value");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        run_cell(run, listing, rows[i].meaning);
        run_cell(run, listing, rows[i].number);
        run_cell(run, listing, number_exact(rows[i].value).text);
    }
}

static bool write_fanuc(Export *export, Error *error)
{
    Evaluation *run = export->run;
    double first_point = setting_number(run->settings, "first_point");
    double detection = setting_number(run->settings, "detection_unit") * export->unit;
    FanucGrid grid = {

        .interval = export->unit *
                    ceil(even_step(export, FANUC_POINTS - 2) / export->unit * 1e3 - 1e-6) / 1e3};
    double first =
        floor((fmin(export->low, export->reference) - export->reference) / grid.interval + 1e-6) +
        1;
    double last =
        ceil((fmax(export->high, export->reference) - export->reference) / grid.interval - 1e-6);
    if (first_point + last - first > FANUC_POINTS) {
        return FAIL(error, setting_place(run->settings, "export"),
                    "the Fanuc table would run past point %d; lower `first_point`, check "
                    "`reference`, or use fewer targets",
                    FANUC_POINTS);
    }
    grid.first = (long)first;
    grid.last = (long)last;
    long multiplier = fanuc_multiplier(export, &grid, detection);
    if (multiplier > FANUC_MULTIPLIER) {
        return FAIL(error, setting_place(run->settings, "export"),
                    "the deviation changes by more in one interval than a Fanuc table can hold; "
                    "mend the axis, or use closer targets");
    }
    double size = detection * (double)multiplier;
    fputs("%\n", export->file);
    for (long n = grid.first - 1, before = 0; n <= grid.last; n++) {
        double end = export->reference + (double)n * grid.interval;
        long level = fanuc_level(export, end, size);
        if (n >= grid.first) {
            fprintf(export->file, "N%ldQ0P%ld\n", 10000 + (long)first_point + n - grid.first,
                    level - before);
        }
        before = level;
        add_point(run->arena, &export->loaded, end, -size * (double)level, -size * (double)level);
    }
    fputs("%\n", export->file);
    note_resampling(export, "Fanuc", "needs even intervals from the reference point");
    list_fanuc_parameters(export, &grid, multiplier);
    run_action(run,
               "Fanuc: set the parameters above and load %s. Its reference position is %.10g %s "
               "and its step %g %s. Its sign has not been confirmed on a control.",
               run_output_name(run, "fanuc.txt"), export->reference / export->unit,
               export->unit_name, size / export->unit, export->unit_name);
    return true;
}

static void add_expectation(const Export *export, const char *controller)
{
    Evaluation *run = export->run;
    Targets after = *export->targets;
    after.all.items =
        (Target *)arena_copy(run->arena, after.all.items, after.all.count * sizeof(Target));
    for (size_t i = 0; i < WAYS * after.all.count; i++) {
        Target *target = &after.all.items[i / WAYS];
        target->readings[i % WAYS].mean -= interpolate(&export->loaded, i % WAYS, target->position);
    }
    Parameters expected = targets_parameters(&after);
    Dimension dimension = after.rotary ? DIMENSION_ANGLE : DIMENSION_LENGTH;
    bool complete = after.measured[UP] && after.measured[DOWN];
    Metric *a = run_estimate_as(
        run, run_name(run, "expected_a", controller),
        (Estimate){complete && after.fewest_runs > 1 ? expected.a : NAN, NAN}, dimension);
    Metric *e = run_estimate_as(run, run_name(run, "expected_e", controller),
                                (Estimate){complete ? expected.e : NAN, NAN}, dimension);
    if (targets_doubt(&after)) {
        run_doubt(run, a, expected.a, targets_doubt(&after));
        run_doubt(run, e, expected.e, targets_doubt(&after));
    }
}

static bool start_export(Evaluation *run, const Targets *targets, Export *export, Error *error)
{
    *export = (Export){.run = run,
                       .targets = targets,
                       .low = targets->all.items[0].position,
                       .high = targets->all.items[targets->all.count - 1].position,
                       .unit = targets->rotary ? DEG : 1,
                       .unit_name = targets->rotary ? "degrees" : "mm",
                       .letter = "XYZABC"[setting_choice(run->settings, "axis")]};
    const Setting *reference = setting_find(run->settings, "reference");
    if ((export->letter <= 'C') != targets->rotary ||
        (reference && (reference->unit->dimension == DIMENSION_ANGLE) != targets->rotary)) {
        return FAIL(error, setting_place(run->settings, "axis"),
                    "the data are of a %s axis, but `axis` or `reference` is not; correct it",
                    targets->rotary ? "rotary" : "linear");
    }
    for (const Target *target = targets->all.items;
         target < targets->all.items + targets->all.count; target++) {
        double mean = target_mean(target);
        add_point(run->arena, &export->means[0], target->position,
                  targets->measured[UP] ? target->readings[UP].mean : mean,
                  targets->measured[DOWN] ? target->readings[DOWN].mean : mean);
        add_point(run->arena, &export->means[1], target->position, mean, mean);
    }
    export->reference = reference_of(export);
    return true;
}

bool controllers_export(Evaluation *run, const Targets *targets, Error *error)
{
    static const struct {
        const char *name, *extension;
        bool (*write)(Export *export, Error *error);
    } controllers[] = {{"linuxcnc", "linuxcnc.comp", write_linuxcnc},
                       {"siemens", "siemens.ini", write_siemens},
                       {"fanuc", "fanuc.txt", write_fanuc}};
    const Indices *chosen = &setting_find(run->settings, "export")->choices;
    Export export;
    if (!start_export(run, targets, &export, error)) {
        return false;
    }
    for (size_t i = 0; i < chosen->count; i++) {
        export.file = run_output(run, controllers[chosen->items[i]].extension, error);
        export.loaded = (Correction){0};
        if (!export.file || !controllers[chosen->items[i]].write(&export, error)) {
            return false;
        }
        add_expectation(&export, controllers[chosen->items[i]].name);
    }
    if (chosen->count > 1 || chosen->items[0] != 0) {
        run_note(run,
                 "Siemens and Fanuc tables hold the mean of both directions. The backlash remains, "
                 "and has a parameter of its own.%s",
                 setting_given(run->settings, "reference")
                     ? ""
                     : " Their reference position was chosen from the targets; set “reference” if "
                       "the machine's is elsewhere.");
    }
    run_action(run, "A table assumes that no compensation was active during this test. Measure the "
                    "axis again after loading it.");
    return true;
}
