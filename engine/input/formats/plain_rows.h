/* A short cut for the millions of like rows in a scan: rows of nothing but ordinary numbers. */
#pragma once

#include "engine/input/table/builder.h"

typedef struct {
    Builder *builder;
    LineReader *lines;
    char separator;
    size_t width;
    size_t streak; /* of such rows, up to the current line */
} PlainRows;

typedef enum { PLAIN_TAKEN, PLAIN_IS_NOT, PLAIN_FAILED } PlainOutcome;

/* Adds the line if it is such a row. After a long streak it also takes those that follow from
 * `lines`, on two threads, so that the line's text may be gone. */
PlainOutcome plain_rows_take(PlainRows *rows, const Line *line, Error *error);
