/* A measurement file as columns of numbers in internal units, whatever form it was saved in. */
#pragma once

#include "engine/base/calendar.h"
#include "engine/base/source.h"
#include "engine/base/units.h"

#include <stdint.h>

typedef enum {
    COLUMN_NUMBER,
    COLUMN_TIME,      /* a number with its unit, or clock times, or timestamps */
    COLUMN_DIRECTION, /* read as +1 or -1 */
    COLUMN_TEXT,
    COLUMN_UNIT, /* gives each row's unit to the number columns that have none */
} ColumnKind;

/* What a column means to the layouts, which know no suite. */
typedef enum {
    ROLE_OTHER,
    ROLE_PLACE,   /* where or when a reading was taken */
    ROLE_RUN,     /* counts the repeats, so "Mean" in it marks a summary */
    ROLE_NAME,    /* names what was measured, so "Mean" in it may be a name or a summary */
    ROLE_READING, /* what the instrument read */
} ColumnRole;

/* A list of these ends with a zeroed one. A table's columns come in the order of its list. */
typedef struct {
    const char *name;
    ColumnKind kind;
    const char *unit;       /* any unit of this dimension will do; NULL for a plain number */
    const char *other_unit; /* a second dimension that will do */
    bool optional;          /* the file may lack the column */
    bool sparse;            /* a missing cell is NaN or "", where otherwise its row is left out */
    const char *help;
    ColumnRole role;
    const char *aliases;    /* "upper tol|+tol": headings that serve where the name is absent */
    const char *stands_for; /* an earlier, required column that this optional one may replace */
    const char *unit_from;  /* an earlier column whose unit it takes if it has none */
    bool lenient;           /* the suite may not need it, so its first fault is kept, not raised */
    bool carries_down; /* an empty cell of text repeats the one above, as merged cells leave it */
    bool per_file;     /* often the same throughout a file, and then given in its name */
} ColumnSpec;

/* Where the numbers come from, as the file's `# origin:` comment says. Later is weaker. */
typedef enum { ORIGIN_MEASURED, ORIGIN_PUBLISHED, ORIGIN_SIMULATED } Origin;

/* The first and last words of what a measuring program logs. */
#define PROGRAM_LOG_MARK "AXISCERT LOG"
#define PROGRAM_LOG_END "END"

/* The comment for a program or a control's table that is made from "simulated" or "published" data.
 */
const char *origin_mark(const char *origin);

typedef struct {
    bool present;
    double *numbers;
    const char **texts;   /* for COLUMN_TEXT and COLUMN_UNIT */
    const Unit *unit;     /* as the file gave it; NULL where a COLUMN_UNIT gives it */
    MomentForm form;      /* of a COLUMN_TIME; clock times run on past midnight */
    const char *heading;  /* in the file */
    bool unit_is_assumed; /* by `unit_from` or `assume_units` */
    const Error *fault;   /* of a lenient column, whose faulty cells are missing */
} Column;

typedef enum { DECIMAL_DETECT, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

typedef struct {
    const char *path;
    size_t rows; /* at least one */
    Column *columns;
    uint32_t *lines;
    const char **paths; /* of each row, if the table is made of several files */
    size_t missing;     /* rows left out for a missing reading */
    size_t first_missing_line;
    Origin origin;
    Strings notes;    /* anything else about the file that the report should say */
    Strings cautions; /* and what weakens the result */
    Strings
        unused; /* the columns that were not read: 'coolant', or a number if it has no heading */
    bool by_format; /* the format, and not a person's headings, says what the columns mean */
    bool reshaped;  /* its readings stood side by side */
    /* For numbers in text: the campaign's mark, and whether the kind of file suggests a comma. */
    DecimalMark decimal;
    bool comma_is_usual;
} Table;

/* What the campaign says about one column. */
typedef struct {
    const char *header; /* column.NAME */
    const Unit *unit;   /* unit.NAME */
} ColumnOptions;

/* where.HEADING = TEXT */
typedef struct {
    const char *heading;
    const char *text;
} Filter;

typedef LIST(Filter) Filters;

typedef enum { DATES_DETECT, DATES_DAY_FIRST, DATES_MONTH_FIRST, DATES_YEAR_FIRST } DateOrder;

/* What the campaign says about a file. A zeroed one says nothing. */
typedef struct {
    const ColumnOptions *columns; /* one per ColumnSpec, or NULL */
    const char *encoding;
    const char *sheet;
    DecimalMark decimal;
    DateOrder date_order;
    const char *header; /* "time_min, -, length_um" */
    Filters filters;
    Strings limited;   /* the patterns of the test's limits, which keep a row called Total */
    bool assume_units; /* for a trial: a column without a unit takes that of its spec */
} TableOptions;

size_t column_count(const ColumnSpec *specs);

/* The first column with this name or role, or else `column_count`. */
size_t column_named(const ColumnSpec *specs, const char *name);
size_t column_with_role(const ColumnSpec *specs, ColumnRole role);

static inline bool column_is_numeric(const ColumnSpec *spec)
{
    return spec->kind == COLUMN_NUMBER || spec->kind == COLUMN_TIME;
}

NEVER_NULL ColumnSpec *columns_copy(Arena *arena, const ColumnSpec *specs);

/* Whether a unit of this dimension will do for the column. */
bool column_takes(const ColumnSpec *spec, Dimension dimension);

/* The unit that the file gave one cell: its column's, or else its row's, or else NULL. */
const Unit *table_unit_at(const Table *table, const ColumnSpec *specs, size_t column, size_t row);

/* Names the unused columns, of which there must be some, as a note does. */
const char *table_unused_sentence(Arena *arena, const Table *table);

/* Removes the rows that `keep` does not mark. At least one must stay. */
void table_keep_rows(Table *table, const ColumnSpec *specs, const bool *keep);

/* Frees the rows' line numbers, which are a seventh of a scan. `table_place` must not follow. */
void table_forget_places(Arena *arena, Table *table);

static inline Place table_place(const Table *table, size_t row)
{
    return (Place){table->paths ? table->paths[row] : table->path, table->lines[row]};
}
