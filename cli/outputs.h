/* The four reports of a run. */
#pragma once

#include "engine/base/path.h"
#include "engine/history/evidence.h"

typedef enum { FORMAT_JSON, FORMAT_JUNIT, FORMAT_CSV, FORMAT_PDF, FORMAT_COUNT } Format;

typedef struct {
    const char *folder;
    bool formats[FORMAT_COUNT];
    bool quiet;
} Destination;

/* Reads the argument of --format. False after complaining. */
bool outputs_choose(Arena *arena, const char *command, const char *list, Destination *destination);

/* False if a report would overwrite one of the inputs. */
bool outputs_check(Arena *arena, const Destination *destination, const char *name,
                   const FileIds *inputs, Error *error);

/* Writes as many as it can, and says what it wrote and what it could not. Where one fails, that of
 * an earlier run is marked as stale. */
bool outputs_write(Arena *arena, const Destination *destination, const char *name,
                   const Record *record, const Evidence *evidence);
