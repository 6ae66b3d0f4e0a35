#include "engine/base/units.h"
#include "tests/support/support.h"

#define KEYS "radius = 50 mm\nfeed = 600 mm/min\n"
#define RADIUS 50.0
#define FEED 10.0

/* The manual's model as it is written there, in mm and s. The simulator tries the physics. */
typedef struct {
    double backlash[2], bow[2], play[2], scale[2], lag[2], squareness, spike;
} Errors;

static const Errors ALL = {{4 * UM, -3 * UM},
                           {2 * UM, -1 * UM},
                           {1.5 * UM, -2.5 * UM},
                           {30e-6, -10e-6},
                           {2e-4, 5e-4},
                           -60e-6,
                           5 * UM};

static double deviation_at(const Errors *e, double degrees, double sign)
{
    double u = RADIUS * cos(degrees * DEG);
    double v = RADIUS * sin(degrees * DEG);
    double du = -sign * FEED * v / RADIUS;
    double dv = sign * FEED * u / RADIUS;
    double eu = e->scale[0] * u - e->backlash[0] / 2 * copysign(1, du) - e->lag[0] * du +
                e->bow[1] * pow(v / RADIUS, 2) + e->play[1] / 2 * copysign(1, dv) -
                e->squareness * v;
    double ev = e->scale[1] * v - e->backlash[1] / 2 * copysign(1, dv) - e->lag[1] * dv +
                e->bow[0] * pow(u / RADIUS, 2) + e->play[0] / 2 * copysign(1, du);
    double since = fmod(sign * degrees + 1080, 180);
    return (eu * u + ev * v) / RADIUS + (since > 2 && since < 4 ? e->spike : 0);
}

static void put_bar(const Errors *errors, double arc, double step, int ways)
{
    Text *file = text_create(arena);
    text_add(file, "direction,angle_deg,deviation_um\n");
    for (int way = 0; way < ways; way++) {
        for (int i = 0; i < lround(arc / step); i++) {
            double angle = -20 + (i + 0.5) * step;
            text_add(file, "%s,%.6f,%.6f\n", way ? "CW" : "ccw", angle,
                     deviation_at(errors, angle, way ? -1 : 1) / UM + 12 * cos(angle * DEG) -
                         7 * sin(angle * DEG));
        }
    }
    put_file("b.csv", file->data);
}

static void assert_terms(const TestRecord *test, char u, char v, double tolerance)
{
    for (size_t i = 0; i < 2; i++) {
        ASSERT_NEAR(value_of(test, format("backlash.%c", i ? v : u)), ALL.backlash[i] / UM,
                    tolerance);
        ASSERT_NEAR(value_of(test, format("straightness.%c", i ? v : u)), ALL.bow[i] / UM,
                    tolerance);
        ASSERT_NEAR(value_of(test, format("lateral_play.%c", i ? v : u)), ALL.play[i] / UM,
                    tolerance);
        ASSERT_NEAR(value_of(test, format("spike.%c", i ? v : u)), i ? 0 : 5, 3 * tolerance);
    }
    ASSERT_NEAR(value_of(test, "scale_mismatch"), 40, 20 * tolerance);
    ASSERT_NEAR(value_of(test, "squareness"), -60, 20 * tolerance);
    ASSERT_NEAR(value_of(test, "servo_mismatch"), -0.3, tolerance / 10);
}

static const struct {
    const char *plane;
    double step;
} PLANES[] = {{"xy", 0.5}, {"yz", 1}, {"zx", 0.01}};

START_TEST(every_term_comes_back_with_its_sign_and_its_axis)
{
    put_bar(&ALL, 360, PLANES[_i].step, 2);
    const TestRecord *test =
        run_ok("circular", format(KEYS "data = b.csv\nplane = %s", PLANES[_i].plane));
    assert_terms(test, PLANES[_i].plane[0], PLANES[_i].plane[1], 1e-3);
    ASSERT_NEAR(value_of(test, "unexplained"), 0, 1e-3);
    ck_assert_uint_eq(test->cautions.count, 0);
}
END_TEST

/* A lag of 1 ms at 10 mm/s gives ellipses of 10 µm across, which lean opposite ways. A scale of 100
 * µm/m adds 5 µm. */
START_TEST(an_ellipse_has_its_known_deviations_and_heads_the_causes)
{
    put_bar(&(Errors){.lag = {1e-3, 0}, .scale = {1e-4, 1e-4}, .backlash = {0, 0}}, 360, 0.4, 2);
    const TestRecord *test = run_ok("circular", KEYS "data = b.csv");
    const char *const names[] = {"g_ccw", "g_cw", "g_b", "f_max", "f_min", "d"};
    const double values[] = {10, 10, 10, 10, 0, 5};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ASSERT_NEAR(value_of(test, names[i]), values[i], 1e-3);
    }
    ASSERT_HAS(test->actions.items[0], "Servo mismatch (100 %). Give X and Y the same position "
                                       "gain and feed-forward: X lags more");
    test = run_ok("circular", "radius = 50 mm\ndata = b.csv\nlimit.servo_mismatch = +/- 9 ms");
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(metric_of(test, "servo_mismatch")->doubt, "`feed`");
}
END_TEST

START_TEST(a_small_cause_that_is_outside_its_limits_is_advised_first)
{
    put_bar(&ALL, 360, 0.5, 2);
    const char *keys = KEYS "data = b.csv\nlimit.straightness.y = +/- ";
    ASSERT_HAS(run_ok("circular", format("%s0.5 um", keys))->actions.items[0], "straightness of Y");
    ASSERT_HAS(run_ok("circular", format("%s5 um", keys))->actions.items[0], "No value is outside");
}
END_TEST

START_TEST(one_direction_gives_neither_squareness_nor_servo_mismatch)
{
    put_bar(&ALL, 360, 0.5, 1);
    const TestRecord *test =
        run_ok("circular", KEYS "data = b.csv\nlimit.squareness = +/- 999 um/m");
    ck_assert(isnan(value_of(test, "squareness")) && isnan(value_of(test, "servo_mismatch")) &&
              isnan(value_of(test, "g_cw")));
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_NEAR(value_of(test, "backlash.x"), 4, 1e-3);
    ASSERT_NEAR(value_of(test, "scale_mismatch"), 40, 0.01);
    ASSERT_NEAR(value_of(test, "g_b"), value_of(test, "g_ccw"), 0);
    ASSERT_HAS(words_of(test), "a whole turn in each direction");
}
END_TEST

/* Whatever an arc still gives must be right. */
START_TEST(a_partial_arc_reports_only_what_it_can_part)
{
    const char *const names[] = {"backlash.x",     "backlash.y",     "straightness.x",
                                 "straightness.y", "lateral_play.x", "lateral_play.y",
                                 "scale_mismatch", "squareness",     "servo_mismatch"};
    const double values[] = {4, -3, 2, -1, 1.5, -2.5, 40, -60, -0.3};
    int ways = 1 + _i % 2;
    put_bar(&ALL, 155 + 15 * (_i - _i % 2), 0.5, ways);
    const TestRecord *test = run_ok("circular", KEYS "data = b.csv");
    size_t open = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Metric *metric = metric_of(test, names[i]);
        open += metric->doubt != NULL;
        ck_assert(metric->doubt ? isnan(metric->value) : fabs(metric->value - values[i]) < 0.01);
    }
    ck_assert(_i || open > 4);
    ck_assert(ways == 1 || !metric_of(test, "backlash.x")->doubt);
    ASSERT_HAS(words_of(test), "The results hold for that arc");
}
END_TEST

typedef struct {
    Text *file;
    Random random;
    double step; /* in degrees */
} Recorder;

static void put_point(Recorder *recorder, double x, double y)
{
    double noise = random_normal(&recorder->random, 2 * NM);
    text_add(recorder->file, "%.7f,%.7f\n", 300 + x + noise,
             -120 + y + random_normal(&recorder->random, 2 * NM));
}

static void put_polar(Recorder *recorder, double degrees, double radius)
{
    put_point(recorder, radius * cos(degrees * DEG), radius * sin(degrees * DEG));
}

typedef enum {
    LEAD_NONE,
    LEAD_RADIAL,
    LEAD_TANGENT_LINE,
    LEAD_TANGENT_ARC,
    LEAD_GENTLE_ARC,
    LEAD_DWELL,
    LEADS
} Lead;

/* `way` is the direction round the circle in which the lead lies. */
static void put_lead(Recorder *recorder, Lead lead, double at, double sign, double way)
{
    double radius = RADIUS + deviation_at(&ALL, at, sign);
    double bend = lead == LEAD_TANGENT_LINE  ? 1e-9
                  : lead == LEAD_TANGENT_ARC ? 2 / RADIUS
                                             : 1.2 / RADIUS;
    int count = lead == LEAD_NONE ? 0 : (int)(40 / recorder->step);
    for (int i = 1; i <= count; i++) {
        double along = (way == sign ? i : count + 1 - i) * recorder->step * DEG * RADIUS;
        double out = lead == LEAD_RADIAL  ? along / 20
                     : lead == LEAD_DWELL ? 0
                                          : (cos(bend * along) - 1) / bend;
        double across =
            lead == LEAD_RADIAL || lead == LEAD_DWELL ? 0 : way * sin(bend * along) / bend;
        put_polar(recorder, at + atan2(across, radius + out) / DEG, hypot(across, radius + out));
    }
}

static void put_trace(Lead in, Lead out, double overshoot, double step, double jolt)
{
    Recorder recorder = {text_create(arena), random_seeded(1), step};
    text_add(recorder.file, "x_mm,y_mm\n");
    for (int i = 0; i < 50; i++) {
        put_point(&recorder, 400 - 8 * i, 0);
    } /* a rapid across the circle */
    for (int pass = 0; pass < 3; pass++) {
        double sign = pass < 2 ? 1 : -1;
        double start = 30.2 + step / 2 - sign * overshoot;
        long count = lround((360 + 2 * overshoot) / step);
        put_lead(&recorder, in, start, sign, -sign);
        for (long i = 0; i <= count; i++) {
            double angle = start + sign * (double)i * step;
            put_polar(&recorder, angle,
                      RADIUS + deviation_at(&ALL, angle, sign) +
                          (pass == 1 && i == count / 3 ? jolt : 0));
        }
        put_lead(&recorder, out, start + sign * (double)count * step, sign, sign);
    }
    put_file("t.csv", recorder.file->data);
}

START_TEST(a_trace_is_freed_of_every_kind_of_lead)
{
    put_bar(&ALL, 360, 0.1, 2);
    double g = value_of(run_ok("circular", KEYS "data = b.csv"), "g_b");
    put_trace((Lead)(_i % LEADS), (Lead)(_i / LEADS % LEADS), _i / LEADS / LEADS ? 45 : 0,
              _i % 5 ? 0.5 : 0.05, 0);
    const TestRecord *test = run_ok("circular", KEYS "trace = t.csv");
    assert_terms(test, 'x', 'y', 0.02);
    ASSERT_NEAR(value_of(test, "g_b"), g, 0.4);
}
END_TEST

START_TEST(a_jolt_is_not_taken_for_a_lead_out)
{
    put_trace(LEAD_RADIAL, LEAD_RADIAL, 45, 0.5, _i ? 3 : 0.1);
    ck_assert(value_of(run_ok("circular", KEYS "trace = t.csv"), "g_b") > (_i ? 2900 : 90));
}
END_TEST

static const char *const REFUSED[][3] = {
    {"sed -i '182,$d' b.csv", "data = b.csv", "cover only 89° of the circle"},
    {"sed -i '800,$d' b.csv", "data = b.csv", "going cw"},
    {"sed -i '9s/ccw/+/' b.csv", "data = b.csv", "b.csv:9: '+' is not a direction"},
    {"sed -i '1s/_um/_mm/' b.csv", "data = b.csv", "too large for a radius"},
    {"true", "trace = t.csv\nplane = yz", "'z'"},
    {"sed -i '1s/_mm/_cm/g' t.csv", "trace = t.csv", "a radius of about 500 mm"},
    {"sed -i '40,$d' t.csv", "trace = t.csv", "holds no circle"},
    {"sed -i '260,$d' t.csv", "trace = t.csv", "cover only"},
    {"true", "trace = t.csv\ndata = b.csv", "either `data` or `trace`"},
};

START_TEST(a_path_that_gives_no_answer_is_refused)
{
    put_bar(&ALL, 360, 0.5, 2);
    put_trace(LEAD_NONE, LEAD_NONE, 0, 0.5, 0);
    shell_ok("%s", REFUSED[_i][0]);
    ASSERT_HAS(refusal("circular", format(KEYS "%s", REFUSED[_i][1])), REFUSED[_i][2]);
}
END_TEST

START_TEST(sparse_readings_cannot_pass_a_limit_on_spikes)
{
    put_bar(&ALL, 360, _i ? 30 : 10, 2 - _i);
    const TestRecord *test = run_ok("circular", KEYS "data = b.csv\nlimit.spike.* = +/- 2 um");
    ck_assert_int_eq(test->verdict, VERDICT_INCONCLUSIVE);
    ASSERT_HAS(words_of(test), "may miss a spike");
}
END_TEST

/* There the screw takes up its play over half a degree, which must not pass for a spike. */
START_TEST(a_machine_that_moves_through_time_is_diagnosed)
{
    const char *const kinds[] = {"no", "friction", "trace"};
    const TestRecord *test =
        run_ok("regression",
               format("method = circular\ntrials = 10\nnoise = 0 um\nimperfect = %s", kinds[_i]));
    ck_assert(value_of(test, "residual_max") < 0.08);
    ASSERT_NEAR(value_of(test, "failed_trials"), 0, 0);
}
END_TEST

START_TEST(the_polar_plot_names_its_axes_and_its_scale)
{
    put_bar(&ALL, 360, 0.5, 2);
    put_campaign("[test t]\nsuite = circular\n" KEYS
                 "data = b.csv\nplane = zx\nlimit.g_b = max 50 um");
    const char *text = shell_ok("axiscert run c.ini --quiet && pdftotext out/c.pdf -");
    ASSERT_HAS(text, "5 µm between rings");
    ASSERT_HAS(text, "+Z");
    ASSERT_HAS(text, "−X");
}
END_TEST

START_TEST(a_direction_may_stand_only_in_a_row_that_has_no_reading)
{
    put_bar(&ALL, 360, 0.5, 2);
    shell_ok("sed -i -E '722s/[^,]*$//; 3,721s/^ccw//; 723,$s/^CW//' b.csv");
    assert_terms(run_ok("circular", KEYS "data = b.csv"), 'x', 'y', 1e-3);
}
END_TEST

START_TEST(a_hole_at_a_reversal_gets_a_caution_and_its_spike_cannot_pass)
{
    put_bar(&(Errors){.spike = 0}, 360, 0.5, 2);
    shell_ok("sed -i '/^ccw,%s/d' b.csv", _i ? "1[78][0-9]" : "18[1-6]");
    const TestRecord *test = run_ok("circular", KEYS "data = b.csv\nlimit.spike.* = +/- 2 um");
    ck_assert_int_eq(metric_of(test, "spike.x")->verdict, VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(metric_of(test, "spike.y")->verdict, VERDICT_PASS);
    ASSERT_HAS(words_of(test), "the readings cover only");
}
END_TEST

/* A perfect turn from 0° between radial leads, but for a step of `height` between two angles. */
static const struct {
    double turn, from, to, height;
    const char *says; /* NULL if it must count */
} BULGES[] = {{450, 190, 210, 0.05, NULL},
              {450, 150, 210, 0.1, NULL},
              {450, 200, 215, 3, NULL},
              {720, 500, 530, 0.5, NULL},
              {360, 340, 361, 0.04, NULL},
              {360, -1, 15, -0.04, NULL},
              {360, 345, 361, 0.008, NULL},
              {360, 300, 361, 0.3, NULL},
              {690, 60, 70, 0.03, "Only whole turns count"}};

START_TEST(a_bulge_counts_wherever_it_is_or_gets_a_caution)
{
    Recorder recorder = {text_create(arena), random_seeded(1), 0.5};
    text_add(recorder.file, "x_mm,y_mm\n");
    for (long i = -15; i <= lround(2 * BULGES[_i].turn) + 15; i++) {
        double angle = fmin(fmax((double)i / 2, 0), BULGES[_i].turn);
        put_polar(&recorder, angle,
                  RADIUS + fabs((double)i / 2 - angle) / 5 +
                      (angle > BULGES[_i].from && angle < BULGES[_i].to ? BULGES[_i].height : 0));
    }
    put_file("t.csv", recorder.file->data);
    const TestRecord *test = run_ok("circular", KEYS "trace = t.csv");
    if (BULGES[_i].says) {
        ASSERT_HAS(words_of(test), BULGES[_i].says);
        ck_assert(metric_of(test, "g_b")->doubt);
    } else {
        ck_assert(value_of(test, "g_b") > 0.9 * fabs(BULGES[_i].height) / UM);
    }
}
END_TEST

START_TEST(a_second_circle_is_refused)
{
    put_trace(LEAD_RADIAL, LEAD_RADIAL, 45, 0.5, 0);

    shell_ok("tail -n 1000 t.csv | awk -F, '{ printf \"%%.6f,%%s\\n\", $1 + 5, $2 }' > more && cat "
             "more >> t.csv");
    ASSERT_HAS(refusal("circular", KEYS "trace = t.csv"), "and 305.0, -120.0 mm");
}
END_TEST

TEST_MAIN(EACH(every_term_comes_back_with_its_sign_and_its_axis, PLANES),
          ONCE(an_ellipse_has_its_known_deviations_and_heads_the_causes),
          ONCE(a_small_cause_that_is_outside_its_limits_is_advised_first),
          ONCE(one_direction_gives_neither_squareness_nor_servo_mismatch),
          TIMES(a_partial_arc_reports_only_what_it_can_part, 10),
          TIMES(a_trace_is_freed_of_every_kind_of_lead, (size_t)2 * LEADS * LEADS),
          TIMES(a_jolt_is_not_taken_for_a_lead_out, 2),
          EACH(a_path_that_gives_no_answer_is_refused, REFUSED),
          TIMES(sparse_readings_cannot_pass_a_limit_on_spikes, 2),
          TIMES(a_machine_that_moves_through_time_is_diagnosed, 3),
          ONCE(the_polar_plot_names_its_axes_and_its_scale),
          ONCE(a_direction_may_stand_only_in_a_row_that_has_no_reading),
          TIMES(a_hole_at_a_reversal_gets_a_caution_and_its_spike_cannot_pass, 2),
          EACH(a_bulge_counts_wherever_it_is_or_gets_a_caution, BULGES),
          ONCE(a_second_circle_is_refused))
