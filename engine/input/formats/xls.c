#include "engine/input/formats/xls.h"

#include "engine/base/number.h"
#include "engine/input/formats/cell_row.h"
#include "engine/input/formats/workbook.h"

#include <errno.h>
#include <fcntl.h>
#include <freexl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_BYTES = 1 << 28, MOST_CPU_SECONDS = 10, ROWS = 1 << 16, COLUMNS = 1 << 8 };

/* FreeXL can crash or loop on a damaged file, so a child process reads it and leaves a dump. That
 * is a run of texts which each start with one of these and end in a NUL. */
enum {
    DUMP_SHEET = 'S',
    DUMP_CELL = 'C',
    DUMP_ROW_END = 'R',
    DUMP_END = 'E',
    DUMP_TOO_LARGE = 'L'
};

static void dump(FILE *out, char kind, const char *text)
{
    fprintf(out, "%c%s%c", kind, text ? text : "", '\0');
}

/* FreeXL gives an error such as #N/A as the number 1. This marks the places of their records, on
 * whichever sheet: the type and size, a row, a column, a style, the error, and a flag. */
static const bool *find_errors(Arena *arena, const Source *source)
{
    static const unsigned char start[] = {0x05, 0x02, 0x08, 0x00};
    enum { RECORD_BYTES = 12 };
    bool *errors = NEW_ARRAY(arena, bool, (size_t)ROWS *COLUMNS);
    for (size_t at = 0; at + RECORD_BYTES <= source->size; at++) {
        const unsigned char *record = (const unsigned char *)source->memory + at;
        if (memcmp(record, start, sizeof start) == 0 && !record[7] && record[11] == 1) {
            errors[(record[4] + 256U * record[5]) * COLUMNS + record[6]] = true;
        }
    }
    return errors;
}

static bool dump_cell(const void *handle, const bool *errors, unsigned row, unsigned short column,
                      FILE *out)
{
    FreeXL_CellValue cell;
    if (freexl_get_cell_value(handle, row, column, &cell) != FREEXL_OK) {
        return false;
    }
    if (cell.type == FREEXL_CELL_INT && (cell.value.int_value == 0 || cell.value.int_value == 1) &&
        row < ROWS && column < COLUMNS && errors[row * COLUMNS + column]) {
        dump(out, DUMP_CELL, "#ERROR!");
        return true;
    }
    bool is_number = cell.type == FREEXL_CELL_INT || cell.type == FREEXL_CELL_DOUBLE;
    Digits digits = number_exact(cell.type == FREEXL_CELL_INT      ? cell.value.int_value
                                 : cell.type == FREEXL_CELL_DOUBLE ? cell.value.double_value
                                                                   : 0);
    dump(out, DUMP_CELL,
         is_number                       ? digits.text
         : cell.type == FREEXL_CELL_NULL ? ""
                                         : cell.value.text_value);
    return true;
}

static bool dump_sheet(const void *handle, const bool *errors, unsigned short sheet, FILE *out)
{
    const char *name;
    unsigned rows;
    unsigned short columns;
    if (freexl_get_worksheet_name(handle, sheet, &name) != FREEXL_OK ||
        freexl_select_active_worksheet(handle, sheet) != FREEXL_OK ||
        freexl_worksheet_dimensions(handle, &rows, &columns) != FREEXL_OK) {
        return false;
    }
    dump(out, DUMP_SHEET, name);
    for (unsigned row = 0; row < rows; row++) {
        for (unsigned short column = 0; column < columns; column++) {
            if (!dump_cell(handle, errors, row, column, out)) {
                return false;
            }
        }
        dump(out, DUMP_ROW_END, "");
        if (ftell(out) > MOST_BYTES) {
            dump(out, DUMP_TOO_LARGE, "");
            return false;
        }
    }
    return true;
}

static void dump_workbook(const char *path, const bool *errors, FILE *out)
{
    const void *handle;
    unsigned protection;
    unsigned sheets = 0;
    bool good = freexl_open(path, &handle) == FREEXL_OK &&
                freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &protection) == FREEXL_OK &&
                protection != FREEXL_BIFF_OBFUSCATED &&
                freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &sheets) == FREEXL_OK && sheets;
    for (unsigned sheet = 0; good && sheet < sheets && sheet <= MAX_SHEETS; sheet++) {
        good = dump_sheet(handle, errors, (unsigned short)sheet, out);
    }
    if (good) {
        dump(out, DUMP_END, "");
    }
}

/* FreeXL opens only a path, so the bytes are given one. */
static _Noreturn void be_child(const Source *source, int dump_file)
{
    char path[40];
    int copy = memfd_create("xls", 0);
    snprintf(path, sizeof path, "/dev/fd/%d", copy);
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_CPU_SECONDS, MOST_CPU_SECONDS});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    FILE *out = fdopen(dump_file, "w");
    if (out && write(copy, source->memory, source->size) == (ssize_t)source->size) {
        dump_workbook(path, find_errors(arena_create(), source), out);
        fflush(out);
    }
    _exit(0);
}

static bool load_dump(const Intake *intake, Source *loaded, Error *error)
{
    Place place = {intake->source->path, 0};
    Source whole;
    if (!source_load(intake->scratch, intake->source, MOST_BYTES, &whole, error)) {
        return false;
    }
    int file = memfd_create("cells", MFD_CLOEXEC);
    pid_t child = file < 0 ? -1 : fork();
    if (child == 0) {
        be_child(&whole, file);
    }
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    off_t size = child > 0 ? lseek(file, 0, SEEK_END) : 0;
    char *bytes = arena_alloc(intake->scratch, size > 0 ? (size_t)size + 1 : 1, 1);
    bool is_whole = size > 2 && pread(file, bytes, (size_t)size, 0) == size && !bytes[size - 3] &&
                    !bytes[size - 1];
    if (file >= 0) {
        close(file);
    }
    *loaded = (Source){place.file, bytes, is_whole ? (size_t)size : 0};
    if (child < 0) {
        return FAIL(error, place,
                    "cannot start a process to read it; free some memory and try again");
    }
    if (is_whole && bytes[size - 2] == DUMP_TOO_LARGE) {
        return FAIL(error, place,
                    "the workbook is over the limit of 256 MiB of text; save the one sheet as CSV");
    }
    return (is_whole && bytes[size - 2] == DUMP_END) ||
           FAIL(error, place,
                "this is a damaged .xls workbook, one with a password, or another Office file; "
                "save it as .xlsx without a password");
}

typedef struct {
    Source dump;
    CellRow *row;
    size_t first_blank; /* the first row below the header that shows no cell */
} Xls;

static bool end_row(Xls *xls, Workbook *workbook, Error *error)
{
    Row row = cell_row_cells(xls->row);
    if (workbook_has_header(workbook) && workbook_wants_rows(workbook) && !row.count &&
        !xls->first_blank) {
        xls->first_blank = row.place.line;
    }
    bool added = workbook_add_row(workbook, &row, error);
    cell_row_begin(xls->row, row.place.line + 1);
    return added;
}

static bool walk(void *format, Workbook *workbook, Error *error)
{
    Xls *xls = format;
    size_t column = 0;
    bool good = true;
    for (const char *at = xls->dump.memory; good && at < xls->dump.memory + xls->dump.size;
         at += strlen(at) + 1) {
        column = *at == DUMP_CELL ? column + 1 : 0;
        if (*at == DUMP_SHEET) {
            cell_row_begin(xls->row, 1);
            good = workbook_enter(workbook, at + 1, false, error);
        } else if (*at == DUMP_CELL && workbook_wants_rows(workbook)) {
            good =
                cell_row_add(xls->row, at + 1, error) && cell_row_close(xls->row, column, 1, error);
        } else if (*at == DUMP_ROW_END) {
            good = end_row(xls, workbook, error);
        }
    }
    return good;
}

bool xls_recognise(const Intake *intake)
{
    return memcmp(intake->bytes, "\xD0\xCF\x11\xE0", 4) == 0;
}

bool xls_read(const Intake *intake, Error *error)
{
    Xls xls = {.row = cell_row_create(intake->scratch, intake->source->path)};
    builder_distrust_cells(intake->builder);
    if (!load_dump(intake, &xls.dump, error) || !workbook_read(intake, walk, &xls, error)) {
        return false;
    }
    if (xls.first_blank) {
        builder_note(intake->builder,
                     "row %zu looks empty. If it holds formulas, they were not read; then save the "
                     "workbook as .xlsx.",
                     xls.first_blank);
    }
    return true;
}
