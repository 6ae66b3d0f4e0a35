/* Rows that sum up the others are no readings. Here they are told by their labels, on their way to
 * the builder; summary_features.h has those that only their numbers give away. */
#pragma once

#include "engine/base/names.h"
#include "engine/input/table/intake.h"

/* Rows that were left out, for a note. A zeroed one is empty. */
typedef struct {
    NameIndex labels;
    size_t count, first_line, last_line;
} LeftOut;

void left_out_add(Arena *arena, LeftOut *left, const char *label, size_t line);

/* "3 rows of summaries ('Mean', 's') were left out, from line 12 on." */
const char *left_out_sentence(Arena *arena, const LeftOut *left, const char *what);

typedef struct {
    const Intake *intake;
    Row header;
    Indices counters; /* the cells that count runs, whether or not they are read */
    Indices spare;    /* unread cells, if no run is named */
    bool has_rows;    /* before that, "min" is a unit */
    LeftOut left;
    LeftOut footer;
    Error footer_fault; /* raised if readings follow it */
} SummaryRows;

/* Gives the builder its header. */
void summary_rows_start(SummaryRows *rows, const Intake *intake, const Row *header);

/* Gives the builder a row, unless it is a summary. */
bool summary_rows_add(SummaryRows *rows, const Row *row, Error *error);

void summary_rows_finish(const SummaryRows *rows);
