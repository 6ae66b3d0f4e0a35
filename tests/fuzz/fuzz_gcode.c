/* Whatever is accepted must give a program that reads back, and that ends where the original does.
 */
#include "engine/nc/control/move_stream.h"
#include "engine/nc/rewrite/whole_program.h"
#include "suites/volumetric/ilc.h"
#include "tests/fuzz/support.h"

#include <stdlib.h>

#define REACH 150.0

static bool aim_ilc(void *ilc, const Aim *aim, Shot *shot, Error *error)
{
    return ilc_aim(ilc, aim, shot, error);
}

static Vec3 deviation(void *ilc, Vec3 command, Sides sides)
{
    return error_cells_deviation(((Ilc *)ilc)->cells, command, sides);
}

static bool aim_tilted(void *unused, const Aim *aim, Shot *shot, Error *error)
{
    (void)unused;
    shot->command.xyz = vec_add(mat_apply(rotation_zyx(1e-5, 2e-5, 3e-5), aim->target.xyz),
                                vec3(0.002, 0, 0.001 * sin(aim->target.b)));
    return (vec_length(aim->target.xyz) < REACH &&
            fabs(aim->target.b) + fabs(aim->target.c) + fabs(aim->target.a) < 20) ||
           FAIL(error, NOWHERE, "too far; stay near");
}

static ErrorModel small_model(Arena *arena)
{
    ErrorTable table = {0};
    for (int i = 0; i < 18; i++) {
        int step = i / 6 - 1;
        Vec3 shift = vec3(0.003 * sin(i), 0.002 * cos(i), 0.001 * (i % 4));
        LIST_PUSH(arena, &table.curves[i % 3][i % 6 > 2],
                  (ErrorPoint){.position = REACH * step, .shift = shift});
    }
    return error_model_create(arena, &table, &(Geometry){.chain = {0, 1, 2}});
}

/* Reads a program through. False if it is refused, or if it would take very long to split. */
static bool run_through(Arena *arena, const Source *source, const NcSetup *setup,
                        MachineState *last, Error *error)
{
    MoveStream *reader = nc_open(arena, source, setup, error);
    LineStatus status = LINE_ERROR;
    double work = 0;
    while (reader && (status = nc_next(reader, error)) == LINE_READ) {
        const Move *move = &reader->move;
        work += move->kind == MOVE_ARC && move->has_shape ? fabs(move->arc.sweep)
                : move->kind == MOVE_HOLE                 ? (double)move->hole.repeats / 20
                                                          : 0;
        *last = reader->interpreter.state;
    }
    return status == LINE_END && (work < 500 || FAIL(error, NOWHERE, "slow; skip it"));
}

static void check_output(Arena *arena, const Source *output, const NcSetup *setup,
                         const MachineState *original)
{
    MachineState end = {0};
    Error error;
    must(run_through(arena, output, setup, &end, &error) || error.line == 0,
         error_message(arena, &error));
    must(end.known == original->known && end.modes.distance == original->modes.distance,
         "the same axes are known");
    must(vec_distance(end.position.xyz, original->position.xyz) < 0.2, "it ends in the same place");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2) {
        return 0;
    }
    Arena *arena = arena_create();
    ErrorModel model = small_model(arena);
    Ilc ilc = {&(ErrorCells){.model = &model}, 0.8, 1e-5};
    Mapping mappings[] = {
        {.name = "A",
         .frame = FRAME_MACHINE,
         .context = &ilc,
         .aim = aim_ilc,
         .deviation = deviation},
        {.name = "B", .frame = FRAME_WORK, .reads = AXIS_BIT(AXIS_B), .aim = aim_tilted}};
    RewriteOptions options = {.setup = {.dialect = (Dialect)(data[0] & 3),
                                        .unit = 1,
                                        .increment = 1e-3,
                                        .macro_step = 1e-3,
                                        .most_repeated_lines = 1000},
                              .tolerance = 0.02,
                              .max_segment = NAN,
                              .resolution = 1e-4,
                              .take_up = true,
                              .source_sha256 = "0"};
    for (int system = 0; system < 2; system++) {
        LIST_PUSH(arena, &options.setup.work_offsets,
                  (WorkOffset){FIRST_WORK_SYSTEM + 10 * system, .origin = vec3(system, 0, 0)});
    }
    Source source = {"fuzz.nc", (const char *)data + 1, size - 1};
    MachineState original = {0};
    Error error = {0};
    char *bytes = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&bytes, &length);
    RewriteSummary summary;
    bool written =
        run_through(arena, &source, &options.setup, &original, &error) &&
        nc_rewrite(arena, &source, &options, &mappings[data[0] >> 2 & 1], out, &summary, &error);
    fclose(out);
    if (written) {
        check_output(arena, &(Source){"out.nc", bytes, length}, &options.setup, &original);
    } else {
        must_explain(&error);
    }
    arena_destroy(arena);
    free(bytes);
    return 0;
}
