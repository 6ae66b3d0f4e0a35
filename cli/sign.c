#include "cli/options.h"
#include "cli/terminal.h"
#include "engine/base/capacity.h"
#include "engine/base/draft.h"
#include "engine/base/utf8.h"
#include "reports/archive/examine.h"
#include "reports/archive/identity.h"
#include "reports/archive/signing.h"
#include "reports/wording.h"
#include "suites/suites.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define PASSWORD_VARIABLE "AXISCERT_KEY_PASSWORD"

typedef struct {
    const char *path;
    IdentityFiles files;
    const char *caption, *inputs;
} SignRequest;

static bool ask_password(const char *path, char *password, size_t size, Error *error)
{
    const char *given = getenv(PASSWORD_VARIABLE);
    if (given) {
        snprintf(password, size, "%s", given);
        return true;
    }
    return (isatty(STDIN_FILENO) &&
            EVP_read_pw_string(password, (int)size - 1, "Password of the key: ", 0) == 0) ||
           FAIL(error, (Place){path, 0},
                "this file has a password, and none was given; sign from a terminal, or "
                "set " PASSWORD_VARIABLE);
}

/* `*line` is NULL for a report that has no lines. */
static bool choose_line(const SignRequest *request, const Examination *examination,
                        const SignatureLine **line, Error *error)
{
    Arena *arena = examination->audit.arena;
    const SignatureLines *lines = &examination->lines;
    Place place = {request->path, 0};
    Strings captions = {0};
    bool is_known = false;
    for (*line = lines->items; *line && *line < lines->items + lines->count; (*line)++) {
        bool fits = !request->caption || name_equal((*line)->caption, request->caption);
        if (fits && !(*line)->is_taken) {
            return true;
        }
        is_known |= fits;
        LIST_PUSH(arena, &captions, (*line)->caption);
    }
    *line = NULL;
    if (is_known) {
        return request->caption
                   ? FAIL(error, place,
                          "the line '%.80s' is signed already; choose another with --as",
                          request->caption)
                   : FAIL(error, place,
                          "every line is signed already; for more, add captions to `signatures` in "
                          "[report] and run the campaign again");
    }
    return !request->caption ||
           FAIL(error, place, "the report has no signature line '%.80s'; %s", request->caption,
                captions.count ? name_suggestion(arena, request->caption, captions)
                               : "it has none at all, so leave --as out");
}

static bool verifies(const char *path, const Audit *audit, Error *error)
{
    complain_all(audit->obstacles);
    if (audit->differences.count) {
        return FAIL(error, (Place){path, 0},
                    "not signed, because it does not verify (%.500s); `axiscert verify` lists all "
                    "that differs",
                    audit->differences.items[0]);
    }
    return !audit->obstacles.count ||
           FAIL(error, (Place){path, 0},
                "not signed, because it cannot be verified; mend that first");
}

/* What `verify` will say of the new signature and the earlier ones. */
static bool reads_back(Arena *arena, const Source *report, Error *error)
{
    Audit audit = {.arena = arena};
    Signatures signatures = {0};
    PdfFile *file = reader_open(arena, report, error);
    return file && signatures_check(&audit, file, NULL, &signatures, error) &&
           verifies(report->path, &audit, error);
}

static bool sign_report(Arena *arena, const SignRequest *request, Error *error)
{
    Source report;
    Identity identity;
    /* A signature's date is a statement, so SOURCE_DATE_EPOCH has no say in it. */
    double now = (double)time(NULL);
    if (!source_load(arena, &(Source){.path = request->path}, MAX_PDF_BYTES, &report, error) ||
        !identity_load(arena, &request->files, now, &identity, error)) {
        return false;
    }
    Examination examination = examine_report(arena, &report, ALL_SUITES, NULL, request->inputs);
    const SignatureLine *line;
    if (!verifies(request->path, &examination.audit, error) ||
        !choose_line(request, &examination, &line, error)) {
        return false;
    }
    const Text *whole = signing_append(arena, &report, &identity, line, now, error);
    if (!whole || !reads_back(arena, &(Source){request->path, whole->data, whole->length}, error) ||
        !draft_replace_file(arena, &report, whole->data, whole->length, error)) {
        return false;
    }
    if (!examination.pages) {
        puts("Note: the pages of an earlier version were not compared with its record.");
    }
    printf("Signed %s: %s%s. Its verdict is %s.\n", request->path,
           utf8_clean(arena, cms_holder(arena, identity.certificate)),
           line ? arena_printf(arena, ", as “%s”", utf8_clean(arena, line->caption)) : "",
           verdict_word(examination.audit.record.verdict));
    return true;
}

static Status sign(Arena *arena, int argc, char **argv)
{
    SignRequest request = {.files.ask_password = ask_password};
    IdentityFiles *files = &request.files;
    Strings paths = {0};
    const Option options[] = {
        {"key", .value = &files->key},        {"certificate", .value = &files->certificate},
        {"p12", .value = &files->p12},        {"as", .value = &request.caption},
        {"inputs", .value = &request.inputs}, {0}};
    if (!options_parse(arena, argc, argv, options, &paths)) {
        return STATUS_ERROR;
    }
    if (paths.count != 1) {
        return complain_of_usage(arena, "sign", "name one report");
    }
    if (files->p12 ? files->key || files->certificate : !files->key || !files->certificate) {
        return complain_of_usage(arena, "sign", "give both --key and --certificate, or else --p12");
    }
    Error error;
    request.path = paths.items[0];
    return sign_report(arena, &request, &error) ? STATUS_PASS : complain(arena, &error);
}

const Command SIGN_COMMAND = {
    "sign",
    "REPORT.pdf",
    "add a digital signature to a report",
    "Verifies the report, and then signs it. Earlier signatures stay valid. It uses no\n"
    "network.\n\n"
    "  --key KEY.pem           the private key: RSA, or an elliptic curve such as P-256\n"
    "  --certificate CERT.pem  its certificate, with any intermediate ones\n"
    "  --p12 FILE.p12          both in one file, in place of those two\n"
    "  --as CAPTION            the signature line; by default the first that is free\n"
    "  --inputs DIR            where the inputs are that were too large to attach\n\n"
    "A password is asked for on the terminal, or taken from " PASSWORD_VARIABLE ".\n\n"
    "Exit status: 0 signed, 2 not signed; the report is then left as it was.\n",
    sign,
};
