/* A PDF file that may have come from anyone, through libqpdf. No call here minds an object of the
 * wrong kind: it gives a null object, or nothing. Keys and names begin with their slash. */
#pragma once

#include "engine/base/source.h"
#include "reports/archive/libqpdf.h"

#define PDF_OPENING "%PDF-"

typedef struct {
    Arena *arena;
    qpdf_data qpdf;
    Source bytes;
    size_t unpacked; /* bytes of streams so far */
    qpdf_oh root;
} PdfFile;

typedef LIST(qpdf_oh) PdfObjects;

/* `bytes` is in memory. NULL for a file that is damaged, encrypted or no PDF: nothing is repaired,
 * since a viewer might repair it otherwise. It is closed with the arena. */
PdfFile *reader_open(Arena *arena, const Source *bytes, Error *error);

/* False if the library has met damage since the last call. */
bool reader_is_sound(PdfFile *file, Error *error);

/* Of a dictionary, or of a stream's. */
qpdf_oh reader_get(const PdfFile *file, qpdf_oh object, const char *key);
Strings reader_keys(const PdfFile *file, qpdf_oh object);

/* The first key that is not among `allowed` ("/A|/B"), or NULL. */
const char *reader_other_key(const PdfFile *file, qpdf_oh object, const char *allowed);

bool reader_has_name(const PdfFile *file, qpdf_oh object, const char *key, const char *name);

/* A string in UTF-8, or "". */
const char *reader_text(const PdfFile *file, qpdf_oh object, const char *key);

/* The value as it would be written. */
const char *reader_spelling(const PdfFile *file, qpdf_oh object, const char *key);

PdfObjects reader_items(const PdfFile *file, qpdf_oh array);

/* False unless the value is an array of just so many numbers. */
bool reader_numbers(const PdfFile *file, qpdf_oh object, const char *key, double *numbers,
                    size_t count);

bool reader_pages(PdfFile *file, PdfObjects *pages, Error *error);

/* The array of the form's fields. */
qpdf_oh reader_fields(const PdfFile *file);

/* A stream's bytes as they lie in the file, followed by a NUL. */
bool reader_raw_stream(PdfFile *file, qpdf_oh stream, Source *bytes, Error *error);

/* The same, inflated if they were deflated, within the limits of size. */
bool reader_stream(PdfFile *file, qpdf_oh stream, Source *bytes, Error *error);

/* Each with its name as its path. */
bool reader_attachments(PdfFile *file, Sources *attachments, Error *error);
