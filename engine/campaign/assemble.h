/* Puts a campaign's text together: its includes first, then the file, then `--set`. */
#pragma once

#include "engine/campaign/document.h"

/* Adds the text of every file read to `files`, the campaign's own first. False if that one
 * cannot be read. */
bool assemble_document(Arena *arena, const Source *source, Strings overrides, Document *document,
                       Sources *files, Faults *faults);

/* The path that an entry names, which may stand in quotes or use backslashes. */
const char *assemble_path(Arena *arena, const char *folder, const char *written);
