// Converts an FBX object graph to a scene.
#ifndef PIPELINE_FBX_READER_H
#define PIPELINE_FBX_READER_H

#include "pipeline/import/fbx/stacks.h"

typedef enum fbx_transform_part {
    FBX_TRANSLATION,
    FBX_ROTATION,
    FBX_SCALING,
    FBX_PRE_ROTATION,
    FBX_POST_ROTATION,
    FBX_ROTATION_OFFSET,
    FBX_ROTATION_PIVOT,
    FBX_SCALING_OFFSET,
    FBX_SCALING_PIVOT,
    FBX_PART_COUNT
} fbx_transform_part;

extern const char *const FBX_PART_NAMES[FBX_PART_COUNT];

// How a node inherits its parent's scale (InheritType).
typedef enum fbx_inherit {
    FBX_INHERIT_BY_AXIS, // RrSs: it multiplies the node's own scale, and so never shears
    FBX_INHERIT_ALL,     // RSrs: an ordinary product of matrices
    FBX_INHERIT_NONE,    // Rrs: Maya's segment scale compensation
} fbx_inherit;

// A Model object. Its `index` is its position in the reader's list, where parents come first.
typedef struct fbx_model {
    const fbx_object *object;
    const struct fbx_model *parent;
    uint32_t depth;
    vec3 parts[FBX_PART_COUNT];
    uint32_t rotation_order;
    bool has_rotation_space; // whether its order and its pre- and post-rotation count
    fbx_inherit inherit;
    affine geometric; // moves its mesh, but not its children
    bool hidden;
    // Where a child must not inherit its scale, the scale moves to a helper below `node`.
    bool has_scale_helper;
    uint32_t node, scaled_node;
    const fbx_channel *channels[FBX_PART_COUNT]; // of the stack that is being baked
} fbx_model;

// The property that holds a morph's weight, in percent.
typedef struct fbx_morph_property {
    const fbx_object *object;
    const char *property;
} fbx_morph_property;

// The programs whose files need rules of their own.
typedef enum fbx_exporter {
    FBX_FROM_OTHER,
    FBX_FROM_MAYA,
    FBX_FROM_3DS_MAX,
    FBX_FROM_OLD_BLENDER, // before 2.80, whose materials really were Phong
    FBX_FROM_BLENDER,
} fbx_exporter;

typedef struct fbx_reader {
    job *work;
    arena *scratch;
    fbx_file *file;
    fbx_graph *graph;
    scene *model;
    fbx_exporter exporter;
    fbx_stack_list stacks;
    LIST(fbx_model) models;
    LIST(fbx_morph_property) morph_properties; // by morph
    hash_table morphs;                         // by fbx_morph_key
    hash_table morph_names;                    // of those properties, and of their objects
    hash_table materials;                      // by their object and 6.1's textures
    hash_table images;                         // indices into `contents`, by file name
    LIST(bytes) contents;
} fbx_reader;

// Returns the key of a morph in the reader's table.
const char *fbx_morph_key(const fbx_reader *reader, const fbx_object *object, const char *property);

void fbx_read_nodes(fbx_reader *reader);

// Evaluates the local transforms of a model's node and of its scale helper at a time.
void fbx_evaluate_transforms(const fbx_model *model, double time, transform result[2]);

// Returns the parent if its scale is inherited in a special way (not FBX_INHERIT_ALL), or else
// NULL.
const fbx_model *fbx_scale_parent(const fbx_model *model);

void fbx_read_instances(fbx_reader *reader);
void fbx_read_lod_groups(fbx_reader *reader);
void fbx_read_cameras_and_lights(fbx_reader *reader);
void fbx_bake_clips(fbx_reader *reader);

// Appends the user properties of an object, which may be NULL, to a list of custom properties.
void fbx_read_user_properties(fbx_reader *reader, const fbx_object *object,
                              scene_properties *properties);

// Whether a property is one that an artist added, and not one that belongs to FBX or the exporter.
bool fbx_is_user_property(fbx_file *file, const fbx_node *property);

// Warns, by name, about everything that was not consumed and that could affect the result.
void fbx_report_unread(fbx_reader *reader);

// Whether an object of a class never affects the result, or does so only through its connections.
bool fbx_class_has_no_effect(const char *class_name);
bool fbx_class_needs_connection(const char *class_name);

// Returns the value at which a property or a child node of a class has no effect, or NaN if it has
// none at any value. It is zero for a name that Kiln does not know.
double fbx_neutral_value(const char *class_name, const char *name);

typedef enum fbx_mapping {
    FBX_BY_POINT,
    FBX_BY_CORNER,
    FBX_BY_FACE,
    FBX_BY_EDGE,
    FBX_ALL_SAME
} fbx_mapping;

// Polygons as the file numbers them, which includes points and lines.
typedef struct fbx_polygons {
    const fbx_node *node;                // a Geometry, or in 6.1 a Model
    uint32_t *file_corners, *file_faces; // from an index in the mesh to the index in the file
} fbx_polygons;

// Reads all but materials and deformers. `polygons` lives in `memory`.
scene_mesh fbx_read_geometry(fbx_reader *reader, arena *memory, const fbx_object *geometry,
                             const char *name, fbx_polygons *polygons);

// Returns, for each face, the integer that a layer element such as LayerElementMaterial gives it,
// or -1.
int32_t *fbx_read_face_values(fbx_reader *reader, arena *memory, const scene_mesh *mesh,
                              const fbx_polygons *polygons, const fbx_node *element,
                              const char *array);

typedef struct fbx_uv_sets {
    const fbx_node *elements[KILN_MAX_UV_SETS], *first_dropped;
    uint32_t count;
} fbx_uv_sets;

fbx_uv_sets fbx_find_uv_sets(fbx_file *file, const fbx_node *geometry);

// Returns the UV set that the texture names, or else its channel's, or else the first. `geometry`
// and `channel` may be NULL.
uint8_t fbx_choose_uv_set(fbx_file *file, const fbx_node *geometry, const fbx_object *texture,
                          const char *channel);

void fbx_read_deformers(fbx_reader *reader, const fbx_model *model, const fbx_object *geometry,
                        scene_mesh *mesh);

void fbx_assign_materials(fbx_reader *reader, arena *memory, const fbx_model *model,
                          const fbx_polygons *polygons, scene_mesh *mesh);

// A texture that is connected to a property of a material.
typedef struct fbx_texture_use {
    const char *property;
    const fbx_object *texture;
    const char
        *channel; // such as "NormalMap", if the geometry assigns the texture per face, or NULL
} fbx_texture_use;

// `object` may be NULL, for faces that have textures and no material.
scene_material fbx_read_material(fbx_reader *reader, const fbx_object *object,
                                 const fbx_node *geometry, const fbx_texture_use *uses,
                                 uint32_t use_count);

// Fills in an image, and the UV set and transform of its map. False if the texture names no file.
bool fbx_read_texture(fbx_reader *reader, const fbx_texture_use *use, const fbx_node *geometry,
                      scene_texture *image, kiln_map *map);

// Sets a map's UV transform to what the program that wrote the file meant by a texture's placement.
void fbx_read_uv_transform(const fbx_reader *reader, const fbx_object *texture, kiln_map *map);

#endif
