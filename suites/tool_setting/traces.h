/* The traces of one file: finding each groove, and drawing them together. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/tool_setting/groove.h"

typedef struct {
    Evaluation *run;
    const Table *table;
    size_t along, height; /* columns */
    Figure *figure;
    size_t count;
    size_t sharp; /* the grooves that may be a sharp V */
    size_t rejected;
} Traces;

Traces traces_start(Evaluation *run, const Table *table, size_t along, size_t height,
                    const char *caption);

/* `name` reads like "B = 10°". */
bool traces_groove(Traces *traces, const Indices *rows, const char *name, Groove *groove,
                   Error *error);
void traces_finish(const Traces *traces);
