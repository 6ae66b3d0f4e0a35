/* A line of text as cells. */
#pragma once

#include "engine/base/capacity.h"
#include "engine/base/text.h"
#include "engine/input/formats/aligned.h"

/* Stands for runs of two or more blanks, in a header whose headings hold single ones. */
#define SEPARATOR_GAPS '\1'

typedef struct {
    char separator;   /* a blank stands for any run of blanks */
    bool parts_dates; /* between blanks, a clock time is not joined to the date before it */
    Alignment alignment;
    Text *copy;
    char *cells[MAX_TABLE_COLUMNS];
    Row row;
} Splitter;

typedef enum { SPLIT_DONE, SPLIT_OPEN_QUOTE, SPLIT_TOO_WIDE, SPLIT_AMBIGUOUS } Split;

NEVER_NULL Splitter *splitter_create(Arena *arena);

/* Splits in place, into `splitter->row`. */
Split split_row(Splitter *splitter, char *text, Place place);

/* The same on a copy, which lasts until the next. */
Split split_copy(Splitter *splitter, const char *text, Place place);

/* Splits a copy of a header that stood `indent` columns further right, and learns its alignment. */
Split split_header(Splitter *splitter, const char *text, size_t indent, Place place);

/* The text after the `#` of a comment, which a spreadsheet may have put in quotes, or NULL. */
const char *comment_in(const char *text);
