#include "engine/history/evidence.h"

#include "engine/base/capacity.h"
#include "engine/base/digest.h"
#include "engine/base/names.h"
#include "engine/base/path.h"

#include <string.h>

static void add_sources(Arena *arena, FileRecords *files, const FileRecords *more)
{
    for (size_t i = 0; i < more->count; i++) {
        if (more->items[i]->sha256 && !more->items[i]->from_test) {
            LIST_PUSH(arena, files, more->items[i]);
        }
    }
}

FileRecords evidence_all_files(Arena *arena, const Record *record)
{
    FileRecords files = {0};
    add_sources(arena, &files, &record->campaign.files);
    for (size_t i = 0; i < record->tests.count; i++) {
        add_sources(arena, &files, &record->tests.items[i]->inputs);
    }
    return files;
}

FileRecords evidence_files(Arena *arena, const Record *record)
{
    FileRecords all = evidence_all_files(arena, record);
    FileRecords files = {0};
    NameIndex seen = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (name_index_add(arena, &seen, all.items[i]->sha256) == files.count) {
            LIST_PUSH(arena, &files, all.items[i]);
        }
    }
    return files;
}

static bool is_picture(const Record *record, const FileRecord *file)
{
    bool is = false;
    for (size_t i = 0; i < record->tests.count; i++) {
        const char *picture = record->tests.items[i]->picture;
        is |= picture && strcmp(picture, file->sha256) == 0;
    }
    return is;
}

const Exhibit *evidence_find(const Evidence *evidence, const char *sha256)
{
    for (size_t i = 0; i < evidence->count; i++) {
        if (strcmp(evidence->items[i].sha256, sha256) == 0) {
            return &evidence->items[i];
        }
    }
    return NULL;
}

Evidence evidence_gather(Arena *arena, const Record *record, const char *folder)
{
    Evidence evidence = {0};
    FileRecords files = evidence_files(arena, record);
    /* Pictures have room of their own, so that none crowds out a reading. */
    struct {
        size_t each, left;
    } rooms[] = {{MAX_EMBEDDED_BYTES, MAX_EMBEDDED_TOTAL_BYTES},
                 {MAX_PICTURE_BYTES, MAX_PICTURES_TOTAL_BYTES}};
    for (size_t i = 0; i < files.count; i++) {
        const FileRecord *file = files.items[i];
        size_t kind = is_picture(record, file);
        Source loaded;
        if (!source_load(arena, &(Source){.path = path_join(arena, folder, file->path)},
                         rooms[kind].left < rooms[kind].each ? rooms[kind].left : rooms[kind].each,
                         &loaded, NULL)) {
            continue;
        }
        const char *sha256 = digest_of(arena, &loaded, NULL);
        if (sha256 && strcmp(sha256, file->sha256) == 0) {
            LIST_PUSH(arena, &evidence,
                      (Exhibit){file->sha256, {file->path, loaded.memory, loaded.size}});
            rooms[kind].left -= loaded.size;
        }
    }
    return evidence;
}

static void add_name(Arena *arena, NameIndex *taken, const char *wanted)
{
    char *name = arena_printf(arena, "%.120s", wanted);
    for (char *c = name; *c; c++) {
        *c = (char)(*c < ' ' || *c > '~' || *c == '/' || *c == '\\' ? '_' : *c);
    }
    size_t known = taken->names.count;
    const char *unique = name;
    for (size_t copy = 2; name_index_add(arena, taken, unique) < known; copy++) {
        unique = arena_printf(arena, "%zu-%s", copy, name);
    }
}

Strings evidence_names(Arena *arena, const Record *record, Strings paths)
{
    NameIndex taken = {0};
    add_name(
        arena, &taken,
        arena_printf(arena, "%s.json", record->campaign.name ? record->campaign.name : "record"));
    for (size_t i = 0; i < paths.count; i++) {
        add_name(arena, &taken, path_file_name(paths.items[i]));
    }
    return taken.names;
}
