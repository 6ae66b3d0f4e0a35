/* Checks a result record against the files that it names, and against a fresh evaluation. */
#pragma once

#include "engine/base/error.h"
#include "engine/record/record.h"
#include "engine/run/suite.h"

typedef struct {
    Record record;
    Strings differences;
    Strings obstacles; /* what could not be checked, each as a whole message */
    Strings remarks;
    size_t files, metrics; /* that were checked */
} Audit;

/* `campaign` is the campaign file's path, or NULL to look where the record says. A file that is not
 * there is looked for beside the record by its hash, as after saving a PDF's attachments. */
Audit audit_record(Arena *arena, const char *path, const char *campaign,
                   const SuiteDescriptor *const *suites);
