#include "engine/input/table/decimals.h"

#include "engine/base/number.h"

#include <string.h>

enum { LONGEST_NUMBER = 63 };

static const char DIGITS[] = "0123456789";

void sighting_keep_first(Sighting *sighting, const char *cell, size_t line)
{
    if (!sighting->line) {
        sighting->line = line;
        *(char *)mempcpy(sighting->text, cell, strnlen(cell, sizeof sighting->text - 1)) = '\0';
    }
}

/* Whether every `mark` in the cell stands where a separator of thousands would. */
static bool is_grouped(const char *cell, char mark)
{
    cell += strcspn(cell, DIGITS);
    size_t lead = strspn(cell, DIGITS);
    if (lead < 1 || lead > 3 || *cell == '0' || cell[lead] != mark) {
        return false;
    }
    cell += lead;
    while (*cell == mark && strspn(cell + 1, DIGITS) == 3) {
        cell += 4;
    }
    return !strchr(cell, mark) && !strpbrk(cell, "eE");
}

static bool read_with(const char *cell, char decimal, double *value)
{
    char grouping = decimal == ',' ? '.' : ',';
    if (strlen(cell) > LONGEST_NUMBER || (strchr(cell, grouping) && !is_grouped(cell, grouping))) {
        return false;
    }
    char plain[LONGEST_NUMBER + 1] = "";
    for (char *out = plain; *cell; cell++) {
        if (*cell != grouping) {
            *out++ = (char)(*cell == decimal ? '.' : *cell);
        }
    }
    return number_parse(plain, value);
}

static void weigh_point(Decimals *decimals, const char *cell, size_t column)
{
    uint64_t bit = UINT64_C(1) << column % 64;
    if (strchr(cell, '.')) {
        decimals->point_is_certain = !is_grouped(cell, '.');
        decimals->grouped_columns |= bit;
    } else if (strspn(cell + strcspn(cell, DIGITS), DIGITS) <= 3) {
        decimals->whole_columns |= bit;
    }
}

bool decimals_read(Decimals *decimals, const char *cell, size_t column, size_t line, double *value)
{
    if (decimals->declared != DECIMAL_DETECT) {
        return read_with(cell, decimals->declared == DECIMAL_COMMA ? ',' : '.', value);
    }
    if (number_parse(cell, value)) {
        if (!decimals->point.line && strchr(cell, '.')) {
            sighting_keep_first(&decimals->point, cell, line);
        }
        if (decimals->comma_is_usual && !decimals->point_is_certain && !decimals->comma.line) {
            weigh_point(decimals, cell, column);
        }
        return true;
    }
    /* With both marks in one number, the later one is the decimal mark. */
    const char *comma = strrchr(cell, ',');
    const char *point = strrchr(cell, '.');
    bool ends_in_point = comma && point && point > comma;
    if (!comma || !read_with(cell, ends_in_point ? '.' : ',', value)) {
        return false;
    }
    sighting_keep_first(ends_in_point ? &decimals->point : &decimals->comma, cell, line);
    decimals->point_is_certain |= ends_in_point;
    decimals->comma_is_certain |= !ends_in_point && !is_grouped(cell, ',');
    return true;
}

bool decimals_points_may_group(const Decimals *decimals)
{
    return decimals->grouped_columns && !decimals->point_is_certain;
}

static bool refuse_point(const Decimals *decimals, const char *path, Error *error)
{
    return FAIL(error, (Place){path, decimals->point.line},
                "'%s' is ambiguous, as its point may mark decimals or thousands; add `decimal = "
                "point` or `decimal = comma` to the test",
                decimals->point.text);
}

bool decimals_check(const Decimals *decimals, const char *path, Error *error)
{
    const Sighting *comma = &decimals->comma;
    const Sighting *point = &decimals->point;
    if (comma->line && point->line) {
        return FAIL(error, (Place){path, comma->line},
                    "'%s' is ambiguous, as it has a comma and '%s' in line %zu has a point; write "
                    "all numbers alike, or say which "
                    "is the decimal mark with `decimal = point` or `decimal = comma`",
                    comma->text, point->text, point->line);
    }
    if (comma->line && !decimals->comma_is_certain && !decimals->comma_is_usual) {
        return FAIL(error, (Place){path, comma->line},
                    "'%s' is ambiguous, as its comma may mark decimals or thousands; add `decimal "
                    "= comma` or `decimal = point` to the test",
                    comma->text);
    }
    if (decimals_points_may_group(decimals) &&
        (decimals->grouped_columns & decimals->whole_columns)) {
        return refuse_point(decimals, path, error);
    }
    return true;
}

bool decimals_check_strictly(const Decimals *decimals, const char *path, Error *error)
{
    return decimals_check(decimals, path, error) &&
           (!decimals_points_may_group(decimals) || refuse_point(decimals, path, error));
}
