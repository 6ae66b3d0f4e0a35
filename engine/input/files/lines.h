/* Reads any text file as UTF-8 lines, in constant memory, whatever its encoding and line ends. */
#pragma once

#include "engine/base/source.h"

typedef struct LineReader LineReader;

typedef struct {
    char *text; /* without its line end; the caller may change it, until the next line is read */
    size_t length;
    const char *end; /* "\n", "\r\n", "\r", or "" at the end of the file */
    Place place;
    bool has_zero; /* only after lines_keep_bytes; `length` then counts past it */
} Line;

typedef enum { LINE_READ, LINE_END, LINE_ERROR } LineStatus;

/* `encoding` is a name that iconv knows, or NULL to detect it: UTF-16 by its mark or its zero
 * bytes, otherwise UTF-8, and Windows-1252 for a line that is not UTF-8. A byte-order mark is
 * dropped. The file stays open until the arena is destroyed. */
LineReader *lines_open(Arena *arena, const Source *source, const char *encoding, Error *error);

/* Passes 8-bit lines and zero bytes through, for callers that must copy them byte for byte. */
void lines_keep_bytes(LineReader *reader);

/* A line over MAX_LINE_BYTES, a zero byte and text that is not in the named encoding are errors. */
LineStatus lines_next(LineReader *reader, Line *line, Error *error);

/* For callers that find the line ends of plain ASCII themselves: `*size` bytes of the unread text,
 * or fewer at the file's end. They may stop in mid-line, and a NUL comes somewhere after them.
 * `lines_pass` goes on to `next` in that text, which is `count` lines further. */
const char *lines_ahead(LineReader *reader, size_t *size);
void lines_pass(LineReader *reader, const char *next, size_t count);

/* Starts again from the first line. */
void lines_rewind(LineReader *reader);

/* Where the next line starts. */
typedef struct {
    size_t offset;
    size_t lines_before;
} LineMark;

LineMark lines_mark(const LineReader *reader);

/* Roughly how much of the file has been read, from 0 to 1. */
double lines_share_read(const LineReader *reader);

/* Goes back or on to a mark. A file that is converted has to be read again from its start. */
void lines_seek(LineReader *reader, LineMark mark);

/* The error for a zero byte. Always false. */
bool lines_refuse_zero(Place place, Error *error);

/* Whether some line so far was not UTF-8, and was taken for Windows-1252. */
bool lines_assumed_encoding(const LineReader *reader);

/* The encoding of the lines so far. */
const char *lines_encoding(const LineReader *reader);

/* The number of the line that takes the file past `most` lines that are not empty, or 0. It only
 * counts, so that a file over a limit is refused in seconds and before memory runs out. */
size_t lines_past(const Source *source, size_t most);
