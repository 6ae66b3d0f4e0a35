#include "suites/pose/rigid.h"

/* A loaded workpiece is never this far turned, nor its bowls this far off in their spacing. */
#define IMPLAUSIBLE_TURN (10 * DEG)
#define IMPLAUSIBLE_MISFIT 0.01
#define NOISE_EXPLAINS 3.0

Vec3 rigid_apply(const RigidMotion *motion, Vec3 point)
{
    return vec_add(
        vec_add(mat_apply(motion->rotation, vec_sub(point, motion->pivot)), motion->pivot),
        motion->shift);
}

typedef struct {
    Bowls bowls;
    const Vec3 *centres;
} Matching;

static RigidMotion motion_of(Bowls bowls, const double *p)
{
    return (RigidMotion){bowls.items[0].nominal, vec3(p[DX], p[DY], p[DZ]),
                         rotation_zyx(p[ALPHA], p[BETA], p[GAMMA])};
}

static double misplacement(const void *data, size_t index, const double *p, double *gradient)
{
    const Matching *matching = data;
    size_t k = index % 3;
    RigidMotion motion = motion_of(matching->bowls, p);
    Vec3 nominal = matching->bowls.items[index / 3].nominal;
    Vec3 arm = mat_apply(motion.rotation, vec_sub(nominal, motion.pivot));
    const Vec3 hinges[] = {mat_apply(motion.rotation, vec3(1, 0, 0)),
                           mat_apply(rotation_z(p[GAMMA]), vec3(0, 1, 0)), vec3(0, 0, 1)};
    gradient[DX + k] = 1;
    for (size_t j = 0; j < 3; j++) {
        gradient[ALPHA + j] = vec_cross(hinges[j], arm).at[k];
    }
    return matching->centres[index / 3].at[k] - rigid_apply(&motion, nominal).at[k];
}

/* One tool cut all the bowls, and a shallow scan fixes a bottom far better than a centre. */
static Vec3 *common_radius_centres(Arena *arena, Bowls bowls)
{
    double radius = 0;
    for (size_t i = 0; i < bowls.count; i++) {
        radius += bowls.items[i].spheres[AT_0].parameters[SPHERE_RADIUS] / (double)bowls.count;
    }
    Vec3 *centres = NEW_ARRAY(arena, Vec3, bowls.count);
    for (size_t i = 0; i < bowls.count; i++) {
        const Bowl *bowl = &bowls.items[i];
        centres[i] = sphere_centre(&bowl->spheres[AT_0]);
        centres[i].z =
            radius + (bowl->bottom.count
                          ? bowl->bottom.mean
                          : centres[i].z - bowl->spheres[AT_0].parameters[SPHERE_RADIUS]);
    }
    return centres;
}

/* A touch is taken to be as noisy as a scanned point, unless it was repeated. */
static double touch_uncertainty(const Bowl *bowl)
{
    const Fit *sphere = &bowl->spheres[AT_0];
    return bowl->bottom.count > 1
               ? tally_estimate(&bowl->bottom).uncertainty
               : coverage_factor((double)(sphere->count - sphere->size)) * sqrt(sphere->variance);
}

/* The uncertainty of a weighted sum of the centres' coordinates, from every sphere's covariance. */
static double carried(Bowls bowls, const Vec3 *weights)
{
    double on_radius = 0;
    for (size_t i = 0; i < bowls.count; i++) {
        on_radius += weights[i].z / (double)bowls.count;
    }
    double uncertainty = 0;
    for (size_t i = 0; i < bowls.count; i++) {
        const Bowl *bowl = &bowls.items[i];
        double fitted = bowl->bottom.count ? 0 : weights[i].z;
        uncertainty =
            hypot(uncertainty,
                  fit_uncertainty_of(&bowl->spheres[AT_0], (double[]){weights[i].x, weights[i].y,
                                                                      fitted, on_radius - fitted}));
        uncertainty =
            hypot(uncertainty, bowl->bottom.count ? weights[i].z * touch_uncertainty(bowl) : 0);
    }
    return uncertainty;
}

static double parameter_uncertainty(Arena *arena, Bowls bowls, const Fit *fit, size_t parameter)
{
    const double *of = fit_weights_at(arena, fit, parameter);
    Vec3 *weights = NEW_ARRAY(arena, Vec3, bowls.count);
    for (size_t i = 0; i < bowls.count; i++) {
        weights[i] = vec3(of[3 * i], of[3 * i + 1], of[3 * i + 2]);
    }
    return carried(bowls, weights);
}

static void add_uncertainties(Arena *arena, Bowls bowls, const Fit *fit, Pose *pose)
{
    Vec3 *weights = NEW_ARRAY(arena, Vec3, bowls.count);
    pose->centre_uncertainties = NEW_ARRAY(arena, Vec3, bowls.count);
    double noise = 0;
    for (size_t index = 0; index < 3 * bowls.count; index++) {
        weights[index / 3].at[index % 3] = 1;
        double uncertainty = pose->centre_uncertainties[index / 3].at[index % 3] =
            carried(bowls, weights);
        weights[index / 3].at[index % 3] = 0;
        noise = fmax(noise, index % 3 < 2 ? uncertainty / 2 : 0);
    }
    pose->from_misfit = sqrt(fit->variance) > NOISE_EXPLAINS * noise + NM;
    for (size_t j = 0; j < MOTION_SIZE; j++) {
        double of_noise = parameter_uncertainty(arena, bowls, fit, j);
        pose->parameters[j] = (Estimate){
            fit->parameters[j],
            pose->from_misfit ? hypot(of_noise, fit_estimate(fit, j).uncertainty) : of_noise};
    }
}

static bool refuse_labels(Bowls bowls, const Vec3 *centres, Error *error)
{
    size_t worst = 0;
    for (size_t i = 0; i < bowls.count; i++) {
        worst = vec_distance(centres[i], bowls.items[i].nominal) >
                        vec_distance(centres[worst], bowls.items[worst].nominal)
                    ? i
                    : worst;
    }
    return FAIL(error, bowls.items[worst].place,
                "no small motion takes the nominal bowls to the scanned ones, and %s was found at "
                "%.3f, %.3f, %.3f mm; "
                "check that the scans are not mislabelled, and check the nominal centres",
                bowls.items[worst].name, centres[worst].x, centres[worst].y, centres[worst].z);
}

bool pose_fit(Arena *arena, Bowls bowls, Pose *pose, Error *error)
{
    *pose = (Pose){.centres = common_radius_centres(arena, bowls)};
    Matching matching = {bowls, pose->centres};
    double nearest = INFINITY;
    for (size_t i = 1; i < bowls.count; i++) {
        nearest = fmin(nearest, vec_distance(bowls.items[i].nominal, bowls.items[0].nominal));
    }
    Fit fit;
    bool found = fit_nonlinear(
        arena, &(Model){3 * bowls.count, MOTION_SIZE, &matching, .residual = misplacement},
        (double[MOTION_SIZE]){0}, &fit);
    const double *p = fit.parameters;
    pose->rms = sqrt(3) * fit.rms;
    if (!found || pose->rms > IMPLAUSIBLE_MISFIT * nearest ||
        vec_length(vec3(p[ALPHA], p[BETA], p[GAMMA])) > IMPLAUSIBLE_TURN) {
        return refuse_labels(bowls, pose->centres, error);
    }
    pose->motion = motion_of(bowls, p);
    add_uncertainties(arena, bowls, &fit, pose);
    return true;
}
