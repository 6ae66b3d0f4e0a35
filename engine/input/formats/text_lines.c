#include "engine/input/formats/text_lines.h"

#include "engine/base/capacity.h"
#include "engine/base/text.h"

#include <string.h>

LineReader *text_lines_open(const Intake *intake, Error *error)
{
    LineReader *lines =
        lines_open(intake->scratch, intake->source, intake->options->encoding, error);
    builder_expect_lines(intake->builder, lines);
    return lines;
}

bool text_lines_check_length(const Intake *intake, size_t readings_per_line, Error *error)
{
    size_t line = lines_past(intake->source, (size_t)MAX_TABLE_ROWS / readings_per_line + 1);
    return !line || builder_too_long((Place){intake->source->path, line}, error);
}

bool text_lines_each(const Intake *intake, bool (*take)(void *context, Line *line, Error *error),
                     void *context, Error *error)
{
    LineReader *lines = text_lines_open(intake, error);
    Line line;
    LineStatus status = LINE_ERROR;
    while (lines && (status = lines_next(lines, &line, error)) == LINE_READ) {
        line.text = text_trim(line.text);
        if (*line.text == '#') {
            builder_comment(intake->builder, line.text + 1);
        } else if (*line.text && *line.text != '\x1A' && !take(context, &line, error)) {
            return false;
        }
    }
    return status == LINE_END;
}

const char *text_first_line(const Intake *intake)
{
    const char *text = intake->text;
    while (*(text += strspn(text, " \t\r\n")) == '#') {
        text += strcspn(text, "\r\n");
    }
    return text_trim(arena_copy(intake->scratch, text, strcspn(text, "\r\n")));
}
