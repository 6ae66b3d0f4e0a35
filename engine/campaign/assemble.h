/* Puts a campaign's text together: its includes first, then the file, then `--set`. */
#pragma once

#include "engine/campaign/document.h"
#include "engine/campaign/schema.h"

typedef struct {
    const char *path;
    Schemas suites;
    Strings overrides;           /* the arguments of --set */
    const char *override_folder; /* that their paths are relative to; NULL for the present one */
    Sources memory_files;        /* read in place of the files with the same paths */
} PlanRequest;

/* Adds the text of every file read to `files`, the campaign's own first. False if that one
 * cannot be read. */
bool assemble_document(Arena *arena, const PlanRequest *request, Document *document, Sources *files,
                       Faults *faults);

/* The path that an entry names, which may stand in quotes or use backslashes. */
const char *assemble_path(Arena *arena, const char *folder, const char *written);
