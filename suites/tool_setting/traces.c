#include "suites/tool_setting/traces.h"

#include "engine/base/path.h"
#include "engine/base/text.h"

enum { MOST_DRAWN = 12 };

Traces traces_start(Evaluation *run, const Table *table, size_t along, size_t height,
                    const char *caption)
{
    Figure *figure = run_figure(run, caption, axis("Distance from the groove's centre", "um"),
                                axis("Height", "um"));
    figure->narrow = true;
    return (Traces){.run = run, .table = table, .along = along, .height = height, .figure = figure};
}

static void draw(Series *series, Points points, double centre)
{
    for (size_t i = 0; i < points.count; i++) {
        series_add(series, points.items[i].x - centre, points.items[i].y);
    }
}

bool traces_groove(Traces *traces, const Indices *rows, const char *name, Groove *groove,
                   Error *error)
{
    Arena *arena = traces->run->arena;
    const Column *columns = traces->table->columns;
    Points trace = {0};
    for (size_t i = 0; i < rows->count; i++) {
        LIST_PUSH(arena, &trace,
                  vec3(columns[traces->along].numbers[rows->items[i]],
                       columns[traces->height].numbers[rows->items[i]], 0));
    }
    if (!groove_find(arena, trace, fmax(setting_number(traces->run->settings, "stylus_radius"), 0),
                     groove, error)) {
        return FAIL(error, table_place(traces->table, rows->items[0]), "the trace at %s %s", name,
                    error->text);
    }
    traces->rejected += groove->rejected;
    traces->sharp += groove->may_be_sharp;
    if (traces->count < MOST_DRAWN) {
        draw(figure_series(traces->figure, traces->count ? NULL : "Levelled traces", STYLE_LINE,
                           INK_FIRST),
             groove->levelled, groove->centre.value);
        draw(figure_series(traces->figure, traces->count ? NULL : "Fitted floors", STYLE_DASHED,
                           INK_SECOND),
             groove->floor, groove->centre.value);
    }
    traces->count++;
    return true;
}

static void note_stylus(const Traces *traces)
{
    Evaluation *run = traces->run;
    const char *file = path_file_name(traces->table->path);
    double stylus = setting_number(run->settings, "stylus_radius");
    if (isnan(stylus)) {
        run_caution(
            run,
            "%s shows V grooves. A stylus cannot reach their tips, so the depths and the offsets "
            "may be wrong. Give its `stylus_radius`, or 0 um for an optical instrument.",
            file);
    } else if (stylus > 0) {
        run_note(run,
                 "A stylus of radius %g µm cannot reach the tip of a V. In %zu of the %zu grooves "
                 "of %s, the depth is where the flanks meet, so a sharp tip is assumed.",
                 stylus / UM, traces->sharp, traces->count, file);
    }
    if (stylus > 0 && traces->sharp < traces->count) {
        run_caution(run,
                    "The stylus seems to have reached the bottom of only some grooves of %s, "
                    "although one tool cut them all. Trace them again with points closer together, "
                    "and clean them first.",
                    file);
    }
}

void traces_finish(const Traces *traces)
{
    if (traces->sharp) {
        note_stylus(traces);
    }
    if (traces->rejected) {
        run_note(traces->run, "%zu stray point%s of %s %s rejected as dust or burrs.",
                 traces->rejected, text_plural(traces->rejected),
                 path_file_name(traces->table->path), traces->rejected == 1 ? "was" : "were");
    }
}
