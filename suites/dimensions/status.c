#include "suites/dimensions/status.h"

#include "engine/base/names.h"

static const char PASSES[] =
    "pass|passed|ok|go|good|in|in tol|in tolerance|accept|accepted|true|i.o.|io|✓|✔";
static const char FAILS[] =
    "fail|failed|nok|not ok|ng|no go|no-go|nogo|bad|out|oot|out of tol|out of tolerance|"
    "reject|rejected|rework|scrap|false|n.i.o.|nio|✗|✘";

Said status_of_word(const char *word)
{
    return name_choice(word, FAILS) >= 0    ? SAID_FAIL
           : name_choice(word, PASSES) >= 0 ? SAID_PASS
                                            : SAID_NOTHING;
}
