#include "suites/cubic/inputs.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "suites/cubic/identify.h"

enum { X, Y, Z };
enum { ZONE, HEIGHT };

const ColumnSpec SURFACE_COLUMNS[] = {
    {"x", COLUMN_NUMBER, "mm", .help = "from the piece's centre, unless `centre` is given"},
    {"y", COLUMN_NUMBER, "mm", .help = "likewise"},
    {"z", COLUMN_NUMBER, "um", .help = "the height, from any zero"},
    {0},
};

const ColumnSpec HEIGHT_COLUMNS[] = {
    {"zone", COLUMN_TEXT, .role = ROLE_NAME,
     .help = "I, II-1 to II-4, or III-1 to III-4; repeated rows are averaged"},
    {"height", COLUMN_NUMBER, "um", .role = ROLE_READING, .help = "its mean height, from any zero"},
    {0},
};

const ColumnSpec PROFILE_COLUMNS[] = {
    {"angle", COLUMN_NUMBER, "deg", .help = "from the tool's tip"},
    {"deviation", COLUMN_NUMBER, "um", .help = "of the radius; positive is larger"},
    {0},
};

static bool read_heights(const Table *table, double size, Levelling levelling, Surface *surface,
                         Error *error)
{
    Tally readings[ZONES] = {0};
    for (size_t row = 0; row < table->rows; row++) {
        int zone = zone_named(table->columns[ZONE].texts[row]);
        if (zone < 0) {
            return FAIL(error, table_place(table, row),
                        "'%.40s' is not a zone; write I, II-1 to II-4, or III-1 to III-4",
                        table->columns[ZONE].texts[row]);
        }
        tally_add(&readings[zone], table->columns[HEIGHT].numbers[row]);
    }
    double heights[ZONES];
    for (size_t z = 0; z < ZONES; z++) {
        if (!readings[z].count) {
            return FAIL(error, table_place(table, table->rows - 1),
                        "the table misses zone %s; give all nine heights", ZONE_LAYOUT[z].name);
        }
        heights[z] = readings[z].mean;
    }
    *surface = (Surface){.piece = piece_of_heights(heights, size, levelling)};
    piece_heights(&surface->piece, surface->piece.facets, heights);
    for (size_t z = 0; z < ZONES; z++) {
        surface->flatness[z] = NAN;
        surface->map[3 * (ZONE_LAYOUT[z].row + 1) + ZONE_LAYOUT[z].column + 1] = heights[z];
    }
    return true;
}

static Levelling levelling_of(const Settings *settings)
{
    return setting_given(settings, "level")     ? (Levelling)setting_choice(settings, "level")
           : setting_given(settings, "surface") ? LEVEL_ZONE_I
                                                : LEVEL_NONE;
}

void cubic_predict_piece(const Settings *settings, const Cutting *cutting, Surface *surface,
                         double heights[ZONES])
{
    double size = setting_number(settings, "size");
    Piece *piece = &surface->piece;
    *piece = piece_of_heights((double[ZONES]){0}, size, levelling_of(settings));
    if (piece->levelling == LEVEL_ZONE_I) { /* on the whole zone, as a scan would be */
        piece->footprints[ZONE_I].xx = piece->footprints[ZONE_I].yy = size * size / 9 / 12;
    }
    cutting_facets(cutting, piece, piece->facets);
    piece_heights(piece, piece->facets, heights);
    Flat level = piece_level_slope(piece, piece->facets);
    enum { ACROSS_ZONE = MAP_CELLS / 3 };
    for (size_t z = 0; z < ZONES; z++) {
        Flat slope = {piece->facets[z].slope.x - level.x, piece->facets[z].slope.y - level.y};
        for (int i = 0; i < ACROSS_ZONE * ACROSS_ZONE; i++) {
            int column = i % ACROSS_ZONE;
            int row = i / ACROSS_ZONE;
            double middle = (ACROSS_ZONE - 1) / 2.0;
            surface->map[((ZONE_LAYOUT[z].row + 1) * ACROSS_ZONE + row) * MAP_CELLS +
                         (ZONE_LAYOUT[z].column + 1) * ACROSS_ZONE + column] =
                heights[z] +
                (slope.x * (column - middle) + slope.y * (row - middle)) * size / MAP_CELLS;
        }
    }
}

bool cubic_read_piece(Evaluation *run, const char *key, Surface *surface, Error *error)
{
    const Settings *settings = run->settings;
    bool scanned = setting_given(settings, "surface");
    Levelling levelling = levelling_of(settings);
    double size = setting_number(settings, "size");
    Table table;
    if (!run_table_as(run, key, scanned ? SURFACE_COLUMNS : HEIGHT_COLUMNS, &table, error)) {
        return false;
    }
    if (!scanned) {
        return read_heights(&table, size, levelling, surface, error);
    }
    table_forget_places(run->arena, &table);
    Vec3 centre = setting_vector(settings, "centre");
    Scan scan = {table.columns[X].numbers,
                 table.columns[Y].numbers,
                 table.columns[Z].numbers,
                 table.rows,
                 {centre.x, centre.y},
                 size,
                 setting_number(settings, "margin"),
                 levelling};
    if (!surface_evaluate(run->arena, &scan, surface, error)) {
        return FAIL(error, setting_place(settings, key), "%s: %s", path_file_name(table.path),
                    error->text);
    }
    if (surface->spikes) {
        run_note(run, "%zu point%s of %s stood out as dust and %s left out.", surface->spikes,
                 text_plural(surface->spikes), path_file_name(table.path),
                 surface->spikes == 1 ? "was" : "were");
    }
    if (surface->outside) {
        run_note(run, "%zu point%s of %s lay outside the piece.", surface->outside,
                 text_plural(surface->outside), path_file_name(table.path));
    }
    return true;
}

/* Between the nearest rows on either side. Repeated angles are averaged. */
static bool radius_error_at(const Table *profile, double angle, double *deviation, Error *error)
{
    const double *angles = profile->columns[ANGLE].numbers;
    double nearest[2] = {-INFINITY, INFINITY};
    for (size_t row = 0; row < profile->rows; row++) {
        nearest[0] = angles[row] <= angle + 1e-9 ? fmax(nearest[0], angles[row]) : nearest[0];
        nearest[1] = angles[row] >= angle - 1e-9 ? fmin(nearest[1], angles[row]) : nearest[1];
    }
    Tally values[2] = {0};
    for (size_t i = 0; i < 2 * profile->rows; i++) {
        if (angles[i / 2] == nearest[i % 2]) {
            tally_add(&values[i % 2], profile->columns[DEVIATION].numbers[i / 2]);
        }
    }
    double span = nearest[1] - nearest[0];
    *deviation =
        values[0].mean +
        (span > 2e-9 ? (values[1].mean - values[0].mean) * (angle - nearest[0]) / span : 0);
    return isfinite(span) ||
           FAIL(error, table_place(profile, 0),
                "the tool's profile does not reach %g°; measure it from 0 deg to past the tilt",
                angle / DEG);
}

Cutting cubic_nominal_cutting(const Settings *settings)
{
    Cutting cutting = {.origin = setting_given(settings, "origin")
                                     ? setting_vector(settings, "origin")
                                     : vec3(0, 0, 0),
                       .tool_radius = setting_number(settings, "tool_radius")};
    for (size_t z = 1; z < ZONES; z++) {
        cutting.b[z] = setting_number(settings, "tilt");
        cutting.c[z] = atan2(-ZONE_LAYOUT[z].row, -ZONE_LAYOUT[z].column);
    }
    for (size_t i = 0; i < settings->all.count; i++) {
        const char *name = setting_member(&settings->all.items[i], "posture.*");
        int zone = name ? zone_named(name) : -1;
        if (zone >= 0) {
            cutting.b[zone] = settings->all.items[i].numbers[0];
            cutting.c[zone] = settings->all.items[i].numbers[1];
        }
    }
    return cutting;
}

bool cubic_read_cutting(Evaluation *run, Cutting *cutting, double *tool_effect, Table *profile,
                        Error *error)
{
    const Settings *settings = run->settings;
    *cutting = cubic_nominal_cutting(settings);
    for (size_t e = 0; e < ERRORS; e++) {
        cutting->errors[e] = setting_number(
            settings, e == TOOL_LENGTH ? "tool_length_error"
                                       : run_name(run, "error", error_name(run->arena, e)));
    }

    double tilt = setting_number(settings, "tilt");
    double ends[2] = {0, 0};
    *profile = (Table){0};
    bool has_profile = setting_given(settings, "tool_profile");
    if (has_profile && !(run_table(run, "tool_profile", profile, error) &&
                         radius_error_at(profile, 0, &ends[0], error) &&
                         radius_error_at(profile, tilt, &ends[1], error))) {
        return false;
    }
    for (size_t z = 0; has_profile && z < ZONES; z++) {
        if (!radius_error_at(profile, fabs(cutting->b[z]), &cutting->radius_errors[z], error)) {
            return false;
        }
    }
    *tool_effect = -cutting->errors[TOOL_LENGTH] * (1 - cos(tilt)) - (ends[1] - ends[0]);
    return true;
}
