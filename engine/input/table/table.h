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

/* A list of these ends with a zeroed one. A table's columns come in the order of its list. */
typedef struct {
    const char *name;
    ColumnKind kind;
    const char *unit;       /* any unit of this dimension will do; NULL for a plain number */
    const char *other_unit; /* a second dimension that will do */
    bool optional;          /* the file may lack the column */
    bool sparse;            /* a missing cell is NaN or "", where otherwise its row is left out */
    const char *help;
} ColumnSpec;

/* Where the numbers come from, as the file's `# origin:` comment says. Later is weaker. */
typedef enum { ORIGIN_MEASURED, ORIGIN_PUBLISHED, ORIGIN_SIMULATED } Origin;

typedef struct {
    bool present;
    double *numbers;
    const char **texts; /* for COLUMN_TEXT and COLUMN_UNIT */
    const Unit *unit;   /* as the file gave it; NULL where a COLUMN_UNIT gives it */
    MomentForm form;    /* of a COLUMN_TIME; clock times run on past midnight */
} Column;

typedef struct {
    const char *path;
    size_t rows; /* at least one */
    Column *columns;
    uint32_t *lines;
    size_t missing; /* rows left out for a missing reading */
    size_t first_missing_line;
    Origin origin;
    Strings notes; /* anything else about the file that the report should say */
} Table;

/* What the campaign says about one column. */
typedef struct {
    const char *header; /* column.NAME */
    const Unit *unit;   /* unit.NAME */
} ColumnOptions;

typedef enum { DECIMAL_DETECT, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
typedef enum { DATES_DETECT, DATES_DAY_FIRST, DATES_MONTH_FIRST, DATES_YEAR_FIRST } DateOrder;

/* What the campaign says about a file. A zeroed one says nothing. */
typedef struct {
    const ColumnOptions *columns; /* one per ColumnSpec, or NULL */
    const char *encoding;
    const char *sheet;
    DecimalMark decimal;
    DateOrder date_order;
} TableOptions;

size_t column_count(const ColumnSpec *specs);

static inline Place table_place(const Table *table, size_t row)
{
    return (Place){table->path, table->lines[row]};
}
