#include "suites/volumetric/path.h"

#include "engine/nc/program.h"
#include "suites/volumetric/ilc.h"
#include "suites/volumetric/test_path.h"
#include "suites/volumetric/trail.h"

#include <string.h>

typedef struct {
    Ilc ilc;
    Trail *trail;
} Compensation;

static bool aim(void *context, const Aim *request, Shot *shot, Error *error)
{
    Ilc *ilc = &((Compensation *)context)->ilc;
    ilc->enough = request->grid->step.xyz.x / 10;
    return ilc_aim(ilc, request, shot, error);
}

static Vec3 deviation(void *context, Vec3 command, Sides sides)
{
    return error_model_deviation(((Compensation *)context)->ilc.model, command, sides);
}

static double next_kink(void *context, Vec3 from, Vec3 to, double after)
{
    return error_model_next_kink(((Compensation *)context)->ilc.model, from, to, after);
}

static void arrived(void *context, Vec3 target, Vec3 miss, bool plunges)
{
    Compensation *compensation = context;
    trail_add(compensation->trail, compensation->ilc.model, target, miss, plunges);
}

static void add_metrics(Evaluation *run, const Trail *trail, const RewriteSummary *summary)
{
    double before = tally_rms(&trail->before);
    double after = tally_rms(&trail->after);
    run_metric(run, "rms_before", before);
    run_metric(run, "rms_after", after);
    run_metric(run, "max_before", tally_largest(&trail->before));
    run_metric(run, "max_after", tally_largest(&trail->after));
    run_metric(run, "improvement", 1 - after / before);
    run_metric(run, "path_max_after", trail->after.count ? summary->path_error : NAN);
    run_metric(run, "iterations", (double)summary->iterations);
    run_note(run, "The errors after compensation are those that the table predicts for the program "
                  "as written. They are not a measurement.");
}

bool path_compensate(Evaluation *run, ErrorModel *model, Error *error)
{
    const Settings *settings = run->settings;
    RewriteOptions options = program_options(run->arena, settings);
    Compensation compensation = {{.model = model, .gain = setting_number(settings, "gain")},
                                 NEW(run->arena, Trail)};
    Mapping mapping = {.name = "VOLUMETRIC",
                       .frame = FRAME_MACHINE,
                       .context = &compensation,
                       .aim = aim,
                       .deviation = deviation,
                       .next_kink = next_kink,
                       .arrived = arrived};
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
    add_metrics(run, compensation.trail, &summary);
    trail_draw(run, compensation.trail, &compensation.ilc);
    return true;
}
