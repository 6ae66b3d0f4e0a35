/* The one palette of all plots. The colours stay apart for colour-blind readers. */
#pragma once

#include "engine/record/figure.h"

#include <stdint.h>

typedef enum {
    MARKER_DISC,
    MARKER_SQUARE,
    MARKER_TRIANGLE,
    MARKER_DIAMOND,
    MARKER_RING,
    MARKER_CROSS
} Marker;

static inline uint32_t ink_colour(Ink ink)
{
    static const uint32_t colours[INK_COUNT] = {0x14508C, 0xE07B00, 0x1B9E77, 0x9B4F96,
                                                0x8C939A, 0xB3261E, 0xD3D8DD};
    return colours[ink];
}

static inline Marker ink_marker(Ink ink)
{
    return ink == INK_GRID ? MARKER_RING : (Marker)ink;
}

/* In percent. */
static inline int fill_opacity(const Series *series)
{
    return series->style == STYLE_BAND ? 22 : series->ink == INK_MUTED ? 55 : 100;
}

#define LINE_WIDTH 0.9
