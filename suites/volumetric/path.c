#include "suites/volumetric/path.h"

#include "engine/run/compensation.h"
#include "suites/volumetric/ilc.h"
#include "suites/volumetric/test_path.h"
#include "suites/volumetric/trail.h"

#include <string.h>

typedef struct {
    Ilc ilc;
    ErrorModel *model;
    ErrorModel *actual; /* or NULL */
    ErrorCells *judged; /* of `actual`, or else of `model` */
    Trail *trail;
} Compensation;

static bool aim(void *context, const Aim *request, Shot *shot, Error *error)
{
    Compensation *compensation = context;
    compensation->ilc.enough = request->grid->step.xyz.x / 10;
    return ilc_aim(&compensation->ilc, request, shot, error) &&
           (!compensation->actual ||
            error_model_covers(compensation->actual, "`actual_table`", request->target.xyz, error));
}

static Vec3 deviation(void *context, Vec3 command, Sides sides)
{
    return error_cells_deviation(((Compensation *)context)->ilc.cells, command, sides);
}

static double next_kink(void *context, Vec3 from, Vec3 to, double after)
{
    return error_model_next_kink(((Compensation *)context)->model, from, to, after);
}

static void arrived(void *context, Vec3 target, Vec3 miss, bool plunges)
{
    Compensation *compensation = context;
    trail_add(compensation->trail, compensation->judged, target, miss, plunges);
}

static void passed(void *context, Vec3 target, Vec3 miss)
{
    Compensation *compensation = context;
    trail_pass(compensation->trail, compensation->judged, target, miss);
}

/* A program cancels its own table to a known degree, but the actual one has noise of its own. */
static void add_metrics(Evaluation *run, const Compensation *compensation,
                        const RewriteSummary *summary)
{
    const Trail *trail = compensation->trail;
    double noise = compensation->actual ? compensation->actual->noise : NAN;
    double on_path = compensation->actual ? summary->actual_path_error : summary->path_error;
    double before = tally_rms(&trail->before);
    double after = tally_rms(&trail->after);
    double largest = tally_largest(&trail->after);
    run_estimate(run, "rms_before", (Estimate){before, noise});
    program_doubt(run, summary, run_estimate(run, "rms_after", (Estimate){after, noise}), NAN);
    run_estimate(run, "max_before", (Estimate){tally_largest(&trail->before), noise});
    program_doubt(run, summary, run_estimate(run, "max_after", (Estimate){largest, noise}),
                  largest);
    Estimate improvement = {1 - after / before, noise / before * (1 + after / before)};
    program_doubt(run, summary, run_estimate(run, "improvement", improvement), NAN);
    on_path = trail->after.count ? on_path : NAN;
    program_doubt(run, summary, run_estimate(run, "path_max_after", (Estimate){on_path, noise}),
                  on_path);
    run_metric(run, "iterations", (double)summary->iterations);
    if (!compensation->actual) {
        run_note(run,
                 "The errors after compensation are those that the table predicts for the program "
                 "as written. They are not a measurement.");
        return;
    }
    run_note(run, "The program was compensated with `table`. Its errors, before and after, are "
                  "those that `actual_table` predicts.");
    if (after > before) {
        run_caution(run, "On the machine as it is now, compensating with `table` makes this path "
                         "worse than no compensation.");
    }
}

bool path_compensate(Evaluation *run, ErrorModel *model, ErrorModel *actual, Error *error)
{
    const Settings *settings = run->settings;
    RewriteOptions options = program_options(run->arena, settings);
    ErrorCells cells = {.model = model};
    ErrorCells judged = {.model = actual ? actual : model};
    Compensation compensation = {{.cells = &cells, .gain = setting_number(settings, "gain")},
                                 model,
                                 actual,
                                 &judged,
                                 NEW(run->arena, Trail)};
    Mapping as_it_is = {.context = &(Compensation){.ilc.cells = &judged, .model = actual},
                        .deviation = deviation,
                        .next_kink = next_kink};
    Mapping mapping = {.name = "VOLUMETRIC",
                       .frame = FRAME_MACHINE,
                       .context = &compensation,
                       .aim = aim,
                       .deviation = deviation,
                       .next_kink = next_kink,
                       .actual = actual ? &as_it_is : NULL,
                       .arrived = arrived,
                       .passed = passed};
    bool is_test_path = setting_given(settings, "path");
    options.take_up = !is_test_path && setting_is(settings, "take_up", "yes");
    Source test_path =
        is_test_path ? test_path_program(run->arena, settings, &options) : (Source){0};
    RewriteSummary summary;
    if (!program_compensate(run, is_test_path ? &test_path : NULL, &options, &mapping, &summary,
                            error)) {
        return is_test_path && !strcmp(error->file, test_path.path) &&
               FAIL(error, setting_place(settings, "centre"), "%s", error->text);
    }
    add_metrics(run, &compensation, &summary);
    trail_draw(run, compensation.trail, &compensation.ilc);
    return true;
}
