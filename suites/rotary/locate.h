/* Finds a table's axes from the sphere's centres. */
#pragma once

#include "engine/maths/fit.h"
#include "suites/rotary/table_axes.h"

/* A fit's parameters are the sphere's three coordinates, and then the errors of each axis that are
 * free. Its observations are x, y and z of each posture in turn. */
enum { SPHERE_PARAMETERS = 3 };

/* Takes the table as it is believed to be, and finds the senses and all the errors. An error has a
 * place only if one posture is to blame. */
bool table_locate(Arena *arena, RotaryTable *table, const Postures *postures, Fit *fit,
                  Error *error);

/* The measured centres, less where these axes take the sphere that fits them best. */
NEVER_NULL Vec3 *table_misses(Arena *arena, RotaryTable table, const Postures *postures);
