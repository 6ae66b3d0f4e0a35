#include "engine/base/units.h"
#include "engine/maths/statistics.h"
#include "tests/support/support.h"

#define LINES "lines = l.csv\nstep = 50 mm\n"

/* A bowl of 3 µm along x and 1 µm along y, on 5 by 5 points. Its zone is 4 µm wide. */
static void put_bowl(double tilt, const char *more)
{
    Text *file = text_create(arena);
    text_add(file, "x_mm,y_mm,z_mm\n");
    for (int row = -2; row <= 2; row++) {
        for (int column = -2; column <= 2; column++) {
            double along = 100.0 * column;
            double up = (3 * column * column + row * row) * UM / 4;
            text_add(file, "%.9f,%d,%.9f\n", 700 + along * cos(tilt) - up * sin(tilt), 50 * row,
                     along * sin(tilt) + up * cos(tilt) - 400);
        }
    }
    put_file("p.csv", format("%s%s", file->data, more));
}

START_TEST(a_bowl_has_its_depth_however_it_is_tilted)
{
    put_bowl(_i * 10 * DEG, "");
    const TestRecord *test = run_ok("flatness", "points = p.csv");
    ASSERT_NEAR(value_of(test, "flatness"), 4, 1e-4);
    ASSERT_NEAR(value_of(test, "flatness_least_squares"), 4, 1e-4);
    ASSERT_HAS(words_of(test), "mostly hollow along X");
    const Map *map = test->figures.items[0]->map;
    Tally shown = tally_of(map->values.items, map->values.count);
    ASSERT_NEAR(tally_range(&shown), 4, 0.1);
}
END_TEST

START_TEST(a_stray_point_counts_and_is_named)
{
    put_bowl(0, "650,25,-399.970\n");
    const TestRecord *test = run_ok("flatness", "points = p.csv\nlimit.flatness = max 10 um");
    ck_assert_int_eq(test->verdict, VERDICT_FAIL);
    ASSERT_HAS(words_of(test), "The point in line 27, at 650, 25 mm");
}
END_TEST

START_TEST(a_grid_with_many_points_missing_cannot_pass)
{
    put_bowl(0, _i ? "0,0,\n1,1,\n" : "0,0,\n");
    ck_assert_int_eq(run_ok("flatness", "points = p.csv\nlimit.flatness = max 10 um")->verdict,
                     _i ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
}
END_TEST

START_TEST(moodys_own_plate_has_the_flatness_that_he_gives)
{
    const char *path = reference_data("data/flatness/moody-1955.csv");
    if (path) {
        const TestRecord *test = run_ok("flatness", format("lines = %s\nstep = 4 in", path));
        ASSERT_NEAR(value_of(test, "flatness_moody") * UM / INCH, 180e-6, 5e-6);
        ck_assert_uint_eq(test->cautions.count, 0);
    }
}
END_TEST

static const struct {
    const char *name, *reversed;
    double from_x, from_y, to_x, to_y;
    int steps;
} WALKS[] = {{"NW-SE", "se-nw", -1, 1, 1, -1, 10}, {"NE-SW", "SW to NE", 1, 1, -1, -1, 10},
             {"NE-NW", "NW - NE", 1, 1, -1, 1, 8}, {"NE-SE", "SE_NE", 1, 1, 1, -1, 6},
             {"SE-SW", "SW–SE", 1, -1, -1, -1, 8}, {"NW-SW", "SWNW", -1, 1, -1, -1, 6},
             {"E-W", "W-E", 1, 0, -1, 0, 8},       {"N-S", "S-N", 0, 1, 0, -1, 6}};

/* In µm: a twist of 5, and a ridge of 2 that only the line E-W has. Each line has a zero of its
 * own. */
static const char *plate_text(bool reversed, int more_steps, double ridge)
{
    Text *file = text_create(arena);
    text_add(file, "line,slope (um/m)\n");
    for (size_t w = 0; w < COUNT_OF(WALKS); w++) {
        int steps = WALKS[w].steps + more_steps;
        double last = 0;
        for (int i = 0; i <= steps; i++) {
            double along = (reversed ? steps - i : i) / (double)steps;
            double x = WALKS[w].from_x + along * (WALKS[w].to_x - WALKS[w].from_x);
            double y = WALKS[w].from_y + along * (WALKS[w].to_y - WALKS[w].from_y);
            double height = 5 * x * y + (w == 6 ? ridge * (1 - x * x) : 0);
            if (i) {
                text_add(file, "%s,%.9f\n", reversed ? WALKS[w].reversed : WALKS[w].name,
                         (height - last) / 0.05 + 7 * (double)w);
            }
            last = height;
        }
    }
    return file->data;
}

/* With 11 steps a diagonal's middle stations are at 1/11, and so 5/121 off its true middle. */
START_TEST(a_twisted_plate_is_recovered_in_either_direction_and_with_odd_steps)
{
    put_file("l.csv", plate_text(_i % 2, _i / 2, 0));
    const TestRecord *test = run_ok("flatness", LINES);
    ASSERT_NEAR(value_of(test, "flatness_moody"), 10 - (_i / 2 ? 10 / 121.0 : 0), 1e-6);
    ASSERT_NEAR(value_of(test, "flatness"), value_of(test, "flatness_moody"), 1e-6);
    ASSERT_NEAR(value_of(test, "closure.N-S"), 0, 1e-6);
    ASSERT_HAS(words_of(test), "twisted, with the corners at NE and SW high");
    ck_assert_uint_eq(test->cautions.count, 0);
}
END_TEST

START_TEST(a_closure_that_noise_does_not_explain_widens_the_uncertainty)
{
    put_file("l.csv", plate_text(_i, 0, 2));
    const TestRecord *test = run_ok("flatness", LINES);
    ASSERT_NEAR(value_of(test, "closure.E-W"), 2, 1e-6);
    ASSERT_HAS(words_of(test), "misses the diagonals' crossing by 2.00 µm");
    ck_assert(metric_of(test, "flatness")->uncertainty > 2);
}
END_TEST

static const char *const BAD_PLATES[][2] = {
    {"/^NE-SW/d", "no readings of NE-SW"},
    {"/^N-S/d; /^E-W/d", "no readings of E-W, N-S"},
    {"s/^N-S/N-E/", "'N-E' is none of the eight"},
    {"$a SE-NW,1", "comes a second time"},
    {"5s/,.*/,/", "l.csv:5: this step of NW-SE has no slope"},
    {"/^E-W/p", "E-W has 16 steps and NE-NW has 8"},
};

START_TEST(a_plate_that_lacks_something_is_refused)
{
    put_file("l.csv", plate_text(false, 0, 0));
    shell_ok("sed -i '%s' l.csv", BAD_PLATES[_i][0]);
    ASSERT_HAS(refusal("flatness", LINES), BAD_PLATES[_i][1]);
}
END_TEST

START_TEST(a_lost_step_gets_a_caution)
{
    put_file("l.csv", plate_text(false, 0, 0));
    shell_ok("sed -i '$d' l.csv");
    ASSERT_HAS(words_of(run_ok("flatness", LINES)), "N-S has 5 steps and NE-SE has 6");
}
END_TEST

static const char *const BAD_POINTS[][3] = {
    {"0,0,0\n9,0,0\n0,9,1\n0,9.001,2\n", "points = p.csv", "only 3 different points"},
    {"0,0,0\n9,9,1\n20,20,0\n30,30.0001,2\n", "points = p.csv", "lie on one line"},
    {"0,0,0\n9,0,20\n0,9,0\n9,9,20\n", "points = p.csv", "steeper than 45°"},
    {"", "points = p.csv\nlines = p.csv", "either `points` or `lines`"},
    {"", "", "either `points` or `lines`"},
    {"", "lines = p.csv", "`step = 100 mm`"},
    {"", "points = p.csv\nstep = 1 mm", "`lines`"},
};

START_TEST(points_that_give_no_answer_are_refused)
{
    put_file("p.csv", format("x_mm,y_mm,z_mm\n%s", BAD_POINTS[_i][0]));
    ASSERT_HAS(refusal("flatness", BAD_POINTS[_i][1]), BAD_POINTS[_i][2]);
}
END_TEST

START_TEST(a_virtual_table_without_noise_is_recovered)
{
    const TestRecord *test =
        run_ok("regression", format("method = flatness\ntrials = 5\nnoise = 0 um\nimperfect = %s",
                                    _i ? "level" : "worn"));
    ck_assert(value_of(test, "residual_max") < 0.015);
    ASSERT_NEAR(value_of(test, "failed_trials"), 0, 0);
}
END_TEST

TEST_MAIN(TIMES(a_bowl_has_its_depth_however_it_is_tilted, 3),
          ONCE(a_stray_point_counts_and_is_named),
          TIMES(a_grid_with_many_points_missing_cannot_pass, 2),
          ONCE(moodys_own_plate_has_the_flatness_that_he_gives),
          TIMES(a_twisted_plate_is_recovered_in_either_direction_and_with_odd_steps, 4),
          TIMES(a_closure_that_noise_does_not_explain_widens_the_uncertainty, 2),
          EACH(a_plate_that_lacks_something_is_refused, BAD_PLATES),
          ONCE(a_lost_step_gets_a_caution),
          EACH(points_that_give_no_answer_are_refused, BAD_POINTS),
          TIMES(a_virtual_table_without_noise_is_recovered, 2))
