/* The four files that a run writes for a campaign. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/pdf.h"

typedef enum { FORMAT_JSON, FORMAT_JUNIT, FORMAT_CSV, FORMAT_PDF, FORMAT_COUNT } Format;

#define FORMAT_NAMES "json|junit|csv|pdf"

const char *output_path(Arena *arena, const char *folder, const char *name, Format format);

/* Writes one of them. If that fails, the one from an earlier run is marked as stale. */
bool output_write(Arena *arena, const Record *record, const Enclosures *enclosures, Format format,
                  const char *path, Error *error);
