#ifndef KILN_STAGE_PRIVATE_H
#define KILN_STAGE_PRIVATE_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <kiln/math.h>
#include <kiln/stage.h>

typedef struct stage_node {
    kiln_transform local;         // before its own motion
    kiln_affine world, before;    // after the last step, and before it
    uint32_t first_placement;     // or KILN_NONE
    uint32_t joint;               // of its parent's model, or KILN_NONE
    bool is_off;                  // by itself
    bool is_hidden;               // by itself
    bool shows;                   // in this frame: it is live, and nothing hides it
    bool is_live;                 // it and all above it are on
    bool was_moved;               // by the game, since the last step
    bool has_moved, has_switched; // in the last step
} stage_node;

typedef struct actor {
    kiln_crossfader fader;
    kiln_pose pose, scratch;
    uint32_t first_clip;
    bool carries; // a node rides on one of its joints, so each step needs its pose
} actor;

typedef struct stage_placement {
    const kiln_material_set *materials; // or NULL
    actor *animation;                   // of a model with clips, or NULL
    kiln_body body;
    kiln_voice voice;
    double start; // when its node was last turned on
} stage_placement;

typedef struct stage_link {
    const kiln_asset *asset;
    kiln_gpu_asset *gpu;
} stage_link;

struct kiln_stage {
    const kiln_asset *scene;
    kiln_stage_options options;
    kiln_asset_source source;
    kiln_gpu_asset *gpu; // the scene's own materials and occlusion
    kiln_world *world;
    double seconds;
    float last_step;

    // For each of the scene's records. A material set is at the first of its overrides.
    stage_link *links;
    stage_node *nodes;
    stage_placement *placements;
    kiln_material_set **material_sets;
    kiln_gpu_asset **canvases;
    kiln_path *paths;
    float *path_tables;
};

static inline const kiln_asset *placed_asset(const kiln_stage *stage, size_t placement) {
    return stage->links[stage->scene->placements.items[placement].link].asset;
}

// The placement of a node's model, which is always its first. KILN_NONE if it has none.
uint32_t kiln_model_placement(const kiln_stage *stage, uint32_t node);

// Opens and uploads every asset that the scene links to, and undoes that.
bool kiln_load_links(kiln_stage *stage, kiln_error *error);
void kiln_drop_links(kiln_stage *stage);

// Brings every node's `world`, `is_live`, `has_moved` and `has_switched` up to the stage's time.
void kiln_move_nodes(kiln_stage *stage);

#endif
