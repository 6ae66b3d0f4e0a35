/* Whether a test rests on simulated or published data, its own or an earlier test's. */
#include "engine/run/state.h"

void run_set_origin(Evaluation *run, Origin origin)
{
    TestState *state = run->state;
    state->origin = origin > state->origin ? origin : state->origin;
    state->record->origin = state->origin == ORIGIN_SIMULATED   ? "simulated"
                            : state->origin == ORIGIN_PUBLISHED ? "published"
                                                                : NULL;
}

const char *run_origin(const Evaluation *run)
{
    return run->state->record->origin;
}

const TestRecord *state_earlier(Evaluation *run, const char *name, Place place, Error *error)
{
    const TestRecord *earlier = record_test(&run->state->outcome->record, name);
    if (!earlier || earlier->verdict == VERDICT_ERROR) {
        error_set(error, place, "this needs test '%s', which ended in error; mend that test first",
                  name);
        return NULL;
    }
    if (earlier->origin) {
        run_set_origin(run, name_equal(earlier->origin, "simulated") ? ORIGIN_SIMULATED
                                                                     : ORIGIN_PUBLISHED);
    }
    return earlier;
}
