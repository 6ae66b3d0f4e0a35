/* The small pictures in tables: a verdict's shape, and where a value lies in its tolerance. */
#pragma once

#include "engine/record/record.h"
#include "reports/pdf/canvas.h"

uint32_t verdict_colour(Verdict verdict);

/* Each verdict has its own shape, so that none depends on colour. */
void badge_verdict(Canvas *canvas, Point centre, double radius, Verdict verdict);

void badge_tolerance(Canvas *canvas, Point left, double width, const Metric *metric);
