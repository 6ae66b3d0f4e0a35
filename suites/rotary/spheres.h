/* The centres of one sphere at several postures, from touches. */
#pragma once

#include "engine/maths/shapes.h"

typedef struct {
    Points touches;
    Vec3 centre;
} Probing;

/* Sets the centre from these touches alone. False if they lie in one plane, or nearly. */
bool sphere_locate(Arena *arena, Probing *probing);

typedef struct {
    double radius;
    double rms;      /* of the touches' distances from their spheres */
    double largest;  /* of those */
    size_t furthest; /* the probing that has it */
} CommonSphere;

/* Moves the located centres to the least-squares fit with one radius for all. */
CommonSphere spheres_fit(Probing *probings, size_t count);
