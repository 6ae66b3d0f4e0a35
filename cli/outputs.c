#include "cli/outputs.h"

#include "engine/base/draft.h"
#include "engine/base/path.h"
#include "engine/record/json.h"
#include "reports/csv.h"
#include "reports/junit.h"

const char *output_path(Arena *arena, const char *folder, const char *name, Format format)
{
    static const char *const extensions[FORMAT_COUNT] = {"json", "junit.xml", "csv", "pdf"};
    return path_join(arena, folder, arena_printf(arena, "%s.%s", name, extensions[format]));
}

static Text *render(Arena *arena, const Record *record, const Enclosures *enclosures, Format format,
                    Error *error)
{
    switch (format) {
    case FORMAT_JSON:
        return record_to_json(arena, record);
    case FORMAT_JUNIT:
        return junit_render(arena, record);
    case FORMAT_CSV:
        return csv_render(arena, record);
    default:
        return pdf_render(arena, record, enclosures, error);
    }
}

bool output_write(Arena *arena, const Record *record, const Enclosures *enclosures, Format format,
                  const char *path, Error *error)
{
    const Text *text = render(arena, record, enclosures, format, error);
    if (text && draft_write_file(arena, path, text->data, text->length, error)) {
        return true;
    }
    Error unmarked;
    draft_mark_stale(arena, path, &unmarked);
    return !error->file[0] && FAIL(error, (Place){path, 0}, "not written, because %s", error->text);
}
