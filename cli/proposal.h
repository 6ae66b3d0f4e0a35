/* The [test] section that a file needs, ready to paste. */
#pragma once

#include "cli/fitting.h"
#include "engine/base/text.h"

/* What only the user can decide is a comment. `given` may name an encoding and a sheet. */
void proposal_add(Text *out, const char *path, const Trial *trial, const TableOptions *given);
