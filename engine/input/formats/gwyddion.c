#include "engine/input/formats/gwyddion.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/text_header.h"
#include "engine/input/formats/text_lines.h"

#include <math.h>
#include <string.h>

enum { WIDTH, HEIGHT, VALUES, FIELDS };

/* The header is in the language of whoever saved it. */
static const char *const FIELD_NAMES[FIELDS] = {"Width|Breite|Largeur", "Height|Höhe|Hauteur",
                                                "Value units|Werteinheiten|Unités"};

typedef struct {
    const Intake *intake;
    double sizes[FIELDS]; /* in mm */
    size_t columns, rows;
    Place first_row;
    size_t taken;
} Gwyddion;

static int field_in(char *comment, char **value)
{
    char *colon = strchr(comment, ':');
    if (!colon) {
        return FIELDS;
    }
    *colon = '\0';
    *value = text_trim(colon + 1);
    int field = 0;
    while (field < FIELDS && name_choice(text_trim(comment), FIELD_NAMES[field]) < 0) {
        field++;
    }
    return field;
}

static bool read_field(Gwyddion *gwyddion, char *comment, Place place, Error *error)
{
    Arena *scratch = gwyddion->intake->scratch;
    char *value = NULL;
    int field = field_in(comment, &value);
    if (field == FIELDS) {
        return true;
    }
    if (gwyddion->rows || gwyddion->sizes[field] > 0) {
        return FAIL(error, place,
                    "a second channel starts here; export only the channel of heights");
    }
    const Unit *size = unit_parse(scratch, text_replace(scratch, value, ",", "."));
    if (!size || size->dimension != DIMENSION_LENGTH || size->scale < 0) {
        return FAIL(error, place,
                    "'%.40s' is not a length in a known unit; export a channel of heights", value);
    }
    gwyddion->sizes[field] = size->scale;
    return true;
}

static size_t count_words(const char *text)
{
    size_t words = 0;
    for (bool in_word = false; *text; text++) {
        bool is_blank = *text == ' ' || *text == '\t';
        words += !in_word && !is_blank;
        in_word = !is_blank;
    }
    return words;
}

static bool count_row(Gwyddion *gwyddion, const Line *line, Error *error)
{
    size_t columns = count_words(line->text);
    if (!columns || *line->text == '\x1A') {
        return true;
    }
    if (!gwyddion->rows++) {
        gwyddion->columns = columns;
        gwyddion->first_row = line->place;
    }
    if (columns != gwyddion->columns) {
        return FAIL(error, line->place,
                    "the row has %zu values and the first %zu, so the file is damaged or cut "
                    "short; export it again",
                    columns, gwyddion->columns);
    }
    return gwyddion->rows <= MAX_TABLE_ROWS / columns || builder_too_long(line->place, error);
}

/* The size of a pixel is known only once the rows are counted. */
static bool survey(Gwyddion *gwyddion, Error *error)
{
    LineReader *lines = text_lines_open(gwyddion->intake, error);
    Line line;
    LineStatus status = LINE_ERROR;
    while (lines && (status = lines_next(lines, &line, error)) == LINE_READ) {
        line.text = text_trim(line.text);
        char *comment = *line.text == '#' ? line.text + 1 : NULL;
        if (!(comment ? read_field(gwyddion, comment, line.place, error)
                      : count_row(gwyddion, &line, error))) {
            return false;
        }
    }
    const double *sizes = gwyddion->sizes;
    return status == LINE_END &&
           ((gwyddion->rows && sizes[WIDTH] > 0 && sizes[HEIGHT] > 0 && sizes[VALUES] > 0) ||
            FAIL(error, line.place,
                 "the Gwyddion file lacks its width, height, value units or values; export it "
                 "again, with the informational header"));
}

static bool take_row(void *context, Line *line, Error *error)
{
    Gwyddion *gwyddion = context;
    const double *sizes = gwyddion->sizes;
    double y = ((double)gwyddion->taken++ + 0.5) * sizes[HEIGHT] / (double)gwyddion->rows;
    char *rest = line->text;
    size_t column = 0;
    for (char *word; (word = strtok_r(rest, " \t", &rest)); column++) {
        double value = NAN;
        if (!number_parse_either_mark(word, &value) && name_choice(word, "nan|-nan") < 0) {
            return FAIL(error, line->place, "'%.30s' is not a number; export the file again", word);
        }
        double point[] = {((double)column + 0.5) * sizes[WIDTH] / (double)gwyddion->columns, y,
                          value * sizes[VALUES]};
        if (!builder_add_numbers(gwyddion->intake->builder, point, line->place, error)) {
            return false;
        }
    }
    return true;
}

bool gwyddion_recognise(const Intake *intake)
{
    size_t fields = 0;
    char *rest = arena_string(intake->scratch, intake->text);
    for (char *line; (line = strtok_r(rest, "\r\n", &rest)) && *line == '#';) {
        char *value;
        fields += field_in(line + 1, &value) < FIELDS;
    }
    return fields >= 2 && !text_header_exists(intake);
}

bool gwyddion_read(const Intake *intake, Error *error)
{
    Gwyddion gwyddion = {.intake = intake};
    if (!survey(&gwyddion, error)) {
        return false;
    }
    builder_note(
        intake->builder,
        "x and y count from the corner of its first row, which is the top of Gwyddion's picture.");
    return builder_name_columns(intake->builder, "x_mm,y_mm,z_mm", gwyddion.first_row, error) &&
           text_lines_each(intake, take_row, &gwyddion, error);
}
