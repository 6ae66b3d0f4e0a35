#include "suites/cubic/cubic.h"

#include "engine/base/number.h"
#include "suites/cubic/figures.h"
#include "suites/cubic/identify.h"
#include "suites/cubic/prepare.h"

#define SHIFT(name, words)                                                                         \
    {                                                                                              \
        "error." name, KEY_QUANTITY, "um", .fallback = "0 um", .least = "-10 mm", .most = "10 mm", \
                                           .help = (words)                                         \
    }
#define TURN(name, words)                                                                          \
    {                                                                                              \
        "error." name, KEY_QUANTITY, "deg", .fallback = "0 deg", .least = "-5 deg",                \
                                            .most = "5 deg", .help = (words)                       \
    }

static const KeySpec KEYS[] = {
    {"surface", KEY_FILE, .columns = SURFACE_COLUMNS,
     .help = "the scanned top face: a table, an X3P file or an SDF file"},
    {"heights", KEY_FILE, .columns = HEIGHT_COLUMNS,
     .help = "or the nine heights; with neither, the piece is only predicted"},
    {"reference", KEY_FILE, .columns = SURFACE_COLUMNS,
     .help = "another cut to compare with, of the same kind as `surface` or `heights`"},
    {"size", KEY_QUANTITY, "mm", .fallback = "48 mm", .least = "0.01 mm", .most = "10 m",
     .help = "the side of the piece"},
    {"margin", KEY_QUANTITY, "mm", .fallback = "1 mm", .least = "0 mm",
     .help = "left out along the zones' borders"},
    {"centre", KEY_QUANTITY, "mm", 2, .ignores_z = true, .fallback = "0, 0 mm",
     .help = "the piece's centre in the instrument's coordinates"},
    {"level", KEY_WORD, .choices = LEVELLING_NAMES,
     .help = "which plane to remove; zone-i by default with `surface`, and otherwise none"},
    {"tilt", KEY_QUANTITY, "deg", .fallback = "30 deg", .least = "1 deg", .most = "90 deg",
     .help = "B in the eight outer zones"},
    {"posture.*", KEY_QUANTITY, "deg", 2, .help = "B and C of a zone that was cut otherwise"},
    {"tool_length_error", KEY_QUANTITY, "um", .fallback = "0 um", .least = "-10 mm",
     .most = "10 mm", .help = "the length set in the control minus the true length"},
    {"tool_profile", KEY_FILE, .columns = PROFILE_COLUMNS,
     .help = "the ball's measured radius errors"},
    {"tool_radius", KEY_QUANTITY, "mm", .fallback = "3 mm", .least = "0 mm", .most = "1 m",
     .help = "the ball's nominal radius"},
    {"origin", KEY_QUANTITY, "mm", 3, .least = "-10 m", .most = "10 m",
     .help = "the centre of the top face, from the B/C pivot; the model needs it"},
    SHIFT("dx_by", "the B axis's offset in X: believed minus actual"),
    SHIFT("dy_by", "the B axis's offset in Y: believed minus actual"),
    SHIFT("dz_by", "the B axis's offset in Z: believed minus actual"),
    TURN("alpha_by", "the B axis's rotation about X"),
    TURN("beta_by", "the B axis's rotation about Y"),
    TURN("gamma_by", "the B axis's rotation about Z"),
    TURN("alpha_cb", "the C axis's rotation about X, against B"),
    SHIFT("dx_cb", "the C axis's offset in X, against B"),
    {"identify", KEY_WORDS, .choices = ERROR_NAMES, .help = "the errors to fit to the heights"},
    {0},
};

static const MetricSpec METRICS[] = {
    {"height.*", "um", .label = "Height of zone *", .help = "the mean height above zone I"},
    {"height_range", "um", .label = "Range of the heights", .help = "over all nine zones"},
    {"max_step", "um", .label = "Largest step between zones", .help = "in the middle of a border"},
    {"flatness.*", "um", .label = "Flatness of zone *",
     .help = "peak to valley within the levelled zone; needs a surface"},
    {"tool_effect", "um", .label = "The tool's share of a tilted zone",
     .help = "-eL (1 - cos tilt) - (dr(tilt) - dr(0))"},
    {"machine_height.*", "um", .label = "The machine's share of zone *",
     .help = "a tilted zone's height minus the tool's share"},
    {"difference.*", "um", .label = "Zone * minus the reference",
     .help = "its height minus that in `reference`"},
    {"tool_length_estimate", "um", .label = "Tool length error against the reference",
     .help = "minus the mean difference of the tilted zones, over (1 - cos tilt)"},
    {"predicted.*", "um", .label = "Predicted height of zone *",
     .help = "by the model, with the tool's share and any identified errors"},
    {"residual.*", "um", .label = "Residual of zone *", .help = "measured minus predicted"},
    {"identified.*", "um", "deg", "Identified *", .help = "each error named in `identify`"},
    {0},
};

static const Family FAMILIES[] = {
    {"By zone", "Zone",
     .columns = "height.*=Height|flatness.*=Flatness|machine_height.*=The machine's "
                "share|difference.*=Minus the reference|predicted.*=Predicted|residual.*=Residual"},
    {0},
};

static bool validate(const Settings *settings, Error *error)
{
    bool scanned = setting_given(settings, "surface");
    bool has_heights = setting_given(settings, "heights");
    if (scanned && has_heights) {
        return FAIL(error, setting_place(settings, "heights"),
                    "the test has both `surface` and `heights`; give one of them");
    }
    if (!scanned && !has_heights && !setting_given(settings, "origin")) {
        return FAIL(error, settings->place,
                    "the test has neither `surface` nor `heights`; give one of them, or `origin` "
                    "to predict a piece");
    }
    if (!scanned && !has_heights &&
        !settings_refuse(settings, "reference|identify|centre|margin", "`surface` or `heights`",
                         error)) {
        return false;
    }
    if (has_heights && setting_is(settings, "level", "zone-i")) {
        return FAIL(error, setting_place(settings, "level"),
                    "one height gives zone I no plane; use `level = none` or `level = all`");
    }
    if (scanned && setting_number(settings, "margin") >= setting_number(settings, "size") / 6) {
        return FAIL(
            error, setting_place(settings, "margin"),
            "the margin leaves nothing of a zone; make `margin` less than a sixth of `size`");
    }
    for (size_t i = 0; i < settings->all.count; i++) {
        const Setting *setting = &settings->all.items[i];
        const char *zone = setting_member(setting, "posture.*");
        if (zone && zone_named(zone) < 0) {
            return FAIL(error, setting->entry.place,
                        "'%.40s' is not a zone; write I, II-1 to II-4, or III-1 to III-4", zone);
        }
        if (setting->given && !setting_given(settings, "origin") &&
            (name_after(setting->entry.key, "error.") ||
             name_equal(setting->entry.key, "identify"))) {
            return FAIL(error, setting->entry.place,
                        "%s needs to know where the piece lay; add `origin = X, Y, Z mm`, measured "
                        "from the B/C pivot",
                        setting->entry.key);
        }
    }
    return true;
}

static void add_family(Evaluation *run, const char *family, size_t first,
                       const Estimate values[ZONES])
{
    for (size_t z = first; z < ZONES; z++) {
        run_estimate(run, run_name(run, family, ZONE_LAYOUT[z].name), values[z]);
    }
}

static void estimates_of(const Piece *piece, double heights[ZONES], Estimate estimates[ZONES])
{
    piece_heights(piece, piece->facets, heights);
    for (size_t z = 0; z < ZONES; z++) {
        double weights[ZONES] = {0};
        weights[z] = 1;
        estimates[z] =
            (Estimate){heights[z], z == ZONE_I ? NAN : piece_uncertainty(piece, weights)};
    }
}

static void add_flatness(Evaluation *run, const char *zone, double value, Flaw flaw)
{
    Metric *flatness = run_metric(run, run_name(run, "flatness", zone), value);
    if (flaw == FLAW_SPOTS) {
        run_doubt(run, flatness, value, "many of its points were left out");
        run_caution(run,
                    "More of zone %s stands out than dust explains. Look for a flaw in it, and "
                    "check `size` and `centre`.",
                    zone);
    } else if (flaw != FLAW_NONE) {
        bool sunk = flaw == FLAW_PIT;
        run_doubt(run, flatness, value,
                  sunk ? "a pit in it was left out" : "a ridge on it was left out");
        run_caution(run,
                    "Zone %s has a patch of points %s its surface, which dust cannot explain. "
                    "Its flatness leaves them out. %s",
                    zone, sunk ? "below" : "above",
                    sunk ? "Look for a pit or a scratch."
                         : "Look for a ridge or a pip, or clean the piece and scan it again.");
    }
}

static void add_heights(Evaluation *run, const Surface *surface, const Estimate heights[ZONES])
{
    size_t low = 0;
    size_t high = 0;
    for (size_t z = 0; z < ZONES; z++) {
        low = heights[z].value < heights[low].value ? z : low;
        high = heights[z].value > heights[high].value ? z : high;
    }
    double weights[ZONES] = {0};
    weights[high] += 1;
    weights[low] -= 1;
    add_family(run, "height", ZONE_I, heights);
    run_estimate(run, "height_range",
                 (Estimate){heights[high].value - heights[low].value,
                            piece_uncertainty(&surface->piece, weights)});
    run_metric(run, "max_step",
               piece_largest_step(&surface->piece, setting_number(run->settings, "size")));
    for (size_t z = 0; z < ZONES && !isnan(surface->flatness[z]); z++) {
        add_flatness(run, ZONE_LAYOUT[z].name, surface->flatness[z], surface->flaws[z]);
    }
}

/* A zone with a posture of its own has its own share. */
static void add_shares(Evaluation *run, const Cutting *cutting, double tool_effect,
                       const Estimate heights[ZONES])
{
    Estimate machine[ZONES];
    Tally left = {0};
    for (size_t z = 1; z < ZONES; z++) {
        double tool =
            cutting->errors[TOOL_LENGTH] * (cos(cutting->b[z]) - cos(cutting->b[ZONE_I])) -
            (cutting->radius_errors[z] - cutting->radius_errors[ZONE_I]);
        machine[z] = (Estimate){heights[z].value - tool, heights[z].uncertainty};
        tally_add(&left, machine[z].value);
    }
    run_metric(run, "tool_effect", tool_effect);
    add_family(run, "machine_height", 1, machine);
    if (setting_given(run->settings, "tool_length_error") ||
        setting_given(run->settings, "tool_profile")) {
        run_action(
            run,
            "The tool accounts for %s µm in a tilted zone. The machine accounts for up to %.2f µm.",
            number_signed(run->arena, tool_effect / UM, 2), tally_largest(&left) / UM);
    } else {
        run_action(run, "No tool error was given, so the heights are all put down to the machine. "
                        "Measure the tool's length and profile before blaming it.");
    }
}

static bool add_comparison(Evaluation *run, const Cutting *cutting, const Piece *piece,
                           const Estimate heights[ZONES], Error *error)
{
    Surface *reference = NEW(run->arena, Surface);
    if (!cubic_read_piece(run, "reference", reference, error)) {
        return false;
    }
    double unused[ZONES];
    Estimate differences[ZONES];
    estimates_of(&reference->piece, unused, differences);
    double sum = 0;
    double leverage = 0;
    for (size_t z = 0; z < ZONES; z++) {
        differences[z] = (Estimate){heights[z].value - differences[z].value,
                                    hypot(heights[z].uncertainty, differences[z].uncertainty)};
        sum += differences[z].value;
        leverage += cos(cutting->b[ZONE_I]) - cos(cutting->b[z]);
    }
    const double all[ZONES] = {0, 1, 1, 1, 1, 1, 1, 1, 1};
    add_family(run, "difference", ZONE_I, differences);
    run_estimate(run, "tool_length_estimate",
                 (Estimate){-sum / leverage, hypot(piece_uncertainty(piece, all),
                                                   piece_uncertainty(&reference->piece, all)) /
                                                 fabs(leverage)});
    return true;
}

static bool add_identified(Evaluation *run, Cutting *cutting, const Piece *piece, Error *error)
{
    const Setting *setting = setting_find(run->settings, "identify");
    Identified identified;
    if (!identify(run->arena, cutting, piece, setting->choices, &identified, error)) {
        return error_locate(error, setting->entry.place);
    }
    for (size_t j = 0; j < setting->choices.count; j++) {
        size_t e = setting->choices.items[j];
        const char *name = error_name(run->arena, e);
        run_estimate_as(run, run_name(run, "identified", name), identified.values[e],
                        error_is_angle(e) ? DIMENSION_ANGLE : DIMENSION_LENGTH);
        if (identified.aliases[e]) {
            run_note(run,
                     "%s is identified only if these are as the campaign states, since they would "
                     "pass for it: %s.",
                     name, identified.aliases[e]);
        }
    }
    return true;
}

static void add_prediction(Evaluation *run, const double predicted[ZONES],
                           const Estimate heights[ZONES])
{
    Estimate model[ZONES];
    Estimate residuals[ZONES];
    for (size_t z = 0; z < ZONES; z++) {
        model[z] = (Estimate){predicted[z], NAN};
        residuals[z] = (Estimate){heights[z].value - predicted[z], heights[z].uncertainty};
    }
    add_family(run, "predicted", ZONE_I, model);
    add_family(run, "residual", ZONE_I, residuals);
}

/* To plan a test: the piece that the stated errors would cut. */
static bool predict(Evaluation *run, Error *error)
{
    Cutting cutting;
    double tool_effect;
    Table profile;
    if (!cubic_read_cutting(run, &cutting, &tool_effect, &profile, error)) {
        return false;
    }
    Surface *surface = NEW(run->arena, Surface);
    double heights[ZONES];
    cubic_predict_piece(run->settings, &cutting, surface, heights);
    for (size_t z = 0; z < ZONES; z++) {
        run_metric(run, run_name(run, "predicted", ZONE_LAYOUT[z].name), heights[z]);
    }
    run_metric(run, "tool_effect", tool_effect);
    run_set_origin(run, ORIGIN_SIMULATED);
    run_caution(run, "No piece was measured. These heights are predicted from the errors that the "
                     "campaign states, and say nothing more of the machine.");
    cubic_draw_map(run, "Predicted heights above zone I", surface, heights);
    cubic_draw_heights(run, NULL, heights, tool_effect);
    cubic_show_sensitivities(run, &cutting, &surface->piece);
    cubic_draw_profile(run, &profile, &cutting);
    return true;
}

static bool evaluate(Evaluation *run, Error *error)
{
    const Settings *settings = run->settings;
    if (!setting_given(settings, "surface") && !setting_given(settings, "heights")) {
        return predict(run, error);
    }
    Table profile;
    Surface *surface = NEW(run->arena, Surface);
    const Piece *piece = &surface->piece;
    Cutting cutting;
    double tool_effect;
    if (!cubic_read_piece(run, setting_given(settings, "surface") ? "surface" : "heights", surface,
                          error) ||
        !cubic_read_cutting(run, &cutting, &tool_effect, &profile, error)) {
        return false;
    }
    double heights[ZONES];
    Estimate estimates[ZONES];
    estimates_of(piece, heights, estimates);
    add_heights(run, surface, estimates);
    add_shares(run, &cutting, tool_effect, estimates);
    if ((setting_given(settings, "reference") &&
         !add_comparison(run, &cutting, piece, estimates, error)) ||
        (setting_given(settings, "identify") && !add_identified(run, &cutting, piece, error))) {
        return false;
    }
    bool has_model = setting_given(settings, "origin") ||
                     setting_given(settings, "tool_length_error") ||
                     setting_given(settings, "tool_profile");
    double predicted[ZONES];
    cutting_heights(&cutting, piece, predicted);
    if (has_model) {
        add_prediction(run, predicted, estimates);
    }
    cubic_draw_map(run, "Heights above zone I", surface, heights);
    cubic_draw_heights(run, heights, has_model ? predicted : NULL, tool_effect);
    if (setting_given(settings, "origin")) {
        cubic_show_sensitivities(run, &cutting, piece);
    }
    cubic_draw_profile(run, &profile, &cutting);
    return true;
}

const SuiteDescriptor CUBIC_SUITE = {
    .schema = {.name = "cubic",
               .keys = KEYS,
               .prepare_keys = CUBIC_PREPARE_KEYS,
               .metrics = METRICS,
               .validate = validate},
    .title = "Cubic-machining test",
    .summary =
        "zone heights of a 3 x 3 test piece, and whether the tool or the machine is to blame",
    .method = "One flat face was finished in nine zones: the middle one with the tool upright, and "
              "the others with it tilted towards the centre. "
              "On a true machine with a true tool all nine are level. The share of each step that "
              "the tool's length and profile explain is taken off, and the rest is the machine's.",
    .revisions = (const Revision[]){{"0.3.0", "flatness.*"}, {0}},
    .not_covered = "a bias of the instrument, a wave longer than a zone or one that falls in step "
                   "with the scan, or errors of the tool's stated length and profile",
    .families = FAMILIES,
    .remedy = "Correct the tool's length or profile if its share is the larger, and otherwise the "
              "location of the rotary axes. Then cut the piece again.",
    .evaluate = evaluate,
    .prepare = cubic_prepare,
    .simulate = cubic_simulate,
    .imperfections = "line-offsets|wavy|cusps",
};
