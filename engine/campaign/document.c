#include "engine/campaign/document.h"

#include <string.h>

enum { MOST_FAULTS = 200 };

void faults_add(Faults *faults, const Error *error)
{
    if (faults->messages.count < MOST_FAULTS) {
        LIST_PUSH(faults->arena, &faults->messages, error_message(faults->arena, error));
    } else if (faults->messages.count == MOST_FAULTS) {
        LIST_PUSH(faults->arena, &faults->messages,
                  "axiscert: there are more faults than these; mend them and check again");
    }
}

void faults_report(Faults *faults, Place place, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Error error;
    error_set(&error, place, "%s", arena_vprintf(faults->arena, format, args));
    va_end(args);
    faults_add(faults, &error);
}

static const char *header_of(Arena *arena, const char *kind, const char *name)
{
    return arena_printf(arena, "%s %s", kind, name);
}

Section *document_find(Arena *arena, const Document *document, const char *kind, const char *name)
{
    size_t at = name_index_find(&document->headers, header_of(arena, kind, name));
    return at < document->sections.count ? document->sections.items[at] : NULL;
}

Section *document_open(Arena *arena, Document *document, const char *kind, const char *name,
                       Place place)
{
    size_t at = name_index_add(arena, &document->headers, header_of(arena, kind, name));
    if (at >= document->sections.count) {
        LIST_PUSH(arena, &document->sections, NEW(arena, Section));
    }
    Section *section = document->sections.items[at];
    section->kind = kind;
    section->name = name;
    section->place = place;
    section->order = document->opened++;
    return section;
}

void document_merge(Arena *arena, Document *document, const Document *upper)
{
    document->assumed = document->assumed.key ? document->assumed : upper->assumed;
    for (size_t i = 0; i < upper->sections.count; i++) {
        const Section *from = upper->sections.items[i];
        Section *to = document_open(arena, document, from->kind, from->name, from->place);
        for (size_t k = 0; k < from->entries.count; k++) {
            section_put(arena, to, from->entries.items[k]);
        }
    }
}

const Entry *section_entry(const Section *section, const char *key)
{
    size_t at = section ? name_index_find(&section->keys, key) : NAME_ABSENT;
    return at == NAME_ABSENT ? NULL : &section->entries.items[at];
}

void section_put(Arena *arena, Section *section, Entry entry)
{
    size_t at = name_index_add(arena, &section->keys, entry.key);
    if (at < section->entries.count) {
        section->entries.items[at] = entry;
    } else {
        LIST_PUSH(arena, &section->entries, entry);
    }
}

bool entry_blame(const Entry *entry, Error *error)
{
    const char *comment = strchr(entry->value, '#');
    if (comment) {
        return FAIL(
            error, entry->place,
            "'%.40s' is taken as part of the value of %s; start a comment after a value with ;",
            comment, entry->key);
    }
    return error_locate(error, entry->place);
}
