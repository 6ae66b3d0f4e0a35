#include "engine/input/formats/cell_row.h"

#include "engine/input/table/builder.h"

#include <math.h>
#include <string.h>

CellRow *cell_row_create(Arena *arena, const char *path)
{
    CellRow *row = NEW(arena, CellRow);
    row->place.file = path;
    row->bytes = text_create(arena);
    cell_row_begin(row, 0);
    return row;
}

void cell_row_begin(CellRow *row, size_t line)
{
    row->place.line = line;
    row->bytes->length = row->count = 0;
    text_add_bytes(row->bytes, "", 1);
    row->start = 1;
}

bool cell_row_add(CellRow *row, const char *text, Error *error)
{
    text_add_bytes(row->bytes, text, strlen(text));
    return row->bytes->length <= MAX_LINE_BYTES ||
           FAIL(error, row->place, "the row is over the limit of 1 MiB; shorten its texts");
}

void cell_row_add_time(CellRow *row, double days, Shown shown, double epoch)
{
    double milliseconds = round(days * DAY * 1000);
    double seconds = floor(milliseconds / 1000);
    milliseconds -= 1000 * seconds;
    if (shown != SHOWN_AS_DURATION && days >= (shown == SHOWN_AS_DATE ? 1 : 366)) {
        Arena *arena = arena_create();
        text_add(row->bytes, "%sT", date_text(arena, seconds - DAY * epoch));
        arena_destroy(arena);
        seconds = fmod(seconds, DAY);
    }
    text_add(row->bytes, "%02.0f:%02.0f:%02.0f.%03.0f", floor(seconds / HOUR),
             fmod(floor(seconds / MINUTE), 60), fmod(seconds, 60), milliseconds);
}

void cell_row_add_percent(CellRow *row, double fraction)
{
    text_add(row->bytes, "%.14g %%", 100 * fraction);
}

void cell_row_clear(CellRow *row)
{
    row->bytes->data[row->bytes->length = row->start] = '\0';
}

bool cell_row_close(CellRow *row, size_t column, size_t repeats, Error *error)
{
    if (row->bytes->length == row->start || !column) {
        return true;
    }
    if (column > MAX_TABLE_COLUMNS || repeats > MAX_TABLE_COLUMNS + 1 - column) {
        return builder_too_wide(row->place, error);
    }
    text_add_bytes(row->bytes, "", 1);
    while (row->count < column - 1 + repeats) {
        row->offsets[row->count++] = 0;
    }
    for (size_t i = 0; i < repeats; i++) {
        row->offsets[column - 1 + i] = row->start;
    }
    row->start = row->bytes->length;
    return cell_row_add(row, "", error);
}

Row cell_row_cells(CellRow *row)
{
    for (size_t i = 0; i < row->count; i++) {
        row->cells[i] = text_trim(row->bytes->data + row->offsets[i]);
    }
    return (Row){row->cells, row->count, row->place};
}
