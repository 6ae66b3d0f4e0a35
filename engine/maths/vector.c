#include "engine/maths/vector.h"

Mat3 mat_transpose(Mat3 m)
{
    const Vec3 *r = m.rows;
    return (Mat3){
        {vec3(r[0].x, r[1].x, r[2].x), vec3(r[0].y, r[1].y, r[2].y), vec3(r[0].z, r[1].z, r[2].z)}};
}

Mat3 mat_multiply(Mat3 a, Mat3 b)
{
    Mat3 columns = mat_transpose(b);
    return (Mat3){{mat_apply(columns, a.rows[0]), mat_apply(columns, a.rows[1]),
                   mat_apply(columns, a.rows[2])}};
}

Mat3 rotation_x(double angle)
{
    return (Mat3){
        {vec3(1, 0, 0), vec3(0, cos(angle), -sin(angle)), vec3(0, sin(angle), cos(angle))}};
}

Mat3 rotation_y(double angle)
{
    return (Mat3){
        {vec3(cos(angle), 0, sin(angle)), vec3(0, 1, 0), vec3(-sin(angle), 0, cos(angle))}};
}

Mat3 rotation_z(double angle)
{
    return (Mat3){
        {vec3(cos(angle), -sin(angle), 0), vec3(sin(angle), cos(angle), 0), vec3(0, 0, 1)}};
}

Mat3 rotation_zyx(double alpha, double beta, double gamma)
{
    return mat_multiply(rotation_z(gamma), mat_multiply(rotation_y(beta), rotation_x(alpha)));
}
