#include "suites/positioning/positioning.h"

#include "engine/base/text.h"
#include "suites/positioning/export.h"
#include "suites/positioning/job.h"
#include "suites/positioning/prepare.h"
#include "suites/positioning/readings.h"
#include "suites/positioning/scatter.h"

enum { USUAL_RUNS = 5, MOST_LISTED = 200, MOST_NAMED = 5 };

static const KeySpec KEYS[] = {
    {"data", KEY_FILE, .required = true, .columns = POSITIONING_COLUMNS,
     .help = "the readings: a table or a Renishaw .rtl file"},
    {"material_temperature", KEY_QUANTITY, "degC", .least = "-20 degC", .most = "80 degC",
     .help =
         "of the scale or screw, to refer the readings to 20 °C; not if the laser has done that"},
    {"expansion", KEY_QUANTITY, "um/m/K", .least = "-2 um/m/K", .most = "50 um/m/K",
     .help = "its coefficient of expansion: about 11.7 um/m/K for steel"},
    {"export", KEY_WORDS, .choices = CONTROL_NAMES,
     .help = "the controls to write compensation tables for"},
    {"axis", KEY_WORD, .choices = "x|y|z|a|b|c",
     .help = "the axis's name in its program, in those tables, and in a file of several axes"},
    {"reference", KEY_QUANTITY, "mm", .other_unit = "deg",
     .help = "the machine's reference position; 0 if that is a target, else the nearer end"},
    {"units", KEY_WORD, .choices = "mm|in", .fallback = "mm", .from_machine = true,
     .help = "the machine's linear unit, and so that of its program and of LinuxCNC's tables; "
             "rotary ones stay in degrees"},
    {"detection_unit", KEY_QUANTITY, "um", .fallback = "1 um", .least = "1 nm", .most = "0.1 mm",
     .help = "of a Fanuc axis: its least increment over half of parameter 1820; 1 um stands for "
             "0.001 deg"},
    {"first_point", KEY_INTEGER, .least = "1", .most = "1023",
     .help = "the number of a Fanuc table's first point; 1 for a lone axis, else 1 for x, 101 for "
             "y, and so on"},
    {"loaded_table", KEY_FILE,
     .help = "the table that was active during the measurement, in a format of `export`; the new "
             "one is the sum"},
    {"loaded_axis", KEY_TEXT,
     .help = "the axis's name in a loaded Siemens file, if not like X1: `AX2`"},
    {"loaded_encoder", KEY_WORD, .choices = "0|1",
     .help = "the active encoder, if a loaded Siemens file has tables for both"},
    {"loaded_3620", KEY_INTEGER, .least = "0", .most = "9999",
     .help = "a loaded Fanuc table's point at the reference position, if the file does not say"},
    {"loaded_3621", KEY_INTEGER, .least = "0", .most = "9999",
     .help = "likewise its most negative point"},
    {"loaded_3622", KEY_INTEGER, .least = "0", .most = "9999",
     .help = "likewise its most positive point"},
    {"loaded_3623", KEY_INTEGER, .least = "1", .most = "100", .help = "likewise its multiplier"},
    {"loaded_3624", KEY_QUANTITY, "mm", .other_unit = "deg", .help = "likewise its interval"},
    {0},
};

#define PARAMETER(name, label, meaning)                                                            \
    {                                                                                              \
        name, "um", "arcsec", label, .help = (meaning)                                             \
    }

static const MetricSpec METRICS[] = {
    PARAMETER("a", "Accuracy A", "max(m + 2s) - min(m - 2s), over both directions"),
    PARAMETER("a_up", "Accuracy A↑", "the same going +"),
    PARAMETER("a_down", "Accuracy A↓", "the same going -"),
    PARAMETER("e", "Systematic error E", "the range of m, over both directions"),
    PARAMETER("e_up", "Systematic error E↑", "the same going +"),
    PARAMETER("e_down", "Systematic error E↓", "the same going -"),
    PARAMETER("r", "Repeatability R", "the largest of 2s(+) + 2s(-) + abs(Bi), 4s(+) and 4s(-)"),
    PARAMETER("r_up", "Repeatability R↑", "the largest 4s going +"),
    PARAMETER("r_down", "Repeatability R↓", "the largest 4s going -"),
    PARAMETER("m", "Mean error M", "the range of the mean of both directions"),
    PARAMETER("b", "Reversal B", "the largest abs(Bi), where Bi = m(+) - m(-)"),
    PARAMETER("b_mean", "Mean reversal", "the signed mean of Bi"),
    {"vdi_p", "um", "arcsec", "Position uncertainty P (VDI)",
     "max(m + (U + 6s)/2) - min(m - (U + 6s)/2), with m and s the means of both "
     "directions, and U = abs(Bi)",
     .since = "0.5.0"},
    {"vdi_pa", "um", "arcsec", "Position deviation Pa (VDI)", "the range of that m",
     .since = "0.5.0"},
    {"vdi_ps", "um", "arcsec", "Position scatter Ps (VDI)", "the largest 6s", .since = "0.5.0"},
    {"vdi_u", "um", "arcsec", "Reversal U (VDI)", "the largest U", .since = "0.5.0"},
    PARAMETER("expected_a.*", "A to expect with the * table",
              "a, if the exported table is loaded and the axis repeats itself"),
    PARAMETER("expected_e.*", "E to expect with the * table", "the same for e"),
    {0},
};

static const Family FAMILIES[] = {
    {"By direction", "Parameter",
     .columns = "*=Both directions|*_up=Going + (↑)|*_down=Going − (↓)",
     .rows = "a=Accuracy A|e=Systematic error E|r=Repeatability R"},
    {"To expect once the exported table is loaded", "Control",
     .columns = "expected_a.*=Accuracy A|expected_e.*=Systematic error E",
     .rows = "linuxcnc=LinuxCNC|siemens=Siemens|fanuc=Fanuc"},
    {0},
};

static bool validate(const Settings *settings, Error *error)
{
    if (setting_given(settings, "material_temperature") != setting_given(settings, "expansion")) {
        return settings_refuse(settings, "material_temperature", "`expansion`", error) &&
               settings_refuse(settings, "expansion", "`material_temperature`", error);
    }
    if (!job_exports(settings, CONTROL_LINUXCNC) && !setting_given(settings, "travel") &&
        !settings_refuse(settings, "units", "`export = linuxcnc` or `travel`", error)) {
        return false;
    }
    if (!setting_given(settings, "loaded_table") &&
        !settings_refuse(settings, LOADED_SIEMENS_KEYS "|" LOADED_FANUC_KEYS, "`loaded_table`",
                         error)) {
        return false;
    }
    if (!setting_given(settings, "export")) {
        return settings_refuse(settings, "reference|detection_unit|first_point|loaded_table",
                               "`export`", error);
    }
    return setting_given(settings, "axis") ||
           FAIL(error, setting_place(settings, "export"),
                "a table needs the axis's name; add `axis = x`, or whichever it is");
}

/* A parameter that lacks some of its data can only grow with the rest, so it can fail but not pass.
 */
static Metric *add_parameter(Evaluation *run, const Targets *targets, const char *name,
                             Estimate estimate, size_t way, bool needs_scatter)
{
    bool measured =
        way == WAYS ? targets->measured[UP] && targets->measured[DOWN] : targets->measured[way];
    const char *why = !measured                                   ? "one direction was not measured"
                      : needs_scatter && targets->fewest_runs < 2 ? "one run gives no scatter"
                                                                  : NULL;
    Metric *metric = run_estimate_as(run, name, why ? (Estimate){NAN, NAN} : estimate,
                                     targets->rotary ? DIMENSION_ANGLE : DIMENSION_LENGTH);
    why = why ? why : targets_doubt(targets);
    if (why) {
        run_doubt(run, metric, estimate.value, why);
    }
    return metric;
}

static void add_parameters(Evaluation *run, const Targets *targets)
{
    Parameters p = targets_parameters(targets);
    Uncertainties u = scatter_uncertainties(run->arena, targets);
    const double by_way[][WAYS + 1] = {{p.a, p.a_way[UP], p.a_way[DOWN]},
                                       {p.e, p.e_way[UP], p.e_way[DOWN]},
                                       {p.r, p.r_way[UP], p.r_way[DOWN]}};
    bool outside[3] = {0}; /* A, E and R */
    for (size_t i = 0; i < 9; i++) {
        size_t way = (i + WAYS) % 3;
        bool of_means = i / 3 == 1;
        outside[i / 3] |= run_is_outside(
            run, add_parameter(run, targets, METRICS[i].name,
                               (Estimate){by_way[i / 3][i % 3], of_means ? u.e_way[way] : NAN}, way,
                               !of_means));
    }
    add_parameter(run, targets, "m", (Estimate){p.m, u.m}, WAYS, false);
    if (run_is_outside(run, add_parameter(run, targets, "b", (Estimate){p.b, u.b}, WAYS, false))) {
        run_action(run, "The reversal is too large. Check the drive for play, and then set the "
                        "backlash compensation.");
    }
    if (outside[2]) {
        run_action(run, "The axis does not repeat, which no table corrects. Check the drive, the "
                        "guideways, the encoder's mounting and the temperature.");
    }
    if ((outside[0] || outside[1]) && !setting_given(run->settings, "export")) {
        run_action(run, "A table corrects the systematic error E. Add `export` and `axis` to have "
                        "one written.");
    }
    if (u.runs_agree) {
        run_note(run, "The runs agree to the last digit, so they give no uncertainty. State the "
                      "gauge's resolution with `uncertainty.` keys.");
    }
    p.b_mean.uncertainty = u.runs_agree ? NAN : fmax(p.b_mean.uncertainty, u.b_mean);
    Metric *b_mean = run_estimate_as(run, "b_mean", p.b_mean,
                                     targets->rotary ? DIMENSION_ANGLE : DIMENSION_LENGTH);
    if (targets_doubt(targets)) {
        run_doubt(run, b_mean, NAN, targets_doubt(targets));
    }
    add_parameter(run, targets, "vdi_p", (Estimate){p.vdi_p, NAN}, WAYS, true);
    add_parameter(run, targets, "vdi_pa", (Estimate){p.m, u.m}, WAYS, false);
    add_parameter(run, targets, "vdi_ps", (Estimate){p.vdi_ps, NAN}, WAYS, true);
    add_parameter(run, targets, "vdi_u", (Estimate){p.b, u.b}, WAYS, false);
}

static void note_missing(Evaluation *run, const Table *table, const Targets *targets)
{
    run_note_missing(run, table, targets->empty_rows, targets->first_empty.line);
    size_t count = targets->unread.count;
    if (!count) {
        return;
    }
    Text *names = text_create(run->arena);
    for (size_t i = 0; i < count && i < MOST_NAMED; i++) {
        text_add(names, "%s%.10g%s", i ? ", " : "",
                 targets->unread.items[i] / (targets->rotary ? DEG : 1),
                 targets->rotary ? "°" : " mm");
    }
    run_caution(
        run, "There is no reading at target%s %s%s, so the axis cannot pass. Measure there again.",
        text_plural(count), names->data, count > MOST_NAMED ? " and others" : "");
}

static void note_runs(Evaluation *run, const Targets *targets)
{
    if (!targets->measured[UP] || !targets->measured[DOWN]) {
        run_note(run, "The targets were approached in one direction only, so there are no two-way "
                      "parameters.");
    }
    if (targets->fewest_runs != targets->most_runs) {
        run_note(run,
                 "The run counts are unequal, from %zu to %zu per target and direction. Each mean "
                 "and standard deviation uses the runs that it has.",
                 targets->fewest_runs, targets->most_runs);
    }
    if (targets->fewest_runs < USUAL_RUNS) {
        run_caution(run,
                    "A target has only %zu run%s in a direction, fewer than the usual five, so %s.",
                    targets->fewest_runs, text_plural(targets->fewest_runs),
                    targets->fewest_runs > 1 ? "A and R are rough" : "there is no A and no R");
    }
}

/* Rows may have been lost from the sheet, or the instrument may count from a zero of its own. */
static void compare_travel(Evaluation *run, const Targets *targets)
{
    double unit = targets->rotary ? DEG : 1;
    double rounding = 0.01 * unit;
    const char *symbol = targets->rotary ? "°" : " mm";
    Vec3 travel = setting_vector(run->settings, "travel");
    double first = targets->all.items[0].position;
    double span = targets->all.items[targets->all.count - 1].position - first;
    if (targets->unread.count) {
        return; /* that has its own doubt */
    }
    if (span < fabs(travel.y - travel.x) - rounding) {
        run_fall_short(run, "*", "the targets span only %.10g%s of the `travel`", span / unit,
                       symbol);
    } else if (fabs(first - fmin(travel.x, travel.y)) > rounding) {
        run_caution(run,
                    "The targets start at %.10g%s, and the test's `travel` does not. A table from "
                    "them is right only if they are machine coordinates.",
                    first / unit, symbol);
    }
}

static void note_drift(Evaluation *run, const Targets *targets)
{
    double drift = scatter_drift(run->arena, targets);
    if (drift != 0) {
        run_caution(
            run,
            "The readings drift steadily, by up to %.2f%s from the first run to the last. That "
            "inflates R and A, and can pass for reversal. Warm the machine up, and measure again.",
            fabs(drift) / (targets->rotary ? ARCSEC : UM), targets->rotary ? "″" : " µm");
    }
}

static void draw(Evaluation *run, const Targets *targets)
{
    static const char *const labels[WAYS][2] = {{"Mean going +", "±2s going +"},
                                                {"Mean going −", "±2s going −"}};
    Figure *figure = run_figure(run, "Deviation against position",
                                axis("Target", targets->rotary ? "deg" : "mm"),
                                axis("Deviation", targets->rotary ? "arcsec" : "um"));
    for (size_t way = 0; way < WAYS; way++) {
        Series *means = figure_series(figure, labels[way][0], STYLE_LINE_POINTS, ink_number(way));
        Series *band = figure_series(figure, labels[way][1], STYLE_BAND, ink_number(way));
        for (const Target *target = targets->all.items;
             targets->measured[way] && target < targets->all.items + targets->all.count; target++) {
            series_add(means, target->position, target->readings[way].mean);
            if (target->readings[way].count > 1) {
                series_add_extent(band, target->position, target->readings[way].mean,
                                  2 * tally_deviation(&target->readings[way]));
            }
        }
    }
    figure_mark(figure, NAN, 0, NULL, INK_MUTED);
}

static void list_targets(Evaluation *run, const Targets *targets)
{
    double unit = targets->rotary ? ARCSEC : UM;
    int decimals = targets_parameters(targets).e < 0.5 * unit ? 4 : 2;
    Listing *listing =
        run_listing(run, targets->rotary ? "By target, in arcsec" : "By target, in µm",
                    targets->rotary ? "Target (°)|Runs ↑|Mean ↑|s ↑|Runs ↓|Mean ↓|s ↓|Reversal"
                                    : "Target (mm)|Runs ↑|Mean ↑|s ↑|Runs ↓|Mean ↓|s ↓|Reversal");
    for (size_t i = 0; i < targets->all.count && i < MOST_LISTED; i++) {
        const Target *target = &targets->all.items[i];
        run_number_cell(run, listing, target->position / (targets->rotary ? DEG : 1), 3);
        for (size_t way = 0; way < WAYS; way++) {
            run_number_cell(run, listing, (double)target->readings[way].count, 0);
            run_number_cell(run, listing, tally_mean(&target->readings[way]) / unit, decimals);
            run_number_cell(run, listing, tally_deviation(&target->readings[way]) / unit, decimals);
        }
        run_number_cell(run, listing,
                        (tally_mean(&target->readings[UP]) - tally_mean(&target->readings[DOWN])) /
                            unit,
                        decimals);
    }
    if (targets->all.count > MOST_LISTED) {
        run_note(run, "The first %d of %zu targets are listed.", MOST_LISTED, targets->all.count);
    }
}

static bool evaluate(Evaluation *run, Error *error)
{
    Table table;
    Targets targets;
    if (!readings_read(run, &table, error) ||
        !targets_gather(run->arena, &table, &targets, error)) {
        return false;
    }
    add_parameters(run, &targets);
    note_missing(run, &table, &targets);
    note_runs(run, &targets);
    compare_travel(run, &targets);
    note_drift(run, &targets);
    draw(run, &targets);
    list_targets(run, &targets);
    return !setting_given(run->settings, "export") || export_tables(run, &targets, error);
}

const SuiteDescriptor POSITIONING_SUITE = {
    .schema = {.name = "positioning",
               .keys = KEYS,
               .prepare_keys = POSITIONING_PREPARE_KEYS,
               .metrics = METRICS,
               .validate = validate},
    .title = "Axis positioning",
    .summary = "accuracy and repeatability of one axis, and tables for its control",
    .method =
        "The axis was sent to each target several times from each direction, and its deviation was "
        "read. The parameters follow from the mean m and the standard deviation s at each target. "
        "They bear the names used in ISO 230-2 and VDI/DGQ 3441; conformance to neither is "
        "claimed.",
    .revisions = (const Revision[]){{"0.4.0", "expected_*.siemens|expected_*.fanuc"}, {0}},
    .not_covered =
        "a bias or the resolution of the instrument, the temperature of the scale, or errors "
        "between the targets. A, R, P and Ps get none, as they are by definition statistics of "
        "these runs",
    .families = FAMILIES,
    .remedy = "Compensate a systematic error with a table, and a reversal with the backlash "
              "setting. Poor repeatability needs a repair: check the nut, the bearings, the "
              "coupling and the scale. Then measure the axis again.",
    .evaluate = evaluate,
    .prepare = positioning_prepare,
    .simulate = positioning_simulate,
    .imperfections = "scatter|drift",
};
