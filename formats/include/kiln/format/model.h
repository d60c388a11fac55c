// A model's node hierarchy, mesh instances, skin bindings, morphs, cameras and lights. Space is in
// metres, Y up and right-handed.
#ifndef KILN_FORMAT_MODEL_H
#define KILN_FORMAT_MODEL_H

#include <kiln/format/types.h>

typedef struct kiln_model {
    kiln_bounds bounds;         // of the rest pose
    uint32_t environment;       // the environment map to reflect, or KILN_NONE
    uint32_t dropped_triangles; // degenerate triangles that are not in the collision mesh
    uint32_t reserved[8];
} kiln_model;

enum {
    KILN_NODE_JOINT = 1 << 0,  // part of a skeleton
    KILN_NODE_HELPER = 1 << 1, // added by the cooker where one transform is not enough
    KILN_NODE_POSED = 1 << 2,  // the source has no rest pose, so `rest` is a frame of its clip
};

typedef struct kiln_node {
    kiln_text name;
    uint32_t parent; // an earlier node, or KILN_NONE
    uint32_t flags;
    kiln_transform rest; // relative to the parent
    // Set only in a blob of shared clips. Their errors and bounds hold for any skin within this
    // many metres of the node in the rest pose.
    float skin_radius;
    uint32_t reserved[2];
} kiln_node;

enum {
    KILN_INSTANCE_HIDDEN = 1 << 0, // hidden in the source: it collides, but is not drawn
};

// A mesh on a node. A skinned mesh is placed by its joints alone.
typedef struct kiln_instance {
    uint32_t node, mesh;
    uint32_t flags;
    uint32_t reserved;
} kiln_instance;

// One joint of a skin: its node and its inverse bind matrix.
typedef struct kiln_binding {
    kiln_affine mesh_to_joint;
    uint32_t node;
    kiln_vec3 pivot; // for dual-quaternion skinning only: the joint's bind position in the mesh
} kiln_binding;

// A morph (blend shape channel): a weight, usually from 0 to 1, that drives one or more morph
// targets.
typedef struct kiln_morph {
    kiln_text name;
    float rest_weight;
    uint32_t reserved[2];
} kiln_morph;

enum {
    KILN_MORPH_TARGET_FIRST = 1 << 0, // the rising slope extends below `start`
    KILN_MORPH_TARGET_LAST = 1 << 1,  // the rising slope extends above `peak`, and `end` is unused
    KILN_MORPH_TARGET_BEFORE_LAST = 1 << 2, // the falling slope extends above `end`
};

// A morph target. It fades in as its morph's weight goes from `start` to `peak`, and out again
// towards `end`, where the next in-between takes over.
typedef struct kiln_morph_target {
    uint32_t morph;
    uint32_t flags;
    float start, peak, end;
    float position_step; // metres for each unit of kiln_delta.position
    uint32_t reserved[2];
} kiln_morph_target;

typedef struct kiln_camera {
    uint32_t node;
    kiln_vec3 forward, up; // in the node's space
    float vertical_fov;    // radians; zero for an orthographic camera
    float height;          // of an orthographic view
    float aspect;          // width over height; zero when the source has none
    float near_plane, far_plane;
    // In a scene, a camera with a viewport or a render target is drawn in addition to the main
    // camera.
    kiln_rect viewport; // as fractions of the frame
    KILN_RENAMED(uint32_t, target_width, canvas_width);
    KILN_RENAMED(uint32_t, target_height, canvas_height);
    uint32_t hidden_layers;
    uint32_t reserved[5];
} kiln_camera;

typedef enum kiln_light_type {
    KILN_LIGHT_DIRECTIONAL,
    KILN_LIGHT_POINT,
    KILN_LIGHT_SPOT,
    KILN_LIGHT_TYPE_COUNT
} kiln_light_type;

typedef enum kiln_shadow_kind {
    KILN_SHADOWS_NONE,
    KILN_SHADOWS_VOLUMES, // hard stencil shadow volumes, cast by models' shadow meshes
    KILN_SHADOWS_MAP,     // a soft shadow map, also cast by terrain and alpha-tested materials
    KILN_SHADOW_KIND_COUNT
} kiln_shadow_kind;

typedef struct kiln_light {
    uint32_t node;
    uint32_t type;       // kiln_light_type
    kiln_vec3 direction; // in which it shines, in the node's space
    kiln_vec3 color;     // linear
    float intensity;
    float range;                    // zero for no limit
    float inner_angle, outer_angle; // radians from a spot's axis
    float softness;                 // of a shadow map, in texels
    float flicker;                  // 0 to 1: the strength of a flame-like flicker
    uint32_t shadows;               // kiln_shadow_kind
    uint32_t reserved[9];
} kiln_light;

static_assert(sizeof(kiln_model) == 64, "stored layout");
static_assert(sizeof(kiln_node) == 64, "stored layout");
static_assert(sizeof(kiln_instance) == 16, "stored layout");
static_assert(sizeof(kiln_binding) == 64, "stored layout");
static_assert(sizeof(kiln_morph) == 16, "stored layout");
static_assert(sizeof(kiln_morph_target) == 32, "stored layout");
static_assert(sizeof(kiln_camera) == 96, "stored layout");
static_assert(sizeof(kiln_light) == 96, "stored layout");

#endif
