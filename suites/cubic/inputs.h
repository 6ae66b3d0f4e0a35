/* The cubic test's files and keys, as a piece and as the way it was cut. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/cubic/kinematics.h"
#include "suites/cubic/surface.h"

extern const ColumnSpec SURFACE_COLUMNS[];
extern const ColumnSpec HEIGHT_COLUMNS[];
extern const ColumnSpec PROFILE_COLUMNS[];
enum { ANGLE, DEVIATION }; /* those of a profile */

/* Reads the file of `key` as the test's kind of data. Nine bare heights have no flatness, and a map
 * of nine plain squares. */
bool cubic_read_piece(Evaluation *run, const char *key, Surface *surface, Error *error);

/* `tool_effect` gets the tool's share of the height of a zone cut at `tilt`. `profile` has no rows
 * unless one is given. */
bool cubic_read_cutting(Evaluation *run, Cutting *cutting, double *tool_effect, Table *profile,
                        Error *error);

/* The postures, the origin and the tool's radius, with no errors. */
Cutting cubic_nominal_cutting(const Settings *settings);

/* The piece that `cutting` gives, with its map and its heights at the zones' centres. */
void cubic_predict_piece(const Settings *settings, const Cutting *cutting, Surface *surface,
                         double heights[ZONES]);
