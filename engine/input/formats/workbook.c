#include "engine/input/formats/workbook.h"

#include "engine/base/names.h"
#include "engine/base/text.h"

typedef struct {
    const char *name;
    bool hidden;
    Candidate candidate;
} Page;

struct Workbook {
    const Intake *intake;
    LIST(Page) pages;
    size_t entered;
    const Page *chosen; /* NULL while the sheets are searched */
    bool wants_rows, has_header;
    size_t tried;
    Row above;
    Merges merges;
    Search search;
    Sheet *sheet;
};

bool workbook_enter(Workbook *workbook, const char *name, bool hidden, Error *error)
{
    const Intake *intake = workbook->intake;
    const char *wanted = intake->options->sheet;
    if (workbook->entered++ == MAX_SHEETS) {
        return FAIL(error, (Place){intake->source->path, 0},
                    "the workbook is over the limit of 1,000 sheets; save the one sheet by itself");
    }
    if (!workbook->chosen) {
        LIST_PUSH(intake->scratch, &workbook->pages,
                  (Page){arena_printf(intake->arena, "%.200s", name), hidden, {0}});
    }
    workbook->wants_rows =
        workbook->chosen
            ? (size_t)(workbook->chosen - workbook->pages.items) + 1 == workbook->entered
        : wanted ? name_equal(name, wanted)
                 : !hidden;
    workbook->tried = workbook->above.count = 0;
    workbook->merges = (Merges){.arena = intake->scratch};
    return true;
}

bool workbook_wants_rows(const Workbook *workbook)
{
    return workbook->wants_rows;
}

bool workbook_has_header(const Workbook *workbook)
{
    return workbook->has_header;
}

Merges *workbook_merges(Workbook *workbook)
{
    return &workbook->merges;
}

bool workbook_has_room(const Workbook *workbook, size_t rows, Place place, Error *error)
{
    return !workbook->has_header ||
           rows <= MAX_TABLE_ROWS / sheet_readings_per_row(workbook->sheet) ||
           builder_too_long(place, error);
}

static const Row *row_above(const Workbook *workbook)
{
    return workbook->above.count ? &workbook->above : NULL;
}

static void search_row(Workbook *workbook, const Row *row)
{
    Page *page = &workbook->pages.items[workbook->entered - 1];
    Candidate *candidate = &page->candidate;
    if (!candidate->has_readings || 2 * row_values(row) < row_filled(row)) {
        candidate_offer(candidate, row, 0, sheet_fit(workbook->intake, row_above(workbook), row));
    }
    if (!candidate->fit) {
        search_see(&workbook->search, row, 0, page->name);
    }
    workbook->wants_rows = candidate->fit != FIT_EXACT && !candidate_is_exhausted(candidate) &&
                           ++workbook->tried < MAX_LINES_ABOVE_HEADER;
}

static bool read_above_rows(Workbook *workbook, const Row *row, const char *first, Error *error)
{
    if (!workbook->chosen) {
        search_row(workbook, row);
    } else if (row->place.line != workbook->chosen->candidate.line) {
        sheet_pass_over(workbook->sheet, first, row->place);
    } else {
        workbook->has_header = true;
        if (!workbook->intake->options->header) {
            merges_release(&workbook->merges);
        }
        return sheet_start(workbook->sheet, row_above(workbook), row, error);
    }
    workbook->above = row_copy(workbook->intake->scratch, row);
    return true;
}

bool workbook_add_row(Workbook *workbook, Row *row, Error *error)
{
    size_t first = row_first_filled(row);
    if (first == row->count || !workbook->wants_rows) {
        return true;
    }
    /* Below the header, only "# " starts a comment: #3 may name a feature, and #REF! is a fault. */
    char *text = row->cells[first];
    if (*text == '#' &&
        (workbook->has_header ? text[1] == ' ' : text[1] || row_filled(row) == first + 1)) {
        builder_comment(workbook->intake->builder, text + 1);
        if (workbook->has_header) {
            row->cells[first] = text_trim(text + 1);
            sheet_add_comment(workbook->sheet, row);
        }
        return true;
    }
    merges_fill(&workbook->merges, row);
    return workbook->has_header ? sheet_add_row(workbook->sheet, row, error)
                                : read_above_rows(workbook, row, text, error);
}

static Strings names_of(const Workbook *workbook, const Page *except, bool with_hidden)
{
    Strings names = {0};
    for (size_t i = 0; i < workbook->pages.count; i++) {
        const Page *page = &workbook->pages.items[i];
        if (page != except && (with_hidden || !page->hidden)) {
            LIST_PUSH(workbook->intake->arena, &names, page->name);
        }
    }
    return names;
}

static bool choose(Workbook *workbook, Error *error)
{
    const Intake *intake = workbook->intake;
    const char *wanted = intake->options->sheet;
    Place place = {intake->source->path, 0};
    const Page *rival = NULL;
    bool exists = !wanted;
    for (size_t i = 0; i < workbook->pages.count; i++) {
        const Page *page = &workbook->pages.items[i];
        Fit best = workbook->chosen ? workbook->chosen->candidate.fit : FIT_NONE;
        rival = page->candidate.fit > best                      ? NULL
                : best && page->candidate.fit == best && !rival ? page
                                                                : rival;
        workbook->chosen = page->candidate.fit > best ? page : workbook->chosen;
        exists = exists || name_equal(page->name, wanted);
    }
    if (!exists) {
        return FAIL(error, place, "the workbook has no sheet '%.80s'; %s", wanted,
                    name_suggestion(intake->scratch, wanted, names_of(workbook, NULL, true)));
    }
    if (!workbook->chosen) {
        intake->glance->sheet = sheet_explain(&workbook->search, error);
        return false;
    }
    intake->glance->sheet = workbook->chosen->name;
    intake->glance->has_columns = true;
    return !rival || FAIL(error, place,
                          "the choice of sheet is ambiguous, as both '%.60s' and '%.60s' have the "
                          "columns; add `sheet = NAME` to the test",
                          workbook->chosen->name, rival->name);
}

bool workbook_read(const Intake *intake, SheetWalk walk, void *format, Error *error)
{
    Workbook *workbook = NEW(intake->scratch, Workbook);
    workbook->intake = workbook->search.intake = intake;
    workbook->sheet = sheet_create(intake);
    builder_expect_remarks(intake->builder);
    if (!walk(format, workbook, error)) {
        return false;
    }
    intake->glance->sheets = names_of(workbook, NULL, false);
    if (!choose(workbook, error)) {
        return false;
    }
    if (workbook->pages.count > 1) {
        builder_note(
            intake->builder, "the sheet '%s' was read, and not '%.300s'.", workbook->chosen->name,
            text_join(intake->scratch, names_of(workbook, workbook->chosen, true), "', '"));
    }
    workbook->entered = 0;
    workbook->wants_rows = false;
    return walk(format, workbook, error) && sheet_finish(workbook->sheet, error);
}
