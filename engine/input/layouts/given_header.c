#include "engine/input/layouts/given_header.h"

#include "engine/base/text.h"
#include "engine/input/table/cells.h"

#include <string.h>

Row given_header(Arena *arena, const TableOptions *options, size_t width, Place place)
{
    Strings names = text_split(arena, options->header, ',');
    Row header = {NEW_ARRAY(arena, char *, names.count + width), names.count + width, place};
    for (size_t i = 0; i < header.count; i++) {
        bool is_named = i < names.count && strcmp(names.items[i], "-") != 0;
        header.cells[i] = arena_string(arena, is_named ? names.items[i] : "");
    }
    size_t named = row_filled(&header);
    header.count = named > width ? named : width;
    return header;
}

bool given_header_fits(Arena *arena, const Intake *intake, const Row *row)
{
    Row header = given_header(arena, intake->options, 0, row->place);
    const Match *matches = intake_match(arena, intake, &header);
    size_t values = 0;
    for (size_t i = 0; intake->specs[i].name; i++) {
        if (!matches[i].found || !column_is_numeric(&intake->specs[i])) {
            continue;
        }
        const char *cell = row_cell(row, matches[i].cell);
        if (!cell_is_whole_value(cell) && !cell_is_missing(cell)) {
            return false;
        }
        values += !cell_is_missing(cell);
    }
    return values && (row->count >= header.count || values > 1);
}
