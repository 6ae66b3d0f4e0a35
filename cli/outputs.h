/* The four reports of a run. */
#pragma once

#include "engine/base/draft.h"
#include "engine/base/path.h"
#include "reports/pdf/enclosures.h"
#include "reports/plot/gnuplot.h"

typedef enum { FORMAT_JSON, FORMAT_JUNIT, FORMAT_CSV, FORMAT_PDF, FORMAT_COUNT } Format;

typedef struct {
    const char *folder;
    bool formats[FORMAT_COUNT];
    bool quiet;
    Gnuplot *gnuplot;
} Destination;

/* Reads the argument of --format. False after complaining. */
bool outputs_choose(Arena *arena, const char *command, const char *list, Destination *destination);

/* False if a report would overwrite one of the inputs. */
bool outputs_check(Arena *arena, const Destination *destination, const char *name,
                   const FileIds *inputs, Error *error);

/* Adds as many as it can to `drafts`. False after complaining of those that it could not. */
bool outputs_draft(Arena *arena, const Destination *destination, const char *name,
                   const Record *record, const Enclosures *enclosures, Drafts *drafts);

/* The paths of the reports that a run makes outdated, in whatever format. */
Strings outputs_earlier(Arena *arena, const Destination *destination, const char *name);
