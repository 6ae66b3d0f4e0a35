#include "engine/input/formats/rtl.h"

#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/text_lines.h"
#include "engine/input/table/decimals.h"

#include <math.h>
#include <string.h>

enum { HEADER, TARGET_DATA, RUNS, DEVIATIONS, END };

typedef struct {
    double run, target, deviation;
    size_t line;
} Reading;

typedef struct {
    Arena *arena;
    Builder *builder;
    int section;
    bool in_targets;
    Numbers targets;
    double target_count, run_count;
    double unidirectional; /* NaN until the flags are read */
    LIST(Reading) readings;
    Numbers line; /* the numbers of the latest */
    Decimals decimals;
    Place place;
} Rtl;

static bool add_numbers(Rtl *rtl, const char *text, Numbers *numbers, Error *error)
{
    for (double value; *(text += strspn(text, " \t"));) {
        size_t length = strcspn(text, " \t");
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        if (length >= sizeof word ||
            !decimals_read(&rtl->decimals, word, 0, rtl->place.line, &value)) {
            return FAIL(error, rtl->place,
                        "'%.20s' is not a number; export the .rtl file again, with decimal points",
                        text);
        }
        if (rtl->decimals.comma.line && rtl->decimals.point.line) {
            return FAIL(error, rtl->place,
                        "'%s' is ambiguous, as it has a comma and '%s' has a point; write all "
                        "numbers alike",
                        rtl->decimals.comma.text, rtl->decimals.point.text);
        }
        LIST_PUSH(rtl->arena, numbers, value);
        text += length;
    }
    return true;
}

static bool read_field(Rtl *rtl, const char *key, const char *value, Error *error)
{
    Numbers numbers = {0};
    rtl->in_targets = rtl->section == TARGET_DATA && name_equal(key, "Targets");
    if (rtl->section == HEADER && name_equal(key, "File type") && !name_equal(value, "rtl")) {
        return FAIL(error, rtl->place,
                    "the file's type is '%.20s', and only linear measurements (rtl) can be read; "
                    "export it as a table",
                    value);
    }
    if (rtl->in_targets) {
        return add_numbers(rtl, value, &rtl->targets, error);
    }
    int field = rtl->section == TARGET_DATA || rtl->section == RUNS
                    ? name_choice(key, "Target-count|Run-count|Flags")
                    : -1;
    if (field >= 0 && !add_numbers(rtl, value, &numbers, error)) {
        return false;
    }
    size_t at = field == 2;
    if (field >= 0) {
        *(field == 0   ? &rtl->target_count
          : field == 1 ? &rtl->run_count
                       : &rtl->unidirectional) = at < numbers.count ? numbers.items[at] : NAN;
    }
    return true;
}

static bool begin_readings(Rtl *rtl, Error *error)
{
    if (rtl->targets.count < 2 || (double)rtl->targets.count != rtl->target_count) {
        return FAIL(error, rtl->place,
                    "the file lists %zu targets, and its Target-count is %g; export it again",
                    rtl->targets.count, rtl->target_count);
    }
    if (rtl->unidirectional != 0 && rtl->unidirectional != 1) {
        return FAIL(error, rtl->place,
                    "the Flags do not say whether the runs return; export the readings as a table "
                    "with a direction column");
    }
    return builder_name_columns(rtl->builder, "target_mm,direction,run,deviation_um", rtl->place,
                                error);
}

static bool read_reading(Rtl *rtl, const char *text, Error *error)
{
    rtl->line.count = 0;
    if (!add_numbers(rtl, text, &rtl->line, error) ||
        (!rtl->readings.count && !begin_readings(rtl, error))) {
        return false;
    }
    const double *n = rtl->line.items;
    if (rtl->line.count != 3 || n[0] != floor(n[0]) || n[0] < 1 || !(n[0] <= rtl->run_count) ||
        n[1] != floor(n[1]) || n[1] < 1 || n[1] > (double)rtl->targets.count) {
        return FAIL(error, rtl->place,
                    "'%.40s' is not a run, a target and a deviation within the file's counts; "
                    "correct the line",
                    text);
    }
    LIST_PUSH(rtl->arena, &rtl->readings, (Reading){n[0], n[1], n[2], rtl->place.line});
    return true;
}

/* Odd runs follow the list of targets, and even ones return. */
static bool pass_on(const Rtl *rtl, const Reading *reading, Error *error)
{
    const Numbers *targets = &rtl->targets;
    bool follows = rtl->unidirectional == 1 || fmod(reading->run, 2) == 1;
    bool rises = targets->items[targets->count - 1] > targets->items[0];
    Digits cells[] = {number_exact(targets->items[(size_t)reading->target - 1]),
                      {"+"},
                      number_exact(reading->run),
                      number_exact(reading->deviation)};
    cells[1].text[0] = follows == rises ? '+' : '-';
    return builder_add_row(
        rtl->builder,
        &(Row){(char *[]){cells[0].text, cells[1].text, cells[2].text, cells[3].text},
               COUNT_OF(cells),
               {rtl->place.file, reading->line}},
        error);
}

/* The runs that were not made, such as the returns of a one-way test, are saved as zeros. */
static bool pass_on_runs_made(const Rtl *rtl, Error *error)
{
    NameIndex made = {0};
    bool has_returns = false;
    for (size_t i = 0; i < rtl->readings.count; i++) {
        const Reading *reading = &rtl->readings.items[i];
        Digits run = number_exact(reading->run);
        if (reading->deviation != 0 && name_index_find(&made, run.text) == NAME_ABSENT) {
            name_index_add(rtl->arena, &made, arena_string(rtl->arena, run.text));
            has_returns |= fmod(reading->run, 2) == 0;
        }
    }
    bool has_blanks = made.names.count && (rtl->unidirectional == 1 || !has_returns);
    size_t zeros = 0;
    for (size_t i = 0; i < rtl->readings.count; i++) {
        const Reading *reading = &rtl->readings.items[i];
        if (has_blanks && name_index_find(&made, number_exact(reading->run).text) == NAME_ABSENT) {
            zeros++;
        } else if (!pass_on(rtl, reading, error)) {
            return false;
        }
    }
    if (zeros) {
        builder_note(
            rtl->builder,
            "%zu readings were left out, as their runs hold only zeros and so were not made.",
            zeros);
    }
    return true;
}

static bool read_line(Rtl *rtl, char *text, Error *error)
{
    size_t length = strlen(text);
    char *colon = strchr(text, ':');
    if (*text == '#') {
        builder_comment(rtl->builder, text + 1);
        return true;
    }
    if (length > 2 && strcmp(text + length - 2, "::") == 0 && colon == text + length - 2) {
        *colon = '\0';
        rtl->section = name_choice(text_trim(text), "HEADER|TARGET DATA|RUNS|DEVIATIONS|EOF");
        rtl->in_targets = false;
    } else if (colon) {
        *colon = '\0';
        return read_field(rtl, text_trim(text), text_trim(colon + 1), error);
    } else if (name_equal(text, "EOF")) {
        rtl->section = END;
    } else if (*text && rtl->section == DEVIATIONS) {
        return read_reading(rtl, text, error);
    }
    return !rtl->in_targets || colon || add_numbers(rtl, text, &rtl->targets, error);
}

bool rtl_recognise(const Intake *intake)
{
    return name_matches("HEADER*::", text_first_line(intake));
}

bool rtl_read(const Intake *intake, Error *error)
{
    Arena *scratch = intake->scratch;
    Builder *builder = intake->builder;
    Rtl rtl = {.arena = scratch,
               .builder = builder,
               .section = -1,
               .target_count = NAN,
               .run_count = NAN,
               .unidirectional = NAN};
    LineReader *lines =
        text_lines_check_length(intake, 1, error) ? text_lines_open(intake, error) : NULL;
    Line line;
    LineStatus status = LINE_ERROR;
    while (lines && rtl.section != END && (status = lines_next(lines, &line, error)) == LINE_READ) {
        rtl.place = line.place;
        if (!read_line(&rtl, text_trim(line.text), error)) {
            return false;
        }
    }
    if (status == LINE_ERROR) {
        return false;
    }
    if (rtl.section != END || !rtl.readings.count) {
        return FAIL(error, rtl.place,
                    "the .rtl file ends without %s, so it is cut short; export it again",
                    rtl.readings.count ? "EOF" : "a reading");
    }
    if ((double)rtl.readings.count < rtl.run_count * rtl.target_count) {
        builder_note(builder, "%.0f of the readings that its counts promise are missing.",
                     rtl.run_count * rtl.target_count - (double)rtl.readings.count);
    }
    return pass_on_runs_made(&rtl, error);
}
