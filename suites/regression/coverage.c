#include "suites/regression/coverage.h"

#include <string.h>

void coverage_add(Arena *arena, Coverage *coverage, const char *imperfection, const Result *result)
{
    size_t length = strcspn(result->name, ".");
    const char *family = result->name[length]
                             ? arena_printf(arena, "%.*s.*", (int)length, result->name)
                             : result->name;
    size_t at = 0;
    while (at < coverage->count && !(coverage->items[at].imperfection == imperfection &&
                                     coverage->items[at].unit == result->unit &&
                                     !strcmp(coverage->items[at].family, family))) {
        at++;
    }
    if (at == coverage->count) {
        LIST_PUSH(arena, coverage, (ResultKind){imperfection, family, .unit = result->unit});
    }
    ResultKind *kind = &coverage->items[at];
    LIST_PUSH(arena, &kind->misses, result->miss);
    LIST_PUSH(arena, &kind->uncertainties, result->uncertainty);
    kind->covered += result->miss <= result->uncertainty;
}

double coverage_share(const Coverage *coverage)
{
    double covered = 0;
    double stated = 0;
    for (size_t i = 0; i < coverage->count; i++) {
        covered += (double)coverage->items[i].covered;
        stated += (double)coverage->items[i].misses.count;
    }
    return covered / stated;
}

double coverage_list(Evaluation *run, const Coverage *coverage)
{
    Listing *listing =
        run_listing(run, "By result",
                    "Result|Imperfection|Count|Covered (%)|Median U|Unit|Over what was needed");
    double largest = NAN;
    for (const ResultKind *kind = coverage->items; kind < coverage->items + coverage->count;
         kind++) {
        size_t count = kind->misses.count;
        double median = median_in_place(kind->uncertainties.items, count);
        double ratio = median / select_rank(kind->misses.items, count, (19 * count - 1) / 20);
        run_cell(run, listing, kind->family);
        run_cell(run, listing, kind->imperfection ? kind->imperfection : "none");
        run_number_cell(run, listing, (double)count, 0);
        run_number_cell(run, listing, 100 * (double)kind->covered / (double)count, 1);
        run_cell(run, listing, arena_printf(run->arena, "%.3g", median));
        run_cell(run, listing, kind->unit->symbol);
        run_number_cell(run, listing, ratio, 2);
        largest = fmax(largest, ratio);
    }
    return largest;
}
