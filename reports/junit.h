/* JUnit XML for a CI server: one case per judged metric, and one per test in error. */
#pragma once

#include "engine/base/text.h"
#include "engine/record/record.h"

Text *junit_render(Arena *arena, const Record *record);
