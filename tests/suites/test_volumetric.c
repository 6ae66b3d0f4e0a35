#include "engine/machine/error_cell.h"
#include "engine/machine/three_axis.h"
#include "engine/maths/interval.h"
#include "engine/run/simulation.h"
#include "suites/volumetric/volumetric.h"
#include "tests/support/programs.h"

#define HEADER "axis,direction,position_mm,ex_um,ey_um,ez_um,ea_urad,eb_urad,ec_urad\n"
#define STILL(axis) axis ",+,0,0,0,0,0,0,0\n" axis ",+,100,0,0,0,0,0,0\n"
#define CIRCLE                                                                                     \
    "table = table.csv\npath = circle\ncentre = 50, 50, 50 mm\ndiameter = 20 mm\nsegments = 24\n"

static ErrorModel sampled(const ThreeAxis *machine, int intervals)
{
    ErrorTable table = {.has_angles = true};
    for (int i = 0; i < 6 * (intervals + 1); i++) {
        int axis = i % 3;
        int step = i / 6;
        double position =
            vec_between(machine->low, machine->high, (double)step / intervals).at[axis];
        LIST_PUSH(arena, &table.curves[axis][i % 6 > 2],
                  (ErrorPoint){position, three_axis_shift(machine, axis, position, i % 6 > 2),
                               three_axis_angles(machine, axis, position)});
    }
    return error_model_create(arena, &table,
                              &(Geometry){.chain = {0, 1, 2},
                                          .ec0y = machine->ec0y,
                                          .eb0z = machine->eb0z,
                                          .ea0z = machine->ea0z});
}

/* The model's formula as it stands, for one point at a time. */
static Vec3 plain_deviation(const ErrorModel *model, Vec3 position, Sides sides)
{
    const Geometry *geometry = &model->geometry;
    Vec3 deviation = geometry_squareness(geometry, position);
    Vec3 lever = geometry->tool_offset;
    for (int link = LINEAR_COUNT - 1; link >= 0; link--) {
        int k = geometry->chain[link];
        const ErrorCurve *curve = &model->axes[k].sides[sides >> k & 1];
        const ErrorPoint *a = &curve->items[interval_holding(curve->items, sizeof(ErrorPoint),
                                                             curve->count, position.at[k])];
        double part = (position.at[k] - a->position) / (a[1].position - a->position);
        deviation = vec_add(deviation, vec_between(a->shift, a[1].shift, part));
        if (model->has_angles) {
            deviation =
                vec_add(deviation, vec_cross(vec_between(a->angles, a[1].angles, part), lever));
            lever.at[k] += position.at[k] - geometry->measured_at.at[k];
        }
    }
    return deviation;
}

START_TEST(the_model_agrees_with_stacked_rigid_bodies)
{
    Random random = random_seeded((uint64_t)_i);
    const ThreeAxis *machine = three_axis_draw(arena, &random, true);
    ErrorModel model = sampled(machine, 400);
    ErrorCells cells = {.model = &model};
    for (Sides sides = 0; sides < 64; sides++) {
        Position at = {.xyz = vec3(random_uniform(&random, 0, 600), random_uniform(&random, 0, 400),
                                   random_uniform(&random, -400, 0))};
        ASSERT_NEAR(vec_distance(vec_add(at.xyz, error_cells_deviation(&cells, at.xyz, sides % 8)),
                                 three_axis_tool_point(machine, &at, sides % 8, false)),
                    0, 1 * NM);
    }
}
END_TEST

START_TEST(the_largest_deviation_equals_that_of_trying_everything)
{
    Random random = random_seeded((uint64_t)_i);
    ErrorModel model = sampled(three_axis_draw(arena, &random, true), 7);
    model.geometry = (Geometry){{_i % 3, (_i + 1) % 3, (_i + 2) % 3},
                                vec3(10, 20, -150),
                                vec3(300, 100, -50),
                                3e-6,
                                -4e-6,
                                5e-6};
    double largest = 0;
    for (Sides i = 0; i < 8 * 8 * 8 * 8; i++) {
        Vec3 at = vec3(600.0 * (i >> 3 & 7) / 7, 400.0 * (i >> 6 & 7) / 7, -400.0 * (i >> 9) / 7);
        largest = fmax(largest, vec_length(plain_deviation(&model, at, i & 7)));
    }
    Vec3 where;
    ASSERT_NEAR(error_model_largest(arena, &model, &where), largest, 1e-9);
}
END_TEST

START_TEST(chain_offsets_and_sign_set_the_lever)
{
    put_file("table.csv",
             HEADER "x,+,0,0,0,0,0,0,10\nx,+,100,0,0,0,0,0,10\n" STILL("y") STILL("z"));
    ASSERT_NEAR(value_of(run_ok("volumetric", "table = table.csv"), "volume_max"), 1, 1e-9);
    ASSERT_NEAR(value_of(run_ok("volumetric", "table = table.csv\nchain = yxz"), "volume_max"), 0,
                1e-9);
    ASSERT_NEAR(
        value_of(run_ok("volumetric",
                        "table = table.csv\nmeasured_at = 0, 40, 0 mm\ntool_offset = 0, 200, 0 mm"),
                 "volume_max"),
        2.6, 1e-9);
    ASSERT_NEAR(value_of(run_ok("volumetric", "table = table.csv\nec0y = 10 um/m"), "volume_max"),
                2, 1e-9);
    ASSERT_NEAR(
        value_of(run_ok("volumetric", "table = table.csv\nec0y = 10 um/m\nsign = correction"),
                 "volume_max"),
        0, 1e-9);
    ck_assert_int_eq(
        run_ok("volumetric", "table = table.csv\nlimit.reversal.x = max 1 um")->verdict,
        VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(figures_come_from_the_program_as_written)
{
    put_error_table(10 * UM);
    const TestRecord *test = run_ok("volumetric", CIRCLE "resolution = 1 um");
    Moves moves = moves_of(written_program());
    ck_assert_uint_eq(moves.count, 25);
    Tally errors = {0};
    Sides sides = 0;
    for (size_t i = 1; i < moves.count; i++) {
        Vec3 to = moves.items[i].to.xyz;
        sides = sides_after(sides, moves.items[i].from.xyz, to);
        tally_add(&errors, vec_distance(vec_add(to, table_deviation(10 * UM, to, sides)),
                                        vec3(50 + 10 * cos(PI * (double)i / 12),
                                             50 + 10 * sin(PI * (double)i / 12), 50)));
    }
    ASSERT_NEAR(value_of(test, "rms_after"), tally_rms(&errors) / UM, 1e-6);
    ASSERT_NEAR(value_of(test, "rms_after"), 0.5, 0.15);
    ASSERT_NEAR(value_of(test, "path_max_after"), 10000 * (1 - cos(PI / 24)), 2);
}
END_TEST

START_TEST(negative_backlash_is_noted_and_no_error)
{
    put_file("table.csv", HEADER "x,+,0,0,0,0,0,0,0\nx,+,100,0,0,9,0,0,0\n" STILL("y")
                              STILL("z") "z,-,0,0,0,-2,0,0,0\nz,-,100,0,0,-2,0,0,0\n");
    const TestRecord *test = run_ok("volumetric", CIRCLE);
    ASSERT_HAS(words_of(test), "the backlash is negative");
    ck_assert_double_le(value_of(test, "max_after"), 1.1);
}
END_TEST

START_TEST(a_resting_axis_does_not_hunt)
{
    Text *table = text_create(arena);
    text_add(table, HEADER STILL("y") STILL("z") "z,-,0,0,0,3,0,0,0\nz,-,100,0,0,3,0,0,0\n");
    for (int x = 0; x <= 100; x += 5) {
        text_add(table, "x,+,%d,0,0,%g,0,0,0\n", x, x % 2 * 0.4);
    }
    put_file("table.csv", table->data);
    const char *program = "G21\nG0 X0. Y1. Z1.\nG1 X5. F90\nX10.\nX15.\nX20.\n";
    ck_assert_uint_eq(count_of_text(compensated(program, ""), "Z"), 1);
    ck_assert_uint_gt(count_of_text(compensated(program, "tolerance = 0.5 um"), "Z"), 4);
}
END_TEST

START_TEST(spikes_and_gaps_are_noted)
{
    Text *table = text_create(arena);
    text_add(table, HEADER STILL("y") STILL("z"));
    for (int x = 0; x <= 100; x += x == 70 ? 20 : 5) {
        text_add(table, "x,+,%d,%g,%d,0,0,0,0\n", x, x / 10.0, x == 35 ? 6 : 0);
    }
    put_file("table.csv", table->data);
    const char *words = words_of(run_ok("volumetric", "table = table.csv"));
    ASSERT_HAS(words, "spike of 6.0 µm in eyx at X = 35 mm");
    ASSERT_HAS(words, "gap in the table from X = 70 to 90 mm");
    Simulation clean = simulation_run(arena, &VOLUMETRIC_SUITE, 1, NAN);
    ASSERT_LACKS(words_of(run_ok("volumetric", put_simulation(&clean))), "There is a");
}
END_TEST

START_TEST(bad_tables_and_keys_are_refused)
{
    put_file("table.csv", HEADER STILL("x") STILL("y") STILL("z") "x,+,100,1,0,0,0,0,0\n");
    ASSERT_HAS(refusal("volumetric", "table = table.csv"),
               "table.csv:8: position 100 mm of X is a duplicate of line 3");
    put_file("table.csv", HEADER STILL("x") STILL("y"));
    ASSERT_HAS(refusal("volumetric", "table = table.csv"), "no row for axis Z");
    put_error_table(10 * UM);
    ASSERT_HAS(refusal("volumetric", CIRCLE "gain = 2"), "does not converge in 100");
    ASSERT_HAS(refusal("volumetric", CIRCLE "turns = 2"), "has no effect without `path = spiral`");
    ASSERT_HAS(refusal("volumetric", "table = table.csv\npath = circle"), "needs the key 'centre'");
    ASSERT_HAS(refusal("volumetric", CIRCLE "work_offset.g45 = 0, 0, 0 mm"),
               "names no work system");
}
END_TEST

/* Two draws of the simulator stand for one machine, last spring and today. */
START_TEST(the_actual_table_predicts_what_the_program_does_on_the_later_machine)
{
    Simulation today = simulation_run(arena, &VOLUMETRIC_SUITE, 100 + (uint64_t)_i, 0);
    put_simulation(&today);
    shell_ok("mv error-table.csv today.csv");
    Simulation spring = simulation_run(arena, &VOLUMETRIC_SUITE, (uint64_t)_i, 0);
    const char *keys = put_simulation(&spring);
    run_ok("volumetric", keys);
    const char *program = get_file("out/c/t.nc");
    const TestRecord *test = run_ok("volumetric", format("%sactual_table = today.csv", keys));
    ck_assert_str_eq(get_file("out/c/t.nc"), program);

    const ThreeAxis *before = spring.machine.machine;
    ThreeAxis now = *(const ThreeAxis *)today.machine.machine;
    now.ec0y = before->ec0y, now.eb0z = before->eb0z, now.ea0z = before->ea0z;
    Moves moves = moves_of(program);
    Moves meant = moves_of(spring.machine.program);
    double largest = 0;
    Sides sides = 0;
    for (size_t i = 1, k = 1; i < moves.count; i++) {
        sides = sides_after(sides, moves.items[i].from.xyz, moves.items[i].to.xyz);
        if (vec_distance(moves.items[i].to.xyz, meant.items[k].to.xyz) < 0.1) {
            largest = fmax(
                largest, vec_distance(three_axis_tool_point(&now, &moves.items[i].to, sides, false),
                                      meant.items[k++].to.xyz));
        }
        k -= k == meant.count;
    }
    ck_assert_double_gt(largest, 3 * UM);
    ASSERT_NEAR(value_of(test, "max_after"), largest / UM, 0.1);
    ck_assert_double_ge(value_of(test, "path_max_after"), value_of(test, "max_after"));
    ck_assert_double_ge(value_of(test, "table_change") + 0.2, value_of(test, "max_after"));
}
END_TEST

#define ALONG_X                                                                                    \
    "table = table.csv\nactual_table = later.csv\nprogram = p.nc\nwork_offset.g54 = 0, 0, 0 mm\n"

START_TEST(a_change_between_the_ends_of_a_cut_shows_on_the_path)
{
    put_file("table.csv", HEADER STILL("x") STILL("y") STILL("z"));
    put_file("later.csv", HEADER "x,+,-50,0,0,0,0,0,0\nx,+,30,0,0,0,0,0,0\nx,+,35,0,3,4,0,0,0\nx,+,"
                                 "40,0,0,0,0,0,0\nx,+,95,0,0,0,0,0,0\n" STILL("y") STILL("z"));
    put_file("p.nc", "G21 G90\nG0 X10. Y10. Z10.\nG1 X90. F100.\n");
    const TestRecord *test = run_ok("volumetric", ALONG_X);
    ASSERT_NEAR(value_of(test, "max_after"), 0, 1e-9);
    ASSERT_NEAR(value_of(test, "path_max_after"), 5, 1e-6);
    ASSERT_NEAR(value_of(test, "table_change"), 5, 1e-9);
    ASSERT_NEAR(value_of(test, "volume_max"), 0, 0);
    put_file("p.nc", "G21 G90\nG0 X10. Y10. Z10.\nG1 X99. F100.\n");
    ASSERT_HAS(refusal("volumetric", ALONG_X),
               "p.nc:3: machine X = 99.0000 mm is outside `actual_table`");
    put_file("later.csv",
             HEADER "x,+,200,0,0,0,0,0,0\nx,+,300,0,0,0,0,0,0\n" STILL("y") STILL("z"));
    ASSERT_HAS(refusal("volumetric", ALONG_X), "no common stretch");
}
END_TEST

/* The walk takes short steps, jumps, stops on the table's positions, and passes its ends. */
START_TEST(the_cells_give_the_deviation_of_the_model)
{
    static const int chains[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    Random random = random_seeded((uint64_t)_i);
    ErrorModel model = sampled(three_axis_draw(arena, &random, true), 8);
    const int *chain = chains[_i % 6];
    model.geometry = (Geometry){
        {chain[0], chain[1], chain[2]}, vec3(10, 20, -150), vec3(300, 100, -50), 3e-6, -4e-6, 5e-6};
    model.has_angles = _i < 6;
    ErrorCells cells = {.model = &model};
    Vec3 at = vec3(0, 0, 0);
    for (int i = 0; i < 3000; i++) {
        int k = i % 3;
        double low = error_model_low(&model, k);
        double high = error_model_high(&model, k);
        at.at[k] = i % 7 == 0    ? random_uniform(&random, low - 5, high + 5)
                   : i % 11 == 0 ? low + (high - low) * (double)(random_bits(&random) % 9) / 8
                                 : at.at[k] + random_uniform(&random, -1, 1);
        Sides sides = (Sides)(i / 20 % 8);
        ASSERT_NEAR(vec_distance(error_cells_deviation(&cells, at, sides),
                                 plain_deviation(&model, at, sides)),
                    0, 1e-15);
    }
}
END_TEST

TEST_MAIN(TIMES(the_model_agrees_with_stacked_rigid_bodies, 4),
          TIMES(the_largest_deviation_equals_that_of_trying_everything, 9),
          ONCE(chain_offsets_and_sign_set_the_lever),
          ONCE(figures_come_from_the_program_as_written),
          ONCE(negative_backlash_is_noted_and_no_error), ONCE(a_resting_axis_does_not_hunt),
          ONCE(spikes_and_gaps_are_noted), ONCE(bad_tables_and_keys_are_refused),
          TIMES(the_actual_table_predicts_what_the_program_does_on_the_later_machine, 3),
          ONCE(a_change_between_the_ends_of_a_cut_shows_on_the_path),
          TIMES(the_cells_give_the_deviation_of_the_model, 7))
