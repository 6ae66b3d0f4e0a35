/* One test for each way in which a rewriter can hurt its user. */
#include "engine/base/path.h"
#include "tests/support/programs.h"

#define START AT_ZERO
#define STARTED CORRECTED_ZERO

static const struct {
    const char *keys, *in, *out;
    int copied;
} REWRITTEN[] = {
    /* Home moves and tool changes are copied, and leave axes unknown. */
    {"", START "G53 G0 Z-4.\nX5.\nZ2.\n", STARTED "G53 G0 Z-4.\nX5.\nX4.999 Z1.997\n", 1},
    {"", START "G28 G91 Z0.\nX5.\nG90 Z2.\n", STARTED "G28 G91 Z0.\nX5.\nG90 Z1.997\n", 1},
    {"max_segment = 1 mm", START "T2 M6\nG1 X5. Y5. F90\nZ9.\n",
     STARTED "T2 M6\nG1 X5. Y5. F90\nX4.999 Y5.002 Z8.997\n", 1},
    {"start = 0, 0, 0 mm", "G21\nG0 X1. Y1.\nG91 X1.\n", "G21\nG0 X0.999 Y1.002\nG91 X1. Z-0.003\n",
     0},
    {"dialect = haas", START "T2 M16\nX5.\n", STARTED "T2 M16\nX5.\n", 1},
    {"", START "G43 H1 Z0.\nG10 L10 P1 R80.\nX5.\n",
     STARTED "G43 H1 Z-0.003\nG10 L10 P1 R80.\nX5.\n", 1},
    {"dialect = linuxcnc", START "G43 H1 Z0.\nG10 L1 P1 Z9.\nZ1.\nG43 H1\nX5.\n",
     STARTED "G43 H1 Z-0.003\nG10 L1 P1 Z9.\nZ0.997\nG43 H1\nX5.\n", 1},
    /* G43 alone takes the tool in the spindle. The next one's length lies outside the table. */
    {"dialect = linuxcnc\ntool_length.h2 = 900 mm", "G21\nT1 M6\nT2\nG43 G0 X0 Y0 Z0\n",
     "G21\nT1 M6\nT2\nG43 G0 X-0.001 Y0.002 Z-0.003\n", 0},
    /* G91 stays incremental, and G20 gets its digits. */
    {"resolution = 0.1 um", START "G91 G1 X0.00004 F9\nX0.00004\nX0.00004\n",
     STARTED "G91 G1 X0. F9\nX0.0001\nX0.\n", 0},
    {"", "G20\nG0 X1. Y1. Z1.\n", "G20\nG0 X0.99996 Y1.00008 Z0.99988\n", 0},
    /* Chords leave no centre behind, and the next modal arc is still an arc. */
    {"tolerance = 1 mm", START "G2 X2. Y2. R2. F9\nG91 G28 Z0.\nX2. Y-2. J-2.\n",
     STARTED "G1 X1.999 Y2.002 F9\nG91 G28 Z0.\nG2 X2. Y-2. J-2.\n", 1},
    /* The words of a split block. */
    {"max_segment = 2 mm", START "/N7 G1 X4. F90 S500 M8 M0 (CUT)\n",
     STARTED "/N7 G1 X1.999 F90 S500 M8 (CUT)\n/X3.999 M0\n", 0},
    {"max_segment = 2 mm", START "n7g1x4.m5f90\r\n", STARTED "N7G1X1.999F90\r\nX3.999M5\r\n", 0},
    /* Every piece under G93 has an F, and the time is kept. */
    {"max_segment = 2 mm", START "G93 G1 X4. F10.\n", STARTED "G93 G1 X1.999 F20.\nX3.999 F20.\n",
     0},
    {"tolerance = 1 mm\ndialect = linuxcnc", START "G93 G2 X2. Y2. R2. F10.\n",
     STARTED "G93 G1 X1.999 Y2.002 F10.\n", 0},
    {"tolerance = 1 mm", START "G93 G2 X2. Y2. R2. F10.\n",
     STARTED "G93 G1 X1.999 Y2.002 F6.3662\n", 0},
    /* What is not motion stays byte for byte, as does what follows the end. */
    {"",
     "%\nO1 (\xE4)\n" START "G4 X2.\ng10 L10 P1 R5.\nM137  (ZMIN=-1)\nG61 G91.1\nM30\n%\nX1 #1 [",
     "%\nO1 (\xE4)\n" STARTED "G4 X2.\ng10 L10 P1 R5.\nM137  (ZMIN=-1)\nG61 G91.1\nM30\n%\nX1 #1 [",
     0},
    {"", "%\n<PART-1>\nG91 G52 X0 Y0 Z0\nG90 G40.1 G54.2 P0\n" START,
     "%\n<PART-1>\nG91 G52 X0 Y0 Z0\nG90 G40.1 G54.2 P0\n" STARTED, 0},
    {"dialect = haas\nwork_offset.g54.1p2 = 9, 9, 9 mm",
     "G111 G255\n" START "G81 Z-9. R-1. E2000.\n",
     "G111 G255\n" STARTED "G81 Z-9.003 R-1.003 E2000.\n", 0},
    /* Rapids are compensated and never split. Rotary words pass through. */
    {"max_segment = 1 mm", START "X9. B12.345678 C-3.\n", STARTED "X8.999 B12.345678 C-3.\n", 0},
    {"max_segment = 2 mm", START "C0.\nG1 X4. C90. F9\n",
     STARTED "C0.\nG1 X1.999 C45. F9\nX3.999 C90.\n", 0},
    /* Each hole gets its own R and Z. */
    {"max_segment = 1 mm", START "G98 G83 X5. Z-9. R-1. Q2. F90\nY7.\nG80\n",
     STARTED "G98 G83 X4.999 Z-9.003 R-1.003 Q2. F90\nY7.002 Z-9.003 R-1.003\nG80\n", 0},
    {"", START "G91 G99 G81 X5. Z-8. R-1. K2 F90\nG80 G90 G0 Y1.\n",
     STARTED "G91 G99 G81 X5. Z-8. R-1. F90\nX5. Z-8. R-1.\nG80 G90 G0 Y1.002\n", 0},
    {"", START "G98 G81 X5. Z-9. R-1. F90\nG91 X5. K2\nG90 Y1.\n",
     STARTED "G98 G81 X4.999 Z-9.003 R-1.003 F90\nG91 X5. Z-8. R-1.\nX5. Z-8. R-1.\nG90 Y1.002 "
             "Z-9.003 R-1.003\n",
     0},
    /* Under G41 lines stay whole and arcs stay arcs. A tiny arc does not become a full circle. */
    {"max_segment = 1 mm", START "G41 D1 G1 X9. F9\nG3 Y8. J4.\nG40 G1 X0.\n",
     STARTED
     "G41 D1 G1 X8.999 F9\nG3 X12.999 Y4.002 I0. J4.\nX8.999 Y8.002 I-4. J0.\nG40 G1 X-0.001\n",
     0},
    {"", START "G41 D1 G1 X9. F9\nG3 X9.00004 Y0. J4.\nX13. Y4. R4.\n",
     STARTED "G41 D1 G1 X8.999 F9\nG1 X8.999 Y0.002\nG3 X12.999 Y4.002 I0. J4.\n", 0},
    /* No coordinate is invented after a new work offset or a skippable block. */
    {"work_offset.g54.1p2 = 9, 9, 9 mm\nmax_segment = 1 mm", START "G54.1 P2 G1 X4. F9\n",
     STARTED "G54.1 P2 G1 X3.999 F9\n", 0},
    {"max_segment = 1 mm", START "/G0 Y1.\nG1 X1. Y3. F9\n",
     STARTED "/G0 Y1.002\nG1 X0.999 Y3.002 Z-0.003 F9\n", 0},
    /* G92 names the corrected point, so later blocks need no further correction. */
    {"", START "G92 X10.\nX11.\n", STARTED "G92 X10.\nX11.\n", 0},
    {"", START "G52 X10.\nX1.\n", STARTED "G52 X10.\nX0.999\n", 0},
    /* After a new length alone, Z serves to look the error up, and is not written. */
    {"tool_length.h2 = 50 mm", START "G43 H2\nG1 X5. F9\nZ1.\n",
     STARTED "G43 H2\nG1 X4.999 F9\nZ0.997\n", 0},
    {"tool_length.h2 = 50 mm", START "G91 G43 H2 Z-9.\nG1 X5. F9\n",
     STARTED "G91 G43 H2 Z-9.\nG1 X5. F9\n", 0},
    {"dialect = grbl\nstart = 499, 0, 0 mm", "G21\nG10 L20 P1 X0 Y0 Z0\nG0 X-998 Y0 Z0\n",
     "G21\nG10 L20 P1 X0 Y0 Z0\nG0 X-998.001 Y0.002 Z-0.003\n", 0},
    /* Kept arcs are cut where an axis reverses, and share out their time. */
    {"arcs = keep", START "G2 X8. R4. F9\n",
     STARTED "G2 X3.999 Y4.002 I4. J0. F9\nX7.999 Y0.002 I0. J-4.\n", 0},
    {"arcs = keep\ndialect = linuxcnc", START "G93 G2 X8. I4. F9\n",
     STARTED "G93 G2 X3.999 Y4.002 I4. J0. F18.\nX7.999 Y0.002 I0. J-4. F18.\n", 0},
    /* grbl runs whatever it is sent. After M30 it is back in G90 and G1. */
    {"dialect = grbl", START "%\n%\nX5\nG91 M30\nsee you\nX6 F9\n",
     STARTED "%\n%\nX4.999\nG91 M30\nsee you\nX5.999 F9\n", 0},
    {"dialect = grbl", START "$X\n$H\nX5\nX5 Y5 Z5\n", STARTED "$X\n$H\nX5\nX4.999 Y5.002 Z4.997\n",
     1},
    {"", "G21\n%\n" START, "G21\n%\n" STARTED, 0},
    {"", START "G81 Z-5. R-1. F9\n/X1. Z-6.\nX2. Z-5.\n",
     STARTED "G81 Z-5.003 R-1.003 F9\n/X0.999 Z-6.003 R-1.003\nX1.999 Y0.002 Z-5.003 R-1.003\n", 0},
    {"integer_coordinates = increments", START "X1500 Y2.\n", STARTED "X1.499 Y2.002\n", 0},
    {"resolution = 5 um\nunits = mm", "G0 X1.004 Y0. Z0.\n", "G0 X1.005 Y0. Z-0.005\n", 0},
};

START_TEST(blocks_are_rewritten_exactly_so)
{
    put_even_table(0);
    const TestRecord *test =
        run_ok("volumetric", program_keys(REWRITTEN[_i].in, REWRITTEN[_i].keys));
    ck_assert_str_eq(written_program(), REWRITTEN[_i].out);
    ASSERT_NEAR(value_of(test, "uncompensated_blocks"), REWRITTEN[_i].copied, 0);
}
END_TEST

START_TEST(a_reversal_starts_with_a_take_up)
{
    put_even_table(2);
    const char *program = START "G1 X5. F90\nN9 X2. Y1.\nG0 X4.\n";
    ck_assert_str_eq(compensated(program, ""),
                     STARTED "G1 X4.999 F90\nN9 X4.997\nX1.997 Y1.002\nG0 X3.999\n");
    ck_assert_str_eq(compensated(program, "take_up = no"),
                     STARTED "G1 X4.999 F90\nN9 X1.997 Y1.002\nG0 X3.999\n");
    ASSERT_HAS(compensated(START "G2 X8. R4. F9\n", "arcs = keep"),
               "\nG1 Y4.\nG2 X7.999 Y0. I0. J-4.\n");
    ASSERT_HAS(compensated(START "G99 G81 Z-9. R-1. F90\n", ""), "G81 Z-9.005 R-1.005");
    ASSERT_HAS(compensated(START "G93 G1 X-1. F10.\n", ""), "G1 X-0.003 F5010.\nX-1.003 F10.02\n");
}
END_TEST

START_TEST(a_block_without_motion_in_the_plane_gains_none)
{
    put_error_table(20 * UM);
    const char *plunge = strstr(compensated(START "G41 D1 G1 X9. F9\nN5 Z-90.\nG40\n", ""), "N5");
    ASSERT_LACKS(plunge, "X");
    ASSERT_LACKS(plunge, "Y");
    ASSERT_HAS(strstr(compensated(START "G1 X9. F9\nN5 Z-90.\n", ""), "N5"), "X");
}
END_TEST

static const char *const REFUSED[][2] = {
    {START "G68.2 X0. Y0. Z0.\n", ":3: G68.2"},
    {START "G43.4 H1\n", ":3: G43.4"},
    {START "G123 X1.\n", ":3: G123 is not known"},
    {"0 BEGIN PGM 1 MM\n", ":1: this is a Heidenhain"},
    {"%_N_PART_MPF\n", ":1: this is a Siemens"},
    {START "G2 X5. CR=5\n", ":3: this is a Siemens"},
    {"G0 X1. Y1. Z1.\n", ":1: the program moves before any G20 or G21"},
    {START "X10\n", ":3: X10 has no decimal point"},
    {START "G2 X10. I4. F9\n", ":3: the arc's radius is 4.0000 mm at its start and 6.0000"},
    {START "G2 X10. F9\n", ":3: the arc has no centre"},
    {START "G2 X10. R4. F9\n", ":3: a radius of 4.0000 mm cannot span"},
    {START "G1 X10. R4. F9\n", ":3: the block has R, I, J or K on a straight move"},
    {START "G1 X1. X2.\n", ":3: the block has two X words"},
    {START "G0 G1 X1.\n", ":3: G0 and G1 cannot share"},
    {START "G1 X1.E2\n", ":3: the block moves and also has an E word"},
    {START "G1 X1. ,R2.\n", "corner rounding"},
    {START "G1 X1. (open\n", ":3: a comment is not closed"},
    {START "X1.;X2.;\n", "may be a comment or another block"},
    {START "G93 G1 X1.\n", ":3: under G93 every cut needs its own F"},
    {START "G55 X1. Y1. Z1.\n",
     ":3: the machine position of G55 is not known; add `work_offset.g55"},
    {START "G1 X600. F9\n",
     ":3: machine X = 600.0000 mm is outside the table, which covers -500 to 500"},
    {START "G10 L2 P1 X499.\nX2.\n", ":4: machine X = 501.0000"},
    {"G21\nG92 X0. Y0. Z0.\nG0 X1.\n", ":3: G92 set coordinates where"},
    {START "G92 X1.\nG52 X1.\n", ":4: G52 and G92"},
    {START "/G91\nX1.\n", ":3: skippable blocks"},
    {START "/X1.\nG2 X3. R5. F9\n", ":4: this arc's start is in doubt"},
    {START "G53 Z0.\nG2 I5. F9\n", ":4: this arc starts at a corrected point"},
    {START "G18 G81 X1. Z-1. R1. F9\n", ":3: a canned cycle can be compensated only under G17"},
    {START "G81 X1. Z-1. F9\n", ":3: the cycle's R or Z is not known"},
    {START "G54.2 P1\n", ":3: G54.2 is not known"},
    {"DEFINE HOME AS G0 G53 Z0\n", ":1: this is a Siemens"},
    {"N10 def bool DONE\n", ":1: this is a Siemens"},
    {START "N10 MSG (\"ROUGHING\")\n", ":3: this is a Siemens"},
    {START "R27 = 4.5\n", ":3: this is a Siemens"},
    {START "T=\"DRILL\" M6\n", ":3: this is a Siemens"},
    {START "G1 X1. OOPS (SET R1=5 BY DEF)\n", ":3: cannot read 'OOPS"},
    {START "MSG(\"TOOL #1\")\n", ":3: this is a Siemens"},
    {START "G81 Z-5. R1. F9\n/X1. Z-6.\nX2.\n", ":5: the cycle's R or Z is not known"},
    {"G21\nG81 X1. Z-2. R1. F9.\n/Y1.\nX2.\n", "p.nc:4: this hole cannot be corrected"},
    {"(nothing)\n", "holds no move"},
};

START_TEST(doubtful_programs_are_refused_by_line)
{
    put_even_table(0);
    ASSERT_HAS(refusal("volumetric", program_keys(REFUSED[_i][0], "")), REFUSED[_i][1]);
    ck_assert_str_eq(shell_ok("find out -type f"), "");
}
END_TEST

START_TEST(a_second_compensation_is_refused_and_the_old_output_marked)
{
    put_even_table(0);
    compensated("%\nO12\n" START, "");
    const char *first = get_file("out/c/t.nc");
    ASSERT_HAS(first, format("%%\nO12\n(AXISCERT VOLUMETRIC COMPENSATION OF SHA256 %.64s)\n",
                             shell_ok("sha256sum p.nc | tr a-f A-F")));
    ASSERT_HAS(refusal("volumetric", program_keys(first, "")),
               "p.nc:3: the program already carries");
    ck_assert_str_eq(shell_ok("ls -A out/c"), "t.nc.stale\n");
}
END_TEST

START_TEST(tool_lengths_and_offsets_reach_the_table)
{
    put_error_table(20 * UM);
    const Move *move =
        moves_of(compensated("G21 G56\nG43 H3 G0 X1. Y2. Z3.\n",
                             "work_offset.g56 = 100, -50, -200 mm\ntool_length.h3 = 75 mm"))
            .items;
    Vec3 command = vec_add(move->to.xyz, vec3(100, -50, -125));
    ASSERT_NEAR(
        vec_distance(vec_add(command, table_deviation(20 * UM, command, 0)), vec3(101, -48, -122)),
        0, 0.1 * UM);
    ASSERT_HAS(
        refusal("volumetric", "table = table.csv\nprogram = p.nc\nwork_offset.g56 = 0, 0, 0 mm"),
        "add `tool_length.h3`");
}
END_TEST

START_TEST(figures_that_leave_out_many_cuts_do_not_pass)
{
    put_even_table(0);
    Text *program = text_create(arena);
    text_add(program, START "G1 F9\n");
    for (int i = 1; i <= 19 - _i; i++) {
        text_add(program, "X%d.\n", i);
    }
    text_add(program, "G53 G0 Z0.\nX5.\nG1 X0.\n");
    const TestRecord *test =
        run_ok("volumetric", program_keys(program->data, "limit.improvement = min 50 %"));
    ASSERT_NEAR(value_of(test, "uncompensated_blocks"), 2, 0);
    ASSERT_NEAR(value_of(test, "uncompensated_cuts"), 1, 0);
    ck_assert_int_eq(test->verdict, _i ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
}
END_TEST

START_TEST(coordinates_set_at_an_unknown_place_ask_for_start)
{
    put_even_table(0);
    const char *program = format("G21\n%s X0 Y0 Z0\nG0 X1 Y1 Z1\n", _i ? "G92" : "G10 L20 P1");
    ASSERT_HAS(refusal("volumetric", program_keys(program, "dialect = grbl")), "`start`");
    ASSERT_HAS(compensated(program, "dialect = grbl\nstart = 0, 0, 0 mm"), "X0.999");
}
END_TEST

START_TEST(zero_bytes_are_padding_only_outside_the_program)
{
    static const char padded[] = "\0\0\0\0%\n" START "M30\n%\0\0\n\0";
    static const char damaged[] = START "X1.\0\0\0\nM30\n";
    put_even_table(0);
    const char *keys = program_keys("", "");
    put_bytes("p.nc", padded, sizeof padded - 1);
    run_ok("volumetric", keys);
    ASSERT_HAS(shell_ok("tr '\\0' 0 < out/c/t.nc"), STARTED "M30\n%00\n0");
    put_bytes("p.nc", damaged, sizeof damaged - 1);
    ASSERT_HAS(refusal("volumetric", keys), "p.nc:3: the line holds a zero byte");
}
END_TEST

START_TEST(moves_beyond_the_end_of_the_tape_are_counted)
{
    put_even_table(0);
    ASSERT_HAS(words_of(run_ok("volumetric", program_keys(START "%\nsee you\nX5.\n", ""))),
               "1 line after the end of the program is copied without compensation");
}
END_TEST

START_TEST(start_is_in_the_work_system_whatever_g52_says)
{
    put_even_table(0);
    ASSERT_HAS(
        refusal("volumetric", program_keys("G21\nG52 X100.\nG91 G0 X501.\n", "start = 0, 0, 0 mm")),
        "machine X = 501.0000");
}
END_TEST

TEST_MAIN(EACH(blocks_are_rewritten_exactly_so, REWRITTEN), ONCE(a_reversal_starts_with_a_take_up),
          ONCE(a_block_without_motion_in_the_plane_gains_none),
          EACH(doubtful_programs_are_refused_by_line, REFUSED),
          ONCE(a_second_compensation_is_refused_and_the_old_output_marked),
          ONCE(tool_lengths_and_offsets_reach_the_table),
          TIMES(figures_that_leave_out_many_cuts_do_not_pass, 2),
          TIMES(coordinates_set_at_an_unknown_place_ask_for_start, 2),
          ONCE(zero_bytes_are_padding_only_outside_the_program),
          ONCE(moves_beyond_the_end_of_the_tape_are_counted),
          ONCE(start_is_in_the_work_system_whatever_g52_says))
