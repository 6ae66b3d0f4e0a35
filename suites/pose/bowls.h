/* From the probe's points to a sphere for each bowl. All sizes are those of the ball's centre. */
#pragma once

#include "engine/maths/shapes.h"
#include "engine/run/evaluation.h"

extern const ColumnSpec SCAN_COLUMNS[];
extern const ColumnSpec BOTTOM_COLUMNS[];

enum { SPHERE_RADIUS = 3 };
enum { AT_0, AT_180 };

typedef struct {
    const char *name;
    Place place; /* of its key */
    Vec3 nominal;
    Points scans[2];
    Fit spheres[2]; /* of a scan that has points */
    size_t rejected;
    bool dented, ridged; /* at C = 0, rejected points adjoin below or above the surface */
    Tally bottom;        /* where it was touched */
} Bowl;

typedef LIST(Bowl) Bowls;

/* The bowls come in the order of their keys. The first gives only their names and nominal centres.
 */
bool bowls_list(Arena *arena, const Settings *settings, Bowls *bowls, NameIndex *names,
                Error *error);
bool bowls_read(Evaluation *run, Bowls *bowls, Error *error);

static inline Vec3 sphere_centre(const Fit *sphere)
{
    return vec3(sphere->parameters[0], sphere->parameters[1], sphere->parameters[2]);
}
