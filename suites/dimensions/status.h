/* The measuring machine's own verdict on each row. */
#pragma once

/* Later outranks earlier. */
typedef enum { SAID_NOTHING, SAID_PASS, SAID_FAIL } Said;

/* An empty or unknown word says nothing. */
Said status_of_word(const char *word);
