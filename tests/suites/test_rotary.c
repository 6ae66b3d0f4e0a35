#include "engine/base/units.h"
#include "engine/maths/vector.h"
#include "engine/run/simulation.h"
#include "suites/rotary/rotary.h"
#include "tests/support/support.h"

#define PIVOT "pivot = -250, -200, -380 mm\n"

/* A's, B's and C's offsets from the pivot, and their tilts about X, Y and Z. */
static const double SHIFTS[3][3] = {
    {0, 30 * UM, -50 * UM}, {-40 * UM, 0, 20 * UM}, {25 * UM, -35 * UM, 0}};
static const double TILTS[3][3] = {
    {0, 60 * URAD, -110 * URAD}, {70 * URAD, 0, 90 * URAD}, {-80 * URAD, 45 * URAD, 0}};

typedef struct {
    const char *kinematics, *letters;
    double senses[2];
    double c_offset[2];
} Layout;

static const Layout LAYOUTS[] = {
    {"table-a-c\nc_offset = 12 mm", "ac", {1, 1}, {0, 12}},
    {"table-b-c\nc_offset = -7 mm", "bc", {1, 1}, {-7, 0}},
    {"table-a-c", "ac", {-1, 1}, {0}},
    {"table-b-c", "bc", {1, -1}, {0}},
    {"table-a-c", "ac", {-1, -1}, {0}},
    {"table-a", "a", {1}, {0}},
    {"table-b", "b", {-1}, {0}},
    {"table-c", "c", {-1}, {0}},
};

static Vec3 centre_at(const Layout *layout, const double *degrees, Vec3 centre)
{
    Mat3 (*const rotations[])(double) = {rotation_x, rotation_y, rotation_z};
    for (size_t i = strlen(layout->letters); i-- > 0;) {
        int axis = layout->letters[i] - 'a';
        const double *shift = SHIFTS[axis];
        Vec3 origin = vec3(-250 + shift[0] + (i ? layout->c_offset[0] : 0),
                           -200 + shift[1] + (i ? layout->c_offset[1] : 0), -380 + shift[2]);
        Mat3 mounting = rotation_zyx(TILTS[axis][0], TILTS[axis][1], TILTS[axis][2]);
        Mat3 turn = mat_multiply(mounting,
                                 mat_multiply(rotations[axis](layout->senses[i] * degrees[i] * DEG),
                                              mat_transpose(mounting)));
        centre = vec_add(origin, mat_apply(turn, vec_sub(centre, origin)));
    }
    return centre;
}

/* Each tilt with each turn; a lone axis takes the turns. With a `reach`, it writes touches as
 * LinuxCNC logs them. */
static void put_postures(const Layout *layout, const char *tilts, const char *turns, Vec3 sphere,
                         double reach)
{
    static const double sides[][3] = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {-0.6, -0.8, 0}};
    Text *file = text_create(arena);
    Numbers firsts = numbers_in(layout->letters[1] ? tilts : turns);
    Numbers seconds = numbers_in(layout->letters[1] ? turns : "0");
    text_add(file, "%s", reach > 0 ? "" : "x_mm y_mm z_mm a_deg b_deg c_deg\n");
    for (size_t i = 0; i < firsts.count * seconds.count; i++) {
        const double degrees[] = {firsts.items[i / seconds.count],
                                  seconds.items[i % seconds.count]};
        double abc[3] = {0};
        for (size_t k = 0; k < COUNT_OF(degrees) && layout->letters[k]; k++) {
            abc[layout->letters[k] - 'a'] = degrees[k];
        }
        Vec3 centre = centre_at(layout, degrees, sphere);
        for (size_t k = 0; k < (reach > 0 ? COUNT_OF(sides) : 1); k++) {
            text_add(file, "%.8f %.8f %.8f %.4f %.4f %.4f%s\n", centre.x + reach * sides[k][0],
                     centre.y + reach * sides[k][1], centre.z + reach * sides[k][2], abc[0], abc[1],
                     abc[2] + 1e-4 * (double)(k % 2), reach > 0 ? " 0 0 0" : "");
        }
    }
    put_file("p.txt", file->data);
}

#define SPHERE vec3(-150, -170, -290)
#define CENTRES PIVOT "centres = p.txt\n"
#define TOUCHES PIVOT "touches = p.txt\nunit.x = mm\nunit.y = mm\nunit.z = mm\n"

START_TEST(every_error_comes_back_with_its_sign)
{
    const Layout *layout = &LAYOUTS[_i / 2];
    put_postures(layout, "0 -30 -60", "0 100 200 300", SPHERE, _i % 2 ? 15.5 : 0);
    const TestRecord *test = run_ok(
        "rotary", format("%skinematics = %s", _i % 2 ? TOUCHES : CENTRES, layout->kinematics));
    for (size_t i = 0; layout->letters[i]; i++) {
        int axis = layout->letters[i] - 'a';
        for (int k = 0; k < 3; k++) {
            if (k != axis) {
                ASSERT_NEAR(value_of(test, format("e%c0%c", "xyz"[k], 'a' + axis)),
                            SHIFTS[axis][k] / UM, 0.001);
                ASSERT_NEAR(value_of(test, format("e%c0%c", "abc"[k], 'a' + axis)),
                            TILTS[axis][k] / URAD, 0.02);
            }
        }
        ASSERT_HAS(words_of(test), format("positive %c turns the table %s,", 'A' + axis,
                                          layout->senses[i] > 0 ? "ccw" : "cw"));
    }
    ASSERT_NEAR(value_of(test, "max_after"), 0, 0.001);
    ck_assert_uint_eq(test->cautions.count, 0);
}
END_TEST

/* Over a whole turn, the centres circle where they are believed to be at the axis's own offset.
 * Level with the pivot, what is left is the tilt times the radius. */
START_TEST(the_errors_before_and_left_are_those_of_geometry)
{
    put_postures(&LAYOUTS[7], "", shell_ok("seq 0 2 358"), vec3(-150, -200, -380), 0);
    const TestRecord *test = run_ok("rotary", CENTRES "kinematics = table-c");
    double wobble = hypot(80, 45) * 0.1;
    ASSERT_NEAR(value_of(test, "max_left"), wobble, 0.01);
    ASSERT_NEAR(value_of(test, "max_before"), hypot(hypot(25, 35), wobble), 0.01);
    ASSERT_NEAR(value_of(test, "rms_before"), hypot(hypot(25, 35), wobble / sqrt(2)), 0.01);
}
END_TEST

static const char *const PINS[][2] = {
    {"mm", "x-rot-point -249.9750|y-rot-point -188.0350|z-rot-point -380.0500|y-offset "
           "-11.9350|z-offset 0.0000"},
    {"in", "x-rot-point -10.117126|y-rot-point -7.875394|z-rot-point -14.959843|x-offset "
           "0.273031|z-offset 0.000000"},
};

START_TEST(the_pins_are_unlinked_and_set_in_the_machines_unit)
{
    put_postures(&LAYOUTS[_i], "0 -30", "0 120 240", SPHERE, 0);
    shell_ok("sed -i '1i # origin: simulated' p.txt");
    run_ok("rotary", format(CENTRES "export = linuxcnc\nunits = %s\nkinematics = %s", PINS[_i][0],
                            LAYOUTS[_i].kinematics));
    const char *file = get_file("out/c/t.linuxcnc.hal");
    Strings pins = text_split(arena, PINS[_i][1], '|');
    for (size_t i = 0; i < pins.count; i++) {
        const char *name = format("xyz%s-trt-kins.", LAYOUTS[_i].letters);
        ASSERT_HAS(file,
                   format("unlinkp %s%.*s\nsetp %s%s\n", name, (int)strcspn(pins.items[i], " "),
                          pins.items[i], name, pins.items[i]));
    }
    ASSERT_HAS(file, "SIMULATED");
}
END_TEST

static const struct {
    size_t layout;
    const char *tilts, *turns;
    bool has_touches;
    const char *change, *keys, *says;
} REFUSED[] = {
    {0, "0", "0 90 180 270", false, "", "", "never tilts"},
    {0, "0 -0.5", "0 90 180 270", false, "", "", "do not determine A"},
    {0, "0 -30 -60", "0 180 360", false, "", "", "C has only 2 angles"},
    {0, "0 -30 -60", "0 2 4", false, "", "", "do not determine C"},
    {2, "-90 90", "0 90 180 270", false, "", "", "not only 180° apart"},
    {5, "", "0 90", false, "", "", "A has only 2 angles"},
    {0, "0 -30", "0 90 180", false, "s/^[-.0-9]* [-.0-9]* [-.0-9]*/1 2 3/", "",
     "tool-centre-point"},
    {0, "0 -30", "0 90 180 270", false, "4s/180.0000$/80/", "", "do not follow these axes"},
    {0, "0 -30", "0 90 180 270", false, "4s/ 0.0000 180/ 5 180/", "", "p.txt:4: the axis b moves"},
    {0, "0 -30", "0 90 180", false, "1s/c_deg/d_deg/", "", "'c'"},
    {0, "0 -30", "0 90 180", true, "6d", "", "p.txt:5: posture A0° C90° has 3 touches"},
    {0, "0 -30", "0 90 180", true, "1d; 2p", "", "lie in one plane"},
    {0, "0 -30", "0 90 180", true, "5s/^-2/-1/", "", "p.txt:5: "},
    {2, "0 -30", "0 90 180", false, "", "export = linuxcnc", "positive A turns the table cw"},
    {3, "0 -30", "0 90 180", false, "", "export = linuxcnc", "positive C turns the table cw"},
    {7, "", "0 90 180", false, "", "export = linuxcnc", "has one axis"},
    {7, "", "0 90 180", false, "", "c_offset = 1 mm", "two axes"},
    {7, "", "0 90 180", false, "", "touches = p.txt", "either"},
};

START_TEST(postures_that_give_no_answer_are_refused)
{
    const Layout *layout = &LAYOUTS[REFUSED[_i].layout];
    put_postures(layout, REFUSED[_i].tilts, REFUSED[_i].turns, SPHERE,
                 REFUSED[_i].has_touches ? 15.5 : 0);
    shell_ok("sed -i '%s' p.txt", REFUSED[_i].change);
    ASSERT_HAS(refusal("rotary",
                       format("%skinematics = %s\n%s", REFUSED[_i].has_touches ? TOUCHES : CENTRES,
                              layout->kinematics, REFUSED[_i].keys)),
               REFUSED[_i].says);
}
END_TEST

START_TEST(a_sphere_on_the_c_axis_is_refused)
{
    put_postures(&LAYOUTS[0], "0 -30 -60", "0 90 180 270", vec3(-250 + 0.5 * _i, -188, -290), 0);
    ASSERT_HAS(refusal("rotary", format(CENTRES "kinematics = %s", LAYOUTS[0].kinematics)),
               "do not determine C");
}
END_TEST

START_TEST(a_stray_posture_is_named_and_a_gross_one_stops_the_export)
{
    put_postures(&LAYOUTS[0], "0 -30 -60 -90", "0 60 120 180 240 300", SPHERE, 0);
    shell_ok("awk 'NR == 9 { $1 += %g } 1' p.txt > q.txt", _i ? 0.5 : 0.03);
    const char *keys = format(PIVOT "centres = q.txt\nlimit.e*0a = +/- 1 deg\nlimit.ey0a = +/- 1 "
                                    "mm\nlimit.ez0a = +/- 1 mm\nkinematics = %s\n",
                              LAYOUTS[0].kinematics);
    const TestRecord *test = run_ok("rotary", keys);
    ASSERT_HAS(words_of(test), "Posture A−30° C60°, from line 9 on");
    ck_assert_int_eq(test->verdict, _i ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
    ck_assert_int_eq(run_keys("rotary", format("%sexport = linuxcnc", keys))->error != NULL, _i);
}
END_TEST

static const char *const CAUSES[][2] = {{"drift", "a steady drift"},
                                        {"linear-axes", "in the linear axes"},
                                        {"angle-errors", "in the table's angles"}};

START_TEST(what_the_fit_leaves_is_put_down_to_its_cause)
{
    Simulation simulation = simulation_run_with(arena, &ROTARY_SUITE, 2, 0.05 * UM, CAUSES[_i][0]);
    ASSERT_HAS(words_of(run_ok("rotary", put_simulation(&simulation))),
               format("%s. ", CAUSES[_i][1]));
}
END_TEST

TEST_MAIN(TIMES(every_error_comes_back_with_its_sign, 2 * COUNT_OF(LAYOUTS)),
          ONCE(the_errors_before_and_left_are_those_of_geometry),
          EACH(the_pins_are_unlinked_and_set_in_the_machines_unit, PINS),
          EACH(postures_that_give_no_answer_are_refused, REFUSED),
          TIMES(a_sphere_on_the_c_axis_is_refused, 2),
          TIMES(a_stray_posture_is_named_and_a_gross_one_stops_the_export, 2),
          EACH(what_the_fit_leaves_is_put_down_to_its_cause, CAUSES))
