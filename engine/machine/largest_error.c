/* Between table positions the deviation is linear in each axis, so its length peaks where all
 * three axes are on table positions. Trying every combination would take cubic time, so whole
 * boxes of combinations are ruled out by interval arithmetic. */
#include "engine/machine/error_model.h"

/* A box that can beat the best by no more than this, in mm, is not searched. */
#define NEGLIGIBLE 1e-10

typedef struct {
    double low, high;
} Interval;

typedef struct Node {
    Interval position, shift[LINEAR_COUNT], angles[LINEAR_COUNT];
    const struct Node *halves[2]; /* NULL for a single point */
    size_t count;
} Node;

typedef struct {
    const Geometry *geometry;
    double best;
    Vec3 where;
} Search;

static Interval exactly(double value)
{
    return (Interval){value, value};
}

static Interval either(Interval a, Interval b)
{
    return (Interval){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

static Interval plus(Interval a, Interval b)
{
    return (Interval){a.low + b.low, a.high + b.high};
}

static inline Interval times(Interval a, Interval b)
{
    return either(either(exactly(a.low * b.low), exactly(a.low * b.high)),
                  either(exactly(a.high * b.low), exactly(a.high * b.high)));
}

static Interval minus(Interval a, Interval b)
{
    return (Interval){a.low - b.high, a.high - b.low};
}

/* Points are numbered through the forward direction and then the reverse one. */
static const Node *build(Node **pool, const ModelAxis *axis, size_t first, size_t count)
{
    Node *node = (*pool)++;
    node->count = count;
    if (count == 1) {
        size_t per_side = axis->sides[FORWARD].count;
        const ErrorPoint *point =
            &axis->sides[first >= per_side].items[first - (first >= per_side ? per_side : 0)];
        node->position = exactly(point->position);
        for (int k = 0; k < LINEAR_COUNT; k++) {
            node->shift[k] = exactly(point->shift.at[k]);
            node->angles[k] = exactly(point->angles.at[k]);
        }
        return node;
    }
    const Node *a = node->halves[0] = build(pool, axis, first, count / 2);
    const Node *b = node->halves[1] = build(pool, axis, first + count / 2, count - count / 2);
    node->position = either(a->position, b->position);
    for (int k = 0; k < LINEAR_COUNT; k++) {
        node->shift[k] = either(a->shift[k], b->shift[k]);
        node->angles[k] = either(a->angles[k], b->angles[k]);
    }
    return node;
}

/* The length of the model's deviation, over intervals. It is exact for single points. */
static double bound(const Geometry *geometry, const Node *const box[LINEAR_COUNT])
{
    Interval z = box[AXIS_Z]->position;
    Interval deviation[] = {minus(times(exactly(geometry->eb0z), z),
                                  times(exactly(geometry->ec0y), box[AXIS_Y]->position)),
                            times(exactly(-geometry->ea0z), z), exactly(0)};
    Interval lever[] = {exactly(geometry->tool_offset.x), exactly(geometry->tool_offset.y),
                        exactly(geometry->tool_offset.z)};
    for (int link = LINEAR_COUNT - 1; link >= 0; link--) {
        int axis = geometry->chain[link];
        const Node *node = box[axis];
        for (int k = 0; k < LINEAR_COUNT; k++) {
            int next = (k + 1) % LINEAR_COUNT;
            int last = (k + 2) % LINEAR_COUNT;
            deviation[k] = plus(plus(deviation[k], node->shift[k]),
                                minus(times(node->angles[next], lever[last]),
                                      times(node->angles[last], lever[next])));
        }
        lever[axis] =
            plus(lever[axis], minus(node->position, exactly(geometry->measured_at.at[axis])));
    }
    Vec3 reach;
    for (int k = 0; k < LINEAR_COUNT; k++) {
        reach.at[k] = fmax(-deviation[k].low, deviation[k].high);
    }
    return vec_length(reach);
}

static void explore(Search *search, const Node *const box[LINEAR_COUNT], double reach)
{
    if (!(reach > search->best + NEGLIGIBLE)) {
        return;
    }
    int widest = box[AXIS_Y]->count > box[AXIS_X]->count ? AXIS_Y : AXIS_X;
    widest = box[AXIS_Z]->count > box[widest]->count ? AXIS_Z : widest;
    if (box[widest]->count == 1) {
        search->best = reach;
        search->where =
            vec3(box[AXIS_X]->position.low, box[AXIS_Y]->position.low, box[AXIS_Z]->position.low);
        return;
    }
    const Node *halves[2][LINEAR_COUNT] = {{box[0], box[1], box[2]}, {box[0], box[1], box[2]}};
    double reaches[2];
    for (int i = 0; i < 2; i++) {
        halves[i][widest] = box[widest]->halves[i];
        reaches[i] = bound(search->geometry, halves[i]);
    }
    int better = reaches[1] > reaches[0];
    explore(search, halves[better], reaches[better]);
    explore(search, halves[!better], reaches[!better]);
}

double error_model_largest(Arena *arena, const ErrorModel *model, Vec3 *where)
{
    const Node *box[LINEAR_COUNT];
    for (int k = 0; k < LINEAR_COUNT; k++) {
        size_t count = DIRECTIONS * model->axes[k].sides[FORWARD].count;
        Node *pool = NEW_ARRAY(arena, Node, 2 * count);
        box[k] = build(&pool, &model->axes[k], 0, count);
    }
    Search search = {&model->geometry, -1, vec3(0, 0, 0)};
    explore(&search, box, bound(search.geometry, box));
    *where = search.where;
    return search.best;
}
