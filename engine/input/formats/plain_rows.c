#include "engine/input/formats/plain_rows.h"

#include "engine/base/capacity.h"
#include "engine/base/number.h"
#include "engine/base/task.h"

#include <math.h>
#include <string.h>

/* Below this, a number is not too large for a reading in any unit. */
#define LARGEST_PLAIN 1e6

/* A round reads as far ahead as the streak is long, so that another kind of row wastes little. */
enum { LONG_STREAK = 1 << 13, BYTES_PER_ROW = 32, MOST_BYTES = 4 << 20, SLICES = 8 };

/* Returns the end of the last number, or NULL. */
static const char *scan_numbers(const PlainRows *rows, const char *text, double *numbers)
{
    for (size_t i = 0; i < rows->width; i++) {
        if (i && *text++ != rows->separator) {
            return NULL;
        }
        while (*text == ' ') {
            text++;
        }
        text = number_scan(text, &numbers[i]);
        if (!text || fabs(numbers[i]) > LARGEST_PLAIN) {
            return NULL;
        }
    }
    return text;
}

/* Whole lines, of which the first `taken` have proved plain. */
typedef struct {
    const char *text; /* after those */
    size_t first, count, taken;
} Slice;

typedef struct {
    const PlainRows *rows;
    size_t first_line;
    Slice slices[SLICES];
} Round;

static size_t count_lines(const char *text, const char *end)
{
    enum { STRIDE = 128 }; /* a fixed count lets the compiler take many bytes at once */
    size_t count = 0;
    for (; end - text >= STRIDE; text += STRIDE) {
        unsigned char ends = 0;
        for (int i = 0; i < STRIDE; i++) {
            ends = (unsigned char)(ends + (text[i] == '\n'));
        }
        count += ends;
    }
    for (; text < end; text++) {
        count += *text == '\n';
    }
    return count;
}

/* Returns the number of lines in all. */
static size_t cut_slices(const char *text, size_t size, Slice slices[SLICES])
{
    const char *start = text;
    size_t lines = 0;
    for (size_t k = 0; k < SLICES; k++) {
        const char *last = memrchr(text, '\n', size * (k + 1) / SLICES);
        const char *end = last ? last + 1 : text;
        slices[k] = (Slice){start, lines, count_lines(start, end), 0};
        lines += slices[k].count;
        start = end;
    }
    return lines;
}

static void read_slice(void *context, size_t k)
{
    Round *round = context;
    Slice slice = round->slices[k];
    double numbers[MAX_TABLE_COLUMNS];
    for (; slice.taken < slice.count; slice.taken++) {
        size_t index = slice.first + slice.taken;
        const char *end = scan_numbers(round->rows, slice.text, numbers);
        if (!end || end - slice.text > MAX_LINE_BYTES || end[*end == '\r'] != '\n' ||
            !builder_put_numbers(round->rows->builder, index, numbers, round->first_line + index)) {
            break;
        }
        slice.text = end + (*end == '\r') + 1;
    }
    round->slices[k] = slice;
}

/* False if it met another kind of line, or took none. */
static bool read_round(PlainRows *rows)
{
    size_t size =
        rows->streak < MOST_BYTES / BYTES_PER_ROW ? rows->streak * BYTES_PER_ROW : MOST_BYTES;
    const char *text = lines_ahead(rows->lines, &size);
    Round round = {.rows = rows, .first_line = lines_mark(rows->lines).lines_before + 1};
    size_t count = cut_slices(text, size, round.slices);
    if (!count || !builder_open_rows(rows->builder, count)) {
        return false;
    }
    task_share(SLICES, read_slice, &round);
    const Slice *last = round.slices;
    while (last->taken == last->count && last < round.slices + SLICES - 1) {
        last++;
    }
    size_t taken = last->first + last->taken;
    builder_close_rows(rows->builder, taken);
    lines_pass(rows->lines, last->text, taken);
    rows->streak += taken;
    return taken == count;
}

PlainOutcome plain_rows_take(PlainRows *rows, const Line *line, Error *error)
{
    double numbers[MAX_TABLE_COLUMNS];
    const char *end = scan_numbers(rows, line->text, numbers);
    if (!end || *end) {
        rows->streak = 0;
        return PLAIN_IS_NOT;
    }
    if (!builder_add_numbers(rows->builder, numbers, line->place, error)) {
        return PLAIN_FAILED;
    }
    if (++rows->streak == LONG_STREAK) {
        while (read_round(rows)) {
        }
    }
    return PLAIN_TAKEN;
}
