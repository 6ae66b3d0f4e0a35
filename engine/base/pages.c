#include "engine/base/pages.h"

#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORTH_HUGE_PAGES = 4 << 20, LARGEST_ON_HEAP = 12 << 20, HEAP_RESERVE = 32 << 20 };

/* The advice covers whole pages, since a mapping that it cut in two could no longer grow in place.
 */
void pages_advise(void *block, size_t bytes)
{
    if (bytes >= WORTH_HUGE_PAGES) {
        size_t into_page = (uintptr_t)block % (size_t)getpagesize();
        madvise((char *)block - into_page, into_page + bytes, MADV_HUGEPAGE);
    }
}

void pages_tune_heap(void)
{
    mallopt(M_MMAP_THRESHOLD, LARGEST_ON_HEAP);
    mallopt(M_TOP_PAD, HEAP_RESERVE);
    mallopt(M_ARENA_MAX, 1);
    void *start = malloc(WORTH_HUGE_PAGES); /* the heap grows for it, by the reserve too */
    pages_advise(start, start ? HEAP_RESERVE : 0);
    free(start);
}
