/* A virtual ultraprecision machine, with the tool on a B table and the work on a C table. It moves
 * rigid bodies forwards, and shares no formula with the estimators. */
#pragma once

#include "engine/base/text.h"
#include "engine/machine/position.h"

typedef struct {
    Vec3 tool_from_b;  /* the tool point, seen from the B axis at B = 0 */
    Vec3 tool_from_c;  /* where the tool point is when the control believes it on the C axis */
    Vec3 c_axis;       /* a point on it */
    Vec3 pivot, shift; /* the workpiece is turned about `pivot` and then shifted */
    Vec3 turn;         /* alpha, beta, gamma */
} FiveAxis;

/* In the axes of the table, which are the machine's at C = 0. */
Vec3 five_axis_on_table(const FiveAxis *machine, const Position *command);

/* Where a point of the workpiece lies in the machine, with the table at `c`. */
Vec3 five_axis_in_machine(const FiveAxis *machine, Vec3 on_workpiece, double c);

/* In the workpiece's own axes, in the form that a VirtualMachine takes. */
Vec3 five_axis_tool_point(const void *context, const Position *command, Sides sides, bool perfect);

/* A diamond crown about the C axis: eight facets, with C indexed by 45 degrees and B inclined. */
void five_axis_crown(Text *program);
