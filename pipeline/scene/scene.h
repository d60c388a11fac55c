// The intermediate scene that every importer produces and every processing step reads. It is
// allocated in the job's arena.
#ifndef PIPELINE_SCENE_H
#define PIPELINE_SCENE_H

#include "pipeline/base/file.h"
#include "pipeline/base/geometry.h"
#include "pipeline/scene/custom_data.h"

#include <kiln/format/asset.h>

// The place of a node, with all that is below it, in a LOD group of the source.
typedef struct scene_node_lod {
    uint32_t number; // the LOD plus 1, or 0 if the node is in no group
    uint32_t group;  // any number that is unique to the group
    // Where the LOD starts: at a distance, or at a fraction of the screen's height. Both may be 0.
    double distance, screen_height;
} scene_node_lod;

typedef struct scene_node {
    const char *name;
    uint32_t parent; // an earlier node, or KILN_NONE
    uint32_t flags;  // KILN_NODE_*
    transform rest;
    scene_properties properties;
    float skin_radius; // as in kiln_node
    scene_node_lod lod;
} scene_node;

// A joint of a skinned mesh, with its inverse bind matrix.
typedef struct scene_binding {
    uint32_t node;
    affine mesh_to_joint;
} scene_binding;

// One skin weight: the influence of one of a mesh's bindings on one of its points.
typedef struct scene_weight {
    uint32_t point, binding;
    float weight;
} scene_weight;

// How far a morph target displaces one point.
typedef struct scene_offset {
    uint32_t point;
    kiln_vec3 offset;
} scene_offset;

// A morph target (blend shape). The targets of one morph are adjacent, and sorted by `peak`.
typedef struct scene_morph_target {
    uint32_t morph;
    double peak; // the morph weight at which the target is fully applied; never zero
    LIST(scene_offset) offsets;
} scene_morph_target;

// A LOD that an artist made. It is in the space of the mesh that it belongs to.
typedef struct scene_lod {
    struct scene_mesh *mesh;
    double distance; // at which it starts, in the mesh's units; or 0
} scene_lod;

// A polygon mesh as it was authored. A point is a position that faces share (a control point), and
// a corner is one face's use of a point (a face vertex). The importer has validated every index.
typedef struct scene_mesh {
    const char *name;
    source_location where;
    uint32_t point_count, corner_count, face_count;
    kiln_vec3 *points;
    vec3 *precise_points;     // see scene_mesh_set_point; usually NULL
    uint32_t *corners;        // the point index of each corner, counter-clockwise in each face
    uint32_t *face_starts;    // face_count + 1 offsets into `corners`; a face has at least 3
    uint32_t *face_materials; // KILN_NONE for the default material

    // Per-corner attributes. Each is NULL if the mesh lacks it.
    kiln_vec3 *normals;
    kiln_vec4 *tangents;
    kiln_vec4 *colors;                // sRGB, and linear alpha
    kiln_vec2 *uvs[KILN_MAX_UV_SETS]; // v = 0 is the top row
    LIST(scene_attribute) attributes;

    // How to generate missing normals. If none of these is set, the crease angle decides.
    uint32_t *face_groups; // smoothing groups: adjacent faces that share a bit are smooth
    bool *hard_edges;      // for the edge from each corner to the next
    bool all_smooth;

    LIST(scene_binding) bindings;
    LIST(scene_weight) weights; // if there are any, every point has a positive one
    // For each point, from 0 for linear to 1 for dual-quaternion skinning. NULL if all are linear.
    float *dual_quaternion_blends;
    LIST(scene_morph_target) morph_targets;
    scene_properties properties;
    LIST(scene_lod) lods; // set by attach_artist_lods, not by importers
} scene_mesh;

// A named weight channel that drives one or more morph targets.
typedef struct scene_morph {
    const char *name;
    double rest_weight;
} scene_morph;

// A reference to an image.
typedef struct scene_texture {
    const char *name;      // as the source spells it; NULL for none
    const char *alternate; // a second path that the source gives, or NULL
    bytes embedded;
    source_location where;
    uint32_t flags;    // KILN_TEXTURE_POINT, _CLAMP_* and _MIRROR_*
    bool prefer_alpha; // if the image has alpha, the slot reads alpha, uninverted
    bool is_final;     // set or cleared by a material library, so no default fills it
    const char *path;  // the resolved path, once the file has been found
    const struct texture_options *options; // from a material library, or NULL for the model's
} scene_texture;

typedef struct scene_material {
    const char *name;
    kiln_material values; // complete except for the name and each map's texture index
    scene_texture images[KILN_SLOT_COUNT];
    scene_texture bump;  // a height map, to be combined with the normal map
    const char *shader;  // an md5 shader name, from which image names are derived
    const char *program; // a custom GLSL shader, or NULL
    bool is_pass;        // an extra pass of another material; no face uses it directly
    // Whether these were set explicitly. If not, they are inferred from the images and options.
    bool blend_is_given, reflection_is_given, vertex_color_is_given;
    scene_properties properties;
} scene_material;

// A keyframe. Values are interpolated linearly, and rotations by shortest-arc slerp. Keys are
// sorted by time, and two keys at the same time make a step.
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
    double first_frame; // the source's frame number at time 0
    uint32_t flags;     // KILN_CLIP_*
    LIST(scene_track) tracks;
    LIST(scene_event) events;
    scene_properties properties;
    const char *alias; // a second name, or NULL
    uint32_t bone_map; // 1 plus an index into the scene's bone maps, or 0
} scene_clip;

// As kiln_mapped_joint and kiln_bone_map.
typedef struct scene_mapped_joint {
    uint32_t node;
    const char *source, *blend_source, *part;
    double blend;
} scene_mapped_joint;

typedef struct scene_bone_map {
    const char *source;
    kiln_transfer_method method;
    double scale;
    LIST(scene_mapped_joint) joints;
} scene_bone_map;

typedef struct scene {
    const char *path;
    const char *format; // for display: "FBX 7.4 binary"
    // An importer leaves the data in the file's coordinate system, and describes here how
    // scene_convert gets to Kiln's.
    affine axes; // only permutes and negates axes
    double unit; // metres per file unit
    vec3 origin; // what scene_recenter subtracted from every position
    LIST(scene_node) nodes;
    LIST(scene_mesh) meshes;
    LIST(kiln_instance) instances;
    LIST(scene_material) materials;
    LIST(scene_morph) morphs;
    LIST(kiln_camera) cameras;
    LIST(kiln_light) lights;
    LIST(scene_clip) clips;
    LIST(scene_bone_map) bone_maps;
    scene_properties properties; // of the model as a whole
} scene;

scene scene_make(const char *path);

// Appends a node with a copy of `name`, and returns its index.
uint32_t scene_add_node(job *work, scene *model, const char *name, uint32_t parent, transform rest);

// Appends a node whose local transform is a matrix, and returns its index. A sheared matrix is
// represented by a helper parent and the node itself. If the node is animated, the shear is dropped
// with a warning instead.
uint32_t scene_add_matrix_node(job *work, scene *model, source_location where, const char *name,
                               uint32_t parent, const affine *matrix, bool animated);

// Keeps the instances that are marked, and the meshes that they use, in new lists.
void scene_keep_instances(job *work, scene *model, const bool *marked);

// Returns each node's rest transform in model space.
affine *scene_rest_matrices(arena *memory, const scene *model);

// Returns the default material, which is matt and light grey.
scene_material scene_material_make(const char *name);

// Sets a map's UV transform from one in which v points up. It scales, then rotates, then
// translates.
void scene_map_set_transform(kiln_map *map, kiln_vec2 scale, double radians, kiln_vec2 offset);

// Allocates the arrays that every mesh has, with the default material on every face.
void scene_mesh_allocate(job *work, scene_mesh *mesh);

// Sets a point from a source that has doubles or text. If a mesh has a point far from the origin,
// its points are also kept in double precision, for scene_recenter.
void scene_mesh_set_point(job *work, scene_mesh *mesh, uint32_t index, vec3 point);

// Returns a deep copy.
scene_mesh scene_mesh_copy(job *work, const scene_mesh *mesh);

// Reverses the winding order of every face. Normals are not negated.
void scene_mesh_flip_winding(scene_mesh *mesh);

// Removes weights that are not positive. If any remain, binds each unweighted point to `node`.
void scene_mesh_complete_skin(job *work, scene_mesh *mesh, uint32_t node, affine mesh_to_node);

// Returns the index of the binding with the largest total weight.
uint32_t scene_mesh_main_binding(job *work, const scene_mesh *mesh);

// Converts a scene to Kiln's coordinate system and to metres, using its `axes` and `unit`, which
// are then reset to the identity.
void scene_convert(scene *model);

// Builds a scene's `axes` from the file's right, up and front axes, each given as 1, 2 or 3 for x,
// y or z, and negated for the opposite direction. Returns false unless all three differ.
bool scene_axes(int right, int up, int front, affine *axes);

#endif
