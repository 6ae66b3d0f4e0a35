#include "suites/positioning/loaded.h"

#include "engine/base/names.h"
#include "engine/base/path.h"
#include "engine/controls/linuxcnc.h"
#include "suites/positioning/loaded_fanuc.h"

/* An inch is 25.4 mm, so a table and targets that differ in length by this are in different units.
 */
#define OTHER_UNIT 10

static Place key_place(const Job *job)
{
    return setting_place(job->run->settings, "loaded_table");
}

static bool check_linuxcnc_unit(const Job *job, const Loaded *loaded, Error *error)
{
    const Settings *settings = job->run->settings;
    double ratio = correction_span(&loaded->curve) / correction_span(&job->deviations);
    bool suspect =
        setting_is(settings, "units", "in") ? ratio > OTHER_UNIT : ratio < 1.0 / OTHER_UNIT;
    if (job->axis.rotary || !suspect) {
        return true;
    }
    if (!setting_given(settings, "units")) {
        return FAIL(error, key_place(job),
                    "%s is far shorter than the targets if it is in mm; say which it is with "
                    "`units = in` or `units = mm`",
                    loaded->name);
    }
    run_caution(job->run, "%s spans %.6g mm and the targets %.6g mm. Check “units”.", loaded->name,
                correction_span(&loaded->curve), correction_span(&job->deviations));
    return true;
}

static bool read_linuxcnc(Job *job, const TableText *text, Loaded *loaded, Error *error)
{
    Evaluation *run = job->run;
    double unit = job_linuxcnc_unit(run->settings, job->axis);
    int type;
    if (!linuxcnc_read(run->arena, text, unit, &loaded->curve, &type, error)) {
        return false;
    }
    run_note(run, "%s was read in %s, and by its numbers is of COMP_FILE_TYPE %d.", loaded->name,
             unit == INCH ? "inches" : control_unit_name(job->axis), type);
    return check_linuxcnc_unit(job, loaded, error);
}

static bool read_siemens(Job *job, const TableText *text, Loaded *loaded, Error *error)
{
    const Settings *settings = job->run->settings;
    SiemensSlot wanted = {setting_text(settings, "loaded_axis"),
                          setting_choice(settings, "loaded_encoder")};
    SiemensTable table;
    if (!siemens_read(job->run->arena, text, job->axis, wanted, &table, error)) {
        return false;
    }
    loaded->curve = table.curve;
    loaded->siemens = table.slot;
    if (!job->axis.rotary &&
        OTHER_UNIT * correction_span(&table.curve) < correction_span(&job->deviations)) {
        run_caution(job->run,
                    "%s was read in mm, and is then far shorter than the targets. If it is in "
                    "inches, the new table is wrong.",
                    loaded->name);
    }
    return true;
}

static const struct {
    const char *name;
    const char *keys; /* that say something about a file of this kind alone */
    bool (*recognise)(const TableText *text);
    bool (*read)(Job *job, const TableText *text, Loaded *loaded, Error *error);
} READERS[] = {
    [CONTROL_LINUXCNC] = {"LinuxCNC", NULL, linuxcnc_recognise, read_linuxcnc},
    [CONTROL_SIEMENS] = {"Siemens", LOADED_SIEMENS_KEYS, siemens_recognise, read_siemens},
    [CONTROL_FANUC] = {"Fanuc", LOADED_FANUC_KEYS, fanuc_recognise, loaded_fanuc_read}};

static bool recognise(const Job *job, const TableText *text, Loaded *loaded, Error *error)
{
    /* Siemens blocks may be numbered like Fanuc's, and any stray line may start with a number. */
    static const Control order[] = {CONTROL_SIEMENS, CONTROL_FANUC, CONTROL_LINUXCNC};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (READERS[order[i]].recognise(text)) {
            loaded->control = order[i];
            return true;
        }
    }
    return FAIL(error, key_place(job),
                "%s is no table of LinuxCNC, Siemens or Fanuc; name the file that was loaded on "
                "the control, or the control's own output of it",
                loaded->name);
}

static bool check_keys(const Job *job, const Loaded *loaded, Error *error)
{
    const Settings *settings = job->run->settings;
    if (!job_exports(settings, loaded->control)) {
        return FAIL(error, key_place(job),
                    "%s is a %s table, and `export` does not name that control; %s", loaded->name,
                    READERS[loaded->control].name,
                    setting_find(settings, "loaded_table")->from_test
                        ? "put the right control first in the `export` of that test"
                        : "name the right file, or correct `export`");
    }
    for (size_t i = 0; i < COUNT_OF(READERS); i++) {
        const char *needed =
            arena_printf(job->run->arena, "a %s table as `loaded_table`", READERS[i].name);
        if (i != loaded->control && READERS[i].keys &&
            !settings_refuse(settings, READERS[i].keys, needed, error)) {
            return false;
        }
    }
    return true;
}

/* The keys of the positioning test that `loaded_table` names as @TEST, or NULL. */
static const Settings *maker_of(const Job *job)
{
    const char *name = setting_find(job->run->settings, "loaded_table")->from_test;
    Peers peers = run_peers(job->run);
    for (size_t i = 0; name && i < peers.count; i++) {
        if (name_equal(peers.items[i].name, name)) {
            return peers.items[i].settings;
        }
    }
    return NULL;
}

/* A LinuxCNC file names neither its axis nor its unit, but the test that wrote it does. */
static bool check_maker(const Job *job, const Loaded *loaded, Error *error)
{
    const Settings *own = job->run->settings;
    const Settings *maker = maker_of(job);
    if (!maker) {
        return true;
    }
    if (setting_choice(maker, "axis") != setting_choice(own, "axis")) {
        return FAIL(error, key_place(job), "%s is a table of axis %s; name a test of axis %s",
                    loaded->name, setting_text(maker, "axis"), setting_text(own, "axis"));
    }
    if (loaded->control == CONTROL_LINUXCNC &&
        job_linuxcnc_unit(maker, job->axis) != job_linuxcnc_unit(own, job->axis)) {
        return FAIL(error, key_place(job),
                    "%s is in another unit; give both tests the same `units`", loaded->name);
    }
    if (setting_find(maker, "export")->choices.count > 1) {
        run_caution(job->run,
                    "%s stands for the first table of that test, which is for %s. If another was "
                    "loaded, put its control first in that test's “export”.",
                    loaded->name, READERS[loaded->control].name);
    }
    return true;
}

static bool lies_within(const Correction *curve, double low, double high)
{
    return correction_low(curve) >= low - COINCIDENT && correction_high(curve) <= high + COINCIDENT;
}

/* Outside the first turn, what an open table did depends on whether the axis counts on past 360°.
 */
static bool can_be_closed(const Correction *old, const Correction *targets)
{
    return correction_spans_turn(old) && lies_within(old, 0, FULL_TURN - 2 * COINCIDENT) &&
           lies_within(targets, correction_low(old), correction_high(old));
}

/* Closes the means or the old table's, if the other is closed. */
static bool close_alike(Job *job, Loaded *loaded, Error *error)
{
    Evaluation *run = job->run;
    Correction *old_means = &loaded->means;
    if (old_means->closed && job_exports(run->settings, CONTROL_LINUXCNC)) {
        return FAIL(error, key_place(job),
                    "%s repeats in every turn, which a LinuxCNC table cannot; remove linuxcnc from "
                    "`export`",
                    loaded->name);
    }
    if (old_means->closed && !job->means.closed) {
        job->means = correction_close(run->arena, &job->means, &job->misclosure);
        run_caution(run,
                    "The targets span less than the turn that %s covers. In the rest of it the "
                    "change goes straight from the last target to the first.",
                    loaded->name);
    }
    if (old_means->closed || !job->means.closed || !job_exports_means(run->settings)) {
        return true;
    }
    if (loaded->control == CONTROL_FANUC || !can_be_closed(old_means, &job->deviations)) {
        return FAIL(error, key_place(job),
                    "%s does not close over a turn, so what it did at these targets is not known; "
                    "switch it off, measure again, and remove `loaded_table`",
                    loaded->name);
    }
    double misclosure;
    *old_means = correction_close(run->arena, old_means, &misclosure);
    return true;
}

static void note_reach(const Job *job, const Loaded *loaded)
{
    const Correction *old = &loaded->curve;
    double unit = control_unit(job->axis);
    bool beyond = !old->closed && !lies_within(old, correction_low(&job->deviations),
                                               correction_high(&job->deviations));
    run_note(
        job->run,
        "The axis was measured with the %s table %s active, which reaches from %.10g to %.10g "
        "%s.%s",
        READERS[loaded->control].name, loaded->name, control_number(correction_low(old), unit, 4),
        control_number(correction_high(old), unit, 4), control_unit_name(job->axis),
        beyond ? " Beyond the targets its shape is kept, and moved by the change at the nearer end."
               : "");
}

static bool load_text(Job *job, TableText *text, Error *error)
{
    Source source;
    if (!run_input(job->run, "loaded_table", &source, NULL, error) ||
        !table_text_load(job->run->arena, &source, text, error)) {
        return false;
    }
    run_set_origin(job->run, text->origin);
    return true;
}

bool loaded_read(Job *job, Error *error)
{
    Arena *arena = job->run->arena;
    Loaded *loaded = NEW(arena, Loaded);
    loaded->name = path_file_name(setting_text(job->run->settings, "loaded_table"));
    TableText text;
    if (!load_text(job, &text, error) || !recognise(job, &text, loaded, error) ||
        !check_keys(job, loaded, error) || !check_maker(job, loaded, error) ||
        !READERS[loaded->control].read(job, &text, loaded, error)) {
        return false;
    }
    loaded->means = correction_mean(arena, &loaded->curve);
    if (!close_alike(job, loaded, error)) {
        return false;
    }
    note_reach(job, loaded);
    job->loaded = loaded;
    return true;
}
