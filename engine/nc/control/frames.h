/* Where the program's origin lies: work offsets, tool lengths and shifts. */
#pragma once

#include "engine/nc/control/machine_state.h"

/* Obeys G54 to G59, G43, G49 and H. */
bool frames_select(MachineState *state, const Block *block, const Codes *codes, Error *error);

/* The work system that the block leaves in force, or -1 if it names one that does not exist. */
int frames_work_after(const MachineState *state, const Block *block, const Codes *codes);

/* The machine stays where it is, so its coordinates change by as much as the origin moves. */
void frames_move_origin(MachineState *state, Vec3 by);

/* NULL if nothing is known of the system. */
WorkOffset *frames_offset_of(const NcSetup *setup, int system);

/* G54 to G59.3, which G10 counts from P1 to P9; or -1. */
int frames_numbered_system(double p);

/* The system of G54.1 with this P, or -1. */
int frames_extended_system(double p);

/* How far G10 L20 has moved a work origin. */
Vec3 frames_origin_moved(const MachineState *state, int system);

/* The machine position of a work origin, or of the program's zero with everything that is active.
 * Errors have no place, and name the key that is missing. */
bool frames_work_origin(const MachineState *state, int system, Vec3 *origin, Error *error);
bool frames_machine_origin(const MachineState *state, Vec3 *origin, Error *error);

/* The system that a key such as "g54" or "g54.1p3" names, or -1. */
int frames_system_named(const char *name);
