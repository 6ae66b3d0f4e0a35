/* Merged cells of a sheet: the value of the first holds for all. Rows and columns count from 1. */
#pragma once

#include "engine/base/capacity.h"
#include "engine/input/table/header.h"

typedef struct {
    size_t top, left, bottom, right;
} Merge;

typedef struct {
    Arena *arena;
    LIST(Merge) ranges;
    bool unsorted;
    size_t next;  /* the first range that no row has reached */
    size_t width; /* of `held` */
    struct {
        char *text;
        size_t bottom;
    } held[MAX_TABLE_COLUMNS];
} Merges;

/* A range must be added before its first row is filled. */
void merges_add(Merges *merges, Merge range);

/* Takes rows in rising order, with room for MAX_TABLE_COLUMNS cells. A number goes to every cell of
 * its range. A text goes down only, since across it is a title or a heading, and layouts read
 * those.
 */
void merges_fill(Merges *merges, Row *row);

/* Ends the ranges that have begun, as those of a header do not reach the readings. */
void merges_release(Merges *merges);
