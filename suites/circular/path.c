#include "suites/circular/path.h"

#include <math.h>

enum { MOST_BLOCKS = 4000 };

const char *way_name(Way way)
{
    return way == CCW ? "ccw" : "cw";
}

void path_add(Arena *arena, Path *path, double angle, double deviation, Way way)
{
    angle -= 2 * PI * floor(angle / (2 * PI));
    LIST_PUSH(arena, &path->samples, (Sample){angle, cos(angle), sin(angle), deviation, way});
}

void path_start_pass(Arena *arena, Path *path)
{
    if (!path->starts.count || path->starts.items[path->starts.count - 1] < path->samples.count) {
        LIST_PUSH(arena, &path->starts, path->samples.count);
    }
}

size_t path_count(const Path *path, Way way)
{
    size_t count = 0;
    for (size_t i = 0; i < path->samples.count; i++) {
        count += path->samples.items[i].way == way;
    }
    return count;
}

/* A block with fewer samples weighs less. */
static void add_block(Arena *arena, const Sample *samples, size_t count, size_t width,
                      const Basis *basis, Blocks *blocks)
{
    enum { MOST_TERMS = 16 };
    double sums[MOST_TERMS] = {0};
    double terms[MOST_TERMS];
    double observed = 0;
    double used = 0;
    for (const Sample *s = samples; s < samples + count; s++) {
        if ((basis->way == BOTH_WAYS || basis->way == s->way) && basis->terms_of(s, terms)) {
            for (size_t k = 0; k < basis->size; k++) {
                sums[k] += terms[k];
            }
            observed += s->deviation;
            used++;
        }
    }
    if (used == 0) {
        return;
    }
    double scale = sqrt(used * (double)width);
    for (size_t k = 0; k < basis->size; k++) {
        LIST_PUSH(arena, &blocks->design, sums[k] / scale);
    }
    LIST_PUSH(arena, &blocks->observed, observed / scale);
    LIST_PUSH(arena, &blocks->angles, samples->angle);
}

Blocks path_blocks(Arena *arena, const Path *path, const Basis *basis)
{
    Blocks blocks = {0};
    size_t width = (path->samples.count + MOST_BLOCKS - 1) / MOST_BLOCKS;
    for (size_t pass = 0; pass < path->starts.count; pass++) {
        size_t end =
            pass + 1 < path->starts.count ? path->starts.items[pass + 1] : path->samples.count;
        LIST_PUSH(arena, &blocks.restarts, blocks.observed.count);
        for (size_t from = path->starts.items[pass]; from < end; from += width) {
            add_block(arena, path->samples.items + from, from + width < end ? width : end - from,
                      width, basis, &blocks);
        }
    }
    return blocks;
}
