// The plain scene that every importer makes and every processor reads. It lives in the job's
// memory.
#ifndef PIPELINE_SCENE_H
#define PIPELINE_SCENE_H

#include "pipeline/base/file.h"
#include "pipeline/base/geometry.h"

#include <kiln/format/asset.h>

typedef struct scene_node {
    const char *name;
    uint32_t parent; // an earlier node, or KILN_NONE
    uint32_t flags;  // KILN_NODE_*
    transform rest;
} scene_node;

typedef struct scene_binding {
    uint32_t node;
    affine mesh_to_joint;
} scene_binding;

typedef struct scene_weight {
    uint32_t point, binding;
    float weight;
} scene_weight;

typedef struct scene_offset {
    uint32_t point;
    kiln_vec3 offset;
} scene_offset;

// A morph target. The shapes of one morph stand together, in rising order of `peak`.
typedef struct scene_morph_target {
    uint32_t morph;
    double peak; // the morph weight at which it shows in full; never zero
    LIST(scene_offset) offsets;
} scene_morph_target;

// Polygons as the artist made them. Every index has been checked by the importer.
typedef struct scene_mesh {
    const char *name;
    source_location where;
    uint32_t point_count, corner_count, face_count;
    kiln_vec3 *points;
    uint32_t *corners;        // the point of each, counter-clockwise round each face
    uint32_t *face_starts;    // face_count + 1 places in `corners`; a face has at least three
    uint32_t *face_materials; // KILN_NONE for the default

    // For each corner, or NULL.
    kiln_vec3 *normals;
    kiln_vec4 *tangents;
    kiln_vec4 *colors;                // sRGB, and linear alpha
    kiln_vec2 *uvs[KILN_MAX_UV_SETS]; // v = 0 is the top row

    // How to make normals that are missing. With none of these, the crease angle decides.
    uint32_t *face_groups; // neighbours are smooth where they have a bit in common
    bool *hard_edges;      // for the edge from each corner to the next
    bool all_smooth;

    LIST(scene_binding) bindings;
    LIST(scene_weight) weights; // if there are any, every point has one that is positive
    LIST(scene_morph_target) shapes;
} scene_mesh;

typedef struct scene_morph {
    const char *name;
    double rest_weight;
} scene_morph;

// A reference to an image.
typedef struct scene_texture {
    const char *name;      // as the source spells it; NULL for none
    const char *alternate; // another spelling that the source gives, or NULL
    bytes embedded;
    source_location where;
    uint32_t flags;    // KILN_TEXTURE_POINT, _CLAMP_* and _MIRROR_*
    bool prefer_alpha; // if it has alpha, the slot reads that, and does not invert it
    bool is_final;     // a library has set or emptied the slot, so no companion fills it
    const char *path;  // of the file, once it has been found
    const struct image_options *options; // from a material library, or NULL for the model's
} scene_texture;

typedef struct scene_material {
    const char *name;
    kiln_material values; // all but the name, and each map's texture
    scene_texture images[KILN_SLOT_COUNT];
    scene_texture bump;  // heights, to be added to the normal map
    const char *shader;  // an md5 shader name, which stands for a family of images
    const char *program; // its own GLSL, or NULL
    bool is_pass;        // drawn over another material, and on no face itself
    // What is not given is worked out from the images and the options.
    bool blend_is_given, reflection_is_given, vertex_color_is_given;
} scene_material;

// Between keys values are linear, and rotations spherical by the shortest arc. Times never fall,
// and two keys at one time make a step.
typedef struct scene_key {
    double time;
    double value[4];
} scene_key;

typedef struct scene_track {
    kiln_track_kind kind;
    uint32_t target;
    LIST(scene_key) keys; // at least one
} scene_track;

typedef struct scene_event {
    const char *name;
    double time;
} scene_event;

typedef struct scene_clip {
    const char *name;
    double duration, frame_rate;
    double first_frame; // the number that the source's timeline gives time 0
    uint32_t flags;     // KILN_CLIP_*
    LIST(scene_track) tracks;
    LIST(scene_event) events;
} scene_clip;

typedef struct scene {
    const char *path;
    const char *format; // for people: "FBX 7.4 binary"
    // An importer leaves the data in the file's own space, and says here how to get to Kiln's.
    affine axes; // swaps and negates axes, and does nothing else
    double unit; // metres
    LIST(scene_node) nodes;
    LIST(scene_mesh) meshes;
    LIST(kiln_instance) instances;
    LIST(scene_material) materials;
    LIST(scene_morph) morphs;
    LIST(kiln_camera) cameras;
    LIST(kiln_light) lights;
    LIST(scene_clip) clips;
} scene;

scene scene_make(const char *path);

uint32_t scene_add_node(job *work, scene *model, const char *name, uint32_t parent, transform rest);

// The same from a matrix. One with shear takes two nodes, the first a helper, unless it is
// animated: then it loses its shear, with a warning.
uint32_t scene_add_matrix_node(job *work, scene *model, source_location where, const char *name,
                               uint32_t parent, const affine *matrix, bool animated);

// Each node's rest transform in model space.
affine *scene_rest_matrices(arena *memory, const scene *model);

// A matt, light grey material.
scene_material scene_material_make(const char *name);

// Sets a map's transform from one in which v runs up: scale, then turn, then move.
void scene_map_set_transform(kiln_map *map, kiln_vec2 scale, double radians, kiln_vec2 move);

// Allocates the arrays that every mesh has, with the default material on every face.
void scene_mesh_allocate(job *work, scene_mesh *mesh);

// A copy that shares no array with the original.
scene_mesh scene_mesh_copy(job *work, const scene_mesh *mesh);

// Turns every face round. Normals stay as they are.
void scene_mesh_reverse(scene_mesh *mesh);

// Drops weights that are not positive. If any are left, binds the points that have none to `node`.
void scene_mesh_complete_skin(job *work, scene_mesh *mesh, uint32_t node, affine mesh_to_node);

// The binding that carries the most weight.
uint32_t scene_mesh_main_binding(job *work, const scene_mesh *mesh);

// Moves a scene into Kiln's space, by its `axes` and `unit`, which then become the identity.
void scene_convert(scene *model);

// The `axes` of a file whose right, up and front are these of its own: 1, 2, 3 for x, y, z, or
// their negatives. False if they are not three different axes.
bool scene_axes(int right, int up, int front, affine *axes);

#endif
