#include "engine/input/table/cells.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/input/table/decimals.h"

#include <string.h>

static const char MISSING[] = "nan|-nan|na|n/a|#n/a|#nv|null|-|--|---|–|—|bad|no data|nodata";
static const char FORWARD[] = "f|forward|fwd|+1|1|forwards|up|pos|positive|plus|cw|↑";
static const char REVERSE[] =
    "r|reverse|rev|bwd|-1|backward|backwards|down|neg|negative|minus|ccw|↓|−|–|−1";

bool cell_is_missing(const char *cell)
{
    return !cell[strspn(cell, "*")] || name_choice(cell, MISSING) >= 0;
}

int cell_direction(const char *cell)
{
    cell += *cell == '\''; /* how a spreadsheet keeps a lone sign as text */
    if ((*cell == '+' || *cell == '-') && !cell[1]) {
        return *cell == '+' ? 1 : -1;
    }
    return name_choice(cell, FORWARD) >= 0 ? 1 : name_choice(cell, REVERSE) >= 0 ? -1 : 0;
}

const char *cell_without_diameter(const char *cell)
{
    static const char *const signs[] = {"Ø", "⌀", "∅"};
    for (size_t i = 0; (unsigned char)*cell >= 0x80 && i < COUNT_OF(signs); i++) {
        const char *rest = name_after(cell, signs[i]);
        if (rest) {
            return rest + strspn(rest, " ");
        }
    }
    return cell;
}

bool cell_is_value(const char *cell)
{
    return number_scan(cell_without_diameter(cell), &(double){0}) ||
           moment_parse(cell, &(Moment){0});
}

bool cell_is_whole_value(const char *cell)
{
    return decimals_read(&(Decimals){0}, cell_without_diameter(cell), 0, 1, &(double){0}) ||
           moment_parse(cell, &(Moment){0}) || degrees_parse(cell, &(double){0});
}

static bool read_either_mark(const char *cell, double *value)
{
    char text[40];
    size_t size = strlen(cell) + 1;
    return size <= sizeof text && number_parse_either_mark(memcpy(text, cell, size), value);
}

bool cells_equal(const char *a, const char *b)
{
    double first;
    double second;
    return name_equal(a, b) ||
           (read_either_mark(a, &first) && read_either_mark(b, &second) && first == second);
}
