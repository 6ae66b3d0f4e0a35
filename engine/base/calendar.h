/* Dates, clock times and timestamps, as seconds since 1970 or since midnight. */
#pragma once

#include "engine/base/error.h"

/* What a spreadsheet counts for 1970-01-01. */
#define DAYS_FROM_1900 25569

typedef enum {
    MOMENT_ELAPSED, /* a plain duration, with no calendar */
    MOMENT_CLOCK,   /* 22:05 or 10:05:30 PM */
    MOMENT_STAMP,   /* a date, with or without a clock time and a zone */
} MomentForm;

/* 03/04/2026 has two readings. One that is impossible is NaN; they are equal where the text leaves
 * no doubt. */
typedef struct {
    MomentForm form;
    double day_first;
    double month_first;
    double year_first; /* a third reading of 26/03/04, and NaN for other forms */
    bool has_dashes;   /* with which the year comes first as often as last */
} Moment;

/* Reads a clock time or a timestamp. Dates are Y-M-D, Y/M/D, YMD, D.M.Y, D-Mon-Y, Mon D Y, D/M/Y or
 * M/D/Y, or as ctime writes them. */
bool moment_parse(const char *text, Moment *moment);

/* The seconds of a moment that stands alone, if it has one likely reading only. */
bool moment_settle(const Moment *moment, double *seconds);

/* Reads 5:30 or 125:30.5 as minutes and seconds. */
bool minutes_parse(const char *text, double *seconds);

/* Reads a date that has one reading only. */
bool date_parse(const char *text, double *seconds);

/* 2026-03-14, and 2026-03-14T22:05:00Z. */
const char *date_text(Arena *arena, double seconds);
const char *timestamp_text(Arena *arena, double seconds);

/* The same day of a later month, or that month's last day. */
double date_add_months(double seconds, int months);

/* The present, or SOURCE_DATE_EPOCH where that is set. */
bool calendar_now(double *seconds, Error *error);
