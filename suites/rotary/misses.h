/* How far the sphere is from where the axes take it: as they are believed to be, as they were
 * found, and as a control can be told. */
#pragma once

#include "engine/maths/extremes.h"
#include "engine/run/evaluation.h"
#include "suites/rotary/table_axes.h"

typedef enum { BEFORE, LEFT, AFTER, STAGES } Stage;

typedef struct {
    const Vec3 *vectors[STAGES];
    Numbers distances[STAGES];
    Tally tallies[STAGES];
} Misses;

Misses misses_of(Arena *arena, const RotaryTable *table, const Postures *postures);

/* Adds their metrics and figures. `noise` is that of one coordinate. */
void misses_report(Evaluation *run, const RotaryTable *table, const Postures *postures,
                   const Misses *misses, Noise noise);
