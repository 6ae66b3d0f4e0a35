/* The text of a campaign as sections and entries, with includes and overrides merged in. Nothing
 * here knows what the keys mean. */
#pragma once

#include "engine/base/names.h"
#include "engine/base/source.h"

typedef struct {
    const char *key;
    const char *value;
    Place place;
    const char *folder; /* that paths in the value are relative to */
} Entry;

typedef struct {
    const char *kind; /* "test" in [test warmup] */
    const char *name; /* "warmup", or "" */
    Place place;
    size_t order; /* a section that a later file opens again takes that file's order */
    LIST(Entry) entries;
    NameIndex keys;
} Section;

typedef struct {
    LIST(Section *) sections;
    NameIndex headers;
    size_t opened;
    Entry assumed; /* the first whose letters depend on a code page that was assumed, if it has a
                      key */
} Document;

/* Every fault found, each as a whole message. */
typedef struct {
    Arena *arena;
    Strings messages;
} Faults;

void faults_add(Faults *faults, const Error *error);
void faults_report(Faults *faults, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

Section *document_find(Arena *arena, const Document *document, const char *kind, const char *name);

/* Finds or adds the section, and moves it to the end of the order. */
Section *document_open(Arena *arena, Document *document, const char *kind, const char *name,
                       Place place);

/* Lays `upper` over `document`: its keys replace those of the same name. */
void document_merge(Arena *arena, Document *document, const Document *upper);

const Entry *section_entry(const Section *section, const char *key);
void section_put(Arena *arena, Section *section, Entry entry);

/* Places an error in an entry's value at its line, and names a `# comment` as the cause if the
 * value has one. Always false. */
bool entry_blame(const Entry *entry, Error *error);
