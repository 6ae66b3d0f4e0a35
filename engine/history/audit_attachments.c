#include "engine/history/audit_attachments.h"

#include "engine/base/digest.h"
#include "engine/base/text.h"
#include "engine/history/shelf.h"

#include <stdint.h>
#include <string.h>

/* The record is the attachment that reads as one. A second would count as a stranger. */
static size_t find_record(Audit *audit, const char *report, Sources attachments, Error *error)
{
    error_set(error, (Place){report, 0},
              "this PDF carries no result record, so it is no acceptance report or has lost its "
              "attachments; name the file as `axiscert run` wrote it");
    for (size_t i = 0; i < attachments.count; i++) {
        const Source *file = &attachments.items[i];
        Error fault;
        if (file->memory[0] != '{') {
            continue;
        }
        if (audit_read_record(audit, file, &fault)) {
            return i;
        }
        error_set(error, (Place){report, 0}, "its attachment %.150s: %s", file->path, fault.text);
    }
    return NAME_ABSENT;
}

typedef struct {
    Sources files;
    const char **hashes;
    bool *is_claimed;
} Heap;

/* By name first, so that an edited file is reported as that. */
static size_t claim(Heap *heap, const char *name, const char *sha256, const NameIndex *recorded)
{
    size_t found = NAME_ABSENT;
    for (size_t i = 0; found == NAME_ABSENT && i < heap->files.count; i++) {
        bool is_another = strcmp(heap->hashes[i], sha256) != 0 &&
                          name_index_find(recorded, heap->hashes[i]) != NAME_ABSENT;
        found = !heap->is_claimed[i] && !is_another &&
                        (strcmp(heap->files.items[i].path, name) == 0 ||
                         strcmp(heap->hashes[i], sha256) == 0)
                    ? i
                    : found;
    }
    if (found != NAME_ABSENT) {
        heap->is_claimed[found] = true;
    }
    return found;
}

static void check_names(Audit *audit, const Evidence *evidence, Strings actual)
{
    Strings paths = {0};
    for (size_t i = 0; i < evidence->count; i++) {
        LIST_PUSH(audit->arena, &paths, evidence->items[i].file.path);
    }
    Strings due = evidence_names(audit->arena, &audit->record, paths);
    for (size_t i = 0; i < due.count; i++) {
        /* For a byte that is not UTF-8, a name has one underscore and the record gives three. */
        if (strcmp(text_replace(audit->arena, due.items[i], "_", ""),
                   text_replace(audit->arena, actual.items[i], "_", "")) != 0) {
            audit_differ(audit, "the attachment %s is called %.150s", due.items[i],
                         actual.items[i]);
        }
    }
}

static Evidence match(Audit *audit, Heap *heap, const char *record_name)
{
    Arena *arena = audit->arena;
    FileRecords files = evidence_files(arena, &audit->record);
    NameIndex recorded = {0};
    Strings paths = {0};
    for (size_t i = 0; i < files.count; i++) {
        name_index_add(arena, &recorded, files.items[i]->sha256);
        LIST_PUSH(arena, &paths, files.items[i]->path);
    }
    Strings names = evidence_names(arena, &audit->record, paths);
    Strings actual = {0};
    Evidence evidence = {0};
    LIST_PUSH(arena, &actual, record_name);
    for (size_t i = 0; i < files.count; i++) {
        const FileRecord *file = files.items[i];
        size_t at = claim(heap, names.items[i + 1], file->sha256, &recorded);
        if (at != NAME_ABSENT) {
            const Source *attachment = &heap->files.items[at];
            audit_check_hash(audit, file, arena_printf(arena, "attachment %s", attachment->path),
                             heap->hashes[at]);
            LIST_PUSH(arena, &evidence,
                      (Exhibit){file->sha256, {file->path, attachment->memory, attachment->size}});
            LIST_PUSH(arena, &actual, attachment->path);
        }
    }
    check_names(audit, &evidence, actual);
    return evidence;
}

bool audit_attachments(Audit *audit, const char *report, Sources attachments, Attached *attached,
                       Error *error)
{
    Arena *arena = audit->arena;
    size_t record = find_record(audit, report, attachments, error);
    if (record == NAME_ABSENT) {
        return false;
    }
    Heap heap = {attachments, NEW_ARRAY(arena, const char *, attachments.count),
                 NEW_ARRAY(arena, bool, attachments.count)};
    for (size_t i = 0; i < attachments.count; i++) {
        heap.hashes[i] = digest_of(arena, &attachments.items[i], error);
        if (!heap.hashes[i]) {
            return false;
        }
    }
    heap.is_claimed[record] = true;
    *attached =
        (Attached){attachments.items[record], match(audit, &heap, attachments.items[record].path)};
    for (size_t i = 0; i < attachments.count; i++) {
        if (!heap.is_claimed[i]) {
            audit_differ(audit, "the attachment %.150s is none of the record's files",
                         attachments.items[i].path);
        }
    }
    return true;
}

void audit_recompute_attached(Audit *audit, const char *report, const Evidence *evidence,
                              const char *folder)
{
    Arena *arena = audit->arena;
    FileRecords files = evidence_all_files(arena, &audit->record);
    Shelf shelf = {arena, .folder = folder, .largest = SIZE_MAX};
    Sources found = {0};
    for (size_t i = 0; i < files.count; i++) {
        const FileRecord *file = files.items[i];
        const Exhibit *exhibit = evidence_find(evidence, file->sha256);
        Source source = exhibit ? exhibit->file : (Source){0};
        const char *sha256 = !exhibit && folder
                                 ? shelf_take(arena, shelf_find(&shelf, file->sha256), &source)
                                 : NULL;
        if (sha256) {
            audit_check_hash(audit, file, source.path, sha256);
        } else if (!exhibit) {
            Error error;
            error_set(&error, (Place){report, 0},
                      "%.200s is not attached%s; name the folder that holds it with --inputs",
                      file->path, folder ? ", and no file in that folder has its hash" : "");
            audit_obstruct(audit, &error);
        }
        source.path = file->path;
        LIST_PUSH(arena, &found, source);
    }
    if (!audit->obstacles.count) {
        audit_recompute_from(audit, found);
    }
}
