#include "engine/input/formats/dektak.h"

#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/formats/text_lines.h"

#include <string.h>

/* The unit is the last word of a heading such as "Lateral um" or "Raw Micrometer". */
static const Unit *unit_of(Arena *arena, const char *heading)
{
    const char *word = strpbrk(heading, " (");
    const Unit *unit = word ? heading_unit_cell(arena, word) : NULL;
    return unit && unit->dimension == DIMENSION_LENGTH ? unit : NULL;
}

static bool read_headings(Arena *arena, const Line *line, Builder *builder, Error *error)
{
    Strings cells = text_split(arena, line->text, ',');
    const Unit *along = unit_of(arena, cells.items[0]);
    const Unit *height = cells.count > 1 ? unit_of(arena, cells.items[1]) : NULL;
    if (!along || !height) {
        return FAIL(
            error, line->place,
            "the units in '%.60s' are not known; export the trace in micrometres or nanometres",
            line->text);
    }
    return builder_name_columns(
        builder,
        arena_printf(arena, "x_%s,position_%s,z_%s", along->name, along->name, height->name),
        line->place, error);
}

static bool read_point(const Line *line, Builder *builder, Error *error)
{
    char *rest = line->text;
    char *along = text_trim(strsep(&rest, ","));
    char *height = rest ? text_trim(strsep(&rest, ",")) : along + strlen(along);
    if (rest && rest[strspn(rest, ", \t")]) {
        return FAIL(error, line->place,
                    "the row has more than two values; export the trace with decimal points, and "
                    "only its raw data");
    }
    return builder_add_row(builder, &(Row){(char *[]){along, along, height}, 3, line->place},
                           error);
}

bool dektak_recognise(const Intake *intake)
{
    return name_after(text_first_line(intake), "Scan Parameters");
}

bool dektak_read(const Intake *intake, Error *error)
{
    Arena *scratch = intake->scratch;
    Builder *builder = intake->builder;
    LineReader *lines =
        text_lines_check_length(intake, 1, error) ? text_lines_open(intake, error) : NULL;
    Line line;
    LineStatus status = LINE_ERROR;
    bool in_data = false;
    while (lines && (status = lines_next(lines, &line, error)) == LINE_READ) {
        bool headings = !in_data && name_after(line.text, "Lateral");
        if (*line.text == '#') {
            builder_comment(builder, line.text + 1);
        } else if (headings ? !read_headings(scratch, &line, builder, error)
                            : in_data && !read_point(&line, builder, error)) {
            return false;
        }
        in_data |= headings;
    }
    return status == LINE_END &&
           (in_data ||
            FAIL(error, line.place,
                 "the Dektak file has no scan data; export it again with the data included"));
}
