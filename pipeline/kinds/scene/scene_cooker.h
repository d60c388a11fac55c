// Cooks *.scene.yaml, which places assets, lights and cameras (docs/scenes.md). The C type `scene`
// is something else: the contents of one model file, as an importer returns them.
#ifndef PIPELINE_SCENE_COOKER_H
#define PIPELINE_SCENE_COOKER_H

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/kinds/model/options.h"

#include <kiln/kiln.h>

#define SCENE_SUFFIX ".scene.yaml"

enum { MAX_SCENE_NODES = 1000000 };

// A node definition with its prefab merged in. `repeat` and `scatter` are not yet expanded.
typedef struct resolved_node {
    yaml_value keys; // a map, without `prefab` and `children`
    LIST(const struct resolved_node *) children;
    uint32_t depth; // levels of children below it
} resolved_node;

typedef struct prefab {
    const yaml_value *definition;
    const resolved_node *resolved; // NULL until it has been resolved
    bool is_being_resolved;
} prefab;

// A `color-from-camera` key. The camera may be defined later in the file, so its name is looked up
// after all nodes have been added.
typedef struct screen_reference {
    uint32_t override; // an index in the blob's material overrides
    const yaml_value *name;
} screen_reference;

// What the cooker remembers about a node that it has written.
typedef struct node_state {
    affine world;            // at time 0, before any motion
    const kiln_asset *model; // or NULL
    bool is_moving;          // it or an ancestor has a motion
} node_state;

typedef struct scene_cooker {
    job *work;
    const cook_request *request;
    const model_options *options; // for the materials that the scene overrides
    blob out;

    hash_table files, prefab_names;     // map a real path, or a name, to an index in `prefabs`
    hash_table path_names;              // maps the name of a spline path to its index in the blob
    LIST(const yaml_value *) documents; // the scene file, then the files that it includes
    LIST(prefab) prefabs;

    hash_table link_paths;           // maps each way of naming an asset to its link index
    LIST(const kiln_asset *) linked; // the cooked asset of each link

    hash_table node_names;        // maps a name to an index in `named_nodes`
    index_list named_nodes;       // the most recent node with each name
    LIST(node_state) node_states; // for each node
    LIST(kiln_collider) terrains;
    kiln_bounds bounds;

    scene override_materials; // holds only materials, which are cooked at the end
    hash_table override_keys; // maps a hash of model and overrides to an index in the next list
    LIST(kiln_placement) override_ranges; // only first_override and override_count are set
    LIST(screen_reference) screen_references;
} scene_cooker;

// ---- prefabs.c

// Reads a scene file and all that it includes, and resolves every prefab. The children of the
// result are the file's top-level nodes.
const resolved_node *resolve_scene_file(scene_cooker *cooker, const char *path);

// ---- paths.c

// Writes the spline paths of a file's `paths` map to the blob.
void add_paths(scene_cooker *cooker, const yaml_value *paths);

// ---- nodes.c

// Writes every instance of a node to the blob, with its components and its children.
void add_nodes(scene_cooker *cooker, const resolved_node *resolved, uint32_t parent);

// Returns the most recently added node with that name, or fails the job.
uint32_t find_node(const scene_cooker *cooker, const yaml_value *name);

// ---- transforms.c

typedef LIST(transform) transform_list;

// Returns the local transform of each instance of a node: one, or many with `repeat` or `scatter`.
// `parent` is the parent's world transform.
transform_list instance_transforms(const scene_cooker *cooker, const yaml_value *keys,
                                   const affine *parent);

// ---- components.c

// Writes the node's light and camera, if it has them.
void add_components(scene_cooker *cooker, uint32_t node, const yaml_value *keys);

// Reads a layer number, or a list of them, as a bit mask.
uint32_t read_layer_mask(job *work, const yaml_value *map, const char *key, uint32_t fallback);

// ---- placements.c

// Writes a placement for each model, collider, terrain, effect and sound of the node.
void add_placements(scene_cooker *cooker, uint32_t node, const yaml_value *keys);

// ---- overrides.c

// Writes a model's `material` and `materials` overrides, and points `placement` at them.
void add_overrides(scene_cooker *cooker, const yaml_value *model_keys, kiln_placement *placement);

// Resolves the cameras that overrides name and cooks their materials. Call it after the last node.
void finish_overrides(scene_cooker *cooker);

// ---- entities.c

// Writes the node's entity type and properties, if it has either.
void add_entity(scene_cooker *cooker, uint32_t node, const yaml_value *keys);

// ---- links.c

// Returns the index of the link to the asset whose path is `name`, cooking it on first use. Fails
// the job unless the asset is of the given kind. A kind of 0 accepts any.
uint32_t link_asset(scene_cooker *cooker, const yaml_value *name, kiln_kind kind);

// Likewise for a built-in model, which is one of PRIMITIVE_NAMES.
uint32_t link_primitive(scene_cooker *cooker, const yaml_value *name);

// ---- primitives.c

#define PRIMITIVE_NAMES "box|sphere|cylinder|plane"

// Generates the mesh of a built-in model. `primitive` is an index in PRIMITIVE_NAMES.
scene create_primitive(job *work, uint32_t primitive, const char *name);

// ---- render_settings.c

kiln_render_settings read_render_settings(job *work, const yaml_value *root);

// ---- ambient_occlusion.c

// Bakes the ambient occlusion grid into the blob, and stores its size and bounds in `record`.
void bake_ambient_occlusion(scene_cooker *cooker, const yaml_value *settings, kiln_scene *record);

#endif
