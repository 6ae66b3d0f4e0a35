#include "engine/input/formats/sdf.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/text.h"
#include "engine/input/formats/text_lines.h"

#include <math.h>
#include <string.h>

enum { POINTS, PROFILES, X_SCALE, Y_SCALE, Z_SCALE, COMPRESSION, FIELDS };

#define FIELD_NAMES "NumPoints|NumProfiles|Xscale|Yscale|Zscale|Compression"

typedef struct {
    Builder *builder;
    double fields[FIELDS];
    int stars; /* lines of one star part the header, the data and the trailer */
    size_t count, taken;
} Sdf;

static bool read_field(Sdf *sdf, const Line *line, Error *error)
{
    char *value = strchr(line->text, '=');
    if (!value) {
        return true;
    }
    *value++ = '\0';
    const char *name = text_trim(line->text);
    int field = name_choice(name, FIELD_NAMES);
    return field < 0 || number_parse(text_trim(value), &sdf->fields[field]) ||
           FAIL(error, line->place, "%s is '%.30s', which is not a number; correct it", name,
                text_trim(value));
}

static bool begin_data(Sdf *sdf, Place place, Error *error)
{
    const double *f = sdf->fields;
    if (!(f[POINTS] >= 1 && f[PROFILES] >= 1 && f[X_SCALE] > 0 &&
          (f[Y_SCALE] > 0 || f[PROFILES] == 1) && f[Z_SCALE] > 0) ||
        f[POINTS] != floor(f[POINTS]) || f[PROFILES] != floor(f[PROFILES]) || f[COMPRESSION] != 0) {
        return FAIL(error, place,
                    "the SDF header lacks a valid NumPoints, NumProfiles, Xscale, Yscale or "
                    "Zscale, or the data are compressed; export it again");
    }
    if (f[POINTS] * f[PROFILES] > MAX_TABLE_ROWS) {
        return builder_too_long(place, error);
    }
    sdf->count = (size_t)(f[POINTS] * f[PROFILES]);
    return builder_name_columns(sdf->builder, "x_m,y_m,z_m", place, error);
}

static bool read_values(Sdf *sdf, const Line *line, Error *error)
{
    size_t width = (size_t)sdf->fields[POINTS];
    char *rest = line->text;
    for (const char *word; (word = strtok_r(rest, " \t", &rest)); sdf->taken++) {
        size_t row = sdf->taken / width;
        double value = NAN;
        if (sdf->taken == sdf->count ||
            !(number_parse(word, &value) || name_choice(word, "BAD|NaN") >= 0)) {
            return FAIL(error, line->place,
                        "'%.30s' is not a number, or is one more than the header promises; correct "
                        "it, or write BAD for a missing point",
                        word);
        }
        double point[] = {(double)(sdf->taken % width) * sdf->fields[X_SCALE],
                          (double)row * sdf->fields[Y_SCALE], value * sdf->fields[Z_SCALE]};
        if (!builder_add_numbers(sdf->builder, point, line->place, error)) {
            return false;
        }
    }
    return true;
}

bool sdf_recognise(const Intake *intake)
{
    const char *line = text_first_line(intake);
    return name_after(line, "aISO-") || name_after(line, "aBCR-") || name_after(line, "aNIST-");
}

bool sdf_read(const Intake *intake, Error *error)
{
    Builder *builder = intake->builder;
    Sdf sdf = {.builder = builder};
    LineReader *lines = text_lines_open(intake, error);
    Line line;
    LineStatus status = LINE_ERROR;
    while (lines && (status = lines_next(lines, &line, error)) == LINE_READ) {
        line.text = text_trim(line.text);
        bool good = true;
        if (*line.text == '#') {
            builder_comment(builder, line.text + 1);
        } else if (strcmp(line.text, "*") == 0) {
            good = sdf.stars++ || begin_data(&sdf, line.place, error);
        } else if (sdf.stars < 2) {
            good = sdf.stars ? read_values(&sdf, &line, error) : read_field(&sdf, &line, error);
        }
        if (!good) {
            return false;
        }
    }
    return status == LINE_END &&
           ((sdf.stars && sdf.taken == sdf.count) ||
            FAIL(error, line.place,
                 "the SDF file is cut short, with %zu of its %zu points; export it again",
                 sdf.taken, sdf.count));
}
