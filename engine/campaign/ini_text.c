/* inih splits long lines, cuts section names, joins indented lines to the value before them and
 * hides empty sections. So it is fed through a reader that handles comments and section headers
 * itself, and hands over each entry without its indent and cut to inih's line buffer. The handler
 * then takes the value from the uncut line. */
#include "engine/campaign/ini_text.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/base/utf8.h"
#include "engine/input/files/lines.h"

#include <ini.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Faults *faults;
    LineReader *lines;
    const char *folder;
    Document document;
    Section *section;
    Section discarded; /* takes the entries below a faulty header */
    Place place;
    const char *pending; /* the line that inih was given and has not yet made an entry of */
} Parser;

static char *without_comment(char *line)
{
    for (char *mark = line; (mark = strchr(mark, ';')); mark++) {
        if (mark == line || mark[-1] == ' ' || mark[-1] == '\t') {
            *mark = '\0';
            break;
        }
    }
    line = text_trim(line);
    return line + (*line == '#' ? strlen(line) : 0);
}

static void open_section(Parser *parser, char *line)
{
    parser->discarded = (Section){0};
    parser->section = &parser->discarded;
    char *close = strchr(line, ']');
    if (!close || *without_comment(close + 1)) {
        faults_report(
            parser->faults, parser->place,
            "'%.60s' is not a section header; write it like [test warmup], alone on its line",
            line);
        return;
    }
    *close = '\0';
    char *kind = text_trim(arena_string(parser->arena, line + 1));
    char *name = kind + strcspn(kind, " \t");
    if (*name) {
        *name++ = '\0';
    }
    name = text_trim(name);
    const Section *earlier = document_find(parser->arena, &parser->document, kind, name);
    if (earlier) {
        faults_report(parser->faults, parser->place,
                      "section [%.80s] is repeated from line %zu; join the two, or rename one",
                      line + 1, earlier->place.line);
        return;
    }
    parser->section = document_open(parser->arena, &parser->document, kind, name, parser->place);
}

static char *next_entry_line(char *buffer, int size, void *context)
{
    Parser *parser = context;
    if (parser->pending) {
        faults_report(parser->faults, parser->place,
                      "cannot read '%.60s'; write `key = value`, or start a comment with ;",
                      parser->pending);
        parser->pending = NULL;
    }
    Line line;
    Error error;
    LineStatus status;
    while ((status = lines_next(parser->lines, &line, &error)) == LINE_READ) {
        char *text = without_comment(line.text);
        parser->place = line.place;
        if (*text == '[') {
            open_section(parser, text);
        } else if (*text) {
            parser->pending = text;
            snprintf(buffer, (size_t)size - 3, "%s", text);
            return buffer;
        }
    }
    if (status == LINE_ERROR) {
        faults_add(parser->faults, &error);
    }
    return NULL;
}

static char *without_quotes(char *value)
{
    char *close = *value == '"' ? strchr(value + 1, '"') : NULL;
    if (!close || close[1]) {
        return value;
    }
    *close = '\0';
    return value + 1;
}

/* The signs of units are alike in the usual code pages. */
static bool has_assumed_letters(const Parser *parser, const char *text)
{
    while (lines_assumed_encoding(parser->lines) && *text) {
        uint32_t character = utf8_next(&text);
        if (character >= 0x80 && character != 0xB0 && character != 0xB1 && character != 0xB5) {
            return true;
        }
    }
    return false;
}

static int take_entry(void *context, const char *unused_section, const char *key,
                      const char *cut_value)
{
    (void)unused_section;
    (void)cut_value;
    Parser *parser = context;
    Arena *arena = parser->arena;
    const char *whole_value = parser->pending + strcspn(parser->pending, "=:") + 1;
    Entry entry = {text_trim(arena_string(arena, key)),
                   without_quotes(text_trim(arena_string(arena, whole_value))), parser->place,
                   parser->folder};
    parser->pending = NULL;
    const Entry *earlier = section_entry(parser->section, entry.key);
    if (!parser->section) {
        faults_report(
            parser->faults, entry.place,
            "'%s' stands above the first section; move it below a header such as [campaign]",
            entry.key);
    } else if (earlier) {
        faults_report(parser->faults, entry.place,
                      "key '%s' is repeated from line %zu; keep one of the two", entry.key,
                      earlier->place.line);
    } else {
        section_put(arena, parser->section, entry);
    }
    if (!parser->document.assumed.key && has_assumed_letters(parser, entry.value)) {
        parser->document.assumed = entry;
    }
    return 1;
}

Document ini_text_parse(Arena *arena, const Source *source, Faults *faults)
{
    Error error;
    Arena *scratch = arena_create();
    Parser parser = {.arena = arena,
                     .faults = faults,
                     .folder = path_folder(arena, source->path),
                     .lines = lines_open(scratch, source, NULL, &error)};
    if (parser.lines) {
        ini_parse_stream(next_entry_line, &parser, take_entry, &parser);
    } else {
        faults_add(faults, &error);
    }
    arena_destroy(scratch);
    return parser.document;
}
