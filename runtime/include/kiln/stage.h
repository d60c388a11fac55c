// libkiln-stage: a scene at run time. It loads what the scene uses, moves and animates its nodes,
// keeps its colliders in a world, plays its sounds and draws it.
//
//     kiln_stage_step(stage, KILN_STEP_SECONDS);
//     ...
//     kiln_frame frame = kiln_stage_frame(stage, camera, tick.blend);
//     frame.width = tick.width, frame.height = tick.height;
//     kiln_begin_frame(renderer, &frame);
//     kiln_stage_draw(stage, frame.view.eye, tick.blend);
//
// Only opening one allocates. A node that the scene lacks, such as KILN_NONE, is ignored.
#ifndef KILN_STAGE_H
#define KILN_STAGE_H

#include <kiln/animation.h>
#include <kiln/path.h>
#include <kiln/render.h>
#include <kiln/scene.h>
#include <kiln/sound.h>
#include <kiln/world.h>

KILN_BEGIN_DECLS

typedef struct kiln_stage kiln_stage;

// Zero is the default of every field. What they point to must outlast the stage.
typedef struct kiln_stage_options {
    kiln_renderer *renderer;         // none, for a stage that is never drawn
    kiln_mixer *mixer;               // none, for a silent one
    const kiln_asset_source *source; // needed for a scene from `kiln build`; it is copied
    kiln_allocator allocator;
    uint32_t spare_bodies; // capacity in its world for the game's own bodies; 256
    uint64_t reserved[4];
} kiln_stage_options;

// The scene must stay open.
kiln_stage *kiln_stage_open(const kiln_asset *scene, const kiln_stage_options *options,
                            kiln_error *error);
void kiln_stage_close(kiln_stage *stage); // accepts NULL

// Advances the scene's animations and node motions by `seconds`.
void kiln_stage_step(kiln_stage *stage, float seconds);

// Returns a frame with the scene's sky, render settings and time, and no size. Its view is one of
// the scene's cameras, or is empty for KILN_NONE. `blend` interpolates from before the last step
// (0) to after it (1).
kiln_frame kiln_stage_frame(const kiln_stage *stage, uint32_t camera, float blend);

// Queues everything visible, and a view for each camera with a viewport or a render target. Draw
// distances are measured from `eye`.
void kiln_stage_draw(kiln_stage *stage, kiln_vec3 eye, float blend);

// A game may add bodies of its own to it, and remove those.
kiln_world *kiln_stage_world(kiln_stage *stage);

// The node that a body of that world belongs to, or KILN_NONE.
uint32_t kiln_stage_node_of(const kiln_stage *stage, kiln_body body);

// Returns a node's world transform after the last step.
kiln_affine kiln_stage_world_transform(const kiln_stage *stage, uint32_t node);

// These take effect at the next step. A disabled node and its descendants are not drawn, give no
// light or sound, and do not collide. When enabled again, their clips, effects and sounds restart.
void kiln_stage_set_transform(kiln_stage *stage, uint32_t node, kiln_transform relative_to_parent);
void kiln_stage_set_enabled(kiln_stage *stage, uint32_t node, bool on);

// This is meant for culling, so it takes effect at once. A hidden node and its descendants are not
// drawn and give no light, but still move, play sounds and collide.
void kiln_stage_set_hidden(kiln_stage *stage, uint32_t node, bool hidden);

// Returns the crossfader of a node's model, for kiln_crossfade_to, or NULL if it has no model with
// clips.
kiln_crossfader *kiln_stage_crossfader(kiln_stage *stage, uint32_t node);

typedef struct kiln_loaded_asset {
    const kiln_asset *asset;
    const kiln_gpu_asset *gpu; // NULL with no renderer, and for a sound or a menu
} kiln_loaded_asset;

// One of the scene's links, such as kiln_property_link gives. Zeroed for KILN_NONE.
kiln_loaded_asset kiln_stage_asset(const kiln_stage *stage, uint32_t link);

// Returns one of the scene's paths, or NULL.
const kiln_path *kiln_stage_path(const kiln_stage *stage, uint32_t path);

KILN_END_DECLS

#endif
