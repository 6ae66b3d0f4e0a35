#include "engine/input/layouts/run_label.h"

#include "engine/base/names.h"
#include "engine/input/layouts/summary_words.h"
#include "engine/input/table/cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char RUN_WORDS[] = "run|pass|cycle|trial|repeat|lauf|durchlauf|j";
static const char FILLERS[] = "deviation|deviations|dev|error|errors|err|abweichung|positional|in|"
                              "position|positions|reading|readings|measurement|value|direction|dir|"
                              "approach|no|nr|st|nd|rd|th|x|y|z|d|e|counts|steps|raw";

typedef struct {
    size_t numbers, directions, unknown, summaries;
    bool has_r;
    bool has_inches; /* and not only the word "in" */
} Census;

static bool measures_motion(const Unit *unit)
{
    return unit && (unit->dimension == DIMENSION_LENGTH || unit->dimension == DIMENSION_ANGLE);
}

/* Beside a run's number these are directions too. */
static int direction_of_word(const char *word)
{
    return name_choice(word, "out|vor|vorwärts") >= 0                    ? 1
           : name_choice(word, "return|ret|back|dn|rück|rückwärts") >= 0 ? -1
                                                                         : cell_direction(word);
}

static void count_word(Arena *arena, const Words *words, size_t i, RunLabel *label, Census *census)
{
    const char *word = words->items[i];
    if (isdigit((unsigned char)*word)) {
        label->run = arena_string(arena, word + (word[0] == '0' && word[1]));
        census->numbers++;
    } else if (i && isalpha((unsigned char)*word) && !word[1] &&
               name_equal(words->items[i - 1], "run") && !strchr("FRfr", *word)) {
        label->run = arena_string(arena, word);
        census->numbers++;
    } else if (*word == '-' && i && words->attached[i - 1] && words->attached[i]) {
        label->has_hyphen = true;
    } else if (name_equal(word, "r")) {
        census->has_r = true;
    } else if (direction_of_word(word)) {
        census->directions += direction_of_word(word) != label->direction;
        label->direction = direction_of_word(word);
    } else if (name_choice(word, RUN_WORDS) >= 0) {
        label->has_run_word = true;
    } else if (name_choice(word, "actual|ist") >= 0) {
        label->is_actual = true;
    } else if (measures_motion(unit_find(word)) && word[1] &&
               (census->has_inches || !name_equal(word, "in"))) {
        census->unknown += label->unit && label->unit != unit_find(word);
        label->unit = unit_find(word);
    } else if (summary_of_word(word)) {
        census->summaries++;
    } else {
        census->unknown += name_choice(word, FILLERS) < 0;
    }
}

RunLabel run_label_parse(Arena *arena, const char *text)
{
    Heading heading = heading_parse_below(arena, text);
    bool has_unit = measures_motion(heading.unit);
    RunLabel label = {.unit = has_unit ? heading.unit : NULL, .factor = heading.factor};
    Words words;
    Census census = {.has_inches = strstr(text, "in)") || strstr(text, "in]")};
    if (!words_of_label(has_unit || heading.factor != 1 ? heading.name : text, &words)) {
        return label;
    }
    for (size_t i = 0; i < words.count; i++) {
        count_word(arena, &words, i, &label, &census);
    }
    /* R is for reverse, unless the label has another direction, and then for run. */
    label.by_letter_r = census.has_r && !label.direction;
    label.direction = label.by_letter_r ? -1 : label.direction;
    bool is_like_run = census.numbers && (label.has_run_word || label.direction);
    label.kind = census.summaries                                                 ? LABEL_SUMMARY
                 : !census.unknown && census.numbers < 2 && census.directions < 2 ? LABEL_READINGS
                 : is_like_run                                                    ? LABEL_DOUBTFUL
                                                                                  : LABEL_OTHER;
    return label;
}

static size_t direction_column(const ColumnSpec *specs)
{
    size_t column = 0;
    while (specs[column].name && specs[column].kind != COLUMN_DIRECTION) {
        column++;
    }
    return column;
}

bool specs_have_runs(const ColumnSpec *specs)
{
    return specs[column_with_role(specs, ROLE_PLACE)].name && specs[direction_column(specs)].name &&
           specs[column_with_role(specs, ROLE_RUN)].name &&
           specs[column_with_role(specs, ROLE_READING)].name;
}

bool run_labels_share_unit(RunLabel *shared, const RunLabel *label)
{
    if (!shared->unit && shared->factor == 1) {
        shared->unit = label->unit;
        shared->factor = label->factor;
    }
    return (!label->unit && label->factor == 1) ||
           (label->unit == shared->unit &&
            (label->factor == shared->factor || (isnan(label->factor) && isnan(shared->factor))));
}

static char *name_of(const Intake *intake, size_t column)
{
    const char *mapped = header_mapped(intake->options, column);
    return arena_string(intake->scratch, mapped ? mapped : intake->specs[column].name);
}

char *run_heading_of_direction(const Intake *intake)
{
    return name_of(intake, direction_column(intake->specs));
}

char *run_heading_of_run(const Intake *intake)
{
    return name_of(intake, column_with_role(intake->specs, ROLE_RUN));
}

/* A unit for the stand-in, and none for the reading itself, says that the cells hold the former. */
char *run_heading_of_readings(const Intake *intake, const RunLabel *shared)
{
    const ColumnSpec *specs = intake->specs;
    size_t column = column_with_role(specs, ROLE_READING);
    const char *reading = specs[column].name;
    for (size_t i = 0; specs[i].name; i++) {
        if (specs[i].stands_for &&
            (shared->is_actual || (builder_stated_unit(intake->builder, specs[i].name) &&
                                   !builder_stated_unit(intake->builder, reading)))) {
            column = i;
        }
    }
    Arena *scratch = intake->scratch;
    const char *factor = shared->factor == 1     ? ""
                         : isnan(shared->factor) ? "x1000 "
                                                 : arena_printf(scratch, "%.10g ", shared->factor);
    return shared->unit || *factor ? arena_printf(scratch, "%s (%s%s)", name_of(intake, column),
                                                  factor, shared->unit ? shared->unit->name : "")
                                   : name_of(intake, column);
}

char *direction_text(int direction)
{
    static char texts[][2] = {"-", "", "+"};
    return texts[direction + 1];
}
