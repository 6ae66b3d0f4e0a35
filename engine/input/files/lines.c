#include "engine/input/files/lines.h"

#include "engine/base/capacity.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { CHUNK = 1 << 16, GROWTH = 4 /* UTF-8 bytes per byte read, at most */ };

struct LineReader {
    Arena *arena;
    FILE *file;
    size_t file_size;
    Place place;
    const char *encoding; /* of a file that is converted as a whole */
    iconv_t converter;
    bool converting;
    bool keep_bytes;
    bool drained;
    bool undecodable;
    bool assumed;
    char raw[CHUNK];
    size_t raw_size;
    char *buffer; /* decoded text; the unread part is start..size, and a NUL follows */
    size_t start, size, capacity;
    size_t passed; /* bytes of decoded text before the buffer */
    Text *recoded;
};

static void close_reader(void *argument)
{
    LineReader *reader = argument;
    fclose(reader->file);
    if (reader->converting) {
        iconv_close(reader->converter);
    }
}

static bool open_converter(const char *encoding, iconv_t *converter)
{
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

static const char *detect_wide_encoding(const char *bytes, size_t size)
{
    if (size < 4) {
        return NULL;
    }
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0) {
        return "UTF-32";
    }
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3])) {
        return "UTF-16LE";
    }
    if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

static void decode_raw(LineReader *reader)
{
    char *in = reader->raw;
    char *out = reader->buffer + reader->size;
    size_t room = reader->capacity - reader->size - 1;
    if (!reader->converting) {
        out = mempcpy(out, in, reader->raw_size);
        reader->raw_size = 0;
    } else if (iconv(reader->converter, &in, &reader->raw_size, &out, &room) == (size_t)-1) {
        /* A character that the chunk cut in two is completed by the next one. */
        reader->undecodable = errno == EILSEQ || feof(reader->file);
        memmove(reader->raw, in, reader->raw_size);
    }
    reader->size = (size_t)(out - reader->buffer);
    *out = '\0';
}

static void refill(LineReader *reader)
{
    size_t kept = reader->size - reader->start;
    size_t needed = kept + (size_t)CHUNK * (reader->converting ? GROWTH : 1) + 1;
    reader->buffer = arena_reserve(reader->arena, reader->buffer, &reader->capacity, needed, 1);
    memmove(reader->buffer, reader->buffer + reader->start, kept);
    reader->passed += reader->start;
    reader->start = 0;
    reader->size = kept;
    reader->raw_size +=
        fread(reader->raw + reader->raw_size, 1, CHUNK - reader->raw_size, reader->file);
    decode_raw(reader);
    reader->drained = reader->undecodable || feof(reader->file) || ferror(reader->file);
}

static void begin(LineReader *reader)
{
    refill(reader);
    reader->start = strncmp(reader->buffer, "\uFEFF", 3) == 0 ? 3 : 0;
}

LineReader *lines_open(Arena *arena, const Source *source, const char *encoding, Error *error)
{
    size_t size;
    FILE *file = source_open(source, &size, error);
    if (!file) {
        return NULL;
    }
    LineReader *reader = NEW(arena, LineReader);
    reader->arena = arena;
    reader->file = file;
    reader->file_size = size;
    reader->place.file = source->path;
    reader->recoded = text_create(arena);
    arena_defer(arena, close_reader, reader);

    /* What the file says of itself outranks what the campaign says of it. */
    reader->raw_size = fread(reader->raw, 1, 4, file);
    const char *wide = detect_wide_encoding(reader->raw, reader->raw_size);
    bool marked_utf8 = memcmp(reader->raw, "\uFEFF", 3) == 0;
    reader->encoding = wide ? wide : marked_utf8 ? NULL : encoding;
    reader->converting = reader->encoding && open_converter(reader->encoding, &reader->converter);
    if (reader->encoding && !reader->converting) {
        error_set(error, reader->place,
                  "the encoding '%.40s' is unknown; use a name from `iconv -l`, such as Shift-JIS",
                  reader->encoding);
        return NULL;
    }
    begin(reader);
    return reader;
}

void lines_rewind(LineReader *reader)
{
    fseek(reader->file, 0, SEEK_SET);
    if (reader->converting) {
        iconv(reader->converter, NULL, NULL, NULL, NULL);
    }
    reader->place.line = reader->raw_size = reader->start = reader->size = reader->passed = 0;
    reader->undecodable = false;
    begin(reader);
}

LineMark lines_mark(const LineReader *reader)
{
    return (LineMark){reader->passed + reader->start, reader->place.line};
}

double lines_share_read(const LineReader *reader)
{
    size_t offset = lines_mark(reader).offset;
    return offset < reader->file_size ? (double)offset / (double)reader->file_size : 1;
}

void lines_seek(LineReader *reader, LineMark mark)
{
    if (reader->converting) {
        Line line;
        lines_rewind(reader);
        while (reader->place.line < mark.lines_before &&
               lines_next(reader, &line, NULL) == LINE_READ) {
        }
        return;
    }
    fseek(reader->file, (long)mark.offset, SEEK_SET);
    reader->raw_size = reader->start = reader->size = 0;
    reader->passed = mark.offset;
    reader->place.line = mark.lines_before;
    refill(reader);
}

bool lines_assumed_encoding(const LineReader *reader)
{
    return reader->assumed;
}

const char *lines_encoding(const LineReader *reader)
{
    return reader->encoding  ? reader->encoding
           : reader->assumed ? "Windows-1252 (assumed)"
                             : "UTF-8";
}

void lines_keep_bytes(LineReader *reader)
{
    reader->keep_bytes = true;
}

static void recode_windows_1252(LineReader *reader, Line *line)
{
    /* Bytes 80 to 9F. All others have the number of their Unicode character. */
    static const uint16_t upper[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    reader->assumed = true;
    reader->recoded->length = 0;
    for (size_t i = 0; i < line->length; i++) {
        unsigned char byte = (unsigned char)line->text[i];
        char bytes[UTF8_MAX_BYTES];
        text_add_bytes(reader->recoded, bytes,
                       utf8_put(bytes, byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte));
    }
    line->text = reader->recoded->data;
    line->length = reader->recoded->length;
}

static bool is_ascii(const char *text, size_t length)
{
    uint64_t seen = 0;
    size_t i = 0;
    for (uint64_t eight; i + sizeof eight <= length; i += sizeof eight) {
        memcpy(&eight, text + i, sizeof eight);
        seen |= eight;
    }
    for (; i < length; i++) {
        seen |= (unsigned char)text[i];
    }
    return !(seen & UINT64_C(0x8080808080808080));
}

/* The length of the next line, once it and the byte after its end are in the buffer. */
static size_t buffer_line(LineReader *reader, bool *has_zero)
{
    for (size_t length = 0;;) {
        const char *text = reader->buffer + reader->start;
        length += strcspn(text + length, "\r\n");
        if (reader->keep_bytes && !text[length] && reader->start + length < reader->size) {
            *has_zero = true;
            if (++length > MAX_LINE_BYTES) {
                return length;
            }
        } else if (reader->start + length + 1 < reader->size || reader->drained ||
                   length > MAX_LINE_BYTES) {
            return length;
        } else {
            refill(reader);
        }
    }
}

bool lines_refuse_zero(Place place, Error *error)
{
    return FAIL(
        error, place,
        "the line holds a zero byte, so the file is damaged or not text; save it again as text");
}

static bool check_line(const LineReader *reader, const Line *line, Error *error)
{
    bool at_end = reader->start + line->length == reader->size;
    if (line->length > MAX_LINE_BYTES) {
        return FAIL(
            error, line->place,
            "the line is over the limit of 1 MiB; check that this is a text file with line ends");
    }
    if (!at_end && !line->text[line->length]) {
        return lines_refuse_zero(line->place, error);
    }
    if (at_end && reader->undecodable) {
        return FAIL(error, line->place,
                    "the text is not valid %s; save the file as UTF-8, or name its true encoding",
                    reader->encoding);
    }
    return !(at_end && ferror(reader->file)) ||
           FAIL(error, line->place, "cannot read the file; check the disk and try again");
}

LineStatus lines_next(LineReader *reader, Line *line, Error *error)
{
    bool has_zero = false;
    size_t length = buffer_line(reader, &has_zero);
    char *text = reader->buffer + reader->start;
    reader->place.line++;
    *line = (Line){text, length, "", reader->place, has_zero};
    if (!check_line(reader, line, error)) {
        return LINE_ERROR;
    }
    if (reader->start == reader->size) {
        return LINE_END;
    }
    bool pair = text[length] == '\r' && text[length + 1] == '\n';
    if (text[length]) {
        line->end = pair ? "\r\n" : text[length] == '\n' ? "\n" : "\r";
        reader->start += pair ? 2 : 1;
    }
    reader->start += length;
    text[length] = '\0';
    if (!reader->keep_bytes && !is_ascii(text, length) && !utf8_valid(text)) {
        recode_windows_1252(reader, line);
    }
    return LINE_READ;
}

const char *lines_ahead(LineReader *reader, size_t *size)
{
    while (reader->size - reader->start < *size && !reader->drained) {
        refill(reader);
    }
    *size = reader->size - reader->start < *size ? reader->size - reader->start : *size;
    return reader->buffer + reader->start;
}

void lines_pass(LineReader *reader, const char *next, size_t count)
{
    reader->start = (size_t)(next - reader->buffer);
    reader->place.line += count;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

size_t lines_past(const Source *source, size_t most)
{
    size_t size = 0;
    FILE *file = source_open(source, &size, NULL);
    size_t filled = 0;
    char chunk[1 + CHUNK] = "\n";
    for (size_t read; file && size / 2 >= most && filled <= most &&
                      (read = fread(chunk + 1, 1, CHUNK, file)) > 0;) {
        memset(chunk + 1 + read, '\n', CHUNK - read);
        unsigned starts = 0;
        for (size_t i = 0; i < CHUNK; i++) { /* a zero byte is half of a line end in UTF-16 */
            starts += (unsigned)is_line_end(chunk[i]) & (unsigned)!is_line_end(chunk[i + 1]) &
                      (unsigned)(chunk[i + 1] != 0);
        }
        filled += starts;
        chunk[0] = chunk[read];
    }
    if (file) {
        fclose(file);
    }
    return filled > most ? most + 1 : 0;
}
