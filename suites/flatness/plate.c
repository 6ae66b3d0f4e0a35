#include "suites/flatness/plate.h"

#include "engine/base/names.h"
#include "engine/base/text.h"

#include <ctype.h>

/* A line with so many times the steps of a parallel one was entered twice, or in part. */
#define GROSSLY_LONGER 1.75

const ColumnSpec PLATE_COLUMNS[] = {
    {"line", COLUMN_TEXT, .sparse = true, .carries_down = true, .per_file = true,
     .help = "its ends in the order of measuring, as in NW-SE"},
    {"slope", COLUMN_NUMBER, "arcsec", .sparse = true, .role = ROLE_READING,
     .aliases = "inclination|tilt|level|reading",
     .help = "the rise over one step, going that way, from any zero"},
    {0},
};

/* Whatever stands between the two ends, as in "NW - SE" or "NW to SE", is passed over. */
static bool find_line(Arena *arena, const char *name, size_t *line, bool *is_reversed)
{
    Strings ends = text_split(arena, COMPASS_NAMES, '|');
    Text *letters = text_create(arena);
    for (const char *at = name; *at; at++) {
        at += name_after(at, "to") && at[2] ? 2 : 0;
        text_add_bytes(letters, at, isalnum((unsigned char)*at) ? 1 : 0);
    }
    for (size_t i = 0; i < (size_t)2 * MOODY_LINES; i++) {
        *line = i / 2, *is_reversed = i % 2;
        const char *from = ends.items[MOODY_LAYOUT[*line].from];
        const char *to = ends.items[MOODY_LAYOUT[*line].to];
        if (name_equal(letters->data, arena_printf(arena, "%s%s", *is_reversed ? to : from,
                                                   *is_reversed ? from : to))) {
            return true;
        }
    }
    return false;
}

/* Reads the rows from `*row` on that belong to one line.  */
static bool gather_line(Arena *arena, const Table *table, size_t *row, Plate *plate, Error *error)
{
    const char **names = table->columns[PLATE_LINE].texts;
    const double *slopes = table->columns[PLATE_SLOPE].numbers;
    size_t first = *row;
    size_t line;
    bool is_reversed;
    if (!find_line(arena, names[first], &line, &is_reversed)) {
        return FAIL(error, table_place(table, first),
                    "'%.60s' is none of the eight lines; write NW-SE, NE-SW, NE-NW, NE-SE, SE-SW, "
                    "NW-SW, E-W or N-S, or their reverse",
                    names[first]);
    }
    if (plate->rises[line].count) {
        return FAIL(
            error, table_place(table, first),
            "line %.60s comes a second time; keep one run of each line, with its rows together",
            names[first]);
    }
    for (; *row < table->rows && name_equal(names[*row], names[first]); ++*row) {
        if (isnan(slopes[*row])) {
            return FAIL(error, table_place(table, *row),
                        "this step of %.60s has no slope, so the heights past it are unknown; "
                        "measure it, or remove the row if it is the line's start",
                        names[first]);
        }
    }
    for (size_t i = first; i < *row; i++) {
        LIST_PUSH(arena, &plate->rises[line],
                  plate->step * (is_reversed ? -slopes[*row - 1 - (i - first)] : slopes[i]));
    }
    return *row - first > 1 ||
           FAIL(error, table_place(table, first),
                "line %.60s has one step, which cannot show a shape; use a shorter step",
                names[first]);
}

static bool check_lines(Arena *arena, const Table *table, const Plate *plate, Error *error)
{
    Strings missing = {0};
    for (size_t i = 0; i < MOODY_LINES; i++) {
        if (!plate->rises[i].count) {
            LIST_PUSH(arena, &missing, MOODY_LAYOUT[i].name);
        }
    }
    if (missing.count) {
        return FAIL(error, (Place){table->path, 0},
                    "there are no readings of %s; the method needs both diagonals, the four edges "
                    "and both centre lines, so measure %s too",
                    text_join(arena, missing, ", "), missing.count == 1 ? "it" : "them");
    }
    for (size_t i = 0; i < (size_t)MOODY_LINES * MOODY_LINES; i++) {
        size_t a = i / MOODY_LINES;
        size_t b = i % MOODY_LINES;
        bool are_alike = a < DIAGONALS ? b < DIAGONALS : b >= DIAGONALS && a % 2 == b % 2;
        if (are_alike &&
            (double)plate->rises[a].count > GROSSLY_LONGER * (double)plate->rises[b].count) {
            return FAIL(error, (Place){table->path, 0},
                        "line %s has %zu steps and %s has %zu, though they are equally long; keep "
                        "one whole run of each",
                        MOODY_LAYOUT[a].name, plate->rises[a].count, MOODY_LAYOUT[b].name,
                        plate->rises[b].count);
        }
    }
    return true;
}

bool plate_gather(Arena *arena, const Table *table, double step, Plate *plate, Error *error)
{
    *plate = (Plate){.step = step};
    for (size_t row = 0; row < table->rows;) {
        if (!gather_line(arena, table, &row, plate, error)) {
            return false;
        }
    }
    return check_lines(arena, table, plate, error);
}
