#include "engine/input/table/intake.h"

const Match *intake_match(Arena *arena, const Intake *intake, const Row *row)
{
    return header_match(arena, header_parse(arena, row), row->count, intake->specs,
                        intake->options);
}
