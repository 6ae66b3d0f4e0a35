/* Moves a part program to where the workpiece really is. */
#pragma once

#include "suites/pose/rigid.h"

/* `c_centre` is the measured C axis, or has NaN in x. */
bool pose_compensate(Evaluation *run, const Pose *pose, Vec3 c_centre, Error *error);
