/* What the fuzz targets share. Besides not crashing, a reader must give either a sound result or a
 * message with a remedy. */
#pragma once

#include "engine/base/text.h"
#include "engine/input/table/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void must(bool condition, const char *what);
void must_explain(const Error *error);

void fuzz_table(const Source *source, const ColumnSpec *columns);

/* A zip of the input's pieces, which NUL bytes part, under the given names. Mutating a zip itself
 * would only ever test its checksums. */
Source fuzz_zip(Arena *arena, const uint8_t *data, size_t size, const char *names);
