/* One file as it is being read: what every format and layout works with. */
#pragma once

#include "engine/input/files/archive.h"
#include "engine/input/table/builder.h"

/* What was seen of a file, whether or not it has the columns that were wanted. */
typedef struct {
    const char *format;
    const char *encoding;  /* of a text file */
    const char *separator; /* of its cells, in words */
    Strings sheets;        /* of a workbook, without the hidden ones */
    const char *sheet;     /* the one that was read, or that came nearest */
    bool has_columns;      /* all that were wanted, whatever is wrong with them */
    /* The header. If the columns were not found, what looks most like one, and the rows below it.
     */
    Row headings;
    LIST(Row) rows;
} Glance;

typedef struct {
    Arena *arena; /* for the table and the glance */
    Arena *scratch;
    const Source *source;
    const ColumnSpec *specs;
    const TableOptions *options;
    Builder *builder;
    Glance *glance;
    Archive *archive; /* if it is a zip file */
    /* The start of the file, as it is and as ASCII without a byte-order mark, to tell its format.
     */
    const char *bytes;
    const char *text;
} Intake;

/* Where the wanted columns are, if this row is the header. */
NEVER_NULL const Match *intake_match(Arena *arena, const Intake *intake, const Row *row);
