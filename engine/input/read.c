#include "engine/input/read.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/text.h"
#include "engine/input/files/lines.h"
#include "engine/input/formats/dektak.h"
#include "engine/input/formats/delimited.h"
#include "engine/input/formats/rtl.h"
#include "engine/input/formats/sdf.h"
#include "engine/input/formats/x3p.h"
#include "engine/input/formats/xlsx.h"

#include <string.h>

enum { SIGNATURE_BYTES = 8, LINES_SNIFFED = 5 };

static bool read_zip(Arena *scratch, const Source *source, const TableOptions *options,
                     Builder *builder, Error *error)
{
    Archive *archive = archive_open(scratch, source, error);
    if (!archive) {
        return false;
    }
    if (archive_find(archive, "workbook.xml")) {
        return xlsx_read(scratch, archive, options->sheet, builder, error);
    }
    return archive_find(archive, "main.xml")
               ? x3p_read(scratch, archive, builder, error)
               : FAIL(error, (Place){source->path, 0},
                      "this zip file is neither an .xlsx workbook nor an X3P surface; save the "
                      "table as .xlsx or CSV");
}

typedef bool (*TextFormat)(Arena *scratch, const Source *source, const char *encoding,
                           Builder *builder, Error *error);

/* By the first line that is not blank or a comment. */
static TextFormat text_format_of(Arena *scratch, const Source *source, const char *encoding)
{
    Error reported_later;
    LineReader *lines = lines_open(scratch, source, encoding, &reported_later);
    Line line;
    for (int i = 0;
         lines && i < LINES_SNIFFED && lines_next(lines, &line, &reported_later) == LINE_READ;
         i++) {
        const char *text = text_trim(line.text);
        if (*text && *text != '#') {
            return name_matches("HEADER*::", text) ? rtl_read
                   : name_after(text, "aISO-") || name_after(text, "aBCR-") ||
                           name_after(text, "aNIST-")
                       ? sdf_read
                   : name_after(text, "Scan Parameters") ? dektak_read
                                                         : delimited_read;
        }
    }
    return delimited_read;
}

static bool read_any(Arena *scratch, const Source *source, const TableOptions *options,
                     Builder *builder, Error *error)
{
    Place place = {source->path, 0};
    char signature[SIGNATURE_BYTES] = "";
    FILE *file = source_open(source, NULL, error);
    if (!file) {
        return false;
    }
    size_t size = fread(signature, 1, sizeof signature, file);
    fclose(file);
    if (size >= 4 && memcmp(signature, "PK\3\4", 4) == 0) {
        return read_zip(scratch, source, options, builder, error);
    }
    if (memcmp(signature, "\xD0\xCF\x11\xE0", 4) == 0) {
        return FAIL(error, place,
                    "this is an old .xls workbook, or one with a password; save it as .xlsx "
                    "without a password, or as CSV");
    }
    if (memcmp(signature, "bISO-", 5) == 0 || memcmp(signature, "bBCR-", 5) == 0) {
        return FAIL(error, place,
                    "this is a binary SDF file; export the surface as ASCII SDF or X3P");
    }
    TextFormat format = text_format_of(scratch, source, options->encoding);
    place.line = format == sdf_read ? 0 : lines_past(source, (size_t)MAX_TABLE_ROWS + 1);
    return place.line ? builder_too_long(place, error)
                      : format(scratch, source, options->encoding, builder, error);
}

bool table_read(Arena *arena, const Source *source, const ColumnSpec *specs,
                const TableOptions *options, Table *table, Error *error)
{
    Arena *scratch = arena_create();
    Builder *builder = builder_create(arena, scratch, source->path, specs, options);
    bool read =
        read_any(scratch, source, options, builder, error) && builder_finish(builder, table, error);
    arena_destroy(scratch);
    return read;
}
