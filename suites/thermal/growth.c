#include "suites/thermal/growth.h"

/* After the offsets come a second term's amplitude and pace. A single term's pace is ln tau. Those
 * of two terms are angles, whose sines keep the time constants in order and within their bounds. */
enum { AMPLITUDE, PACE, FIRST_OFFSET };
enum { SEARCH_STEPS = 70, PAIR_STEPS = 24, MOST_SEARCHED = 2000 };

/* The search for one tau runs from a ten-thousandth to a thousand times the log's length. */
#define SEARCH_START 1e-4
#define SEARCH_END 1e3
/* Two terms are at least this ratio apart, and the slower is at most so many logs long. */
#define LEAST_RATIO 1.3
#define LONGEST_IN_LOGS 50
/* Two terms can trade against each other for long with next to no gain. */
#define PAIR_TOLERANCE 1e-7

typedef struct {
    double amplitude, time_constant;
    size_t at;                  /* its amplitude's place among the parameters; its pace follows */
    double by_pace[MOST_TERMS]; /* the derivatives of ln tau */
} Term;

static size_t place_of(const Growth *growth, size_t term)
{
    return term == SLOW ? AMPLITUDE : FIRST_OFFSET + growth->logs;
}

static Term term_of(const Growth *growth, const double *p, size_t term)
{
    size_t at = place_of(growth, term);
    if (growth->terms == 1) {
        return (Term){p[at], exp(p[PACE]), at, {1, 0}};
    }
    double span = growth->log_longest - growth->log_shortest - log(LEAST_RATIO);
    double room = span * (1 + sin(p[PACE])) / 2;
    double by_slow = span * cos(p[PACE]) / 2;
    if (term == SLOW) {
        return (Term){p[at], LEAST_RATIO * exp(growth->log_shortest + room), at, {by_slow, 0}};
    }
    double share = (1 + sin(p[at + 1])) / 2;
    return (Term){p[at],
                  exp(growth->log_shortest + share * room),
                  at,
                  {share * by_slow, room * cos(p[at + 1]) / 2}};
}

static void add_by_log_tau(const Growth *growth, const Term *term, double slope, double *gradient)
{
    for (size_t k = 0; k < growth->terms && k < MOST_TERMS; k++) {
        gradient[place_of(growth, k) + 1] += slope * term->by_pace[k];
    }
}

static double risen(double time, double time_constant)
{
    return -expm1(-time / time_constant);
}

typedef struct {
    const Growth *growth;
    Logs logs;
    Term *terms; /* of the parameters that the first reading was last asked for with */
} Problem;

static double residual(const void *data, size_t index, const double *parameters, double *gradient)
{
    const Problem *problem = data;
    for (size_t i = 0; !index && i < problem->growth->terms; i++) {
        problem->terms[i] = term_of(problem->growth, parameters, i);
    }
    size_t k = 0;
    for (; index >= problem->logs.items[k].count; k++) {
        index -= problem->logs.items[k].count;
    }
    double time = problem->logs.items[k].time[index];
    double left = problem->logs.items[k].length[index] - parameters[FIRST_OFFSET + k];
    gradient[FIRST_OFFSET + k] = 1;
    for (size_t i = 0; i < problem->growth->terms; i++) {
        Term term = problem->terms[i];
        double rise = gradient[term.at] = risen(time, term.time_constant);
        add_by_log_tau(problem->growth, &term,
                       -term.amplitude * (1 - rise) * time / term.time_constant, gradient);
        left -= term.amplitude * rise;
    }
    return left;
}

static Model model_of(const Growth *growth, Logs logs)
{
    Model model = {.size = 2 * growth->terms + logs.count,
                   .residual = residual,
                   .tolerance = growth->terms > 1 ? PAIR_TOLERANCE : 0};
    for (size_t k = 0; k < logs.count; k++) {
        model.count += logs.items[k].count;
    }
    return model;
}

/* For given time constants the model is linear. These are the sums that its fit needs, of the rises
 * with each time constant and of the lengths, which come last, each about its log's mean. */
typedef struct {
    size_t count;
    const double *time_constants;
    double *products; /* count + 1 by count + 1 */
    double *means;    /* count + 1 for each log */
} Trials;

static double product(const Trials *trials, size_t a, size_t b)
{
    return trials->products[a * (trials->count + 1) + b];
}

/* Without `in_pairs`, no rise is multiplied by another. */
static Trials trials_of(Arena *arena, Logs logs, const double *time_constants, size_t count,
                        bool in_pairs)
{
    size_t size = count + 1;
    Trials trials = {count, time_constants, NEW_ARRAY(arena, double, size *size),
                     NEW_ARRAY(arena, double, size *logs.count)};
    double *steps = NEW_ARRAY(arena, double, size);
    for (size_t k = 0; k < logs.count; k++) {
        const Log *log = &logs.items[k];
        double *means = trials.means + k * size;
        for (size_t i = 0; i < log->count; i++) {
            double share = 1 / (double)(i + 1);
            for (size_t a = 0; a < size; a++) {
                steps[a] = (a < count ? risen(log->time[i], time_constants[a]) : log->length[i]) -
                           means[a];
                means[a] += share * steps[a];
                for (size_t b = in_pairs || a == count ? 0 : a; b <= a; b++) {
                    trials.products[a * size + b] += (1 - share) * steps[a] * steps[b];
                }
            }
        }
    }
    return trials;
}

typedef struct {
    size_t which[MOST_TERMS];
    double amplitudes[MOST_TERMS];
    double explained; /* of the sum of squares */
} Guess;

/* A single term has `fast` equal to `slow`. */
static Guess guess_with(const Trials *trials, size_t slow, size_t fast)
{
    double ss = product(trials, slow, slow);
    double sy = product(trials, trials->count, slow);
    double sf = product(trials, slow, fast);
    double own = product(trials, fast, fast) - sf * sf / ss;
    double own_y = product(trials, trials->count, fast) - sf * sy / ss;
    double of_fast = own > 1e-10 * product(trials, fast, fast) ? own_y / own : 0;
    return (Guess){
        {slow, fast}, {(sy - sf * of_fast) / ss, of_fast}, sy * sy / ss + of_fast * own_y};
}

static double angle_of(double share)
{
    return asin(2 * share - 1);
}

static double *parameters_of(Arena *arena, const Growth *growth, const Trials *trials,
                             const Guess *guess)
{
    double *p = NEW_ARRAY(arena, double, 2 * growth->terms + growth->logs);
    for (size_t k = 0; k < growth->logs; k++) {
        const double *means = trials->means + k * (trials->count + 1);
        p[FIRST_OFFSET + k] = means[trials->count] -
                              guess->amplitudes[SLOW] * means[guess->which[SLOW]] -
                              guess->amplitudes[FAST] * means[guess->which[FAST]];
    }
    p[AMPLITUDE] = guess->amplitudes[SLOW];
    p[PACE] = log(trials->time_constants[guess->which[SLOW]]);
    if (growth->terms > 1) {
        double least = growth->log_shortest + log(LEAST_RATIO);
        double room = p[PACE] - least;
        p[PACE] = angle_of(room / (growth->log_longest - least));
        p[place_of(growth, FAST)] = guess->amplitudes[FAST];
        p[place_of(growth, FAST) + 1] = angle_of(
            (log(trials->time_constants[guess->which[FAST]]) - growth->log_shortest) / room);
    }
    return p;
}

/* Real logs give the sum of squares several minima, so the solver starts from the best of a scan.
 * NULL if all the readings have one time. */
static double *search(Arena *arena, const Growth *growth, Logs logs, double from, double to,
                      size_t count)
{
    double *time_constants = NEW_ARRAY(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        time_constants[i] = from * pow(to / from, (double)i / (double)(count - 1));
    }
    Trials trials = trials_of(arena, logs, time_constants, count, growth->terms > 1);
    Guess best = {.explained = -1};
    for (size_t slow = 0; slow < count; slow++) {
        for (size_t fast = growth->terms > 1 ? 0 : slow; fast <= slow; fast++) {
            Guess guess = guess_with(&trials, slow, fast);
            bool apart = growth->terms == 1 ||
                         time_constants[slow] > 1.01 * LEAST_RATIO * time_constants[fast];
            best = apart && guess.explained > best.explained ? guess : best;
        }
    }
    return best.explained < 0 ? NULL : parameters_of(arena, growth, &trials, &best);
}

/* Where the solver fails, the fit is left at the start. */
static void refine(Arena *arena, Logs logs, double *start, Growth *growth)
{
    Problem problem = {growth, logs, NEW_ARRAY(arena, Term, MOST_TERMS)};
    Model model = model_of(growth, logs);
    model.data = &problem;
    growth->restarts = (Indices){0};
    for (size_t k = 0, at = 0; k < logs.count; at += logs.items[k++].count) {
        LIST_PUSH(arena, &growth->restarts, at);
    }
    Fit *fit = &growth->fit;
    growth->converged = fit_nonlinear(arena, &model, start, fit);
    if (growth->converged) {
        fit_as_series(arena, fit, growth->restarts);
        return;
    }
    double *unused = NEW_ARRAY(arena, double, model.size);
    for (size_t i = 0; i < model.count; i++) {
        fit->residuals[i] = residual(&problem, i, start, unused);
    }
    Tally left = tally_of(fit->residuals, model.count);
    *fit =
        (Fit){model.count, model.size, start, .residuals = fit->residuals, .rms = tally_rms(&left)};
}

static double first_time(Logs logs)
{
    double first = INFINITY;
    for (size_t k = 0; k < logs.count; k++) {
        first = fmin(first, logs.items[k].time[0]);
    }
    return first;
}

bool growth_fit_one(Arena *arena, Logs logs, Growth *growth)
{
    *growth = (Growth){.terms = 1, .logs = logs.count};
    Model model = model_of(growth, logs);
    double duration = logs_duration(logs);
    /* A term that is over before the first reading cannot be seen. */
    double shortest = fmax(SEARCH_START * duration, first_time(logs) / 8);
    double *start = model.count > model.size ? search(arena, growth, logs, shortest,
                                                      SEARCH_END * duration, SEARCH_STEPS + 1)
                                             : NULL;
    if (start) {
        refine(arena, logs, start, growth);
    }
    return start;
}

/* The means of `run` readings at a time. */
static Logs thinned(Arena *arena, Logs logs, size_t run)
{
    Logs thin = {0};
    for (const Log *log = logs.items; log < logs.items + logs.count; log++) {
        size_t count = (log->count + run - 1) / run;
        Log means = {log->name, NEW_ARRAY(arena, double, count), NEW_ARRAY(arena, double, count),
                     count};
        for (size_t i = 0; i < count; i++) {
            size_t size = i + 1 < count ? run : log->count - i * run;
            means.time[i] = tally_of(log->time + i * run, size).mean;
            means.length[i] = tally_of(log->length + i * run, size).mean;
        }
        LIST_PUSH(arena, &thin, means);
    }
    return thin;
}

/* A faster term would be over before the first reading, or be a mere step after it. */
static double fastest_visible(Logs logs)
{
    double step = logs_duration(logs);
    for (const Log *log = logs.items; log < logs.items + logs.count; log++) {
        size_t next = 1;
        while (next < log->count && log->time[next] == log->time[0]) {
            next++;
        }
        step = next < log->count ? fmin(step, log->time[next] - log->time[0]) : step;
    }
    return fmax(fmax(step / 6, first_time(logs) / 3), SEARCH_START * logs_duration(logs));
}

/* Two terms fit the noise in many ways, which takes the solver long, so a long log is first
 * thinned. */
bool growth_fit_two(Arena *arena, Logs logs, Growth *growth)
{
    *growth = (Growth){.terms = 2, .logs = logs.count};
    Model model = model_of(growth, logs);
    Logs thin = thinned(arena, logs, 1 + model.count / MOST_SEARCHED);
    double duration = logs_duration(logs);
    double shortest = fastest_visible(thin);
    double longest = LONGEST_IN_LOGS * duration;
    growth->log_shortest = log(shortest);
    growth->log_longest = log(longest);
    double *start = model.count > model.size
                        ? search(arena, growth, thin, 1.1 * shortest, longest / 1.1, PAIR_STEPS)
                        : NULL;
    if (start) {
        refine(arena, thin, start, growth);
    }
    if (start && growth->fit.count < model.count) {
        refine(arena, logs, growth->fit.parameters, growth);
    }
    return start;
}

Estimate growth_amplitude(const Growth *growth, size_t term)
{
    return fit_estimate(&growth->fit, place_of(growth, term));
}

Estimate growth_time_constant(Arena *arena, const Growth *growth, size_t term)
{
    Term own = term_of(growth, growth->fit.parameters, term);
    double *gradient = NEW_ARRAY(arena, double, growth->fit.size);
    add_by_log_tau(growth, &own, own.time_constant, gradient);
    return (Estimate){own.time_constant, fit_uncertainty_of(&growth->fit, gradient)};
}

Estimate growth_remaining(Arena *arena, const Growth *growth, double time)
{
    double *gradient = NEW_ARRAY(arena, double, growth->fit.size);
    double remaining = 0;
    for (size_t i = 0; i < growth->terms; i++) {
        Term term = term_of(growth, growth->fit.parameters, i);
        double share = gradient[term.at] = exp(-time / term.time_constant);
        add_by_log_tau(growth, &term, term.amplitude * share * time / term.time_constant, gradient);
        remaining += term.amplitude * share;
    }
    return (Estimate){remaining, fit_uncertainty_of(&growth->fit, gradient)};
}

double growth_at(const Growth *growth, double time)
{
    double grown = 0;
    for (size_t i = 0; i < growth->terms; i++) {
        Term term = term_of(growth, growth->fit.parameters, i);
        grown += term.amplitude * risen(time, term.time_constant);
    }
    return grown;
}

double growth_offset(const Growth *growth, size_t log)
{
    return growth->fit.parameters[FIRST_OFFSET + log];
}

Residuals growth_residuals(const Growth *growth)
{
    Residuals residuals = fit_residuals(&growth->fit);
    residuals.restarts = growth->restarts;
    return residuals;
}
