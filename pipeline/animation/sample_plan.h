// Choosing the times and nodes at which a compressed clip is compared with its source.
#ifndef PIPELINE_SAMPLE_PLAN_H
#define PIPELINE_SAMPLE_PLAN_H

#include "pipeline/animation/track_encoder.h"
#include "pipeline/process/topology.h"

typedef LIST(float) time_list;
typedef LIST(const dense_track *) dense_track_list;

typedef struct error_sample {
    float time;
    uint32_t node; // compare this node, its ancestors and its descendants; KILN_NONE for all
} error_sample;

typedef struct sample_plan {
    LIST(error_sample) samples; // sorted by time
    const scene *model;
    uint32_t *all, *subset; // storage for the results of nodes_in_sample
    buckets children;
} sample_plan;

// Groups the nodes by their parent. The roots come last.
buckets find_children(arena *memory, const scene *model);

// Samples every node at each key that affects it, halfway between keys, and at least twice a frame.
// `key_times` holds the sorted key times of all tracks. `total_nodes` includes those that a
// clip_subset lacks.
sample_plan plan_samples(arena *memory, const scene *model, const scene_clip *clip,
                         dense_track_list tracks, time_list key_times, uint32_t total_nodes);

// Returns the nodes to compare at a sample, parents first. The list is valid until the next call.
index_list nodes_in_sample(const sample_plan *plan, error_sample sample);

#endif
