/* Fewer page faults, which in a virtual machine can take longer than the work. All of it is advice,
 * and changes no result. */
#pragma once

#include <stddef.h>

/* Asks for huge pages for a block from malloc, if it is large enough. */
void pages_advise(void *block, size_t bytes);

/* For the start of a program: keeps freed memory for reuse, and puts the heap on huge pages. */
void pages_tune_heap(void);
