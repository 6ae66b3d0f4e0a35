#include "cli/outputs.h"

#include "cli/terminal.h"
#include "engine/base/names.h"
#include "reports/csv.h"
#include "reports/junit.h"
#include "reports/pdf/pdf.h"

bool outputs_choose(Arena *arena, const char *command, const char *list, Destination *destination)
{
    Strings names = text_split(arena, list, ',');
    for (size_t i = 0; i < names.count; i++) {
        int format = name_choice(names.items[i], "json|junit|csv|pdf");
        if (format < 0) {
            complain_of_usage(arena, command,
                              "'%.40s' is not one of the formats pdf, json, junit and csv",
                              names.items[i]);
            return false;
        }
        destination->formats[format] = true;
    }
    return true;
}

static const char *path_of(Arena *arena, const Destination *destination, const char *name,
                           Format format)
{
    static const char *const extensions[FORMAT_COUNT] = {"json", "junit.xml", "csv", "pdf"};
    return path_join(arena, destination->folder,
                     arena_printf(arena, "%s.%s", name, extensions[format]));
}

bool outputs_check(Arena *arena, const Destination *destination, const char *name,
                   const FileIds *inputs, Error *error)
{
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        if (destination->formats[format] &&
            !path_may_write(inputs, path_of(arena, destination, name, format), error)) {
            return false;
        }
    }
    return true;
}

/* With no bytes if it fails. */
static Source render(Arena *arena, const Record *record, const Enclosures *enclosures,
                     Gnuplot *gnuplot, Format format, Error *error)
{
    if (format == FORMAT_JSON) {
        return enclosures->json;
    }
    const Text *text = format == FORMAT_PDF ? pdf_render(arena, record, enclosures, gnuplot, error)
                       : format == FORMAT_JUNIT ? junit_render(arena, record)
                                                : csv_render(arena, record);
    return text ? (Source){"", text->data, text->length} : (Source){0};
}

/* NULL after complaining. */
static Draft *draft_one(Arena *arena, const char *path, Source file, Error *error)
{
    Draft *draft = file.memory ? draft_of_bytes(arena, path, file.memory, file.size, error) : NULL;
    if (!draft && !error->file[0]) {
        error_set(error, (Place){path, 0}, "not written, because %s", error->text);
    }
    if (!draft) {
        complain(arena, error);
    }
    return draft;
}

/* None is secured before the last is rendered, so that the disk works meanwhile. */
bool outputs_draft(Arena *arena, const Destination *destination, const char *name,
                   const Record *record, const Enclosures *enclosures, Drafts *drafts)
{
    Draft *made[FORMAT_COUNT] = {0};
    Error error = {0};
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        if (destination->formats[format]) {
            Source file = render(arena, record, enclosures, destination->gnuplot, format, &error);
            made[format] =
                draft_one(arena, path_of(arena, destination, name, format), file, &error);
        }
    }
    bool all = true;
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        if (made[format] && draft_secure(made[format], &error)) {
            LIST_PUSH(arena, drafts, made[format]);
            continue;
        }
        if (made[format]) {
            complain(arena, &error);
        }
        all = all && !destination->formats[format];
    }
    return all;
}

/* NAME.csv is a likely name for readings too, so one that is not to be replaced must look like
 * ours. */
Strings outputs_earlier(Arena *arena, const Destination *destination, const char *name)
{
    Strings paths = {0};
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        const char *path = path_of(arena, destination, name, format);
        if (format != FORMAT_CSV || destination->formats[format] || !path_exists(path) ||
            source_starts_with(path, CSV_REPORT_OPENING)) {
            LIST_PUSH(arena, &paths, path);
        }
    }
    return paths;
}
