// Limits that stop a small file from expanding into a huge scene through references and instancing.
// See docs/limits.md.
#ifndef PIPELINE_LIMITS_H
#define PIPELINE_LIMITS_H

#include "pipeline/scene/scene.h"

enum { MAX_NODE_DEPTH = 4096, MAX_REFERENCED_NODES = 1000000 };

// How many more numbers an importer may read. Data that is referenced several times counts each
// time.
typedef struct read_budget {
    uint64_t left;
} read_budget;

read_budget read_budget_for(uint64_t numbers_in_file);
_Noreturn void fail_read_budget(job *work, source_location where);

// Subtracts `count` from the budget. Returns false, and subtracts nothing, if too little is left.
static inline bool read_budget_spend(read_budget *budget, uint64_t count) {
    if (count > budget->left) return false;
    budget->left -= count;
    return true;
}

// Fails the job if `frames` times `nodes` is above the limit on animation samples.
void check_pose_count(job *work, source_location where, double frames, uint32_t nodes);

// Fails the job if the scene exceeds a limit on polygon size, instanced triangles or animation
// samples.
void check_scene_limits(job *work, const scene *model);

#endif
