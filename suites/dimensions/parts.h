/* What the report says of single parts and repeats, which the results alone would hide. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/dimensions/features.h"

/* Says which parts fail, where one lacks a feature, where only a repeat is past a limit, and where
 * the file's own status differs. */
void parts_remark(Evaluation *run, const Table *table, const Features *features);

/* Lists the errors of every part, if there are several. */
void parts_list(Evaluation *run, const Features *features);
