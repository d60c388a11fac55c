// Limits on what a small file can ask for by repetition. See docs/limits.md.
#ifndef PIPELINE_LIMITS_H
#define PIPELINE_LIMITS_H

#include "pipeline/scene/scene.h"

enum { MAX_NODE_DEPTH = 4096, MAX_REFERENCED_NODES = 1000000 };

// How many more numbers a reader may take from its file. References make it take some many times.
typedef struct read_budget {
    uint64_t left;
} read_budget;

read_budget read_budget_for(uint64_t numbers_in_file);
_Noreturn void fail_read_budget(job *work, source_location where);

static inline bool read_budget_spend(read_budget *from, uint64_t count) {
    if (count > from->left) return false;
    from->left -= count;
    return true;
}

// Fails the job if posing so many nodes on so many frames would be too much.
void check_pose_count(job *work, source_location where, double frames, uint32_t nodes);

// Fails the job if the scene is past a limit on polygons, placed triangles or poses.
void check_scene_limits(job *work, const scene *model);

#endif
