/* The errors at the ends of a program's segments, kept in constant memory, and their figures. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/volumetric/ilc.h"

enum { TRAIL_SAMPLES = 800 };

typedef struct {
    double distance;
    Vec3 target, before, after;
    double worst_before, worst_after; /* among the points that this one stands for */
} TrailSample;

/* A zeroed one is empty. */
typedef struct {
    Tally before, after;
    size_t points; /* so far, counted or not */
    Vec3 last;
    Sides sides; /* of the original program */
    double distance;
    Vec3 worst; /* the target with the largest error before, and its sides */
    Sides worst_sides;
    unsigned thinned; /* a sample stands for 2^thinned points */
    size_t count;
    TrailSample samples[TRAIL_SAMPLES];
} Trail;

/* The first point is the start, which is drawn but not counted. `plunges` marks a hole's bottom. */
void trail_add(Trail *trail, ErrorCells *cells, Vec3 target, Vec3 miss, bool plunges);

/* A point within an arc, which is only drawn. */
void trail_pass(Trail *trail, ErrorCells *cells, Vec3 target, Vec3 miss);

void trail_draw(Evaluation *run, const Trail *trail, const Ilc *ilc);
