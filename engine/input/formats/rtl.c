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
    Arena *arena;
    Builder *builder;
    int section;
    bool in_targets;
    Numbers targets;
    double target_count, run_count;
    double unidirectional; /* NaN until the flags are read */
    size_t readings;
    Decimals decimals;
    Place place;
} Rtl;

static bool add_numbers(Rtl *rtl, const char *text, Numbers *numbers, Error *error)
{
    for (double value; *(text += strspn(text, " \t"));) {
        size_t length = strcspn(text, " \t");
        const char *word = arena_copy(rtl->arena, text, length);
        if (!decimals_read(&rtl->decimals, word, 0, rtl->place.line, &value)) {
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

/* Odd runs follow the list of targets, and even ones return. */
static bool read_reading(Rtl *rtl, const char *text, Error *error)
{
    Numbers row = {0};
    if (!add_numbers(rtl, text, &row, error) || (!rtl->readings++ && !begin_readings(rtl, error))) {
        return false;
    }
    const double *n = row.items;
    const Numbers *targets = &rtl->targets;
    if (row.count != 3 || n[0] != floor(n[0]) || n[0] < 1 || n[0] > rtl->run_count ||
        n[1] != floor(n[1]) || n[1] < 1 || n[1] > (double)targets->count) {
        return FAIL(error, rtl->place,
                    "'%.40s' is not a run, a target and a deviation within the file's counts; "
                    "correct the line",
                    text);
    }
    bool follows = rtl->unidirectional == 1 || fmod(n[0], 2) == 1;
    bool rises = targets->items[targets->count - 1] > targets->items[0];
    Digits cells[] = {number_exact(targets->items[(size_t)n[1] - 1]),
                      {"+"},
                      number_exact(n[0]),
                      number_exact(n[2])};
    cells[1].text[0] = follows == rises ? '+' : '-';
    return builder_add_row(
        rtl->builder,
        &(Row){(char *[]){cells[0].text, cells[1].text, cells[2].text, cells[3].text},
               COUNT_OF(cells), rtl->place},
        error);
}

static bool read_line(Rtl *rtl, char *text, Error *error)
{
    size_t length = strlen(text);
    char *colon = strchr(text, ':');
    if (*text == '#') {
        builder_comment(rtl->builder, text + 1);
    } else if (length > 2 && strcmp(text + length - 2, "::") == 0 && colon == text + length - 2) {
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
    if (rtl.section != END || !rtl.readings) {
        return FAIL(error, rtl.place,
                    "the .rtl file ends without %s, so it is cut short; export it again",
                    rtl.readings ? "EOF" : "a reading");
    }
    if ((double)rtl.readings < rtl.run_count * rtl.target_count) {
        builder_note(builder, "%.0f of the readings that its counts promise are missing.",
                     rtl.run_count * rtl.target_count - (double)rtl.readings);
    }
    return true;
}
