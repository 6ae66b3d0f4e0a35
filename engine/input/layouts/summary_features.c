#include "engine/input/layouts/summary_features.h"

#include "engine/base/text.h"
#include "engine/input/layouts/summary_rows.h"
#include "engine/input/layouts/summary_words.h"
#include "engine/maths/statistics.h"

#include <math.h>
#include <string.h>

enum { MOST_DECIMALS = 12 };

/* What some rows hold in one column. */
typedef struct {
    Tally tally;
    double step; /* of the last digit that any of them has */
} Peers;

typedef struct {
    Arena *arena;
    const ColumnSpec *specs;
    const Table *table;
    size_t columns;
    size_t named;         /* the column whose names are in question */
    const bool *labelled; /* for each row, whether any of its names is that of a summary */
    Peers *all;
    NameIndex keys;
    LIST(Peers *) alike; /* for each key: the rows that differ in `named` only */
} Inquiry;

static double last_digit(const Inquiry *inquiry, size_t column, size_t row)
{
    const Unit *unit = table_unit_at(inquiry->table, inquiry->specs, column, row);
    double step = unit ? fabs(unit->scale) : 1;
    double value = inquiry->table->columns[column].numbers[row];
    for (int i = 0; i < MOST_DECIMALS && fabs(value / step - round(value / step)) > 1e-4; i++) {
        step /= 10;
    }
    return step;
}

static bool is_summed(const Inquiry *inquiry, size_t column, size_t row)
{
    const double *numbers = inquiry->table->columns[column].numbers;
    return inquiry->specs[column].kind == COLUMN_NUMBER && numbers && !isnan(numbers[row]);
}

static void add_peer(const Inquiry *inquiry, Peers *peers, size_t row)
{
    for (size_t i = 0; i < inquiry->columns; i++) {
        if (is_summed(inquiry, i, row)) {
            double step = last_digit(inquiry, i, row);
            peers[i].step = peers[i].tally.count ? fmin(peers[i].step, step) : step;
            tally_add(&peers[i].tally, inquiry->table->columns[i].numbers[row]);
        }
    }
}

static Peers *peers_alike(Inquiry *inquiry, size_t row)
{
    Text *key = text_create(inquiry->arena);
    for (size_t i = 0; i < inquiry->columns; i++) {
        const Column *column = &inquiry->table->columns[i];
        if (column->present && inquiry->specs[i].role == ROLE_PLACE) {
            text_add(key, "%.9g\n", column->numbers[row] - column->numbers[0]);
        } else if (column->present && inquiry->specs[i].role == ROLE_NAME && i != inquiry->named) {
            text_add(key, "%s\n", column->texts[row]);
        }
    }
    size_t at = name_index_add(inquiry->arena, &inquiry->keys, key->data);
    if (at >= inquiry->alike.count) {
        LIST_PUSH(inquiry->arena, &inquiry->alike,
                  NEW_ARRAY(inquiry->arena, Peers, inquiry->columns));
    }
    return inquiry->alike.items[at];
}

static bool agrees(Summary summary, double times, const Tally *tally, double value, double slack)
{
    double count = (double)tally->count;
    double deviation = times * tally_deviation(tally);
    const double expected[] = {[SUMMARY_NONE] = NAN,
                               [SUMMARY_MEAN] = tally->mean,
                               [SUMMARY_SUM] = tally->mean * count,
                               [SUMMARY_LOWEST] = tally->low,
                               [SUMMARY_HIGHEST] = tally->high,
                               [SUMMARY_RANGE] = tally_range(tally),
                               [SUMMARY_DEVIATION] = deviation,
                               [SUMMARY_OTHER] = NAN};
    return tally->count > 1 && (fabs(value - expected[summary]) <= slack ||
                                (summary == SUMMARY_DEVIATION &&
                                 fabs(value - deviation * sqrt(1 - 1 / count)) <= slack));
}

/* Half of the last digit. Only what is worked out by division may be printed a digit shorter. */
static double slack_for(Summary summary, double own_step, double others_step)
{
    bool may_be_rounded =
        (summary == SUMMARY_MEAN || summary == SUMMARY_DEVIATION) && own_step < 11 * others_step;
    return 0.501 * (may_be_rounded ? own_step : fmin(own_step, others_step));
}

/* Beside a range or a deviation, a nominal size that all rows share may simply be copied down. */
static bool sums_up(const Inquiry *inquiry, const Peers *peers, size_t row)
{
    double times = 1;
    Summary summary = summary_of_label(inquiry->table->columns[inquiry->named].texts[row], &times);
    bool has_reading = false;
    bool has_number = false;
    for (size_t i = 0; i < inquiry->columns; i++) {
        if (!is_summed(inquiry, i, row)) {
            continue;
        }
        const Tally *tally = &peers[i].tally;
        double value = inquiry->table->columns[i].numbers[row];
        double slack = slack_for(summary, last_digit(inquiry, i, row), peers[i].step);
        bool is_reading = inquiry->specs[i].role == ROLE_READING;
        bool copied = !is_reading && summary != SUMMARY_SUM && tally->count &&
                      tally->low == value && tally->high == value;
        if (!copied && !agrees(summary, times, tally, value, slack)) {
            return false;
        }
        has_number = true;
        has_reading |= is_reading;
    }
    return has_reading || !has_number;
}

static bool is_limited(const Strings *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++) {
        const char *member = strchr(patterns->items[i], '.');
        const char *rest = member ? name_after(member + 1, name) : NULL;
        if ((rest && *rest == '.') ||
            (member && member[1 + strspn(member + 1, "*")] && name_matches(member + 1, name))) {
            return true;
        }
    }
    return false;
}

static bool is_candidate(const Inquiry *inquiry, size_t row)
{
    return inquiry->labelled[row] &&
           summary_of_label(inquiry->table->columns[inquiry->named].texts[row], NULL);
}

/* The names with a row that is no summary of the like rows, of all, or of the block above it. */
static NameIndex genuine_names(Inquiry *inquiry)
{
    const Table *table = inquiry->table;
    for (size_t row = 0; row < table->rows; row++) {
        if (!inquiry->labelled[row]) {
            add_peer(inquiry, inquiry->all, row);
            add_peer(inquiry, peers_alike(inquiry, row), row);
        }
    }
    NameIndex genuine = {0};
    Peers *block = NEW_ARRAY(inquiry->arena, Peers, inquiry->columns);
    for (size_t row = 0; row < table->rows; row++) {
        if (!inquiry->labelled[row] && row && inquiry->labelled[row - 1]) {
            memset(block, 0, inquiry->columns * sizeof *block);
        }
        if (!inquiry->labelled[row]) {
            add_peer(inquiry, block, row);
        } else if (is_candidate(inquiry, row) &&
                   !sums_up(inquiry, peers_alike(inquiry, row), row) &&
                   !sums_up(inquiry, inquiry->all, row) && !sums_up(inquiry, block, row)) {
            name_index_add(inquiry->arena, &genuine, table->columns[inquiry->named].texts[row]);
        }
    }
    return genuine;
}

static bool *find_labels(Arena *arena, const ColumnSpec *specs, const Table *table)
{
    bool *labelled = NULL;
    for (size_t i = 0; specs[i].name; i++) {
        const char **texts = specs[i].role == ROLE_NAME ? table->columns[i].texts : NULL;
        bool is_label = false;
        for (size_t row = 0; texts && row < table->rows; row++) {
            is_label = row && texts[row] == texts[row - 1]
                           ? is_label
                           : summary_of_label(texts[row], NULL) != SUMMARY_NONE;
            if (is_label) {
                labelled = labelled ? labelled : NEW_ARRAY(arena, bool, table->rows);
                labelled[row] = true;
            }
        }
    }
    return labelled;
}

void summary_features_drop(const Intake *intake, Table *table)
{
    Arena *scratch = intake->scratch;
    const ColumnSpec *specs = intake->specs;
    const bool *labelled = table->by_format ? NULL : find_labels(scratch, specs, table);
    if (!labelled) {
        return;
    }
    bool *keep = memset(NEW_ARRAY(scratch, bool, table->rows), true, table->rows);
    size_t kept = table->rows;
    LeftOut left = {0};
    bool has_sum = false;
    for (size_t i = 0; specs[i].name; i++) {
        if (specs[i].role != ROLE_NAME || !table->columns[i].present) {
            continue;
        }
        Inquiry inquiry = {scratch,
                           specs,
                           table,
                           column_count(specs),
                           i,
                           labelled,
                           .all = NEW_ARRAY(scratch, Peers, column_count(specs))};
        NameIndex genuine = genuine_names(&inquiry);
        for (size_t row = 0; row < table->rows; row++) {
            const char *name = table->columns[i].texts[row];
            if (kept > 1 && keep[row] && is_candidate(&inquiry, row) &&
                name_index_find(&genuine, name) == NAME_ABSENT &&
                !is_limited(&intake->options->limited, name)) {
                left_out_add(scratch, &left, name, table->lines[row]);
                keep[row] = false;
                has_sum |= summary_of_label(name, NULL) == SUMMARY_SUM;
                kept--;
            }
        }
    }
    if (left.count) {
        table_keep_rows(table, specs, keep);
        const char *sentence = left_out_sentence(intake->arena, &left, "of summaries");
        Strings *list =
            has_sum ? &table->cautions : &table->notes; /* an overall length is a sum too */
        LIST_PUSH(intake->arena, list,
                  has_sum
                      ? arena_printf(intake->arena,
                                     "%s A limit that names one keeps it as a feature.", sentence)
                      : sentence);
    }
}
