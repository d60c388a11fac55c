// When to compare a compressed clip with its source, and which nodes to look at then.
#ifndef PIPELINE_LOOKS_H
#define PIPELINE_LOOKS_H

#include "pipeline/animation/track_encoder.h"
#include "pipeline/process/topology.h"

typedef LIST(float) time_list;
typedef LIST(const dense_track *) dense_track_list;

typedef struct look {
    float time;
    uint32_t node; // it, those above it and those below it; or KILN_NONE for all
} look;

typedef struct look_plan {
    LIST(look) looks; // in order of time
    const scene *model;
    uint32_t *all, *some;
    buckets children;
} look_plan;

// Every node is looked at on each key that moves it, halfway between keys, and twice a frame.
// `key_times` are those of all the tracks, in order.
look_plan plan_looks(arena *memory, const scene *model, const scene_clip *clip,
                     dense_track_list tracks, time_list key_times);

// Parents come before their children. The list lasts until the next call.
index_list nodes_in_look(const look_plan *plan, look which);

#endif
