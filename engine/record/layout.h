/* Which JSON field holds which member of the record. Writing, reading and comparing all follow this
 * one description, so they cannot drift apart. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    MEMBER_TEXT,
    MEMBER_NUMBER,
    MEMBER_COUNT,
    MEMBER_FLAG,
    MEMBER_WORD, /* an enum, named by `words` */
    MEMBER_TEXTS,
    MEMBER_NUMBERS, /* of a figure, and so not at full precision */
    MEMBER_OBJECT,
    MEMBER_POINTER, /* to an object, or NULL */
    MEMBER_OBJECTS, /* a LIST of pointers */
} MemberKind;

/* Whether recomputing a record must give the member again: always, in the same version, or never.
 */
typedef enum { SUBSTANCE, WORDING, CIRCUMSTANCE } Weight;

typedef struct Layout Layout;

typedef struct {
    const char *name;
    MemberKind kind;
    size_t offset;
    bool required; /* so that a reader may rely on it */
    Weight weight;
    const char *words;
    const Layout *layout;
} Member;

struct Layout {
    size_t size;
    const Member *members; /* ends with a zeroed one */
};

extern const Layout RECORD_LAYOUT;
