/* The record as JSON, both ways. */
#pragma once

#include "engine/base/source.h"
#include "engine/base/text.h"
#include "engine/record/record.h"

Text *record_to_json(Arena *arena, const Record *record);

/* Unknown fields are ignored, and absent ones are empty. A later format is refused. */
bool record_from_json(Arena *arena, const Source *source, Record *record, Error *error);
