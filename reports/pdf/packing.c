#include "reports/pdf/packing.h"

#include "engine/base/task.h"

#include <hpdf_doc.h>
#include <zlib.h>

/* zlib's usual 6 takes half as long again, for a report that is 2 % smaller. */
enum { LEVEL = 4 };

typedef struct {
    HPDF_Dict object;
    Bytef *plain, *packed;
    uLongf plain_size, packed_size;
    bool is_packed;
} Parcel;

static bool awaits_compression(const HPDF_XrefEntry_Rec *entry)
{
    const HPDF_Dict_Rec *object = entry->obj;
    return object && (object->header.obj_class & HPDF_OCLASS_ANY) == HPDF_OCLASS_DICT &&
           object->stream && object->stream->size &&
           object->filter == HPDF_STREAM_FILTER_FLATE_DECODE && !object->filterParams &&
           !object->before_write_fn && !object->write_fn;
}

static Parcel parcel_of(Arena *arena, HPDF_Dict object)
{
    HPDF_UINT size = object->stream->size;
    Parcel parcel = {
        object, NEW_ARRAY(arena, Bytef, size), NEW_ARRAY(arena, Bytef, compressBound(size)),
        size,   compressBound(size),           false};
    HPDF_Stream_Seek(object->stream, 0, HPDF_SEEK_SET);
    HPDF_Stream_Read(object->stream, parcel.plain, &size);
    return parcel;
}

static void pack(void *parcels, size_t index)
{
    Parcel *parcel = (Parcel *)parcels + index;
    parcel->is_packed = compress2(parcel->packed, &parcel->packed_size, parcel->plain,
                                  parcel->plain_size, LEVEL) == Z_OK;
}

/* libharu drops this key from a stream that it does not compress itself. */
static HPDF_STATUS name_filter(HPDF_Dict object, HPDF_Stream out)
{
    (void)object;
    return HPDF_Stream_WriteStr(out, "/Filter [ /FlateDecode ]\n");
}

void packing_compress(Arena *arena, HPDF_Doc pdf)
{
    LIST(Parcel) parcels = {0};
    for (HPDF_UINT i = 0; i < pdf->xref->entries->count; i++) {
        HPDF_XrefEntry entry = HPDF_Xref_GetEntry(pdf->xref, i);
        if (awaits_compression(entry)) {
            LIST_PUSH(arena, &parcels, parcel_of(arena, entry->obj));
        }
    }
    task_share(parcels.count, pack, parcels.items);
    for (size_t i = 0; i < parcels.count; i++) {
        const Parcel *parcel = &parcels.items[i];
        if (parcel->is_packed) {
            HPDF_MemStream_FreeData(parcel->object->stream);
            HPDF_Stream_Write(parcel->object->stream, parcel->packed,
                              (HPDF_UINT)parcel->packed_size);
            parcel->object->filter = HPDF_STREAM_FILTER_NONE;
            parcel->object->write_fn = name_filter;
        }
    }
}
