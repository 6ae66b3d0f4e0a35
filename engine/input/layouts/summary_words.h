/* The labels that people give to rows and columns which sum up the others. */
#pragma once

#include "engine/base/arena.h"

typedef enum {
    SUMMARY_NONE,
    SUMMARY_MEAN,
    SUMMARY_SUM,
    SUMMARY_LOWEST,
    SUMMARY_HIGHEST,
    SUMMARY_RANGE,
    SUMMARY_DEVIATION,
    SUMMARY_OTHER, /* one that is not checked by its numbers, such as the median */
} Summary;

enum { MOST_WORDS = 16, LONGEST_WORD = 31 };

/* A label as runs of letters, runs of digits, and single signs and arrows. */
typedef struct {
    char items[MOST_WORDS][LONGEST_WORD + 1];
    bool attached[MOST_WORDS]; /* the next word follows with no gap */
    size_t count;
} Words;

/* False if the label is too long to be one. */
bool words_of_label(const char *label, Words *words);

Summary summary_of_word(const char *word);

/* What a whole label such as "Mean", "Std. dev.", "Max:" or "2s +" stands for. `times` gets the 2,
 * unless it is NULL. "Max feed" and "S1" stand for nothing. */
Summary summary_of_label(const char *label, double *times);

/* Whether any word of a label that does not start with a number is such a name. */
bool label_mentions_summary(const char *label);
