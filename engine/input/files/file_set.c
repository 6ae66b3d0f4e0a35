#include "engine/input/files/file_set.h"

#include "engine/base/capacity.h"
#include "engine/base/path.h"
#include "engine/base/text.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

/* Stands for a pair of braces, and is in no name that a campaign can hold. */
#define GAP '\n'

static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

static const char *with_gaps(Arena *arena, const char *pattern, size_t literal, Strings *names)
{
    Text *form = text_create(arena);
    for (const char *at = pattern; *at; at++) {
        size_t length = *at == '{' && at >= pattern + literal ? strspn(at + 1, NAME_LETTERS) : 0;
        bool is_gap = length && at[length + 1] == '}';
        text_add(form, "%c", is_gap ? GAP : *at);
        if (is_gap) {
            LIST_PUSH(arena, names, arena_copy(arena, at + 1, length));
            at += length + 1;
        }
    }
    return form->data;
}

/* Each value is as short as it can be, and is not empty. */
static bool match(Arena *arena, const char *form, const char *path, Strings *values)
{
    size_t length = strcspn(form, "\n");
    if (strncmp(form, path, length) != 0) {
        return false;
    }
    path += length;
    for (form += length; *form == GAP; form += length + 1) {
        length = strcspn(form + 1, "\n");
        size_t rest = strlen(path);
        const char *end = rest <= length      ? NULL
                          : !form[length + 1] ? path + rest - length
                                              : memmem(path + 1, rest - 1, form + 1, length);
        if (!end || strncmp(end, form + 1, length) != 0 ||
            memchr(path, '/', (size_t)(end - path))) {
            return false;
        }
        LIST_PUSH(arena, values, arena_copy(arena, path, (size_t)(end - path)));
        path = end + length;
    }
    return !*path;
}

static void consider(Arena *arena, FileSet *set, const char *form, const char *path)
{
    SetMember member = {0};
    if (!match(arena, path_tidied(arena, form), path_tidied(arena, path), &member.values) ||
        member.values.count != set->names.count) {
        return;
    }
    Text *filled = text_create(arena);
    for (size_t next = 0; *form; form++) {
        text_add(filled, "%s", *form == GAP ? member.values.items[next++] : (char[]){*form, '\0'});
    }
    member.path = filled->data;
    for (size_t i = 0; i < set->members.count; i++) {
        if (strcmp(set->members.items[i].path, member.path) == 0) {
            return;
        }
    }
    LIST_PUSH(arena, &set->members, member);
}

static void search_disk(Arena *arena, FileSet *set, const char *form)
{
    Text *wildcards = text_create(arena);
    for (const char *at = form; *at; at++) {
        text_add(wildcards, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at == GAP ? '*' : *at);
    }
    glob_t found = {0};
    glob(wildcards->data, GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && set->members.count <= MAX_FILES_IN_SET; i++) {
        consider(arena, set, form, found.gl_pathv[i]);
    }
    globfree(&found);
}

static int compare_members(const void *a, const void *b)
{
    return strverscmp(((const SetMember *)a)->path, ((const SetMember *)b)->path);
}

bool file_set_find(Arena *arena, const char *pattern, size_t literal, Sources memory, FileSet *set,
                   Error *error)
{
    *set = (FileSet){.pattern = pattern};
    const char *form = with_gaps(arena, pattern, literal, &set->names);
    if (!set->names.count || path_exists(pattern) || source_among(memory, pattern).memory) {
        set->names.count = 0;
        LIST_PUSH(arena, &set->members, (SetMember){.path = pattern});
        return true;
    }
    search_disk(arena, set, form);
    for (size_t i = 0; i < memory.count; i++) {
        consider(arena, set, form, memory.items[i].path);
    }
    if (!set->members.count) {
        return FAIL(error, NOWHERE, "no file has such a name; check it, and the folder");
    }
    qsort(set->members.items, set->members.count, sizeof(SetMember), compare_members);
    return set->members.count <= MAX_FILES_IN_SET ||
           FAIL(error, NOWHERE, "the files are over the limit of 1,000; join them into fewer");
}
