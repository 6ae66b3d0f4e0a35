#include "suites/straightness/straightness.h"

#include "engine/base/text.h"
#include "suites/straightness/findings.h"

enum { MOST_DRAWN = 12, MOST_NAMED = 8, FEW_POSITIONS = 5 };

/* The work on windows grows with the square of the positions, and is repeated to draw the noise of
 * slopes. */
enum { MOST_IN_WINDOWS = 20000, MOST_SLOPES_IN_WINDOWS = 1000 };

/* Shops quote an angle over this length. */
#define USUAL_LENGTH 300.0
#define LONG_STEP 1.75 /* times the usual one */

static const KeySpec KEYS[] = {
    {"data", KEY_FILE, .required = true, .columns = LINE_COLUMNS,
     .help = "the readings along one or more lines"},
    {"reference", KEY_WORD, .choices = REFERENCE_NAMES, .fallback = "minimum-zone",
     .help = "the line that the deviations are taken from"},
    {"window", KEY_QUANTITY, "mm", .least = "0.001 mm", .help = "the length for `local`"},
    {"square", KEY_TEXT,
     .help = "two lines A, B that were read against one square; A's deviations are positive along "
             "+B, and B's along +A"},
    {"square_error", KEY_QUANTITY, "um/m", .least = "-1 deg", .most = "1 deg",
     .help = "by how much the square's own angle exceeds 90°; 0 without it"},
    {"parallel", KEY_TEXT,
     .help = "two lines A, B that were read against one datum, positive the same way"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"straightness.*", "um", .label = "Straightness of *",
     .help = "the range of the deviations from the reference line"},
    {"local.*", "um", .label = "Local straightness of *",
     .help = "the largest straightness within any whole `window` that starts at a position"},
    {"slope.*", "um/m", .label = "Slope of *", .help = "of the least-squares line"},
    {"squareness", "um/m", .label = "Squareness",
     .help = "by how much the angle between the two motions exceeds 90°: square_error - slope A - "
             "slope B"},
    {"parallelism", "um/m", .label = "Parallelism", .help = "slope A - slope B"},
    {0},
};

static const Family FAMILIES[] = {
    {"By line", "Line",
     .columns = "straightness.*=Straightness|local.*=Local straightness|slope.*=Slope"},
    {0},
};

static bool names_two_lines(const Settings *settings, const char *key, Error *error)
{
    Arena *scratch = arena_create();
    Strings names = text_split(scratch, setting_text_or(settings, key, ""), ',');
    bool good =
        !setting_given(settings, key) || (names.count == 2 && *names.items[0] && *names.items[1] &&
                                          !name_equal(names.items[0], names.items[1]));
    arena_destroy(scratch);
    return good || FAIL(error, setting_place(settings, key),
                        "%s must name two different lines; write it like `%s = X, Y`", key, key);
}

static bool validate(const Settings *settings, Error *error)
{
    return names_two_lines(settings, "square", error) &&
           names_two_lines(settings, "parallel", error) &&
           (setting_given(settings, "square") ||
            settings_refuse(settings, "square_error", "`square`", error));
}

/* Their mean may hide a run that is outside the limit, unless that is too far off. */
static void weigh_disagreement(Evaluation *run, Line *line, Reference reference)
{
    double lower;
    double upper;
    run_limits(run, run_name(run, "straightness", line->name), &lower, &upper);
    const char *why = arena_printf(run->arena,
                                   "the runs of line %s differ in shape by %.1f µm, as if they "
                                   "were of different lines or signs",
                                   line->name, line->disagreement / UM);
    if (profile_zone(line->profile.points, reference).width + line->disagreement <= upper) {
        run_caution(run, "Check the file: %s.", why);
    } else {
        line->doubt = why;
    }
}

static Metric *add_size(Evaluation *run, const char *family, const Line *line, Estimate size)
{
    Metric *metric = run_estimate(run, run_name(run, family, line->name), size);
    if (line->doubt) {
        run_doubt(run, metric, size.value, line->doubt);
    }
    return metric;
}

static bool add_local(Evaluation *run, const Line *line, Reference reference, Error *error)
{
    double window = setting_number(run->settings, "window");
    size_t most = line->profile.is_summed ? MOST_SLOPES_IN_WINDOWS : MOST_IN_WINDOWS;
    if (line->profile.points.count - line->profile.is_summed > most) {
        return FAIL(error, line->place,
                    "line %.60s is over the limit of %zu positions for a `window`; thin it out, or "
                    "remove that key",
                    line->name, most);
    }
    Local local = profile_local(run->arena, &line->profile, reference, window);
    Metric *metric = add_size(run, "local", line, local.straightness);
    if (!local.windows) {
        run_doubt(run, metric, NAN, "the line is shorter than the window");
        run_caution(run,
                    "Line %s is shorter than the window of %g mm, so it has no local straightness. "
                    "Measure a longer line, or choose a shorter window.",
                    line->name, window);
    } else if (local.too_sparse) {
        run_doubt(run, metric, local.straightness.value,
                  "a window holds fewer than three positions");
        run_caution(run,
                    "On line %s, %zu of %zu windows hold fewer than three positions. Measure every "
                    "%g mm or closer.",
                    line->name, local.too_sparse, local.windows, window / 2);
    }
    if (local.windows &&
        local.reach < line->profile.points.items[line->profile.points.count - 1].x) {
        run_caution(run,
                    "No whole window on line %s reaches past %.10g mm. Make the window a multiple "
                    "of the spacing.",
                    line->name, local.reach);
    }
    if (run_is_outside(run, metric)) {
        run_action(run,
                   "Line %s is least straight from %.10g to %.10g mm. Inspect the guideway there.",
                   line->name, local.from, local.from + window);
    }
    return true;
}

static const Line *line_named(Evaluation *run, const Lines *lines, const char *key, size_t which,
                              Error *error)
{
    const char *name = text_split(run->arena, setting_text(run->settings, key), ',').items[which];
    Strings known = {0};
    for (size_t i = 0; i < lines->all.count; i++) {
        if (name_equal(lines->all.items[i].name, name)) {
            return &lines->all.items[i];
        }
        LIST_PUSH(run->arena, &known, lines->all.items[i].name);
    }
    error_set(error, setting_place(run->settings, key), "the file has no line '%.60s'; %s", name,
              name_suggestion(run->arena, name, known));
    return NULL;
}

static void explain_square(Evaluation *run, const Line *a, const Line *b, double angle,
                           bool is_outside)
{
    run_note(run, "The angle from +%s to +%s is %s than 90°, by %.1f µm over %g mm.", a->name,
             b->name, angle > 0 ? "more" : "less", fabs(angle) * USUAL_LENGTH / UM, USUAL_LENGTH);
    if (!setting_given(run->settings, "square_error")) {
        run_note(run, "The square was taken as perfect. Give `square_error` from its certificate.");
    }
    if (is_outside) {
        run_action(
            run,
            "Turn the square over and measure again, to rule out its own error. Then level the "
            "machine, and have %s and %s realigned or compensated to %s their angle by %.0f µm/m.",
            a->name, b->name, angle > 0 ? "close" : "open", fabs(angle) / URAD);
    }
}

static bool add_angle(Evaluation *run, const Lines *lines, bool is_square, Error *error)
{
    const char *key = is_square ? "square" : "parallel";
    if (!setting_given(run->settings, key)) {
        return true;
    }
    const Line *a = line_named(run, lines, key, 0, error);
    const Line *b = a ? line_named(run, lines, key, 1, error) : NULL;
    if (!b) {
        return false;
    }
    double own = setting_given(run->settings, "square_error")
                     ? setting_number(run->settings, "square_error")
                     : 0;
    double angle = (is_square ? own - a->slope.value : a->slope.value) - b->slope.value;
    Metric *metric =
        run_estimate(run, is_square ? "squareness" : "parallelism",
                     (Estimate){angle, hypot(a->slope.uncertainty, b->slope.uncertainty)});
    if (a->doubt || b->doubt) {
        run_doubt(run, metric, NAN, a->doubt ? a->doubt : b->doubt);
    }
    if (is_square) {
        explain_square(run, a, b, angle, run_is_outside(run, metric));
    } else if (run_is_outside(run, metric)) {
        run_action(run,
                   "Over %g mm, %s runs %.1f µm further to the %s side than %s. Level the machine, "
                   "and then realign one of the two.",
                   USUAL_LENGTH, a->name, fabs(angle) * USUAL_LENGTH / UM, angle > 0 ? "+" : "−",
                   b->name);
    }
    return true;
}

/* A slope is measured over the instrument's feet, so a longer step is most likely a lost row. */
static void caution_on_steps(Evaluation *run, const Line *line)
{
    Points points = line->profile.points;
    double *positions = NEW_ARRAY(run->arena, double, points.count);
    for (size_t i = 0; i < points.count; i++) {
        positions[i] = points.items[i].x;
    }
    Gap gap = widest_gap(run->arena, positions, points.count);
    if (line->profile.is_summed && gap.to - gap.from > LONG_STEP * gap.usual) {
        run_caution(run,
                    "On line %s, one slope stands for the step from %.10g to %.10g mm, where the "
                    "usual step is %.10g mm. Check that no row is missing.",
                    line->name, gap.from, gap.to, gap.usual);
    }
}

static void note_readings(Evaluation *run, const Table *table, const Lines *lines)
{
    Strings few = {0};
    Strings once = {0};
    Strings unknown = {0};
    run_note_missing(run, table, lines->empty_rows, lines->first_empty.line);
    if (table->missing) {
        run_caution(run,
                    "Line %zu of the file has no position, so any reading in it does not count. "
                    "Fill it in.",
                    table->first_missing_line);
    }
    for (const Line *line = lines->all.items; line < lines->all.items + lines->all.count; line++) {
        Strings *list = line->profile.points.count < FEW_POSITIONS ? &few
                        : isnan(line->profile.noise.error)         ? &unknown
                        : !line->has_repeats                       ? &once
                                                                   : NULL;
        if (list) {
            LIST_PUSH(run->arena, list, line->name);
        }
        if (line->doubt) {
            run_caution(
                run,
                "The results of %s cannot pass, because %s. Check the file, and measure again.",
                line->name, line->doubt);
        }
        if (line->runs.were_zeroed_anew) {
            run_note(run, "The runs of %s have different zeros, and were shifted to agree.",
                     line->name);
        }
        caution_on_steps(run, line);
    }
    if (few.count) {
        run_caution(
            run,
            "Fewer than five points show little of a line's shape. Measure %s at more positions.",
            text_some_of(run->arena, few, MOST_NAMED));
    }
    if (unknown.count) {
        run_note(run,
                 "The readings of %s do not show their noise, so they give no uncertainty. Repeat "
                 "the run, or state one with `uncertainty.` keys.",
                 text_some_of(run->arena, unknown, MOST_NAMED));
    }
    if (once.count) {
        run_note(run,
                 "There is only one whole run of %s, so its noise was taken from how rough it is. "
                 "A second run would show drift too.",
                 text_some_of(run->arena, once, MOST_NAMED));
    }
    if (lines->all.count > MOST_DRAWN) {
        run_note(run, "The first %d of %zu lines are drawn.", MOST_DRAWN, lines->all.count);
    }
}

/* Returns the least straight, unless a line has had its advice already or all are perfect. */
static const Line *add_lines(Evaluation *run, const Lines *lines, Reference reference)
{
    const Line *worst = lines->all.items;
    double largest = 0;
    size_t outside = 0;
    for (size_t i = 0; i < lines->all.count; i++) {
        const Line *line = &lines->all.items[i];
        Metric *metric = add_size(run, "straightness", line,
                                  profile_straightness(run->arena, &line->profile, reference));
        worst = metric->value > largest ? line : worst;
        largest = fmax(largest, metric->value);
        if (run_is_outside(run, metric) && outside++ < MOST_DRAWN) {
            run_action(run, "%s", findings_advice(run->arena, line));
        }
        if (i < MOST_DRAWN) {
            findings_draw(run, line, reference, lines->all.count > 1);
        }
    }
    return !outside && largest > 0 ? worst : NULL;
}

static bool evaluate(Evaluation *run, Error *error)
{
    Table table;
    Lines lines;
    Reference reference = (Reference)setting_choice(run->settings, "reference");
    if (!run_table(run, "data", &table, error) ||
        !lines_gather(run->arena, &table, &lines, error)) {
        return false;
    }
    for (size_t i = 0; i < lines.all.count; i++) {
        if (lines.all.items[i].disagreement > 0) {
            weigh_disagreement(run, &lines.all.items[i], reference);
        }
    }
    const Line *worst = add_lines(run, &lines, reference);
    for (size_t i = 0; i < lines.all.count && setting_given(run->settings, "window"); i++) {
        if (!add_local(run, &lines.all.items[i], reference, error)) {
            return false;
        }
    }
    for (const Line *line = lines.all.items; line < lines.all.items + lines.all.count; line++) {
        Metric *slope = run_estimate(run, run_name(run, "slope", line->name), line->slope);
        if (line->doubt) {
            run_doubt(run, slope, NAN, line->doubt);
        }
    }
    note_readings(run, &table, &lines);
    if (!add_angle(run, &lines, true, error) || !add_angle(run, &lines, false, error)) {
        return false;
    }
    if (worst) {
        run_note_if_nothing_is_due(run);
        run_action(run, "%s", findings_advice(run->arena, worst));
    }
    return true;
}

const SuiteDescriptor STRAIGHTNESS_SUITE = {
    .schema = {.name = "straightness", .keys = KEYS, .metrics = METRICS, .validate = validate},
    .title = "Straightness",
    .summary = "straightness, squareness and parallelism, from a gauge, a laser or a level",
    .method = "Deviations, or slopes that were summed to deviations, were read along each line, "
              "and those at one position were averaged. "
              "Straightness is their range about the reference line. Angles come from the slopes "
              "of the least-squares lines.",
    .not_covered = "the form of the straightedge or the square, the zero of a level, errors "
                   "between the positions, or a drift that every run shares",
    .families = FAMILIES,
    .evaluate = evaluate,
    .simulate = straightness_simulate,
    .imperfections = "turbulence|one-run|dial-gauge|level",
};
