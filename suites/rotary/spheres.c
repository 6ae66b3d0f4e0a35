#include "suites/rotary/spheres.h"

/* Touches whose spread out of their plane is less than this share of that in it leave the centre
 * open. */
#define FLATTEST 0.08
enum { ROUNDS = 4 };

bool sphere_locate(Arena *arena, Probing *probing)
{
    FlatFit plane;
    Fit sphere;
    if (!fit_plane(probing->touches, &plane) || !(plane.spread[0] > FLATTEST * plane.spread[2]) ||
        !fit_sphere(arena, probing->touches, &sphere)) {
        return false;
    }
    probing->centre = vec3(sphere.parameters[0], sphere.parameters[1], sphere.parameters[2]);
    return true;
}

/* To first order, a shift of the centre explains some of the distances, and some of a radius. */
typedef struct {
    Fit of_distances, of_radius;
} Shift;

static Shift shift_of(Arena *arena, const Probing *probing)
{
    size_t count = probing->touches.count;
    double *design = NEW_ARRAY(arena, double, 3 * count);
    double *distances = NEW_ARRAY(arena, double, count);
    double *ones = NEW_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        Vec3 out = vec_sub(probing->touches.items[i], probing->centre);
        distances[i] = vec_length(out);
        ones[i] = 1;
        for (size_t k = 0; k < 3; k++) {
            design[3 * i + k] = out.at[k] / distances[i];
        }
    }
    Shift shift;
    fit_linear(arena, design, distances, count, 3, &shift.of_distances);
    fit_linear(arena, design, ones, count, 3, &shift.of_radius);
    return shift;
}

/* A step of Gauss-Newton. The radius comes from what no shift explains, so the work grows only as
 * the postures do. */
static double step(Probing *probings, size_t count)
{
    Arena *scratch = arena_create();
    Shift *shifts = NEW_ARRAY(scratch, Shift, count);
    double products = 0;
    double squares = 0;
    for (size_t p = 0; p < count; p++) {
        shifts[p] = shift_of(scratch, &probings[p]);
        for (size_t i = 0; i < probings[p].touches.count; i++) {
            products += shifts[p].of_distances.residuals[i] * shifts[p].of_radius.residuals[i];
            squares += pow(shifts[p].of_radius.residuals[i], 2);
        }
    }
    double radius = products / squares;
    for (size_t i = 0; i < 3 * count; i++) {
        probings[i / 3].centre.at[i % 3] += shifts[i / 3].of_distances.parameters[i % 3] -
                                            radius * shifts[i / 3].of_radius.parameters[i % 3];
    }
    arena_destroy(scratch);
    return radius;
}

CommonSphere spheres_fit(Probing *probings, size_t count)
{
    CommonSphere sphere = {0};
    for (int round = 0; round < ROUNDS; round++) {
        sphere.radius = step(probings, count);
    }
    Tally misses = {0};
    for (size_t p = 0; p < count; p++) {
        for (size_t i = 0; i < probings[p].touches.count; i++) {
            double miss =
                vec_distance(probings[p].touches.items[i], probings[p].centre) - sphere.radius;
            tally_add(&misses, miss);
            sphere.furthest = fabs(miss) > sphere.largest ? p : sphere.furthest;
            sphere.largest = fmax(sphere.largest, fabs(miss));
        }
    }
    sphere.rms = tally_rms(&misses);
    return sphere;
}
