#include "suites/diagonal/table_noise.h"

#include "engine/machine/error_model.h"
#include "engine/maths/statistics.h"

/* One more table would exceed the tenth largest of 199 with a probability of 5 %. */
enum { DRAWS = 199, RANK = DRAWS - 10 };

typedef struct {
    double volume[DRAWS];
    double ranges[LINEAR_COUNT][LINEAR_COUNT][DRAWS];
    double reversals[LINEAR_COUNT][DRAWS];
} Draws;

static void enter(Arena *arena, const ErrorTable *table, size_t number, Draws *draws)
{
    ErrorModel model = error_model_create(arena, table, &PLAIN_GEOMETRY);
    Vec3 where;
    draws->volume[number] = error_model_largest(arena, &model, &where);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        draws->reversals[axis][number] = error_model_reversal(&model, axis);
        for (int k = 0; k < LINEAR_COUNT; k++) {
            draws->ranges[axis][k][number] = error_table_range(table, axis, k);
        }
    }
}

TableNoise table_noise_of(DrawTable *draw, const void *context)
{
    Random random = random_seeded(1);
    Draws draws;
    for (size_t number = 0; number < DRAWS; number++) {
        Arena *scratch = arena_create();
        ErrorTable table = {0};
        draw(scratch, context, &random, &table);
        enter(scratch, &table, number, &draws);
        arena_destroy(scratch);
    }
    TableNoise noise = {.volume = select_rank(draws.volume, DRAWS, RANK)};
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        noise.reversals[axis] = select_rank(draws.reversals[axis], DRAWS, RANK);
        for (int k = 0; k < LINEAR_COUNT; k++) {
            noise.ranges[axis][k] = select_rank(draws.ranges[axis][k], DRAWS, RANK);
        }
    }
    return noise;
}
