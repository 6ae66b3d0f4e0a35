#include "engine/prepare/keeping.h"

#include "engine/base/digest.h"
#include "engine/base/draft.h"
#include "engine/base/names.h"
#include "engine/base/path.h"
#include "engine/input/files/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SEAL "(CHECK %08lX)\n%%\n"
#define LAST_LINE "%\n"

enum { SEAL_BYTES = sizeof "(CHECK 01234567)\n" LAST_LINE - 1, LARGEST_PROGRAM = 256 << 20 };

static SheetState compare_rows(Arena *arena, const char *path, Strings blank)
{
    LineReader *lines = lines_open(arena, &(Source){.path = path}, NULL, NULL);
    LineStatus status = LINE_ERROR;
    bool has_readings = false;
    bool is_alike = true;
    size_t row = 0;
    for (Line line; lines && (status = lines_next(lines, &line, NULL)) == LINE_READ;) {
        if (line.length && *line.text != '#') {
            has_readings |= row && line.text[line.length - 1] != ',';
            is_alike &=
                row < blank.count && *blank.items[row] && name_after(line.text, blank.items[row]);
            row++;
        }
    }
    return status != LINE_END                   ? SHEET_OF_OTHER_KEYS
           : !has_readings                      ? SHEET_BLANK
           : is_alike && row + 1 == blank.count ? SHEET_FILLED
                                                : SHEET_OF_OTHER_KEYS;
}

SheetState sheet_state(const char *path, const Text *blank)
{
    Arena *scratch = arena_create();
    SheetState state = path_exists(path)
                           ? compare_rows(scratch, path, text_split(scratch, blank->data, '\n'))
                           : SHEET_BLANK;
    arena_destroy(scratch);
    return state;
}

static const char *seal_of(Arena *arena, const char *bytes, size_t size)
{
    const char *hash = digest_of(arena, &(Source){"program", bytes, size}, NULL);
    return arena_printf(arena, SEAL, strtoul(arena_copy(arena, hash, 8), NULL, 16));
}

void program_seal(Text *program)
{
    program->length -= strlen(LAST_LINE);
    text_add(program, "%s", seal_of(program->arena, program->data, program->length));
}

static bool is_sealed(const char *path)
{
    Arena *scratch = arena_create();
    Source file;
    bool sealed = source_load(scratch, &(Source){.path = path}, LARGEST_PROGRAM, &file, NULL) &&
                  file.size > SEAL_BYTES &&
                  memcmp(file.memory + file.size - SEAL_BYTES,
                         seal_of(scratch, file.memory, file.size - SEAL_BYTES), SEAL_BYTES) == 0;
    arena_destroy(scratch);
    return sealed;
}

bool program_keep_if_edited(Arena *arena, const char *path, const char **kept, Error *error)
{
    *kept = NULL;
    if (!path_exists(path) || is_sealed(path)) {
        return true;
    }
    *kept = draft_keeping_name(arena, path, "edited");
    return rename(path, *kept) == 0 ||
           FAIL(error, (Place){path, 0},
                "this program was edited, and cannot be set aside: %s; move it", strerror(errno));
}
