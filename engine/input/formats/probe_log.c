#include "engine/input/formats/probe_log.h"

#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/text_header.h"
#include "engine/input/formats/text_lines.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define AXIS_LETTERS "XYZABCUVW"

enum { AXES = 9, LINEAR_AXES = 3, TABLE_AXES = 6, LINES_SNIFFED = 50 };

/* NaN for an axis that the line does not give. */
typedef struct {
    double at[AXES];
    bool touched;
} Touch;

typedef enum { LINE_OTHER, LINE_TOUCH, LINE_DAMAGED } LineKind;

typedef LineKind (*Scanner)(const char *text, Touch *touch);

static LineKind scan_nine_numbers(const char *text, Touch *touch)
{
    if (!number_scan(text, &touch->at[0])) {
        return LINE_OTHER;
    }
    for (size_t k = 0; text && k < AXES; k++) {
        size_t blanks = strspn(text, " \t");
        text = blanks || !k ? number_scan(text + blanks, &touch->at[k]) : NULL;
    }
    return text && !*text ? LINE_TOUCH : LINE_DAMAGED;
}

static LineKind scan_grbl(const char *text, Touch *touch)
{
    text = strstr(text, "[PRB:");
    if (!text) {
        return LINE_OTHER;
    }
    text += strlen("[PRB");
    for (size_t k = 0; text && k < TABLE_AXES && *text == (k ? ',' : ':'); k++) {
        text = number_scan(text + 1, &touch->at[k]);
    }
    touch->touched = text && strncmp(text, ":1]", 3) == 0;
    return text && !isnan(touch->at[2]) && (touch->touched || strncmp(text, ":0]", 3) == 0)
               ? LINE_TOUCH
               : LINE_DAMAGED;
}

/* A control pads its numbers with blanks, even after the sign. A word's E is no exponent. */
static const char *scan_word_value(const char *text, double *value)
{
    char digits[32] = "";
    text += strspn(text, " \t=:");
    bool negative = *text == '-';
    text += negative || *text == '+';
    text += strspn(text, " ");
    size_t length = strspn(text, "0123456789.");
    memcpy(digits, text, length < sizeof digits ? length : 0);
    if (!number_parse(digits, value)) {
        return NULL;
    }
    *value = negative ? -*value : *value;
    return text + length;
}

static bool has_axis_word(const char *text)
{
    for (const char *at = text; (at = strpbrk(at, "XYZxyz")); at++) {
        if ((at == text || !isalpha((unsigned char)at[-1])) &&
            scan_word_value(at + 1, &(double){0})) {
            return true;
        }
    }
    return false;
}

static LineKind scan_words(const char *line, Touch *touch)
{
    if (strchr("(;%", *line) || !has_axis_word(line)) {
        return LINE_OTHER;
    }
    for (const char *text = line; *(text += strspn(text, " \t,;")) && *text != '(';) {
        int letter = toupper((unsigned char)*text);
        size_t axis = strcspn(AXIS_LETTERS, (char[]){(char)letter, '\0'});
        double value = NAN;
        text = axis < AXES || strchr("NP", letter) ? scan_word_value(text + 1, &value) : NULL;
        if (!text || (axis < AXES && !isnan(touch->at[axis]))) {
            return LINE_DAMAGED;
        }
        if (axis < AXES) {
            touch->at[axis] = value;
        }
    }
    return LINE_TOUCH;
}

static LineKind scan(Scanner scanner, const char *text, Touch *touch)
{
    for (size_t k = 0; k < AXES; k++) {
        touch->at[k] = NAN;
    }
    touch->touched = true;
    return scanner(text, touch);
}

/* Nine numbers may be any table without a header, so they count only where points are wanted. */
static Scanner scanner_for(const Intake *intake)
{
    Touch touch;
    const ColumnSpec *specs = intake->specs;
    if (strstr(intake->text, "[PRB:")) {
        return scan_grbl;
    }
    if (scan(scan_nine_numbers, text_first_line(intake), &touch) == LINE_TOUCH) {
        return specs[column_named(specs, "z")].name ? scan_nine_numbers : NULL;
    }
    char *rest = arena_string(intake->scratch, intake->text);
    const char *line;
    for (size_t i = 0; i < LINES_SNIFFED && (line = strtok_r(rest, "\r\n", &rest)); i++) {
        line += strspn(line, " \t");
        if (*line != '#' && number_scan(line, &(double){0})) {
            break;
        }
        if (*line != '#' && scan(scan_words, line, &touch) == LINE_TOUCH &&
            isnan(touch.at[0]) + isnan(touch.at[1]) + isnan(touch.at[2]) < 2 && strchr(line, '.')) {
            return scan_words;
        }
    }
    return NULL;
}

typedef struct {
    const Intake *intake;
    Scanner scanner;
    Touch first;
    size_t touches;
    size_t others, first_other;
    bool moves[AXES];
} Log;

static bool name_columns(const Log *log, Place place, Error *error)
{
    Text *headings = text_create(log->intake->scratch);
    for (size_t k = 0; k < TABLE_AXES; k++) {
        if (!isnan(log->first.at[k])) {
            text_add(headings, "%s%c%s", headings->length ? "," : "", tolower(AXIS_LETTERS[k]),
                     k < LINEAR_AXES ? "" : "_deg");
        }
    }
    return builder_name_columns(log->intake->builder, headings->data, place, error);
}

static bool take_line(void *context, Line *line, Error *error)
{
    Log *log = context;
    Touch touch;
    LineKind kind = scan(log->scanner, line->text, &touch);
    if (kind == LINE_OTHER) {
        log->first_other = log->others++ ? log->first_other : line->place.line;
        return true;
    }
    log->first = log->touches ? log->first : touch;
    double cells[AXES];
    size_t count = 0;
    for (size_t k = 0; k < AXES; k++) {
        kind = !isnan(touch.at[k]) == !isnan(log->first.at[k]) ? kind : LINE_DAMAGED;
        log->moves[k] |= fabs(touch.at[k] - log->first.at[k]) > 0;
        cells[count] = touch.touched ? touch.at[k] : NAN;
        count += isnan(touch.at[k]) ? 0 : 1;
    }
    if (kind == LINE_DAMAGED) {
        return FAIL(error, line->place,
                    "'%.60s' is not a whole touch, with the same axes as the others; correct the "
                    "line, or remove it if it is cut off or is a move",
                    line->text);
    }
    return (log->touches++ || name_columns(log, line->place, error)) &&
           builder_add_numbers(log->intake->builder, cells, line->place, error);
}

static void note_unused(const Log *log)
{
    const Intake *intake = log->intake;
    if (log->others) {
        builder_note(intake->builder, "%zu line%s held no touch and %s not read, from line %zu on.",
                     log->others, text_plural(log->others), log->others == 1 ? "was" : "were",
                     log->first_other);
    }
    for (size_t k = 0; k < AXES; k++) {
        if (log->moves[k] &&
            !intake->specs[column_named(intake->specs, (char[]){AXIS_LETTERS[k], 0})].name) {
            builder_caution(intake->builder,
                            "the %c axis moves between the touches, and was not used.",
                            AXIS_LETTERS[k]);
        }
    }
}

bool probe_log_recognise(const Intake *intake)
{
    return scanner_for(intake) && !text_header_exists(intake);
}

bool probe_log_read(const Intake *intake, Error *error)
{
    Log log = {intake, .scanner = scanner_for(intake)};
    if (!text_lines_check_length(intake, 1, error) ||
        !text_lines_each(intake, take_line, &log, error)) {
        return false;
    }
    note_unused(&log);
    return true;
}
