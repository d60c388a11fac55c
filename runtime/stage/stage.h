// The internal state of a stage, which is a running instance of a cooked scene.
#ifndef KILN_STAGE_PRIVATE_H
#define KILN_STAGE_PRIVATE_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"

#include <kiln/math.h>
#include <kiln/stage.h>

typedef struct stage_node {
    kiln_transform local;              // without its path, spin or look-at motion
    kiln_affine world, previous_world; // after the last step, and before it
    uint32_t first_placement;          // or KILN_NONE
    uint32_t joint;                    // of its parent's model, or KILN_NONE
    bool is_disabled;                  // not counting its ancestors
    bool is_hidden;                    // not counting its ancestors
    bool is_visible;                   // active, and neither it nor an ancestor is hidden
    bool is_active;                    // it and all its ancestors are enabled
    bool was_moved;                    // by the game, since the last step
    bool has_moved, active_changed;    // in the last step
} stage_node;

typedef struct animator {
    kiln_crossfader crossfader;
    kiln_pose pose, scratch;
    uint32_t first_clip;
    bool has_attachments; // a node is attached to a joint, so each step needs the pose
} animator;

typedef struct stage_placement {
    const kiln_material_set *materials; // or NULL
    animator *animation;                // of a model with clips, or NULL
    kiln_body body;
    kiln_voice voice;
    double start; // when its node last became active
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

    // Arrays parallel to the scene's records. A material set has the index of its first override.
    stage_link *links;
    stage_node *nodes;
    stage_placement *placements;
    kiln_material_set **material_sets;
    kiln_gpu_asset **render_targets;
    kiln_path *paths;
    float *path_tables;
};

static inline const kiln_asset *get_placement_asset(const kiln_stage *stage, size_t placement) {
    return stage->links[stage->scene->placements.items[placement].link].asset;
}

// The placement of a node's model, which is always its first. KILN_NONE if it has none.
uint32_t kiln_model_placement(const kiln_stage *stage, uint32_t node);

// Opens and uploads every asset that the scene links to, and releases them again.
bool kiln_load_links(kiln_stage *stage, kiln_error *error);
void kiln_unload_links(kiln_stage *stage);

// Updates every node's world transform and flags for the stage's current time.
void kiln_update_nodes(kiln_stage *stage);

#endif
