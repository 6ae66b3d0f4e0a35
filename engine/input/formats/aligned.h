/* Tables whose columns are lined up with blanks. There a cell may be empty or hold a blank, and
 * only its position tells to which column it belongs. */
#pragma once

#include "engine/input/table/header.h"

/* A word's place in its line, in bytes and in printed columns. */
typedef struct {
    size_t start, end;
    size_t left, right;
} Span;

typedef LIST(Span) Spans;

typedef struct {
    Arena *arena;
    Spans headings;
    Indices heading_of; /* for each word of the header, the heading that it is part of */
    Spans words;        /* of the latest row */
    Spans cells;
    bool is_aligned;
} Alignment;

/* Takes the words of the header, which stood `indent` columns further right in the file. With
 * `by_gaps`, words that are one blank apart make one heading. */
void alignment_of_header(Alignment *alignment, const char *line, size_t indent, Spans words,
                         bool by_gaps);

typedef enum { ALIGNED, ALIGNED_NOT, ALIGNED_AMBIGUOUS } Alignedness;

/* Sorts `alignment->words` into one of `cells` for each heading. With ALIGNED_NOT, each word is
 * simply a cell. */
Alignedness alignment_of_row(Alignment *alignment, const char *line);
