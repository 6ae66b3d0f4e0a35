/* Compressing a document's streams on two threads, where libharu would use one as it saves. */
#pragma once

#include "reports/pdf/internals.h"

/* Call last before saving. A stream that cannot be compressed here is left to libharu. */
void packing_compress(Arena *arena, HPDF_Doc pdf);
