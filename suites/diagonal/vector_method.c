#include "suites/diagonal/vector_method.h"

#include "engine/maths/interval.h"
#include "engine/maths/random.h"
#include "engine/maths/shapes.h"
#include "engine/maths/sparse.h"
#include "engine/maths/statistics.h"
#include "suites/diagonal/table_noise.h"

enum { MOST_POSITIONS = 2000, OFFSETS = LINEAR_COUNT * LINEAR_COUNT };

/* Each axis's table can be offset against its zero, which only the readings at that zero see. These
 * are orthonormal combinations of the offsets, three components to an axis. */
typedef struct {
    double items[OFFSETS][OFFSETS];
    size_t count;
} Basis;

/* Unknowns: three components for each axis, position and side, and then each diagonal's zero. */
typedef struct {
    Arena *arena;
    Numbers positions[LINEAR_COUNT];
    size_t first[LINEAR_COUNT + 1];
    SparseMatrix matrix;
    SparseFactor factor;
    Numbers readings;
    size_t measured; /* the readings before the borrowed ones */
    double noise;    /* that tables are drawn with */
    Basis fixed;
} System;

static size_t unknown_of(const System *system, int axis, size_t position, size_t side)
{
    return system->first[axis] + (position * DIRECTIONS + side) * LINEAR_COUNT;
}

static Numbers positions_of(Arena *arena, Walks walks, int axis)
{
    Numbers all = {0};
    for (size_t w = 0; w < walks.count; w++) {
        for (size_t i = 0; i < walks.items[w].stops.count; i++) {
            LIST_PUSH(arena, &all, walks.items[w].stops.items[i].position.at[axis]);
        }
    }
    sort_numbers(all.items, all.count);
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (!kept || all.items[i] > all.items[kept - 1] + SAME_POSITION) {
            all.items[kept++] = all.items[i];
        }
    }
    all.count = kept;
    return all;
}

/* Adds what is new in `vector`, if anything is. */
static bool basis_extend(Basis *basis, double vector[OFFSETS])
{
    for (size_t i = 0; i < basis->count; i++) {
        double along = 0;
        for (size_t j = 0; j < OFFSETS; j++) {
            along += vector[j] * basis->items[i][j];
        }
        for (size_t j = 0; j < OFFSETS; j++) {
            vector[j] -= along * basis->items[i][j];
        }
    }
    double length = 0;
    for (size_t j = 0; j < OFFSETS; j++) {
        length = hypot(length, vector[j]);
    }
    if (length < 1e-4 || basis->count == OFFSETS) {
        return false;
    }
    for (size_t j = 0; j < OFFSETS; j++) {
        basis->items[basis->count][j] = vector[j] / length;
    }
    basis->count++;
    return true;
}

static void add_reading(System *system, const Walk *walk, size_t number, const Stop *stop)
{
    size_t row = system->readings.count;
    double seen[OFFSETS] = {0};
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        const Numbers *positions = &system->positions[axis];
        size_t at = interval_holding(positions->items, sizeof(double), positions->count,
                                     stop->position.at[axis]);
        at += stop->position.at[axis] > positions->items[at] + SAME_POSITION;
        size_t side = stop->sides >> axis & 1;
        for (size_t k = 0; k < LINEAR_COUNT; k++) {
            if (at || side == REVERSE) {
                sparse_add(system->arena, &system->matrix, row,
                           unknown_of(system, axis, at, side) + k, walk->direction.at[k]);
            } else {
                seen[(size_t)axis * LINEAR_COUNT + k] = walk->direction.at[k];
            }
        }
    }
    basis_extend(&system->fixed, seen);
    sparse_add(system->arena, &system->matrix, row, system->first[LINEAR_COUNT] + number, 1);
    LIST_PUSH(system->arena, &system->readings, stop->reading);
}

/* An equation: in this combination, the reversal at the lowest position is that of the next. */
static void add_equal_reversals(System *system, const double weights[OFFSETS])
{
    size_t row = system->readings.count;
    for (size_t j = 0; j < OFFSETS; j++) {
        int axis = (int)(j / LINEAR_COUNT);
        size_t k = j % LINEAR_COUNT;
        if (system->positions[axis].count > 2) {
            sparse_add(system->arena, &system->matrix, row,
                       unknown_of(system, axis, 0, REVERSE) + k, weights[j]);
            sparse_add(system->arena, &system->matrix, row,
                       unknown_of(system, axis, 1, REVERSE) + k, -weights[j]);
            sparse_add(system->arena, &system->matrix, row,
                       unknown_of(system, axis, 1, FORWARD) + k, weights[j]);
        }
    }
    LIST_PUSH(system->arena, &system->readings, 0);
}

/* Only the diagonals that start at an axis's lowest position see it going +, each along its own
 * direction. Borrowing just what they leave open cannot compete with a reading. */
static bool borrow_lowest_reversals(System *system)
{
    Basis *fixed = &system->fixed;
    size_t measured = fixed->count;
    for (size_t j = 0; j < OFFSETS; j++) {
        double offset[OFFSETS] = {0};
        offset[j] = 1;
        if (system->positions[j / LINEAR_COUNT].count > 2 && basis_extend(fixed, offset)) {
            add_equal_reversals(system, fixed->items[fixed->count - 1]);
        }
    }
    return fixed->count > measured;
}

typedef struct {
    int axis; /* -1 if every entry is determined */
    size_t position, side;
} TableEntry;

/* Made-up errors come back from their own exact readings only where the readings determine them. */
static TableEntry undetermined_entry(const System *system)
{
    size_t size = system->matrix.columns;
    double *made_up = NEW_ARRAY(system->arena, double, size);
    double *readings = NEW_ARRAY(system->arena, double, system->readings.count);
    Random random = random_seeded(1);
    for (size_t j = 0; j < size; j++) {
        made_up[j] = random_signed(&random, 1, 2);
    }
    sparse_multiply(&system->matrix, made_up, readings);
    const double *found = sparse_solve(system->arena, &system->factor, readings);
    TableEntry worst = {.axis = -1};
    double largest = 1e-4;
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        /* The first entry is the zero and the last is never arrived at. */
        for (size_t j = system->first[axis] + LINEAR_COUNT;
             j + LINEAR_COUNT < system->first[axis + 1]; j++) {
            size_t entry = (j - system->first[axis]) / LINEAR_COUNT;
            if (fabs(found[j] - made_up[j]) > largest) {
                largest = fabs(found[j] - made_up[j]);
                worst = (TableEntry){axis, entry / DIRECTIONS, entry % DIRECTIONS};
            }
        }
    }
    return worst;
}

static void fill_table(Arena *arena, const System *system, const double *solution,
                       ErrorTable *table)
{
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        ErrorCurve *curves = table->curves[axis];
        size_t count = system->positions[axis].count;
        for (size_t i = 0; i < DIRECTIONS * count; i++) {
            const double *e = solution + unknown_of(system, axis, i / DIRECTIONS, i % DIRECTIONS);
            LIST_PUSH(arena, &curves[i % DIRECTIONS],
                      (ErrorPoint){.position = system->positions[axis].items[i / DIRECTIONS],
                                   .shift = vec3(e[0], e[1], e[2])});
        }
        ErrorPoint *forward = &curves[FORWARD].items[count - 1];
        ErrorPoint *reverse = &curves[REVERSE].items[count - 1];
        reverse->shift = vec_add(forward->shift, vec_sub(reverse[-1].shift, forward[-1].shift));
    }
}

static bool build(System *system, Walks walks, Error *error)
{
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        system->positions[axis] = positions_of(system->arena, walks, axis);
        system->first[axis + 1] =
            system->first[axis] + system->positions[axis].count * DIRECTIONS * LINEAR_COUNT;
        if (system->positions[axis].count > MOST_POSITIONS) {
            return FAIL(error, walks.items[0].place,
                        "%c is over the limit of %d positions; use the same, longer steps on all "
                        "four diagonals",
                        AXIS_LETTERS[axis], MOST_POSITIONS);
        }
    }
    system->matrix.columns = system->first[LINEAR_COUNT] + walks.count;
    for (size_t w = 0; w < walks.count; w++) {
        for (const Stop *stop = walks.items[w].stops.items;
             stop < walks.items[w].stops.items + walks.items[w].stops.count; stop++) {
            if (!isnan(stop->reading)) {
                add_reading(system, &walks.items[w], w, stop);
            }
        }
    }
    return true;
}

/* A walk passes each axis at about the same share of its travel, from one end or the other. So the
 * unknowns are solved for from the middle outwards, and the diagonals' zeros last. */
static bool factor(System *system)
{
    size_t size = system->matrix.columns;
    Points order = {0}; /* x is the distance from the middle, and y the unknown */
    for (size_t j = 0, axis = 0; j < size; j++) {
        axis += axis < LINEAR_COUNT && j == system->first[axis + 1];
        double from_middle = 1;
        if (axis < LINEAR_COUNT) {
            const Numbers *all = &system->positions[axis];
            double at = all->items[(j - system->first[axis]) / DIRECTIONS / LINEAR_COUNT];
            from_middle =
                fabs((at - all->items[0]) / (all->items[all->count - 1] - all->items[0]) - 0.5);
        }
        LIST_PUSH(system->arena, &order, vec3(from_middle, (double)j, 0));
    }
    points_sort(order, 0);
    size_t *places = NEW_ARRAY(system->arena, size_t, size);
    for (size_t i = 0; i < size; i++) {
        places[(size_t)order.items[i].y] = i;
    }
    return sparse_factor(system->arena, &system->matrix, places, &system->factor);
}

static void draw_table(Arena *arena, const void *context, Random *random, ErrorTable *table)
{
    const System *system = context;
    double *readings = NEW_ARRAY(arena, double, system->readings.count);
    for (size_t i = 0; i < system->measured; i++) {
        readings[i] = random_normal(random, system->noise);
    }
    fill_table(arena, system, sparse_solve(arena, &system->factor, readings), table);
}

static void solve(System *system, Separation *separation)
{
    const double *solution = sparse_solve(system->arena, &system->factor, system->readings.items);
    double *fitted = NEW_ARRAY(system->arena, double, system->readings.count);
    sparse_multiply(&system->matrix, solution, fitted);
    Tally residuals = {0};
    for (size_t i = 0; i < system->measured; i++) {
        tally_add(&residuals, system->readings.items[i] - fitted[i]);
    }
    double freedom = (double)(system->readings.count - system->factor.rank);
    separation->rms = tally_rms(&residuals);
    separation->noise = (Noise){
        freedom > 0 ? separation->rms * sqrt((double)system->measured / freedom) : NAN, freedom};
    fill_table(system->arena, system, solution, &separation->table);
    /* The noise is itself only estimated, which Student's t allows for. */
    system->noise = separation->noise.error * coverage_factor(freedom) / 2;
    separation->table.noise =
        freedom > 0 ? table_noise_of(draw_table, system) : (TableNoise){.volume = NAN};
}

bool vector_method(Arena *arena, Walks walks, Separation *separation, Error *error)
{
    System system = {.arena = arena};
    *separation = (Separation){0};
    if (!build(&system, walks, error)) {
        return false;
    }
    system.measured = system.readings.count;
    separation->borrowed_lowest = borrow_lowest_reversals(&system);
    if (!factor(&system)) {
        return FAIL(
            error, walks.items[0].place,
            "so many steps stray so far from their diagonals that they cannot be solved in time; "
            "step the three axes in turn, or take fewer steps");
    }
    TableEntry open = undetermined_entry(&system);
    if (open.axis >= 0) {
        return FAIL(error, walks.items[0].place,
                    "the readings do not determine the errors at %c = %.10g mm going %c; use the "
                    "same positions on all four diagonals, and leave no reading out",
                    AXIS_LETTERS[open.axis], system.positions[open.axis].items[open.position],
                    "+-"[open.side]);
    }
    solve(&system, separation);
    return true;
}
