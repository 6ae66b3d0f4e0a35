#include "suites/rotary/pivots.h"

#include "engine/base/number.h"
#include "engine/base/path.h"

enum { FANUC_FIRST_AXIS = 19700, FANUC_TO_SECOND = 19703, PINS = 5 };

typedef struct {
    const char *name;
    double value;
} Pin;

static const char *kinematics_of(const RotaryTable *table)
{
    return table->axes[0].along ? "xyzbc-trt-kins" : "xyzac-trt-kins";
}

/* Of two axes, the points that are nearest to each other, but for the tilts. */
static Vec3 point_of(const RotaryTable *table, size_t which)
{
    Vec3 point = axis_point(&table->axes[which]);
    int along = table->axes[which].along;
    point.at[along] = axis_point(&table->axes[table->count - 1 - which]).at[along];
    return point;
}

static void pins_of(const RotaryTable *table, Pin pins[PINS])
{
    Vec3 tilting = axis_point(&table->axes[0]);
    Vec3 c = axis_point(&table->axes[1]);
    pins[0] = (Pin){"x-rot-point", c.x};
    pins[1] = (Pin){"y-rot-point", c.y};
    pins[2] = (Pin){"z-rot-point", tilting.z};
    pins[3] = table->axes[0].along ? (Pin){"x-offset", tilting.x - c.x}
                                   : (Pin){"y-offset", tilting.y - c.y};
    pins[4] = (Pin){"z-offset", 0};
}

static const TableAxis *clockwise_axis(const RotaryTable *table)
{
    for (size_t i = 0; i < table->count; i++) {
        if (table->axes[i].sense < 0) {
            return &table->axes[i];
        }
    }
    return NULL;
}

static const char *in_units(Evaluation *run, double length, bool for_a_reader)
{
    bool is_inch = setting_is(run->settings, "units", "in");
    return (for_a_reader ? number_signed : number_fixed)(run->arena, length / (is_inch ? INCH : 1),
                                                         is_inch ? 6 : 4);
}

static void add_row(Evaluation *run, Listing *listing, const char *what, const char *where,
                    double believed, double found)
{
    run_cell(run, listing, what);
    run_cell(run, listing, where);
    run_cell(run, listing, in_units(run, believed, true));
    run_cell(run, listing, in_units(run, found, true));
}

void pivots_list(Evaluation *run, const RotaryTable *table)
{
    Arena *arena = run->arena;
    Listing *listing = run_listing(
        run, arena_printf(arena, "Values to enter, in %s", setting_text(run->settings, "units")),
        "Value|Where|Believed|To enter");
    const TableAxis *first = &table->axes[0];
    for (int i = 0; i < 3; i++) {
        add_row(run, listing, arena_printf(arena, "%c axis, at %c", axis_letter(first), "XYZ"[i]),
                arena_printf(arena, "Fanuc %d", FANUC_FIRST_AXIS + i), first->believed.at[i],
                point_of(table, 0).at[i]);
    }
    if (table->count < MOST_AXES) {
        return;
    }
    Vec3 believed = vec_sub(table->axes[1].believed, first->believed);
    Vec3 found = vec_sub(point_of(table, 1), point_of(table, 0));
    for (int i = 0; i < 3; i++) {
        add_row(run, listing, arena_printf(arena, "From there to C, along %c", "XYZ"[i]),
                arena_printf(arena, "Fanuc %d", FANUC_TO_SECOND + i), believed.at[i], found.at[i]);
    }
    RotaryTable perfect = {
        {{first->along, .believed = first->believed}, {2, .believed = table->axes[1].believed}},
        .count = MOST_AXES};
    Pin pins[2][PINS];
    pins_of(&perfect, pins[0]);
    pins_of(table, pins[1]);
    for (size_t i = 0; i < PINS && !clockwise_axis(table); i++) {
        add_row(run, listing, pins[1][i].name,
                arena_printf(arena, "LinuxCNC %s", kinematics_of(table)), pins[0][i].value,
                pins[1][i].value);
    }
}

bool pivots_export(Evaluation *run, const RotaryTable *table, Error *error)
{
    const TableAxis *clockwise = clockwise_axis(table);
    if (clockwise) {
        return FAIL(
            error, setting_place(run->settings, "export"),
            "a positive %c turns the table cw, and LinuxCNC 2.9's %s turns every table ccw, so no "
            "pins are right for it; reverse that axis and probe again, or remove `export`",
            axis_letter(clockwise), kinematics_of(table));
    }
    FILE *out = run_output(run, "linuxcnc.hal", error);
    if (!out) {
        return false;
    }
    if (run_origin(run)) {
        fprintf(out, "# %s\n", origin_mark(run_origin(run)));
    }
    fprintf(out,
            "# The rotary axes as axiscert located them, in %s. Load this after the files that set "
            "up the kinematics.\n"
            "# tool-offset must be tied to the tool length, and the probe measured as the tool "
            "table's lengths are.\n",
            setting_text(run->settings, "units"));
    Pin pins[PINS];
    pins_of(table, pins);
    for (size_t i = 0; i < PINS; i++) {
        fprintf(out, "unlinkp %s.%s\nsetp %s.%s %s\n", kinematics_of(table), pins[i].name,
                kinematics_of(table), pins[i].name, in_units(run, pins[i].value, false));
    }
    run_action(run, "For LinuxCNC, add `HALFILE = %s` as the last such line of [HAL].",
               path_file_name(run_output_name(run, "linuxcnc.hal")));
    return true;
}
