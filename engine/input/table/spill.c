#include "engine/input/table/spill.h"

#include "engine/base/names.h"

#include <string.h>

Spill spill_watch(size_t cell, const char *heading)
{
    static const char *const words[] = {"comment", "note",      "remark",   "descr",
                                        "info",    "kommentar", "bemerkung"};
    Spill spill = {.cell = cell};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        spill.is_remarks |= name_after(heading, words[i]) != NULL;
    }
    return spill;
}

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

void spill_look(Spill *spill, const Row *row)
{
    if (spill->first.line || spill->cell >= row->count) {
        return;
    }
    const char *whole = row->cells[spill->cell - 1];
    const char *fraction = row->cells[spill->cell];
    bool is_padded = fraction[0] == '0' && fraction[1] >= '0' && fraction[1] <= '9';
    if ((spill->is_remarks || is_padded) && is_digits(fraction) &&
        is_digits(whole + strspn(whole, "+-−"))) {
        spill->first.line = row->place.line;
        snprintf(spill->first.text, sizeof spill->first.text, "%.15s,%.15s", whole, fraction);
    }
}

bool spill_check(Arena *arena, const Spill *spill, bool has_points, const char *path,
                 const char **note, Error *error)
{
    const Sighting *first = &spill->first;
    if (first->line && spill->is_remarks && !has_points) {
        return FAIL(
            error, (Place){path, first->line},
            "'%s' is ambiguous, as it may be two cells or a number with a decimal comma; write "
            "decimal points, or add `decimal = point` to the test if they are two cells",
            first->text);
    }
    if (first->line && (spill->is_remarks || !has_points)) {
        *note = arena_printf(
            arena, "'%s' in line %zu was read as two cells, not as a number with a decimal comma.",
            first->text, first->line);
    }
    return true;
}
