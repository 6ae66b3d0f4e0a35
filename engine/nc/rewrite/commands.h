/* The rewriter's own state and steps, which only this folder includes.
 *
 * A target is a point of the original program and a command is what replaces it. Both are in the
 * mapping's frame. */
#pragma once

#include "engine/nc/control/read_ahead.h"
#include "engine/nc/rewrite/whole_program.h"
#include "engine/nc/write/block_writer.h"

/* A take-up block under G93 is given no larger F, which every control takes. */
#define FASTEST_INVERSE_TIME 9999.0
/* A cut that starts off its path, as after a cycle, regains it within about this many mm. */
#define SETTLING_LENGTH 1.0

/* A step of units / 10^decimals, in the numbers that the program is written in. */
typedef struct {
    int64_t units;
    int decimals;
} Step;

typedef struct {
    const RewriteOptions *options;
    const Mapping *mapping;
    RewriteSummary *summary;
    const Snapshot *now;
    const Move *move; /* of `now` */
    Writer writer;
    Error *error;

    Position offset; /* the written program's coordinates minus the original's */
    Vec3 skew;       /* G92 was given at a corrected point, so the two programs' origins differ */
    double initial_offset;     /* of Z, when the present cycle began */
    bool has_corrected_levels; /* the cycle's R or Z, in the written program */
    bool after_copy;           /* the last move was not corrected */
    Axes turned;               /* rotary axes that were last sent to an angle other than 0 */
    Axes stepped_unsure; /* an incremental move was corrected from a position that is in doubt */
    Sides sides;
    Vec3 origin;
    size_t origin_stamp; /* the interpreter's frame_changes, plus one, when `origin` was found */
    struct {
        bool chosen;
        int system;
        size_t offset_writes;
        Axes preset_blind;
        Vec3 moved;
    } work_frame;

    double unit;
    double resolution;
    bool whole_increments; /* the control would round each word, and the errors would add up */
    Step steps[2];         /* linear and rotary */
    CommandGrid grid;

    /* The move being rewritten. */
    Position from, to;
    Position command; /* the last one written */
    Axes locked;
    bool may_split;
    bool feed_changed; /* a piece has an F that the next block must not inherit */
    bool has_strayed;  /* and has been counted for that */
    bool marked;       /* the output says what it is */
} Rewriter;

static inline void occur(Occurrences *occurrences, const Rewriter *rewriter)
{
    occurrences->first =
        occurrences->count++ ? occurrences->first : rewriter->now->block->line.place;
}

static inline const Traits *rewriter_traits(const Rewriter *rewriter)
{
    return traits_of(&rewriter->options->setup);
}

/* Refuses the program at the current block. */
#define REFUSE(rewriter, ...)                                                                      \
    FAIL((rewriter)->error, (rewriter)->now->block->line.place, __VA_ARGS__)

/* Sets up the move: its frame, its grid and its ends. */
bool rewriter_prepare(Rewriter *rewriter);

/* The nominal point `fraction` of the way along the move. `direction` may be NULL. */
Position rewriter_point(const Rewriter *rewriter, double fraction, Vec3 *direction);

/* A command that can be written, for a target reached from the last command. */
Aim rewriter_aim_for(const Rewriter *rewriter, const Position *target);
bool rewriter_shoot(const Rewriter *rewriter, const Aim *aim, Shot *shot);

/* By how much a command misses a target, on the rewriter's mapping or on its actual machine. */
Vec3 rewriter_miss(const Rewriter *rewriter, const Mapping *mapping, const Position *target,
                   const Position *command, Sides sides);

/* The command that moves each reversing axis through its backlash on the way to `command`, but
 * never backwards or past it. */
Position rewriter_take_up(const Rewriter *rewriter, const Position *command, Sides sides);

/* The time that the whole move takes under G93. */
bool rewriter_minutes(const Rewriter *rewriter, double *minutes);

/* Refuses a move whose pieces would pass the limit of blocks. */
bool rewriter_has_room(const Rewriter *rewriter, double pieces);

/* Adds a word for a length or an angle in the program's own coordinates. */
void rewriter_add_word(const Rewriter *rewriter, Piece *piece, char letter, double value);

/* The sides after a move. Those of axes that are not `followed` stay as they were. */
Sides rewriter_sides_after(const Rewriter *rewriter, Vec3 from, Vec3 to, Axes followed);

/* The letters that shape the block's arc, which no piece of it may inherit. */
uint32_t rewriter_arc_words(const Rewriter *rewriter);

/* Adds the words that take the axes to `command`, which becomes the last command. `named` axes get
 * a word even if they stay. */
void rewriter_add_axes(Rewriter *rewriter, Piece *piece, const Position *command, Axes named);

/* Adds the F that gives a piece this time under G93. */
void rewriter_add_inverse_time(Rewriter *rewriter, Piece *piece, double minutes);

bool rewriter_write(Rewriter *rewriter, const Piece *piece);

/* Enters a written end point in the summary. */
void rewriter_arrive(Rewriter *rewriter, const Position *target, const Shot *shot, Sides sides,
                     Vec3 miss);

/* Enters the error along a cut in the summary: on the mapping, or on its actual machine. */
void rewriter_stray(Rewriter *rewriter, double error);
void rewriter_stray_actually(Rewriter *rewriter, double error);

/* The three kinds of rewriting. `rewrite_kept_arc` sets `*kept`, and writes nothing if it is false.
 */
bool rewrite_as_lines(Rewriter *rewriter);
bool rewrite_kept_arc(Rewriter *rewriter, bool *kept);
bool rewrite_holes(Rewriter *rewriter);

/* One of those, or else a copy. */
bool rewrite_move(Rewriter *rewriter);

/* For G92 and its cancelling, for G10 L20, and for M99 in the main program. */
void origins_follow(Rewriter *rewriter);
bool origins_rewrite_zeroing(Rewriter *rewriter);
bool origins_put_back(Rewriter *rewriter);

/* Refuses a block whose comment says that the program has this compensation already. */
bool marks_check(Rewriter *rewriter);
void marks_write(Rewriter *rewriter);
