/* How large a table the noise of its readings would give a perfect machine. */
#pragma once

#include "engine/machine/error_table.h"
#include "engine/maths/random.h"

/* Makes the table of one set of readings that are nothing but noise. */
typedef void DrawTable(Arena *arena, const void *context, Random *random, ErrorTable *table);

/* The same context gives the same result. */
TableNoise table_noise_of(DrawTable *draw, const void *context);
