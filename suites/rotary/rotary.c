#include "suites/rotary/rotary.h"

#include "suites/rotary/believed.h"
#include "suites/rotary/misses.h"
#include "suites/rotary/pivots.h"
#include "suites/rotary/postures.h"
#include "suites/rotary/prepare.h"
#include "suites/rotary/suspects.h"

#include <ctype.h>

/* With a centre this far from the fitted axes, they are not to be trusted. */
#define GROSS_MISS (200 * UM)
/* An axis this far from its believed place suggests a mistake in the coordinates. */
#define FAR_OFF 5.0

static const KeySpec KEYS[] = {
    {"kinematics", KEY_WORD, .required = true,
     .choices = "table-a-c|table-b-c|table-a|table-b|table-c",
     .help = "the table's axes; C rides on the tilting one"},
    {"touches", KEY_FILE, .columns = POSTURE_COLUMNS, .resembles = postures_turn,
     .help = "the probe ball's centre at four or more touches in each posture"},
    {"centres", KEY_FILE, .columns = POSTURE_COLUMNS, .resembles = postures_turn,
     .help = "or the sphere's centre in each posture"},
    {"pivot", KEY_QUANTITY, "mm", 3, .required = true,
     .help = "where the control believes the tilting axis to be: its point nearest to C; with one "
             "axis, any point on it near the work"},
    {"c_offset", KEY_QUANTITY, "mm",
     .help = "from there to C, along Y for A/C and along X for B/C; 0 without it"},
    {"export", KEY_WORDS, .choices = "linuxcnc",
     .help = "writes the pins of its trt kinematics to TEST.linuxcnc.hal"},
    {"units", KEY_WORD, .choices = "mm|in", .fallback = "mm", .from_machine = true,
     .help = "the machine's linear unit, and so that of its program and of the values to enter"},
    {0},
};

#define SHIFT(name, letter, along)                                                                 \
    {                                                                                              \
        name, "um", .label = "Position of " letter " along " along,                                \
                    .help = "actual minus believed"                                                \
    }
#define TILT(name, letter, about)                                                                  \
    {                                                                                              \
        name, "um/m", .label = "Tilt of " letter " about " about,                                  \
                      .help = "a right-handed rotation of its direction"                           \
    }

static const MetricSpec METRICS[] = {
    SHIFT("ey0a", "A", "Y"),
    SHIFT("ez0a", "A", "Z"),
    TILT("eb0a", "A", "Y"),
    TILT("ec0a", "A", "Z"),
    SHIFT("ex0b", "B", "X"),
    SHIFT("ez0b", "B", "Z"),
    TILT("ea0b", "B", "X"),
    TILT("ec0b", "B", "Z"),
    SHIFT("ex0c", "C", "X"),
    SHIFT("ey0c", "C", "Y"),
    TILT("ea0c", "C", "X"),
    TILT("eb0c", "C", "Y"),
    {"rms_before", "um", .label = "Error as the control is set, RMS",
     .help = "the centres' distances from where the believed axes put the best-fitting sphere"},
    {"max_before", "um", .label = "Error as the control is set, largest",
     .help = "the largest of those"},
    {"max_left", "um", .label = "Error with the values entered, largest",
     .help = "max_after with the tilts set to 0, as no control's pivot corrects them"},
    {"rms_after", "um", .label = "Error about the fitted axes, RMS",
     .help = "the same distances for the fitted axes"},
    {"max_after", "um", .label = "Error about the fitted axes, largest",
     .help = "the largest of those"},
    {0},
};

static const Family FAMILIES[] = {
    {"Where the axes lie", "Axis",
     .columns = "ex0*=Position in X|ey0*=Position in Y|ez0*=Position in Z|ea0*=Tilt about "
                "X|eb0*=Tilt about Y|ec0*=Tilt about Z",
     .rows = "a=A|b=B|c=C"},
    {"Error at the sphere", "State", .columns = "rms_*=RMS|max_*=Largest",
     .rows =
         "before=As the control is set|left=With the values entered|after=About the fitted axes"},
    {0},
};

static bool validate(const Settings *settings, Error *error)
{
    if (!settings_need_either(settings, "rotary", "touches", "centres", error)) {
        return false;
    }
    if (setting_choice(settings, "kinematics") < TABLE_A) {
        return true;
    }
    return settings_refuse(settings, "c_offset", "a table with two axes", error) &&
           (!setting_given(settings, "export") ||
            FAIL(error, setting_place(settings, "export"),
                 "LinuxCNC's trt kinematics need a tilting axis and C, and this table has one "
                 "axis; remove `export`, and take its position from the report"));
}

static void add_errors(Evaluation *run, const RotaryTable *table, const Suspicion *suspicion,
                       const char *doubt)
{
    for (size_t i = 0; i < table->count * ERRORS_PER_AXIS; i++) {
        const TableAxis *axis = &table->axes[i / ERRORS_PER_AXIS];
        size_t error =
            i % ERRORS_PER_AXIS ^ (axis->along == 1); /* B's in the order of the alphabet too */
        const char *name =
            arena_printf(run->arena, "e%c0%c",
                         (error < SHIFTS_PER_AXIS ? "xyz" : "abc")[error_goes_with(axis, error)],
                         tolower(axis_letter(axis)));
        Metric *metric =
            run_estimate(run, name,
                         (Estimate){axis->errors[error],
                                    suspicion->uncertainties[i - i % ERRORS_PER_AXIS + error]});
        if (doubt) {
            run_doubt(run, metric, NAN, doubt);
        }
    }
}

static void note_axes(Evaluation *run, const RotaryTable *table)
{
    for (const TableAxis *axis = table->axes; axis < table->axes + table->count; axis++) {
        double off = vec_distance(axis_point(axis), axis->believed);
        run_note(run, "A positive %c turns the table %s, seen from +%c.", axis_letter(axis),
                 axis->sense > 0 ? "ccw" : "cw", "XYZ"[axis->along]);
        if (setting_is(run->settings, direction_key(axis), axis->sense > 0 ? "cw" : "ccw")) {
            run_caution(run,
                        "The readings contradict `%s`. Correct it before a probing program is "
                        "prepared from this campaign.",
                        direction_key(axis));
        }
        if (off > FAR_OFF) {
            run_caution(run,
                        "%c lies %.1f mm from where it is believed to be. Before entering that, "
                        "check `pivot`, and that the readings are in machine coordinates, with the "
                        "probe's length allowed for.",
                        axis_letter(axis), off);
        }
    }
}

static void compare_postures(Evaluation *run, size_t measured)
{
    const Setting *tilts = setting_find(run->settings, "tilts");
    const Setting *turns = setting_find(run->settings, "turns");
    size_t planned = (tilts ? tilts->count : 1) * (turns ? turns->count : 1);
    if (measured < planned) {
        run_fall_short(run, "*_*", "only %zu of the %zu postures were probed", measured, planned);
    }
}

static void advise(Evaluation *run, const Misses *misses, const Suspicion *suspicion)
{
    double before = misses->tallies[BEFORE].high / UM;
    double left = misses->tallies[LEFT].high / UM;
    double after = misses->tallies[AFTER].high / UM;
    run_note_if_nothing_is_due(run);
    if (left < before) {
        run_action(run,
                   "Note the control's present values, enter those of the table, and probe again. "
                   "The largest error should fall from %.1f to %.1f µm. "
                   "A Haas takes them as its MRZP settings. Those, and the Fanuc numbers, are "
                   "unconfirmed: check them in the control's manual.",
                   before, left);
    } else {
        run_action(run,
                   "Leave the control's values as they are: the fitted positions alone would not "
                   "lessen the largest error of %.1f µm.",
                   before);
    }
    if (left > 2 * after) {
        run_action(run,
                   "No pivot corrects a tilt. To get from %.1f to %.1f µm, the axes must be "
                   "aligned, or the control must compensate their directions.",
                   left, after);
    }
    if (suspicion->cause) {
        run_note(run,
                 "What the fit leaves is not only noise. With %s, it would be %.2f µm RMS, and the "
                 "uncertainties reach to the axes that this would give.",
                 suspicion->cause, suspicion->rms / UM);
    }
    if (suspicion->cause && 2 * suspicion->rms < tally_rms(&misses->tallies[AFTER])) {
        run_action(run, "The rest looks like %s. %s.", suspicion->cause, suspicion->remedy);
    }
}

static bool evaluate(Evaluation *run, Error *error)
{
    RotaryTable table = table_believed(run->settings);
    Postures postures;
    Fit fit;
    if (!postures_read(run, &table, &postures, error)) {
        return false;
    }
    if (!table_locate(run->arena, &table, &postures, &fit, error)) {
        return error_locate(error, postures.items[0].place);
    }
    Suspicion suspicion = suspects_weigh(run->arena, &table, &postures, &fit);
    Misses misses = misses_of(run->arena, &table, &postures);
    double worst = misses.tallies[AFTER].high;
    const char *doubt =
        worst > GROSS_MISS
            ? arena_printf(run->arena, "a centre misses the fitted axes by %.2f mm", worst)
            : NULL;
    add_errors(run, &table, &suspicion, doubt);
    misses_report(run, &table, &postures, &misses,
                  (Noise){sqrt(fit.variance), (double)(fit.count - fit.size)});
    compare_postures(run, postures.count);
    note_axes(run, &table);
    if (doubt) {
        run_caution(run,
                    "No values are given to enter, because %s. Check that the sphere stayed fixed, "
                    "and probe again.",
                    doubt);
        return !setting_given(run->settings, "export") ||
               FAIL(error, setting_place(run->settings, "export"),
                    "the axes are unreliable, because %s; probe again, or remove `export` to see "
                    "the report",
                    doubt);
    }
    pivots_list(run, &table);
    advise(run, &misses, &suspicion);
    return !setting_given(run->settings, "export") || pivots_export(run, &table, error);
}

const SuiteDescriptor ROTARY_SUITE = {
    .schema = {.name = "rotary",
               .keys = KEYS,
               .prepare_keys = ROTARY_PREPARE_KEYS,
               .metrics = METRICS,
               .validate = validate},
    .title = "Location of the rotary axes",
    .summary =
        "where a table's rotary axes lie, from a probed sphere, and the values for its control",
    .method = "A sphere on the table was probed at several angles. The position and direction of "
              "each rotary axis were fitted to its centres by least squares, in the coordinates of "
              "the linear axes.",
    .not_covered = "the probe's length, lobing and offset from the spindle, which go straight into "
                   "the positions, "
                   "or errors of the linear axes that look like those of the rotary ones",
    .families = FAMILIES,
    .evaluate = evaluate,
    .prepare = rotary_prepare,
    .simulate = rotary_simulate,
    .imperfections = "angle-errors|linear-axes|drift|six-postures",
};
