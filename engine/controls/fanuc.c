#include "engine/controls/fanuc.h"

#include "engine/base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DESCRIPTION "(AXISCERT AXIS="

enum {
    LARGEST_VALUE = 7,
    LARGEST_READ = 128, /* as newer controls allow */
    DECIMALS = 9,
    LARGEST_MULTIPLIER = 100,
    NUMBER_OF_POINT_0 = 10000,
    FAR_TOO_MANY = 1000000, /* intervals; keeps the count of an absurd travel within a long */
};

/* Parameter 3624 counts thousandths of a mm or a degree. */
static double whole_interval(const FanucLayout *layout, double least)
{
    double unit = control_unit(layout->axis);
    return unit * ceil(least / unit * 1e3 - 1e-6) / 1e3;
}

static long intervals_to_cover(double distance, double interval)
{
    return (long)fmin(ceil(fmax(distance, 0) / interval - 1e-6), FAR_TOO_MANY);
}

static void number_points(FanucLayout *layout, const Correction *wanted)
{
    long below = intervals_to_cover(layout->reference - correction_low(wanted), layout->interval);
    long above = intervals_to_cover(correction_high(wanted) - layout->reference, layout->interval);
    layout->reference_point = layout->first_point + below - 1;
    layout->last_point = layout->reference_point + above;
}

static void lay_out_turn(FanucLayout *layout, const Correction *wanted, long points)
{
    long intervals = correction_turn_intervals(wanted, layout->reference, points - 1);
    layout->interval = FULL_TURN / (double)intervals;
    layout->reference_point = layout->first_point;
    layout->last_point = layout->first_point + intervals;
}

void fanuc_lay_out(FanucLayout *layout, const Correction *wanted)
{
    layout->closed = wanted->closed;
    if (layout->closed) {
        lay_out_turn(layout, wanted, FANUC_LAST_POINT);
        return;
    }
    /* A reference position between two targets costs further points. */
    layout->interval = whole_interval(layout, correction_even_step(wanted, FANUC_LAST_POINT - 2));
    number_points(layout, wanted);
}

long fanuc_point_count(const FanucLayout *layout)
{
    return layout->last_point - layout->first_point + 1;
}

void fanuc_shrink(FanucLayout *layout, const Correction *wanted, long points)
{
    if (layout->closed) {
        lay_out_turn(layout, wanted, points);
        return;
    }
    double travel = fmax(correction_high(wanted), layout->reference) -
                    fmin(correction_low(wanted), layout->reference);
    for (long intervals = points; fanuc_point_count(layout) > points; intervals--) {
        layout->interval = whole_interval(layout, travel / (double)intervals);
        number_points(layout, wanted);
    }
}

double fanuc_step(const FanucLayout *layout)
{
    return layout->detection * (double)layout->multiplier;
}

static double end_of(const FanucLayout *layout, long point)
{
    return layout->reference + (double)(point - layout->reference_point) * layout->interval;
}

/* The cumulative correction in steps. Differences of it let no rounding build up. */
static double level_after(const FanucLayout *layout, const Correction *wanted, long point)
{
    /* Counting in points, and not in angles, makes a turn add up to zero whatever the rounding. */
    long turn = layout->last_point - layout->reference_point;
    if (layout->closed) {
        point = layout->reference_point + (point - layout->reference_point + turn) % turn;
    }
    return round((correction_at(wanted, UP, layout->reference) -
                  correction_at(wanted, UP, end_of(layout, point))) /
                 fanuc_step(layout));
}

static bool fill_values(FanucTable *table, const Correction *wanted, long multiplier)
{
    table->layout.multiplier = multiplier;
    const FanucLayout *layout = &table->layout;
    for (long point = layout->first_point; point <= layout->last_point; point++) {
        double value = level_after(layout, wanted, point) - level_after(layout, wanted, point - 1);
        if (!(fabs(value) <= LARGEST_VALUE)) {
            return false;
        }
        table->values[point - layout->first_point] = (long)value;
    }
    return true;
}

/* Another multiplier rounds all of an old table anew, which only a far finer step makes up for. */
static bool is_worth_keeping(long old, long least)
{
    return least < old && old < 2 * least;
}

bool fanuc_fill(Arena *arena, FanucTable *table, const Correction *wanted, long old_multiplier)
{
    FanucLayout *layout = &table->layout;
    table->values = NEW_ARRAY(arena, long, (size_t)fanuc_point_count(layout));
    long least = 1;
    while (least <= LARGEST_MULTIPLIER && !fill_values(table, wanted, least)) {
        least++;
    }
    return least <= LARGEST_MULTIPLIER && ((is_worth_keeping(old_multiplier, least) &&
                                            fill_values(table, wanted, old_multiplier)) ||
                                           fill_values(table, wanted, least));
}

static long value_at(const FanucTable *table, long point)
{
    const FanucLayout *layout = &table->layout;
    bool held = point >= layout->first_point && point <= layout->last_point;
    return held ? table->values[point - layout->first_point] : 0;
}

Correction fanuc_correction(Arena *arena, const FanucTable *table)
{
    const FanucLayout *layout = &table->layout;
    long start = layout->closed ? layout->reference_point : layout->first_point - 1;
    long level = 0;
    for (long point = layout->reference_point; point > start; point--) {
        level -= value_at(table, point);
    }
    Correction curve = {.closed = layout->closed};
    for (long point = start; point <= layout->last_point; point++) {
        double removes = -fanuc_step(layout) * (double)level;
        correction_add(arena, &curve, end_of(layout, point), removes, removes);
        level += value_at(table, point + 1);
    }
    return curve;
}

static void write_field(const FanucLayout *layout, const char *name, double value, FILE *file)
{
    char digits[sizeof(Digits)];
    int64_t count = llround(value / control_unit(layout->axis) * pow(10, DECIMALS));
    *number_put_scaled(digits, count, DECIMALS, 0) = '\0';
    fprintf(file, " %s=%s", name, digits);
}

static void write_description(const FanucLayout *layout, FILE *file)
{
    fprintf(file, DESCRIPTION "%c 3620=%ld 3621=%ld 3622=%ld 3623=%ld", layout->axis.letter,
            layout->reference_point, layout->first_point, layout->last_point, layout->multiplier);
    write_field(layout, "3624", layout->interval, file);
    write_field(layout, "DETECTION", layout->detection, file);
    write_field(layout, "REFERENCE", layout->reference, file);
    fputc(')', file);
}

/* The control skips all between the first % and the end of that line, so comments go there. */
static void write_leader(const FanucLayout *layout, const char *origin, FILE *file)
{
    fputc('%', file);
    if (origin) {
        fprintf(file, "(%s)", origin_mark(origin));
    }
    write_description(layout, file);
    fputc('\n', file);
}

void fanuc_write(const FanucTable *table, const char *origin, FILE *file)
{
    write_leader(&table->layout, origin, file);
    for (long point = table->layout.first_point; point <= table->layout.last_point; point++) {
        fprintf(file, "N%ldQ0P%ld\n", NUMBER_OF_POINT_0 + point, value_at(table, point));
    }
    fputs("%\n", file);
}

static bool is_numbered(const char *line)
{
    return line[0] == 'N' && isdigit((unsigned char)line[1 + strspn(line + 1, " ")]);
}

bool fanuc_recognise(const TableText *text)
{
    for (size_t i = 0; i < text->lines.count; i++) {
        if (is_numbered(text->lines.items[i])) {
            return true;
        }
    }
    return false;
}

/* NaN unless the description has the field, within these bounds. */
static double field_of(const char *description, const char *name, double least, double most)
{
    const char *at = strstr(description, name);
    double value = NAN;
    const char *end = at ? table_text_number(at + strlen(name), &value) : NULL;
    return end && (*end == ' ' || *end == ')') && value >= least && value <= most ? value : NAN;
}

static bool whole_field(const char *description, const char *name, long least, long most,
                        long *value)
{
    double number = field_of(description, name, (double)least, (double)most);
    *value = isnan(number) ? 0 : (long)number;
    return (double)*value == number;
}

static bool parse_description(const char *text, FanucLayout *layout)
{
    char letter = text[strlen(DESCRIPTION)];
    layout->axis = (ControlAxis){letter, letter <= 'C'};
    double unit = control_unit(layout->axis);
    layout->interval = unit * field_of(text, " 3624=", FANUC_FINEST_INTERVAL, INFINITY);
    layout->detection = unit * field_of(text, " DETECTION=", NM, 1);
    layout->reference = unit * field_of(text, " REFERENCE=", -INFINITY, INFINITY);
    return letter && strchr("XYZABC", letter) &&
           !isnan(layout->interval + layout->detection + layout->reference) &&
           whole_field(text, " 3620=", 0, FANUC_LAST_READ, &layout->reference_point) &&
           whole_field(text, " 3621=", 0, FANUC_LAST_READ, &layout->first_point) &&
           whole_field(text, " 3622=", 0, FANUC_LAST_READ, &layout->last_point) &&
           whole_field(text, " 3623=", 1, LARGEST_MULTIPLIER, &layout->multiplier);
}

static bool read_description(const char *line, Place place, FanucFile *file, Error *error)
{
    const char *description = strstr(line, DESCRIPTION);
    if (!description) {
        return true;
    }
    if (file->described.line) {
        return FAIL(error, place,
                    "a second table starts here; name a file with this axis's table alone");
    }
    file->described = place;
    return parse_description(description, &file->layout) ||
           FAIL(error, place,
                "the comment that gives the table's parameters is damaged; name the file as it was "
                "written, or remove the comment");
}

/* The line without comments, blanks and the ; that stands for the end of a block. */
static const char *words_of(Arena *arena, const char *line)
{
    char *words = arena_string(arena, line);
    char *out = words;
    for (const char *at = line; *at; at++) {
        const char *close = *at == '(' ? strchr(at, ')') : NULL;
        if (close) {
            at = close;
        } else if (*at == '(') {
            return line;
        } else if (*at != ' ' && !(*at == ';' && !at[1])) {
            *out++ = *at;
        }
    }
    *out = '\0';
    return words;
}

/* Takes the word from the front of `*at`, if it is there. */
static bool take_word(const char **at, char letter, long *value)
{
    if (**at != letter) {
        return false;
    }
    char *end;
    *value = strtol(*at + 1, &end, 10);
    bool taken = end != *at + 1;
    *at = taken ? end : *at;
    return taken;
}

/* A control may put its parameters into the same file. They have lower numbers, or Q1. */
static bool read_point(const char *words, Place place, FanucFile *file, Error *error)
{
    long number = 0;
    long kind = 0;
    long value = 0;
    bool numbered = take_word(&words, 'N', &number);
    take_word(&words, 'Q', &kind);
    if (numbered && (number < NUMBER_OF_POINT_0 || kind == 1)) {
        return true;
    }
    if (!numbered || kind || number > NUMBER_OF_POINT_0 + FANUC_LAST_READ ||
        !take_word(&words, 'P', &value) || *words || value < -FAR_TOO_MANY ||
        value > FAR_TOO_MANY) {
        return FAIL(
            error, place,
            "this is not a point of a pitch error table; write it like N10001Q0P-2 or N10001 P-2");
    }
    FanucPoint *point = &file->points[number - NUMBER_OF_POINT_0];
    if (point->line) {
        return FAIL(error, place, "line %zu has this point too; keep the one that was active",
                    point->line);
    }
    *point = (FanucPoint){value, place.line};
    return true;
}

bool fanuc_read(Arena *arena, const TableText *text, FanucFile *file, Error *error)
{
    *file = (FanucFile){.path = text->path,
                        .points = NEW_ARRAY(arena, FanucPoint, FANUC_LAST_READ + 1)};
    bool opened = false;
    bool has_words = false;
    bool ended = false;
    for (size_t i = 0; i < text->lines.count; i++) {
        const char *line = text->lines.items[i];
        Place place = table_text_place(text, i);
        const char *words = *line == '%' ? "" : words_of(arena, line);
        if (ended && *words) {
            return FAIL(
                error, place,
                "the control reads nothing after the closing %%; name a file with one table");
        }
        if (!read_description(line, place, file, error) ||
            (*words && !read_point(words, place, file, error))) {
            return false;
        }
        opened = opened || *line == '%';
        ended = ended || (*line == '%' && has_words);
        has_words = has_words || *words;
    }
    return ended || !opened ||
           FAIL(error, table_text_place(text, text->lines.count - 1),
                "the closing %% is missing, so the file may be cut short; name the whole file");
}

/* Manuals differ on whether 3621 is the reference point or the one after it. */
static bool is_a_turn(const FanucLayout *layout)
{
    long offset = layout->first_point - layout->reference_point;
    return layout->axis.rotary && (offset == 0 || offset == 1) &&
           fabs(end_of(layout, layout->last_point) - layout->reference - FULL_TURN) <= COINCIDENT;
}

static bool check_closure(const FanucFile *file, const FanucTable *table, Error *error)
{
    const FanucLayout *layout = &table->layout;
    long sum = 0;
    for (long point = layout->reference_point + 1; point <= layout->last_point; point++) {
        sum += value_at(table, point);
    }
    bool repeats = layout->first_point != layout->reference_point ||
                   value_at(table, layout->first_point) == value_at(table, layout->last_point);
    return (sum == 0 && repeats) ||
           FAIL(error, ((Place){file->path, file->points[layout->last_point].line}),
                "%s, so the correction changed from turn to turn; switch it off, measure again, "
                "and remove `loaded_table`",
                sum ? "the points of a turn do not add up to zero"
                    : "the last point differs from the reference point");
}

bool fanuc_take(Arena *arena, const FanucFile *file, const FanucLayout *layout, FanucTable *table,
                Error *error)
{
    if (layout->first_point > layout->last_point) {
        return FAIL(error, ((Place){file->path, file->described.line}),
                    "parameter 3621 is over 3622; give both as the control had them");
    }
    *table = (FanucTable){*layout, NEW_ARRAY(arena, long, (size_t)fanuc_point_count(layout))};
    table->layout.closed = is_a_turn(layout);
    for (long number = layout->first_point; number <= layout->last_point; number++) {
        FanucPoint point = file->points[number];
        Place place = {file->path, point.line};
        if (!point.line) {
            return FAIL(error, place,
                        "point %ld is missing, and the axis has points %ld to %ld; name the whole "
                        "file, or correct the parameters",
                        number, layout->first_point, layout->last_point);
        }
        if (labs(point.value) > LARGEST_READ) {
            return FAIL(error, place,
                        "no control holds a value of %ld in a point; name the file that was loaded",
                        point.value);
        }
        table->values[number - layout->first_point] = point.value;
    }
    return !table->layout.closed || check_closure(file, table, error);
}
