#include "tests/support/signers.h"

#include "reports/archive/reader.h"

#define NEW_P256 "-newkey ec -pkeyopt ec_paramgen_curve:P-256"

static void issue(const char *name, const char *request, const char *from, const char *until,
                  const char *extensions)
{
    put_file("extensions", extensions);
    shell_ok(
        "openssl req -new -nodes -utf8 %s -keyout %s.key -out request && openssl ca -batch -notext "
        "-config ca.conf -in request -startdate %s -enddate %s -extfile extensions -out %s.pem",
        request, name, from, until, name);
}

void put_signer(const char *name, const char *from, const char *until, const char *extensions)
{
    issue(name, format(NEW_P256 " -subj /CN=%s", name), from, until, extensions);
}

void put_signers(void)
{
    const char *for_documents =
        "keyUsage = nonRepudiation\nextendedKeyUsage = 1.3.6.1.5.5.7.3.36\n";
    put_file("ca.conf",
             "[ca]\ndefault_ca = own\n[own]\ndatabase = index\nnew_certs_dir = .\nrand_serial = "
             "yes\ndefault_md = sha256\ncertificate = ca.pem\nprivate_key = ca.key\npolicy = "
             "any\n[any]\ncommonName = supplied\n");
    put_file("extensions", "basicConstraints = critical, CA:true\n");
    shell_ok("touch index && openssl req -new -nodes " NEW_P256
             " -subj '/CN=Test authority' -keyout ca.key -out request && openssl ca -batch -notext "
             "-selfsign -config ca.conf -in request -startdate 20000101000000Z -enddate "
             "20991231000000Z -extfile extensions -out ca.pem");
    issue("rsa", "-newkey rsa:2048 -subj '/CN=Test key RSA'", "20200101000000Z", "20991231000000Z",
          for_documents);
    issue("p256", NEW_P256 " -subj '/CN=Zkušební klíč (試験)'", "20200101000000Z",
          "20991231000000Z", for_documents);
}

void put_reports(void)
{
    put_campaign("[instrument laser]\ndue = 2026-01-31\n[test p]\nsuite = dimensions\ndata = "
                 "part.csv\nlimit.error.* = +/- 4 um\n");
    put_file("part.csv", "feature,nominal_um,measured_um\nbore,0,7.25\n");
    ck_assert_int_eq(shell("axiscert run c.ini --format pdf").status, 1);
    shell_ok("mv out/c.pdf other.pdf");
    put_file("part.csv", "feature,nominal_um,measured_um\nbore,0,1.25\n");
    shell_ok("axiscert run c.ini --format pdf && mv out/c.pdf r.pdf");
}

void rewrite_report(const char *script)
{
    put_file("script.sed", script);
    shell_ok("qpdf --qdf --object-streams=disable r.pdf plain.pdf && LC_ALL=C sed -f script.sed "
             "plain.pdf | fix-qdf > r.pdf");
}

void append_page_content(size_t page, const char *content)
{
    Source report = get_bytes("r.pdf");
    PdfFile *file = reader_open(arena, &report, NULL);
    PdfObjects pages;
    ck_assert(file && reader_pages(file, &pages, NULL));
    int number =
        libqpdf.oh_get_object_id(file->qpdf, reader_get(file, pages.items[page], "/Contents"));
    Text *out = text_create(arena);
    text_add_bytes(out, report.memory, report.size);
    text_add(out, "%d 0 obj\n<< /Length %zu >>\nstream\n%s\nendstream\nendobj\n", number,
             strlen(content), content);
    size_t table = out->length;
    qpdf_oh trailer = libqpdf.get_trailer(file->qpdf);
    libqpdf.oh_replace_key(file->qpdf, trailer, "/Prev",
                           libqpdf.oh_parse(file->qpdf, shell_ok("tail -n 2 r.pdf | head -n 1")));
    text_add(out, "xref\n%d 1\n%010zu 00000 n \ntrailer\n%s\nstartxref\n%zu\n%%%%EOF\n", number,
             report.size, libqpdf.oh_unparse(file->qpdf, trailer), table);
    put_bytes("r.pdf", out->data, out->length);
}
