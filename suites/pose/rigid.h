/* The rigid motion p' = R (p - S1) + S1 + d, with R = Rz(gamma) Ry(beta) Rx(alpha). */
#pragma once

#include "suites/pose/bowls.h"

enum { DX, DY, DZ, ALPHA, BETA, GAMMA, MOTION_SIZE };

typedef struct {
    Vec3 pivot;
    Vec3 shift;
    Mat3 rotation;
} RigidMotion;

typedef struct {
    Estimate parameters[MOTION_SIZE];
    RigidMotion motion;
    double rms;       /* of the distances that are left */
    bool from_misfit; /* the uncertainty comes from those, as they exceed the probe's noise */
    Vec3 *centres;    /* with Z by the common-radius rule */
    Vec3 *centre_uncertainties;
} Pose;

Vec3 rigid_apply(const RigidMotion *motion, Vec3 point);

bool pose_fit(Arena *arena, Bowls bowls, Pose *pose, Error *error);
