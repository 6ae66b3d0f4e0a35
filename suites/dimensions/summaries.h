/* The results of groups of features. */
#pragma once

#include "engine/run/evaluation.h"
#include "suites/dimensions/features.h"

typedef struct {
    const char *name;
    Dimension dimension; /* none if it mixes lengths and angles */
    LIST(const Feature *) features;
} FeatureGroup;

typedef LIST(FeatureGroup) FeatureGroups;

FeatureGroups group_features(Arena *arena, const Features *features, bool by_dimension);

/* Each is that of the part on which it is largest. */
void summaries_add(Evaluation *run, const Features *features);
