/* Whether the points of a scan that stand out are isolated specks, or a flaw. */
#pragma once

#include "engine/maths/scan.h"

/* Whether `fewest` points adjoin that all lie beyond `limit`: above a positive one, or below a
 * negative one. A point adjoins those next to it on its line, and the nearest three of the next.
 * Points in a straight row across that many lines count too. */
bool scan_has_patch(Arena *arena, const ScanLines *scan, double limit, size_t fewest);
