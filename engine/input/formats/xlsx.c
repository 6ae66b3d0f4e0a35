#include "engine/input/formats/xlsx.h"

#include "engine/base/number.h"
#include "engine/input/formats/workbook.h"
#include "engine/input/formats/xlsx_parts.h"
#include "engine/input/table/cells.h"

#include <stdlib.h>
#include <string.h>

/* The day number of 1970-01-01 in the other count, and that of the year 10000. */
#define DAYS_FROM_1904 24107
#define LAST_DAY 2958466

typedef struct {
    const Intake *intake;
    XlsxParts parts;
    Workbook *workbook;
    CellRow *row;
    /* For each column, whether some formula has a result other than 0. */
    bool is_calculated[MAX_TABLE_COLUMNS + 1];
    bool stopped;
    struct {
        size_t column;
        char type;
        Shown shown;
        bool has_formula, has_value, in_phonetics;
    } cell;
} Xlsx;

static size_t whole_number(const char *text, size_t fallback)
{
    return text ? strtoul(text, NULL, 10) : fallback;
}

/* Reads the letters of AB12, and returns what follows them. */
static const char *scan_column(const char *reference, size_t *column)
{
    for (*column = 0; *reference >= 'A' && *reference <= 'Z'; reference++) {
        *column =
            *column > MAX_TABLE_COLUMNS ? *column : 26 * *column + (size_t)(*reference - 'A' + 1);
    }
    return reference;
}

static void start_cell(Xlsx *xlsx, const XmlAttributes *attributes)
{
    const char *reference = xml_attribute(attributes, "r");
    size_t column;
    scan_column(reference ? reference : "", &column);
    size_t style = whole_number(xml_attribute(attributes, "s"), 0);
    const char *type = xml_attribute(attributes, "t");
    xlsx->cell.column = column ? column : xlsx->cell.column + 1;
    xlsx->cell.type = (char)(!type ? 'n' : strcmp(type, "str") == 0 ? 'i' : *type);
    xlsx->cell.shown =
        style < xlsx->parts.styles.count ? xlsx->parts.styles.items[style] : SHOWN_AS_NUMBER;
    xlsx->cell.has_formula = xlsx->cell.has_value = xlsx->cell.in_phonetics = false;
    cell_row_clear(xlsx->row);
}

static bool on_start(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    (void)error;
    Xlsx *xlsx = context;
    if (strcmp(name, "c") == 0) {
        start_cell(xlsx, attributes);
    } else if (strcmp(name, "row") == 0) {
        cell_row_begin(xlsx->row,
                       whole_number(xml_attribute(attributes, "r"), xlsx->row->place.line + 1));
        xlsx->cell.column = 0;
    }
    xlsx->cell.has_formula |= strcmp(name, "f") == 0;
    xlsx->cell.in_phonetics |= strcmp(name, "rPh") == 0;
    return true;
}

static bool *calculated_flag(Xlsx *xlsx)
{
    return &xlsx->is_calculated[xlsx->cell.column <= MAX_TABLE_COLUMNS ? xlsx->cell.column : 0];
}

static bool is_zero(const char *text)
{
    double value;
    return !*text || (number_parse(text, &value) && value == 0);
}

static bool on_survey_start(void *context, const char *name, const XmlAttributes *attributes,
                            Error *error)
{
    Xlsx *xlsx = context;
    const char *reference =
        strcmp(name, "mergeCell") == 0 ? xml_attribute(attributes, "ref") : NULL;
    const char *colon = reference ? strchr(reference, ':') : NULL;
    if (colon) {
        Merge range;
        range.top = whole_number(scan_column(reference, &range.left), 0);
        range.bottom = whole_number(scan_column(colon + 1, &range.right), 0);
        merges_add(workbook_merges(xlsx->workbook), range);
    }
    return on_start(context, name, attributes, error);
}

static bool on_survey_end(void *context, const char *name, char *text, Error *error)
{
    (void)error;
    Xlsx *xlsx = context;
    *calculated_flag(xlsx) |= xlsx->cell.has_formula && strcmp(name, "v") == 0 && !is_zero(text);
    return true;
}

/* A library that cannot calculate saves 0 for every formula, and leaves the rest to Excel. */
static bool is_placeholder(Xlsx *xlsx, const char *text)
{
    return xlsx->cell.has_formula && xlsx->parts.wants_calculation && !*calculated_flag(xlsx) &&
           *text && is_zero(text);
}

static bool add_value(Xlsx *xlsx, const char *text, Error *error)
{
    const Strings *strings = &xlsx->parts.strings;
    double number;
    if (is_placeholder(xlsx, text)) {
        return true;
    }
    xlsx->cell.has_value |= *text || xlsx->cell.type == 'i';
    if (xlsx->cell.type == 's') {
        size_t index = whole_number(text, 0);
        if (index >= strings->count) {
            return FAIL(error, xlsx->row->place,
                        "a cell names a text that the workbook lacks; save it again");
        }
        text = strings->items[index];
    } else if (xlsx->cell.type == 'b') {
        text = *text == '1' ? "TRUE" : "FALSE";
    } else if (xlsx->cell.type == 'n' && xlsx->cell.shown == SHOWN_AS_PERCENT &&
               number_parse(text, &number)) {
        cell_row_add_percent(xlsx->row, number);
        text = "";
    } else if (xlsx->cell.type == 'n' && xlsx->cell.shown != SHOWN_AS_NUMBER &&
               number_parse(text, &number) && number >= 0 && number < LAST_DAY) {
        cell_row_add_time(xlsx->row, number, xlsx->cell.shown,
                          xlsx->parts.from_1904 ? DAYS_FROM_1904 : DAYS_FROM_1900);
        text = "";
    }
    return cell_row_add(xlsx->row, text, error);
}

static bool end_cell(Xlsx *xlsx, Error *error)
{
    return (!xlsx->cell.has_formula || xlsx->cell.has_value ||
            cell_row_add(xlsx->row, CELL_UNCALCULATED, error)) &&
           cell_row_close(xlsx->row, xlsx->cell.column, 1, error);
}

static bool end_row(Xlsx *xlsx, Error *error)
{
    Row row = cell_row_cells(xlsx->row);
    if (!workbook_add_row(xlsx->workbook, &row, error)) {
        return false;
    }
    cell_row_begin(xlsx->row, row.place.line);
    xlsx->stopped = !workbook_wants_rows(xlsx->workbook);
    return !xlsx->stopped;
}

static bool on_end(void *context, const char *name, char *text, Error *error)
{
    Xlsx *xlsx = context;
    xlsx->cell.in_phonetics &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "v") == 0 || (strcmp(name, "t") == 0 && !xlsx->cell.in_phonetics)) {
        return add_value(xlsx, text, error);
    }
    return strcmp(name, "c") == 0 ? end_cell(xlsx, error)
                                  : strcmp(name, "row") != 0 || end_row(xlsx, error);
}

static bool parse_sheet(Xlsx *xlsx, const char *member, XmlHandler handler, Error *error)
{
    cell_row_begin(xlsx->row, 0);
    xlsx->cell.column = 0;
    xlsx->stopped = false;
    return archive_parse(xlsx->intake->archive, member, &handler, error) || xlsx->stopped;
}

/* Merged cells are listed after the rows, and a formula's zero is judged by the rest of its column.
 */
static bool survey(Xlsx *xlsx, const char *member, Error *error)
{
    Archive *archive = xlsx->intake->archive;
    memset(xlsx->is_calculated, 0, sizeof xlsx->is_calculated);
    return !(archive_mentions(archive, member, "mergeCell") ||
             (xlsx->parts.wants_calculation && archive_mentions(archive, member, "f>"))) ||
           parse_sheet(xlsx, member, (XmlHandler){xlsx, on_survey_start, on_survey_end}, error);
}

static bool walk(void *format, Workbook *workbook, Error *error)
{
    Xlsx *xlsx = format;
    xlsx->workbook = workbook;
    for (size_t i = 0; i < xlsx->parts.sheets.count; i++) {
        const XlsxSheet *sheet = &xlsx->parts.sheets.items[i];
        if (!workbook_enter(workbook, sheet->name, sheet->hidden, error) ||
            (workbook_wants_rows(workbook) &&
             !(survey(xlsx, sheet->member, error) &&
               parse_sheet(xlsx, sheet->member, (XmlHandler){xlsx, on_start, on_end}, error)))) {
            return false;
        }
    }
    return true;
}

bool xlsx_recognise(const Intake *intake)
{
    return intake->archive && archive_find(intake->archive, "workbook.xml");
}

bool xlsx_read(const Intake *intake, Error *error)
{
    Xlsx *xlsx = NEW(intake->scratch, Xlsx);
    xlsx->intake = intake;
    xlsx->row = cell_row_create(intake->scratch, intake->source->path);
    return xlsx_parts_read(intake->scratch, intake->archive, &xlsx->parts, error) &&
           workbook_read(intake, walk, xlsx, error);
}
