#include "suites/positioning/columns.h"

const ColumnSpec POSITIONING_COLUMNS[] = {
    {"target", COLUMN_NUMBER, "mm", "deg", .role = ROLE_PLACE,
     .aliases = "target position|target positions|target position pi|targets|position|nominal|"
                "nominal position|commanded|commanded position",
     .help = "the commanded position"},
    {"direction", COLUMN_DIRECTION, .optional = true, .aliases = "dir|approach|approach direction",
     .help = "in which it was approached; without it, the rows must go out and back"},
    {"run", COLUMN_TEXT, .optional = true, .role = ROLE_RUN, .aliases = "run no|run #|cycle",
     .help = "the run's number; without it, each visit is a run"},
    {"deviation", COLUMN_NUMBER, "um", "arcsec", .sparse = true, .role = ROLE_READING,
     .aliases = "error|dev", .help = "actual minus target"},
    {"actual", COLUMN_NUMBER, "mm", "deg", .optional = true, .sparse = true, .role = ROLE_READING,
     .stands_for = "deviation", .aliases = "actual position",
     .help = "the position as measured, in place of `deviation`"},
    {"axis", COLUMN_TEXT, .optional = true, .sparse = true, .lenient = true, .carries_down = true,
     .help = "the axis that moved; the key `axis` chooses among several"},
    {0},
};
