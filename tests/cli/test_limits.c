/* Input past each stated limit is refused, and within a gigabyte of memory. */
#include "tests/support/containers.h"

#define TEST(suite, key) "printf '[test t]\\nsuite = " suite "\\n" key " = d\\n' >> c.ini; "
#define THERMAL TEST("thermal", "data")
#define POSITIONING TEST("positioning", "data")
#define DIMENSIONS TEST("dimensions", "data")
#define CUBIC TEST("cubic", "surface")

static const char *const OVERSIZE[][2] = {
    {THERMAL "yes '; filler' | head -c 1100000 >> c.ini", "limit of 1 MiB"},
    {"for i in $(seq 1001); do printf '[test t%d]\\nsuite = thermal\\ndata = d\\n' $i; done >> "
     "c.ini",
     "limit of 1,000 tests"},
    {THERMAL "for i in $(seq 0 9); do printf '[campaign]\\ninclude = %d.ini\\n' $((i + 1)) > "
             "$i.ini; done; cat 0.ini >> c.ini",
     "limit of 8 deep"},
    {THERMAL "head -c 3000000 /dev/zero | tr '\\0' x > d",
     "d:1: the line is over the limit of 1 MiB"},
    {THERMAL "echo time_s,length_um,$(seq -s, 999) > d", "limit of 1,000 columns"},
    {THERMAL "{ echo time_s,length_um; yes 1,1 | head -n 50000001; } > d",
     "limit of 50 million rows"},
    {THERMAL
     "printf "
     "'aISO-1.0\\nNumPoints=9000\\nNumProfiles=9000\\nXscale=1\\nYscale=1\\nZscale=1\\n*\\n' > d",
     "limit of 50 million rows"},
    {POSITIONING "{ echo target_mm,$(seq -s, -f %g+ 999); yes 1$(printf ,1%.0s $(seq 999)) | head "
                 "-n 50100; } > d",
     "limit of 50 million rows"},
    {DIMENSIONS "{ echo K0100 1; yes $(printf '1\\017%.0s' $(seq 999)) | head -n 50100; } > d",
     "limit of 50 million rows"},
    {DIMENSIONS "echo '<QIFDocument>' > d && truncate -s 2049M d", "limit of 2 GiB"},
    {CUBIC "{ printf '# Width: 1 m\\n# Height: 1 m\\n'; yes $(printf '1 %.0s' $(seq 1000)) | head "
           "-n 50001; } > d",
     "limit of 50 million rows"},
    {CUBIC "yes X1.Z2 | head -n 50000002 > d", "limit of 50 million rows"},
    {THERMAL "printf '\\320\\317\\021\\340' > d && truncate -s 257M d", "limit of 256 MiB"},
    {"touch $(seq -f d%g 1001); printf '[test t]\\nsuite = thermal\\ndata = d{series}\\n' >> c.ini",
     "limit of 1,000; join"},
    {POSITIONING
     "printf 'export = fanuc\\naxis = x\\nloaded_table = t\\n' >> c.ini; truncate -s 5M t; "
     "printf 'target_mm,direction,deviation_um\\n0,+,1\\n9,+,2\\n' > d",
     "limit of 4 MiB"},
    {TEST("rotary", "centres") "printf 'kinematics = table-c\\npivot = 0, 0, 0 mm\\n' >> c.ini; { "
                               "echo c_deg,x_mm,y_mm,z_mm; seq -f %g,1,1,1 5001; } > d",
     "limit of 5,000 postures"},
    {THERMAL "mv big.zip d", "limit of 2 GiB"},
    {"axiscert init volumetric . && mv volumetric.ini c.ini && yes M8 | head -n 100000001 > "
     "contour.nc",
     "limit of 100 million blocks"},
    {"axiscert init volumetric . && sed 's/^;max_segment =/max_segment = 1 um/' volumetric.ini > "
     "c.ini && printf 'G21\\nG0 X99. Y99. Z-9.\\nG2 I90. P999 F9\\n' > contour.nc "
     "&& echo 'dialect = linuxcnc' >> c.ini",
     "limit of 100 million blocks"},
    {"axiscert init volumetric . && mv volumetric.ini c.ini && printf 'G21\\nN1 "
     "X1.\\n(%0999d)\\nGOTO1\\n' 0 > contour.nc",
     "limit of 20 million lines"},
};

/* The directory of a zip declares each member's size, which is all that needs to be large. */
static void put_big_zip(void)
{
    put_zip("big.zip",
            (Source[]){source_from_text(
                           "main.xml", "<a>aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa</a>"),
                       {0}});
    Source zip = get_bytes("big.zip");
    char *entry = memmem(zip.memory, zip.size, "PK\1\2", 4);
    entry[27] = '\xC0';
    put_bytes("big.zip", zip.memory, zip.size);
}

START_TEST(the_limit_is_named)
{
    put_campaign("");
    put_big_zip();
    shell_ok("%s", OVERSIZE[_i][0]);
    Shell run = shell("%s axiscert run c.ini --format json", SANITIZED ? "" : "ulimit -v 1000000;");
    shell_ok("rm -f d contour.nc");
    ck_assert_int_eq(run.status, 2);
    ASSERT_HAS(run.err, OVERSIZE[_i][1]);
}
END_TEST

TEST_MAIN(EACH(the_limit_is_named, OVERSIZE))
