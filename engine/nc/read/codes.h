/* What the G and M words of a block ask for. A G code that is not known here is refused. */
#pragma once

#include "engine/nc/read/block.h"
#include "engine/nc/read/setup.h"

/* Codes are ten times their number. */
enum { NO_CODE = -1, RAPID = 0, FEED = 10, CLOCKWISE = 20, ANTICLOCKWISE = 30, CYCLE_OFF = 800 };

typedef struct {
    int of[GROUP_COUNT]; /* NO_CODE where the block has none */
    bool owns_p;         /* some code other than the motion takes the P word */
    bool owns_e;
    bool blends; /* G64 */
    bool changes_tool;
    bool names_tool; /* M61 says which tool is in the spindle */
    bool ends_program;
    bool asks_operator;
} Codes;

/* `error` may be NULL. */
bool codes_read(const Block *block, const NcSetup *setup, Codes *codes, Error *error);

/* The mode of a group as the block leaves it. */
static inline int codes_mode(const Codes *codes, CodeGroup group, int before)
{
    return codes->of[group] == NO_CODE ? before : codes->of[group];
}

static inline bool code_is_cycle(int code)
{
    return code != NO_CODE && code != CYCLE_OFF;
}

/* G10, G52, G92 and G92.1. */
static inline bool code_sets_origin(int code)
{
    return code == 100 || code == 520 || code == 920 || code == 921;
}

/* The number in a T, H or Q word, which may be NULL. */
static inline int word_tool_number(const Word *word, int otherwise)
{
    return word ? (int)fmax(0, fmin(word->value, 1e6)) : otherwise;
}

bool word_is_motion(const Word *word);

/* Whether the word acts at the end of a move, and so belongs on the last piece of a split one. */
bool word_is_stopping(const Word *word);
