/* Points, vectors and right-handed rotations in space. */
#pragma once

#include <math.h>
#include <stddef.h>

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} Vec3;

typedef struct {
    Vec3 rows[3];
} Mat3;

static inline Vec3 vec3(double x, double y, double z)
{
    return (Vec3){.at = {x, y, z}};
}

static inline Vec3 vec_add(Vec3 a, Vec3 b)
{
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec3 vec_sub(Vec3 a, Vec3 b)
{
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vec3 vec_scale(Vec3 a, double factor)
{
    return vec3(a.x * factor, a.y * factor, a.z * factor);
}

/* The point that lies `fraction` of the way from a to b. */
static inline Vec3 vec_between(Vec3 a, Vec3 b, double fraction)
{
    return vec_add(a, vec_scale(vec_sub(b, a), fraction));
}

static inline double vec_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The same for any number of dimensions. */
static inline double dot_product(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static inline Vec3 vec_cross(Vec3 a, Vec3 b)
{
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec_length(Vec3 a)
{
    return sqrt(vec_dot(a, a));
}

static inline Vec3 vec_unit(Vec3 a)
{
    return vec_scale(a, 1 / vec_length(a));
}

static inline double vec_distance(Vec3 a, Vec3 b)
{
    return vec_length(vec_sub(a, b));
}

static inline Vec3 mat_apply(Mat3 m, Vec3 v)
{
    return vec3(vec_dot(m.rows[0], v), vec_dot(m.rows[1], v), vec_dot(m.rows[2], v));
}

Mat3 mat_transpose(Mat3 m);
Mat3 mat_multiply(Mat3 a, Mat3 b);
Mat3 rotation_x(double angle);
Mat3 rotation_y(double angle);
Mat3 rotation_z(double angle);

/* Rz(gamma) Ry(beta) Rx(alpha). */
Mat3 rotation_zyx(double alpha, double beta, double gamma);
