/* Work that is shared with a second thread gives what one thread gives. `./dev races` runs this
 * under the thread sanitizer. */
#include "tests/support/programs.h"

/* Returns what the run printed. */
static Shell run_both_ways(const char *arguments)
{
    const char *command = "mkdir -p %d && cd %d && AXISCERT_THREADS=%d axiscert run %s";
    Shell one = shell(command, 1, 1, 1, arguments);
    Shell two = shell(command, 2, 2, 2, arguments);
    ck_assert_msg(strcmp(one.err, two.err) == 0, "%.900s against %.900s", one.err, two.err);
    ck_assert(one.status == two.status && strcmp(one.out, two.out) == 0);
    shell_ok("diff -r 1 2");
    return two;
}

/* Lines that change what the later ones mean, or that are copied. */
static const char *const BETWEEN[] = {"G10 L2 P1 X1. Y-2. Z0.5",
                                      "G10 L2 P2 X3. Y2. Z1.",
                                      "G10 L2 P2 X-1. Y1. Z0.",
                                      "G55",
                                      "G54",
                                      "G91 X0.5 Y0.25\nG90",
                                      "G2 I2. J0. F300.",
                                      "G52 X1. Y1.",
                                      "G52 X0. Y0.",
                                      "(a comment)",
                                      "M8;",
                                      "",
                                      "G98 G81 X1. Y2. Z-9. R-1. F50.\nX3.\nG80\nG1",
                                      "G68 X0. Y0. R15.\nG1 X5. Y5.\nG69\nG1 X1. Y1."};

static void add_moves(Text *program, Random *random, int count)
{
    for (int i = 0; i < count; i++) {
        text_add(program, "G1 X%.3f Y%.3f Z%.3f F%d.\n", random_uniform(random, -9, 9),
                 random_uniform(random, -9, 9), random_uniform(random, 0, 2), 100 + i / 50);
        if (random_bits(random) % 8 == 0) {
            text_add(program, "%s\nG1 X0. Y0. Z1.\n",
                     BETWEEN[random_bits(random) % COUNT_OF(BETWEEN)]);
        }
    }
}

/* What stands deep in a long program, and the refusal that it must bring. */
static const char *const DEEP[][2] = {
    {"M9", NULL},
    {"#1=3.\nG1 X#1", NULL},
    {"G1 X1. X2.", "two X words"},
    {"G1 X900.", "is outside the table"},
    {"G1 X900.\nG1 X1. X2.", "is outside the table"},
    {"G1 X900.\nM98 P1234", "is outside the table"},
};

START_TEST(a_long_program)
{
    Random random = random_seeded((uint64_t)_i);
    Text *program = text_create(arena);
    text_add(program, "G21 G90\nG10 L2 P2 X0. Y0. Z0.\nG0 X0. Y0. Z1.\n");
    add_moves(program, &random, 4000);
    text_add(program, "(%0400000d)\n", 0);
    size_t line = count_of_text(program->data, "\n") + 1;
    text_add(program, "%s\n", DEEP[_i][0]);
    add_moves(program, &random, 3000);
    text_add(program, "M30\n");
    put_error_table(0.01);
    put_campaign(format("[test t]\nsuite = volumetric\n%s", program_keys(program->data, "")));
    Shell run = run_both_ways("../c.ini --format json");
    if (DEEP[_i][1]) {
        ASSERT_HAS(run.err, format("p.nc:%zu: ", line));
        ASSERT_HAS(run.err, DEEP[_i][1]);
    } else {
        ck_assert_str_eq(run.err, "");
        ck_assert_uint_gt(count_of_text(get_file("2/out/c/t.nc"), "\n"), 7000);
    }
}
END_TEST

/* A zone with a ridge through it is refused, and the first such zone is the one that is named. */
START_TEST(a_large_surface)
{
    enum { SIDE = 400 };
    Random random = random_seeded(1);
    Text *rows = text_create(arena);
    text_add(rows, "x_mm,y_mm,z_um\n");
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            double x = 44.0 * column / (SIDE - 1) - 22;
            double ridge = _i && fabs(x + 15) < 1 ? 5 : 0;
            double dust = random_bits(&random) % 500 ? 0 : 9;
            text_add(rows, "%.4f,%.4f,%.3f\n", x, 44.0 * row / (SIDE - 1) - 22,
                     (x > 7.5) + ridge + dust + random_normal(&random, 0.05));
        }
    }
    put_file("s.csv", rows->data);
    put_campaign("[test t]\nsuite = cubic\nsurface = s.csv\nlimit.height_range = max 2 um\n");
    Shell run = run_both_ways("../c.ini");
    ck_assert_int_eq(run.status, _i ? 2 : 0);
    ASSERT_HAS(_i ? run.err : get_file("2/out/c.json"),
               _i ? "of zone II-3 lies off" : "stood out as dust");
}
END_TEST

START_TEST(every_suite_in_a_batch)
{
    Shell run =
        run_both_ways(PROJECT_FOLDER "/ini/demo.ini " PROJECT_FOLDER "/ini/published.ini --jobs 2");
    ASSERT_HAS(run.out, "0 in error");
}
END_TEST

TEST_MAIN(EACH(a_long_program, DEEP), TIMES(a_large_surface, 2), ONCE(every_suite_in_a_batch))
