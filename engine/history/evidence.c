#include "engine/history/evidence.h"

#include "engine/base/capacity.h"
#include "engine/base/digest.h"
#include "engine/base/names.h"
#include "engine/base/path.h"

#include <string.h>

static void add_new(Arena *arena, FileRecords *files, NameIndex *seen, const FileRecords *more)
{
    for (size_t i = 0; i < more->count; i++) {
        FileRecord *file = more->items[i];
        if (file->sha256 && !file->from_test &&
            name_index_add(arena, seen, file->sha256) == files->count) {
            LIST_PUSH(arena, files, file);
        }
    }
}

FileRecords evidence_files(Arena *arena, const Record *record)
{
    FileRecords files = {0};
    NameIndex seen = {0};
    add_new(arena, &files, &seen, &record->campaign.files);
    for (size_t i = 0; i < record->tests.count; i++) {
        add_new(arena, &files, &seen, &record->tests.items[i]->inputs);
    }
    return files;
}

Evidence evidence_gather(Arena *arena, const Record *record, const char *folder)
{
    Evidence evidence = {0};
    FileRecords files = evidence_files(arena, record);
    size_t room = MAX_EMBEDDED_TOTAL_BYTES;
    for (size_t i = 0; i < files.count; i++) {
        const FileRecord *file = files.items[i];
        Source loaded;
        Error left_out;
        if (!source_load(arena, &(Source){.path = path_join(arena, folder, file->path)},
                         room < MAX_EMBEDDED_BYTES ? room : MAX_EMBEDDED_BYTES, &loaded,
                         &left_out)) {
            continue;
        }
        const char *sha256 = digest_of(arena, &loaded, &left_out);
        if (sha256 && strcmp(sha256, file->sha256) == 0) {
            LIST_PUSH(arena, &evidence,
                      (Exhibit){file->sha256, {file->path, loaded.memory, loaded.size}});
            room -= loaded.size;
        }
    }
    return evidence;
}
