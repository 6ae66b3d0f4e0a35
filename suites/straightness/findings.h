/* What the report shows and says of a line. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/straightness/lines.h"

void findings_draw(Evaluation *run, const Line *line, Reference reference, bool is_one_of_several);

/* Its shape, and what usually causes that, in a sentence or two. */
const char *findings_advice(Arena *arena, const Line *line);
