#include "suites/flatness/shape.h"

#include "engine/maths/span.h"

/* A form is the cause if it explains this share of the squares about the plane. */
#define MOSTLY 0.6

#define SUPPORTS                                                                                   \
    "Check the levelling and the supports, and that top and underside are at one temperature."

enum { HEIGHT, TILT_X, TILT_Y, BOW_X, BOW_Y, TWIST, TERMS };

/* How much each term holds that those before it do not, with its sign. The squares add up. */
typedef struct {
    double parts[TERMS];
    double whole; /* the squares about the plane */
} Forms;

static Forms forms_of(Arena *arena, Points means)
{
    Span span = span_create(arena, means.count, TERMS);
    double *column = NEW_ARRAY(arena, double, means.count);
    double *left = NEW_ARRAY(arena, double, means.count);
    Forms forms = {0};
    for (size_t i = 0; i < means.count; i++) {
        left[i] = means.items[i].z;
    }
    for (size_t term = 0; term < TERMS; term++) {
        for (size_t i = 0; i < means.count; i++) {
            Vec3 p = vec_sub(means.items[i], means.items[0]);
            column[i] = (double[]){1, p.x, p.y, p.x * p.x, p.y * p.y, p.x * p.y}[term];
        }
        forms.parts[term] = span_add(&span, column, 1) ? span_along_last(&span, left) : 0;
        forms.whole = term == TILT_Y ? span_remove(&span, left) : forms.whole;
    }
    return forms;
}

const char *shape_describe(Arena *arena, const Relief *relief, bool has_compass)
{
    static const char *const corners[2][2] = {{"−X +Y and +X −Y", "+X +Y and −X −Y"},
                                              {"NW and SE", "NE and SW"}};
    static const char *const ways[2][2] = {{"along X", "along Y"},
                                           {"from west to east", "from south to north"}};
    Forms forms = forms_of(arena, relief->means);
    const double *parts = forms.parts;
    double enough = sqrt(MOSTLY * forms.whole);
    size_t bow = fabs(parts[BOW_X]) > fabs(parts[BOW_Y]) ? BOW_X : BOW_Y;
    const char *form = parts[bow] > 0 ? "hollow" : "crowned";
    if (fabs(parts[TWIST]) > enough) {
        return arena_printf(arena,
                            "The surface is mostly twisted, with the corners at %s high. Level it, "
                            "so that its supports bear evenly.",
                            corners[has_compass][parts[TWIST] > 0]);
    }
    if (fabs(parts[bow]) > enough) {
        return arena_printf(arena, "The surface is mostly %s %s. " SUPPORTS, form,
                            ways[has_compass][bow - BOW_X]);
    }
    if (hypot(parts[BOW_X], parts[BOW_Y]) > enough) {
        return arena_printf(arena, "The surface is mostly %s. " SUPPORTS,
                            parts[BOW_X] * parts[BOW_Y] > 0 ? form : "a saddle");
    }
    return arena_printf(arena,
                        "The surface has no one simple shape. It is highest at %.4g, %.4g mm and "
                        "lowest at %.4g, %.4g mm: look there for burrs, dents and wear.",
                        relief->highest.x, relief->highest.y, relief->lowest.x, relief->lowest.y);
}
