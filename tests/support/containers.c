#include "tests/support/containers.h"

#include "engine/base/number.h"

#include <zip.h>

void put_zip(const char *path, const Source *members)
{
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; members->path; members++) {
        ck_assert(zip_file_add(zip, members->path,
                               zip_source_buffer(zip, members->memory, members->size, 0), 0) >= 0);
    }
    ck_assert(zip_close(zip) == 0);
}

void put_workbook(const char *path, const char *shared_strings, const char *const *sheets,
                  size_t count)
{
    Text *list = text_create(arena);
    Text *links = text_create(arena);
    Sources members = {0};
    for (size_t i = 1; i <= count; i++) {
        text_add(list, "<sheet name='S%zu' r:id='r%zu'/>", i, i);
        text_add(links,
                 "<Relationship Id='r%zu' Type='x/worksheet' Target='%sworksheets/%zu.xml'/>", i,
                 i % 2 ? "" : "/xl/", i);
        LIST_PUSH(arena, &members,
                  source_from_text(
                      format("xl/worksheets/%zu.xml", i),
                      format("<worksheet><sheetData>%s</sheetData></worksheet>", sheets[i - 1])));
    }
    LIST_PUSH(arena, &members,
              source_from_text(
                  "xl/workbook.xml",
                  format("<workbook xmlns:r='urn:r'><sheets>%s</sheets></workbook>", list->data)));
    LIST_PUSH(arena, &members,
              source_from_text("xl/_rels/workbook.xml.rels",
                               format("<Relationships>%s</Relationships>", links->data)));
    LIST_PUSH(arena, &members,
              source_from_text("xl/sharedStrings.xml", format("<sst>%s</sst>", shared_strings)));
    LIST_PUSH(
        arena, &members,
        source_from_text(
            "xl/styles.xml",
            "<styleSheet><numFmt numFmtId='164' formatCode='[h]:mm'/><numFmt numFmtId='165' "
            "formatCode='0.0 \"days\";[Red]0'/>"
            "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='165'/><xf "
            "numFmtId='22'/><xf numFmtId='20'/><xf numFmtId='164'/><xf "
            "numFmtId='9'/></cellXfs></styleSheet>"));
    LIST_PUSH(arena, &members, (Source){0});
    put_zip(path, members.items);
}

const char *sheet_of_csv(const char *csv)
{
    Text *xml = text_create(arena);
    Strings lines = text_split(arena, csv, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        Strings cells = text_split(arena, lines.items[i], ',');
        text_add(xml, "<row>");
        for (size_t k = 0; k < cells.count; k++) {
            double value;
            text_add(xml,
                     number_parse(cells.items[k], &value)
                         ? "<c><v>%s</v></c>"
                         : "<c t='inlineStr'><is><t>%s</t></is></c>",
                     cells.items[k]);
        }
        text_add(xml, "</row>");
    }
    return xml->data;
}
