// Scenes. A scene uses the same node, camera, light and material records as a model. The records
// here attach other assets, motion and game data to its nodes.
#ifndef KILN_FORMAT_SCENE_H
#define KILN_FORMAT_SCENE_H

#include <kiln/format/render_settings.h>

enum { KILN_MAX_OCCLUSION_SIDE = 256 };

typedef struct kiln_scene {
    KILN_RENAMED(kiln_render_settings, render_settings, look);
    kiln_bounds bounds; // of its models and terrains, as they start
    uint32_t sky;       // a link to a cubemap, or KILN_NONE
    // The baked ambient occlusion volume: a grid that fills `occlusion_bounds`, with x varying
    // fastest and then y. Each cell is RGBA8. A surface with normal n receives dot(rgb - 0.5, n) +
    // a of the ambient light.
    uint32_t occlusion_size[3];
    kiln_bounds occlusion_bounds;
    uint32_t reserved[16];
} kiln_scene;

// A reference to another asset. `kiln build` stores only its name, and `kiln cook` embeds its blob.
typedef struct kiln_link {
    kiln_text name;
    uint32_t kind;       // kiln_kind
    uint32_t root_depth; // how many folders deep this blob is in the built folder
    uint32_t reserved;
    uint64_t offset, size; // bytes of the embedded data; none if it is not embedded
} kiln_link;

enum {
    KILN_PLACEMENT_HIDDEN = 1 << 0,
    KILN_PLACEMENT_NO_SHADOW = 1 << 1,
    KILN_PLACEMENT_ONCE = 1 << 2,  // a clip, an effect or a sound does not repeat
    KILN_PLACEMENT_MUSIC = 1 << 3, // a sound is in the mixer's group for music
};

// An instance of a model, terrain, effect or sound on a node. Placements are sorted by node.
typedef struct kiln_placement {
    uint32_t node, link;
    uint32_t flags;
    uint32_t layers;           // that it is drawn on
    uint32_t collision_layers; // none if it does not collide
    uint32_t first_override, override_count;
    kiln_text clip; // by name, so that the model may be replaced; empty for the rest pose
    float speed;    // of a clip, an effect or a sound
    float start;    // seconds into a clip or an effect
    float volume;
    float range; // beyond which a model or an effect is not drawn, or a sound not heard; or zero
    kiln_vec4 tint;
    uint32_t reserved[4];
} kiln_placement;

// Replaces the model's material named `replaced` with one of the scene's materials.
typedef struct kiln_material_override {
    kiln_text replaced;
    uint32_t material;
    uint32_t camera; // whose render target is the colour map, or KILN_NONE
    uint32_t reserved;
} kiln_material_override;

// A path. A node that follows one does so in its parent's space.
typedef struct kiln_scene_path {
    kiln_text name;
    uint32_t flags; // KILN_PATH_*
    uint32_t first_point, point_count;
    uint32_t reserved[4];
} kiln_scene_path;

enum {
    KILN_MOTION_FACES = 1 << 0,     // it turns its +Z, or a camera its -Z, along the path
    KILN_MOTION_PING_PONG = 1 << 1, // it reverses at the end of an open path instead of stopping
};

// A node's built-in motion: following a path, spinning, attaching to a joint or facing another
// node. Motions are sorted by node.
typedef struct kiln_motion {
    uint32_t node;
    uint32_t flags;
    KILN_RENAMED(uint32_t, path, route); // or KILN_NONE
    float speed, start;                  // metres a second along the path, and metres
    kiln_vec3 spin;                      // radians a second, about this axis of its own
    kiln_text joint;                     // the joint of its parent's model to attach to, or empty
    uint32_t target;                     // an earlier node that it keeps facing, or KILN_NONE
    uint32_t reserved[6];
} kiln_motion;

// A node with a type and properties, for the game to interpret. Entities are sorted by node.
typedef struct kiln_entity {
    uint32_t node;
    kiln_text type;
    uint32_t first_property, property_count;
} kiln_entity;

// An entity's property, stored in every form that it can be read as. A nested property has a dotted
// name, such as "loot.0.weight".
typedef struct kiln_property {
    kiln_text name, text;
    uint32_t link;         // or KILN_NONE
    uint32_t number_count; // one for a number or a boolean, and up to four for a list or a colour
    float numbers[4];
} kiln_property;

static_assert(sizeof(kiln_scene) == 320, "stored layout");
static_assert(sizeof(kiln_link) == 32, "stored layout");
static_assert(sizeof(kiln_placement) == 80, "stored layout");
static_assert(sizeof(kiln_material_override) == 16, "stored layout");
static_assert(sizeof(kiln_scene_path) == 32, "stored layout");
static_assert(sizeof(kiln_motion) == 64, "stored layout");
static_assert(sizeof(kiln_entity) == 16, "stored layout");
static_assert(sizeof(kiln_property) == 32, "stored layout");

#endif
