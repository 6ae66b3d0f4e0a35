/* A regular wave in evenly spaced values, such as a chiller's cycle or a feed's ripple. */
#pragma once

#include "engine/base/arena.h"

/* Of the value numbered i: cosine * cos(pace * i) + sine * sin(pace * i). */
typedef struct {
    double pace;
    double cosine, sine;
} Wave;

/* The wave of over two periods that best explains the values, of which any may be NaN. False
 * unless it is clearly there, and is most of what neighbouring values have in common. */
bool wave_find(Arena *arena, const double *values, size_t count, Wave *wave);

double wave_at(const Wave *wave, double i);
