#include "suites/dimensions/parts.h"

#include "engine/base/number.h"
#include "engine/base/text.h"
#include "suites/dimensions/tolerances.h"

enum { MOST_NAMED = 6, PARTS_PER_LISTING = 10, MOST_LISTED = 20000 };

typedef struct {
    Strings names;
    size_t count;
} Mentions;

static void mention(Arena *arena, Mentions *mentions, const Features *features,
                    const Feature *feature, size_t part)
{
    if (mentions->count++ < MOST_NAMED) {
        LIST_PUSH(arena, &mentions->names,
                  features->parts.count > 1 ? arena_printf(arena, "%s of part %s", feature->name,
                                                           features->parts.items[part])
                                            : feature->name);
    }
}

static const char *mentioned(Arena *arena, const Mentions *mentions)
{
    return arena_printf(arena, "%s%s", text_join(arena, mentions->names, ", "),
                        text_and_more(arena, mentions->count - mentions->names.count));
}

typedef struct {
    Mentions failing, unmeasured, stray, lenient, strict;
    size_t compared;
} Findings;

static void examine(Arena *arena, Findings *findings, const Features *features,
                    const Feature *feature, const Piece *piece)
{
    const Tally *errors = &piece->errors;
    if (!errors->count) {
        if (!isnan(feature->error.value)) {
            mention(arena, &findings->unmeasured, features, feature, piece->part);
        }
        return;
    }
    bool fails = limits_exclude(feature->limits, errors->mean);
    if (fails) {
        mention(arena, &findings->failing, features, feature, piece->part);
    }
    if (!fails && (limits_exclude(feature->limits, errors->low) ||
                   limits_exclude(feature->limits, errors->high))) {
        mention(arena, &findings->stray, features, feature, piece->part);
    }
    findings->compared += piece->said && limits_exist(feature->limits);
    if (piece->said == (fails ? SAID_PASS : SAID_FAIL)) {
        mention(arena, fails ? &findings->lenient : &findings->strict, features, feature,
                piece->part);
    }
}

/* A part with few of the features is of another kind, and not one with gaps. */
static void find_gaps(Arena *arena, Findings *findings, const Features *features)
{
    size_t parts = features->parts.count;
    size_t *counts = NEW_ARRAY(arena, size_t, parts);
    size_t *latest = NEW_ARRAY(arena, size_t, parts); /* the last feature seen on each, from 1 */
    Indices usual = {0};
    for (size_t f = 0; f < features->count; f++) {
        for (size_t i = 0; i < features->items[f].pieces.count; i++) {
            size_t part = features->items[f].pieces.items[i].part;
            if (++counts[part] == (features->count + 1) / 2) {
                LIST_PUSH(arena, &usual, part);
            }
        }
    }
    for (size_t f = 0; f < features->count; f++) {
        const Feature *feature = &features->items[f];
        for (size_t i = 0; i < feature->pieces.count; i++) {
            latest[feature->pieces.items[i].part] = f + 1;
        }
        for (size_t i = 0; !isnan(feature->error.value) && i < usual.count; i++) {
            if (latest[usual.items[i]] != f + 1) {
                mention(arena, &findings->unmeasured, features, feature, usual.items[i]);
            }
        }
    }
}

static void remark_on_status(Evaluation *run, const Findings *findings, const Features *features)
{
    if (findings->lenient.count) {
        run_caution(run,
                    "The file's own status differs: it says PASS for %s, past the limits here. It "
                    "may allow a bonus tolerance, which is not applied here.",
                    mentioned(run->arena, &findings->lenient));
    }
    if (findings->strict.count) {
        run_caution(run,
                    "The file's own status differs: it says FAIL for %s, past no limit here. Find "
                    "out why before accepting the part.",
                    mentioned(run->arena, &findings->strict));
    }
    if (findings->compared && !findings->lenient.count && !findings->strict.count) {
        run_note(run,
                 "The file's own status agrees with the limits for all %zu values that have one.",
                 findings->compared);
    }
    if (features->odd_status) {
        run_caution(run, "A status such as '%.40s' is neither pass nor fail, and was not used.",
                    features->odd_status);
    }
    if (features->passed_checks) {
        run_note(run, "%zu check%s with no size passed, and gave no result here.",
                 features->passed_checks, text_plural(features->passed_checks));
    }
}

void parts_remark(Evaluation *run, const Table *table, const Features *features)
{
    Arena *arena = run->arena;
    Findings findings = {0};
    for (const Feature *feature = features->items; feature < features->items + features->count;
         feature++) {
        for (size_t i = 0; i < feature->pieces.count; i++) {
            examine(arena, &findings, features, feature, &feature->pieces.items[i]);
        }
    }
    find_gaps(arena, &findings, features);
    if (findings.failing.count && features->parts.count > 1) {
        run_action(run, "Look at what is past its limits: %s.",
                   mentioned(arena, &findings.failing));
    }
    if (findings.unmeasured.count) {
        run_caution(run, "There is no reading of %s. Such a result holds for the other parts only.",
                    mentioned(arena, &findings.unmeasured));
    }
    if (findings.stray.count) {
        run_caution(run, "A single reading is past a limit, though the mean is not, for %s.%s",
                    mentioned(arena, &findings.stray),
                    table->unused.count ? " If an unused column tells the rows apart, name it with "
                                          "`column.part` or `column.characteristic`."
                                        : "");
    }
    remark_on_status(run, &findings, features);
}

static const char *cell_for(Arena *arena, const Feature *feature, const Piece *piece)
{
    bool is_angle = feature->dimension == DIMENSION_ANGLE;
    double error = tally_mean(&piece->errors);
    if (isnan(error)) {
        return NULL;
    }
    int decimals = is_angle ? 4 : fabs(error) >= 1000 * UM ? 0 : 1;
    return arena_printf(arena, "%s%s",
                        number_signed(arena, error / (is_angle ? DEG : UM), decimals),
                        limits_exclude(feature->limits, error) ? " ✗" : "");
}

static Listing *start_listing(Evaluation *run, const Strings *parts, size_t first, size_t count)
{
    Text *headings = text_create(run->arena);
    text_add(headings, "Feature|Unit");
    for (size_t i = first; i < first + count; i++) {
        text_add(headings, "|%s", text_replace(run->arena, parts->items[i], "|", "/"));
    }
    return run_listing(run,
                       first ? "Errors by part, continued" : "Errors by part; ✗ is past a limit",
                       headings->data);
}

void parts_list(Evaluation *run, const Features *features)
{
    size_t parts = features->parts.count;
    size_t listed = parts < MOST_LISTED / features->count ? parts : MOST_LISTED / features->count;
    if (parts < 2) {
        return;
    }
    const char **cells = NEW_ARRAY(run->arena, const char *, listed * features->count);
    for (size_t f = 0; f < features->count; f++) {
        const Feature *feature = &features->items[f];
        for (size_t i = 0; i < feature->pieces.count; i++) {
            const Piece *piece = &feature->pieces.items[i];
            if (piece->part < listed) {
                cells[f * listed + piece->part] = cell_for(run->arena, feature, piece);
            }
        }
    }
    for (size_t first = 0; first < listed; first += PARTS_PER_LISTING) {
        size_t count = listed - first < PARTS_PER_LISTING ? listed - first : PARTS_PER_LISTING;
        Listing *listing = start_listing(run, &features->parts, first, count);
        for (size_t f = 0; f < features->count; f++) {
            run_cell(run, listing, features->items[f].name);
            run_cell(run, listing, features->items[f].dimension == DIMENSION_ANGLE ? "°" : "µm");
            for (size_t i = first; i < first + count; i++) {
                run_cell(run, listing, cells[f * listed + i] ? cells[f * listed + i] : "–");
            }
        }
    }
    run_note(run, "Each feature's result is that of the worst of the %zu parts%s.", parts,
             listed < parts
                 ? arena_printf(run->arena, ", of which the first %zu are listed", listed)
                 : "");
}
