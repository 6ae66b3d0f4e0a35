/* Bytes as text, for keeping an image in the record. */
#pragma once

#include "engine/base/source.h"

const char *base64_encode(Arena *arena, const void *bytes, size_t size);

/* Sets `memory` and `size`. False if the text is not base64. */
bool base64_decode(Arena *arena, const char *text, Source *decoded);
