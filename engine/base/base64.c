#include "engine/base/base64.h"

#include <limits.h>
#include <openssl/evp.h>
#include <string.h>

const char *base64_encode(Arena *arena, const void *bytes, size_t size)
{
    unsigned char *text = arena_alloc(arena, size / 3 + 2, 4);
    EVP_EncodeBlock(text, bytes, (int)size);
    return (const char *)text;
}

bool base64_decode(Arena *arena, const char *text, Source *decoded)
{
    size_t length = strlen(text);
    unsigned char *bytes = arena_alloc(arena, length + 1, 1);
    int size = length >= 4 && length < INT_MAX
                   ? EVP_DecodeBlock(bytes, (const unsigned char *)text, (int)length)
                   : -1;
    if (size < 3) {
        return false;
    }
    decoded->memory = (const char *)bytes;
    decoded->size = (size_t)size - (text[length - 1] == '=') - (text[length - 2] == '=');
    return true;
}
