#include "suites/rotary/postures.h"

#include "suites/rotary/spheres.h"

enum { FIRST_ANGLE = 3, MOST_POSTURES = 5000, FEWEST_TOUCHES = 4 };

#define SAME_ANGLE (0.003 * DEG)
/* A touch that is this far off its sphere is wrong, and one that is so far off is worth a look. */
#define WILD_TOUCH (100 * UM)
#define NOTABLE_TOUCH (10 * UM)

const ColumnSpec POSTURE_COLUMNS[] = {
    {"x", COLUMN_NUMBER, "mm", .help = "in machine coordinates"},
    {"y", COLUMN_NUMBER, "mm", .help = "likewise"},
    {"z", COLUMN_NUMBER, "mm", .help = "likewise"},
    {"a", COLUMN_NUMBER, "deg", .optional = true,
     .help = "the axis's angle; those that `kinematics` names are needed"},
    {"b", COLUMN_NUMBER, "deg", .optional = true, .help = "likewise"},
    {"c", COLUMN_NUMBER, "deg", .optional = true, .help = "likewise"},
    {0},
};

bool angles_agree(double a, double b)
{
    return fabs(remainder(a - b, 2 * PI)) < SAME_ANGLE;
}

/* The first row in which a column's angle differs from the start, or 0. */
static size_t first_move(const Table *rows, size_t column)
{
    const double *angles = rows->columns[column].numbers;
    for (size_t row = 1; angles && row < rows->rows; row++) {
        if (!angles_agree(angles[row], angles[0])) {
            return row;
        }
    }
    return 0;
}

bool postures_turn(const Table *rows)
{
    return first_move(rows, FIRST_ANGLE) || first_move(rows, FIRST_ANGLE + 1) ||
           first_move(rows, FIRST_ANGLE + 2);
}

static bool read_rows(Evaluation *run, const char *key, const RotaryTable *table, Table *rows,
                      Error *error)
{
    ColumnSpec *columns = columns_copy(run->arena, POSTURE_COLUMNS);
    for (size_t i = 0; i < table->count; i++) {
        columns[FIRST_ANGLE + table->axes[i].along].optional = false;
    }
    if (!run_table_as(run, key, columns, rows, error)) {
        return false;
    }
    for (size_t i = FIRST_ANGLE; columns[i].name; i++) {
        if (columns[i].optional && first_move(rows, i)) {
            return FAIL(error, table_place(rows, first_move(rows, i)),
                        "the axis %s moves, and %s has none; correct `kinematics`, or keep one of "
                        "its angles with `where.%s = 0`",
                        columns[i].name, setting_text(run->settings, "kinematics"),
                        columns[i].name);
        }
    }
    return true;
}

static Posture posture_in(const Table *rows, const RotaryTable *table, size_t row)
{
    Posture posture = {.place = table_place(rows, row)};
    for (size_t i = 0; i < 3; i++) {
        posture.centre.at[i] = rows->columns[i].numbers[row];
    }
    for (size_t i = 0; i < table->count; i++) {
        posture.angles[i] = rows->columns[FIRST_ANGLE + table->axes[i].along].numbers[row];
    }
    return posture;
}

/* The latest that has these angles, or else their number. 0° and 360° are two postures. */
static size_t find_posture(const Postures *postures, const Posture *like)
{
    for (size_t i = postures->count; i-- > 0;) {
        const double *angles = postures->items[i].angles;
        if (fabs(angles[0] - like->angles[0]) < SAME_ANGLE &&
            fabs(angles[1] - like->angles[1]) < SAME_ANGLE) {
            return i;
        }
    }
    return postures->count;
}

static bool locate_spheres(Evaluation *run, const RotaryTable *table, Probing *probings,
                           Postures *postures, Error *error)
{
    for (size_t i = 0; i < postures->count; i++) {
        const Posture *posture = &postures->items[i];
        size_t count = probings[i].touches.count;
        if (count < FEWEST_TOUCHES) {
            return FAIL(error, posture->place,
                        "posture %s has %zu touch%s; a centre needs four or more. If the rows are "
                        "centres already, name the file with `centres`",
                        posture_name(run->arena, table, posture), count, count == 1 ? "" : "es");
        }
        if (!sphere_locate(run->arena, &probings[i])) {
            return FAIL(error, posture->place,
                        "the touches of posture %s lie in one plane or nearly, which leaves the "
                        "centre open; touch both the sphere's top and round its widest part",
                        posture_name(run->arena, table, posture));
        }
    }
    CommonSphere sphere = spheres_fit(probings, postures->count);
    const Posture *worst = &postures->items[sphere.furthest];
    for (size_t i = 0; i < postures->count; i++) {
        postures->items[i].centre = probings[i].centre;
    }
    if (!(sphere.rms < WILD_TOUCH && sphere.largest < WILD_TOUCH)) {
        return FAIL(error, worst->place,
                    "a touch of posture %s is %.3f mm off the sphere; probe that posture again, "
                    "and check that the stylus missed the stem",
                    posture_name(run->arena, table, worst), sphere.largest);
    }
    run_note(run,
             "The touches of %zu postures lie on spheres of radius %.4f mm, which is the sphere's "
             "and the probe ball's together, to %.2f µm RMS.",
             postures->count, sphere.radius, sphere.rms / UM);
    if (sphere.largest > NOTABLE_TOUCH) {
        run_caution(run,
                    "A touch of posture %s, from line %zu on, is %.0f µm off the sphere. Clean the "
                    "sphere, check the probe, and measure again.",
                    posture_name(run->arena, table, worst), worst->place.line, sphere.largest / UM);
    }
    return true;
}

bool postures_read(Evaluation *run, const RotaryTable *table, Postures *postures, Error *error)
{
    bool has_touches = setting_given(run->settings, "touches");
    Table rows;

    *postures = (Postures){0};
    if (!read_rows(run, has_touches ? "touches" : "centres", table, &rows, error)) {
        return false;
    }
    Probing *probings = NEW_ARRAY(run->arena, Probing, MOST_POSTURES);
    for (size_t row = 0; row < rows.rows; row++) {
        Posture posture = posture_in(&rows, table, row);
        size_t at = has_touches ? find_posture(postures, &posture) : postures->count;
        if (at == MOST_POSTURES) {
            return FAIL(error, posture.place,
                        "the file is over the limit of 5,000 postures; thin it out");
        }
        if (at == postures->count) {
            LIST_PUSH(run->arena, postures, posture);
        }
        LIST_PUSH(run->arena, &probings[at].touches, posture.centre);
    }
    return !has_touches || locate_spheres(run, table, probings, postures, error);
}
