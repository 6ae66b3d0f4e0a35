#include "engine/input/formats/x3p.h"

#include "engine/base/capacity.h"
#include "engine/base/names.h"
#include "engine/base/number.h"
#include "engine/base/path.h"
#include "engine/base/text.h"

#include <endian.h>
#include <math.h>
#include <string.h>

enum { AXES = 3, INT16 = 0, INT32, FLOAT32, FLOAT64, POINTS_PER_READ = 8192 };

typedef struct {
    bool incremental; /* the coordinate follows from the point's index, and is not stored */
    int type;
    double increment, offset;
} Coordinate;

typedef struct {
    Arena *arena;
    Builder *builder;
    Place place;
    Coordinate axes[AXES];
    int axis; /* whose element is open, or -1 */
    double rotation[AXES * AXES];
    double sizes[AXES];
    bool is_list, begun;
    size_t count, taken;
    const char *data_link, *valid_link;
} X3p;

/* An increment of 0 would make every point alike. Some programs write it for coordinates that are
 * stored in metres, and so need none. */
static bool check_increment(X3p *x3p, int k, Error *error)
{
    Coordinate *axis = &x3p->axes[k];
    if (axis->increment != 0 || (axis->incremental && x3p->sizes[k] == 1)) {
        return true;
    }
    if (axis->incremental || axis->type < FLOAT32) {
        return FAIL(
            error, x3p->place,
            "the X3P file's %c increment is 0, so its values have no scale; export it again",
            'X' + k);
    }
    axis->increment = 1;
    builder_note(x3p->builder, "its %c increment is 0, so those values were taken to be in metres.",
                 'X' + k);
    return true;
}

static bool begin_points(X3p *x3p, Error *error)
{
    double count = x3p->sizes[0] * x3p->sizes[1];
    x3p->begun = true;
    if (x3p->sizes[2] != 1) {
        return FAIL(error, x3p->place, "the X3P file has %g layers; export one layer",
                    x3p->sizes[2]);
    }
    if (!(x3p->sizes[0] >= 1 && x3p->sizes[1] >= 1) || x3p->sizes[0] != floor(x3p->sizes[0]) ||
        count != floor(count)) {
        return FAIL(error, x3p->place,
                    "the X3P file gives no valid number of points; export it again");
    }
    if (count > MAX_TABLE_ROWS) {
        return builder_too_long(x3p->place, error);
    }
    for (int k = 0; k < AXES; k++) {
        const Coordinate *axis = &x3p->axes[k];
        if (axis->incremental && (k == 2 || x3p->is_list || isnan(axis->increment))) {
            return FAIL(error, x3p->place,
                        "the X3P file's %c axis is incremental without a grid or an increment; "
                        "export it again",
                        'X' + k);
        }
        if (!check_increment(x3p, k, error)) {
            return false;
        }
    }
    x3p->count = (size_t)count;
    return builder_name_columns(x3p->builder, "x_m,y_m,z_m", x3p->place, error);
}

/* `stored` has a value for each axis that is not incremental. */
static bool add_point(X3p *x3p, const double stored[AXES], Error *error)
{
    size_t width = (size_t)x3p->sizes[0];
    size_t row = x3p->taken / width;
    const double indices[AXES] = {(double)(x3p->taken++ % width), (double)row, 0};
    double scaled[AXES];
    double point[AXES];
    for (int k = 0; k < AXES; k++) {
        const Coordinate *axis = &x3p->axes[k];
        scaled[k] = (axis->incremental ? indices[k] : stored[k]) *
                    (isnan(axis->increment) ? 1 : axis->increment);
    }
    for (size_t k = 0; k < AXES; k++) {
        const double *r = x3p->rotation + k * AXES;
        point[k] = r[0] * scaled[0] + r[1] * scaled[1] + r[2] * scaled[2] + x3p->axes[k].offset;
    }
    return builder_add_numbers(x3p->builder, point, x3p->place, error);
}

static bool read_datum(X3p *x3p, const char *text, Error *error)
{
    if (!x3p->begun && !begin_points(x3p, error)) {
        return false;
    }
    double stored[AXES] = {NAN, NAN, NAN};
    const char *rest = text;
    for (int k = 0; k < AXES && *text && rest && !name_matches("*nan*", text); k++) {
        rest = x3p->axes[k].incremental ? rest
                                        : number_scan(rest + strspn(rest, " \t\r\n;"), &stored[k]);
    }
    if (!rest || (rest != text && *rest) || x3p->taken == x3p->count) {
        return FAIL(error, x3p->place,
                    "point %zu of the X3P file, '%.40s', is not a point or is one too many; export "
                    "it again",
                    x3p->taken + 1, text);
    }
    return add_point(x3p, stored, error);
}

static bool on_start(void *context, const char *name, const XmlAttributes *attributes, Error *error)
{
    (void)attributes, (void)error;
    X3p *x3p = context;
    x3p->axis =
        name[0] == 'C' && name[1] >= 'X' && name[1] <= 'Z' && !name[2] ? name[1] - 'X' : x3p->axis;
    return true;
}

static double *number_for(X3p *x3p, const char *name)
{
    int cell = name_choice(name, "r11|r12|r13|r21|r22|r23|r31|r32|r33");
    int size = name_choice(name, "SizeX|SizeY|SizeZ|ListDimension");
    if (size >= 0 || cell >= 0) {
        x3p->is_list |= size == AXES;
        return size >= 0 ? &x3p->sizes[size % AXES] : &x3p->rotation[cell];
    }
    Coordinate *axis = x3p->axis >= 0 ? &x3p->axes[x3p->axis] : NULL;
    return !axis                           ? NULL
           : name_equal(name, "Increment") ? &axis->increment
           : name_equal(name, "Offset")    ? &axis->offset
                                           : NULL;
}

static bool on_end(void *context, const char *name, char *raw, Error *error)
{
    X3p *x3p = context;
    const char *text = text_trim(raw);
    if (strcmp(name, "Datum") == 0) {
        return read_datum(x3p, text, error);
    }
    double *number = x3p->begun ? NULL : number_for(x3p, name);
    if (x3p->axis >= 0 && name_equal(name, "AxisType")) {
        x3p->axes[x3p->axis].incremental = name_equal(text, "I");
    } else if (x3p->axis >= 0 && name_equal(name, "DataType")) {
        x3p->axes[x3p->axis].type = name_choice(text, "I|L|F|D");
    } else if (name_equal(name, "PointDataLink") || name_equal(name, "ValidPointsLink")) {
        *(name_after(name, "Point") ? &x3p->data_link : &x3p->valid_link) =
            *text ? text_replace(x3p->arena, text, "\\", "/") : NULL;
    } else if (name_choice(name, "CX|CY|CZ") >= 0) {
        x3p->axis = -1;
    }
    return !number || !*text || number_parse(text, number) ||
           FAIL(error, x3p->place,
                "the X3P file's %s is '%.30s', which is not a number; export it again", name, text);
}

static size_t size_of_type(int type)
{
    return type == INT16 ? 2 : type == FLOAT64 ? 8 : 4;
}

static double decode(const unsigned char *bytes, int type)
{
    union {
        uint64_t bits;
        double real;
    } wide = {0};
    memcpy(&wide.bits, bytes, size_of_type(type));
    wide.bits = le64toh(wide.bits);
    union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    return type == INT16     ? (int16_t)wide.bits
           : type == INT32   ? (int32_t)wide.bits
           : type == FLOAT32 ? narrow.real
                             : wide.real;
}

static bool read_block(X3p *x3p, const unsigned char *bytes, const unsigned char *valid,
                       size_t count, Error *error)
{
    for (size_t i = 0; i < count; i++) {
        double stored[AXES] = {0};
        for (int k = 0; k < AXES; k++) {
            stored[k] = x3p->axes[k].incremental ? 0 : decode(bytes, x3p->axes[k].type);
            bytes += x3p->axes[k].incremental ? 0 : size_of_type(x3p->axes[k].type);
        }
        stored[2] = valid[i / 8] >> i % 8 & 1 ? stored[2] : NAN;
        if (!add_point(x3p, stored, error)) {
            return false;
        }
    }
    return true;
}

static bool read_binary(X3p *x3p, Archive *archive, const char *folder, Error *error)
{
    size_t stride = 0;
    for (int k = 0; k < AXES; k++) {
        if (!x3p->axes[k].incremental && x3p->axes[k].type < 0) {
            return FAIL(error, x3p->place,
                        "the X3P file does not say how its %c values are stored; export it again",
                        'X' + k);
        }
        stride += x3p->axes[k].incremental ? 0 : size_of_type(x3p->axes[k].type);
    }
    uint64_t size = 0;
    uint64_t valid_size = UINT64_MAX;
    ZipMember *data =
        member_open(archive, path_join(x3p->arena, folder, x3p->data_link), &size, error);
    ZipMember *valid = data && x3p->valid_link
                           ? member_open(archive, path_join(x3p->arena, folder, x3p->valid_link),
                                         &valid_size, error)
                           : NULL;
    if (!data || (x3p->valid_link && !valid)) {
        return false;
    }
    if (size != stride * x3p->count || valid_size < (x3p->count + 7) / 8) {
        return FAIL(
            error, x3p->place,
            "the X3P file promises %zu points, and its data have another size; export it again",
            x3p->count);
    }
    unsigned char *bytes = arena_alloc(x3p->arena, POINTS_PER_READ, stride);
    unsigned char flags[POINTS_PER_READ / 8];
    memset(flags, 0xFF, sizeof flags);
    while (x3p->taken < x3p->count) {
        size_t count =
            x3p->count - x3p->taken < POINTS_PER_READ ? x3p->count - x3p->taken : POINTS_PER_READ;
        if (member_read(data, bytes, count * stride, error) < 0 ||
            (valid && member_read(valid, flags, (count + 7) / 8, error) < 0) ||
            !read_block(x3p, bytes, flags, count, error)) {
            return false;
        }
    }
    return true;
}

bool x3p_recognise(const Intake *intake)
{
    return intake->archive && archive_find(intake->archive, "main.xml");
}

bool x3p_read(const Intake *intake, Error *error)
{
    Arena *scratch = intake->scratch;
    Archive *archive = intake->archive;
    Builder *builder = intake->builder;
    const char *main_part = archive_find(archive, "main.xml");
    const Coordinate unsaid = {.type = -1, .increment = NAN};
    X3p x3p = {.arena = scratch,
               .builder = builder,
               .place = {archive_path(archive), 0},
               .axes = {unsaid, unsaid, unsaid},
               .axis = -1,
               .rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1},
               .sizes = {0, 1, 1}};
    if (!archive_parse(archive, main_part, &(XmlHandler){&x3p, on_start, on_end}, error)) {
        return false;
    }
    if (!x3p.begun &&
        !(begin_points(&x3p, error) &&
          (!x3p.data_link || read_binary(&x3p, archive, path_folder(scratch, main_part), error)))) {
        return false;
    }
    return x3p.taken == x3p.count ||
           FAIL(error, x3p.place, "the X3P file promises %zu points and holds %zu; export it again",
                x3p.count, x3p.taken);
}
