/* The heading of a column, or the label of a row, that holds one run: "Run 1 +", "1↑", "Forward 1",
 * "j = 2". */
#pragma once

#include "engine/input/table/intake.h"

typedef enum {
    LABEL_OTHER,    /* has nothing to do with runs */
    LABEL_SUMMARY,  /* a mean, a range and the like */
    LABEL_DOUBTFUL, /* like a run, but with words that may change its meaning */
    LABEL_READINGS, /* has only the words that runs have, or none */
} LabelKind;

typedef struct {
    LabelKind kind;
    const char *run;  /* its number, or NULL */
    int direction;    /* +1, -1 or 0 */
    bool has_hyphen;  /* as in Run-1, which is a direction only beside Run+1 */
    bool by_letter_r; /* as in R1, which is a direction only beside F1 */
    bool has_run_word;
    bool is_actual; /* of positions, not deviations */
    const Unit *unit;
    double factor;
} RunLabel;

RunLabel run_label_parse(Arena *arena, const char *text);

/* Whether the wanted columns are those of runs: a place, a direction, a run and a reading. */
bool specs_have_runs(const ColumnSpec *specs);

/* Makes `shared` hold the unit that any label gives. False if `label` contradicts it. */
bool run_labels_share_unit(RunLabel *shared, const RunLabel *label);

/* The headings under which the builder is given the parts of a label, and its readings. */
char *run_heading_of_direction(const Intake *intake);
char *run_heading_of_run(const Intake *intake);
char *run_heading_of_readings(const Intake *intake, const RunLabel *shared);

/* "+", "-" or "". */
char *direction_text(int direction);
