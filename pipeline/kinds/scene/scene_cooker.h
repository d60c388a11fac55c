// Cooking *.scene.yaml. The pipeline calls it a level, since a `scene` is what an importer makes.
// See docs/scenes.md.
#ifndef PIPELINE_SCENE_COOKER_H
#define PIPELINE_SCENE_COOKER_H

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/cook/kinds.h"

#include <kiln/kiln.h>

enum { MAX_SCENE_NODES = 1000000 };

// A node as it is written, with all that its prefabs give it.
typedef struct resolved_node {
    yaml_value keys; // a map, without `prefab` and `children`
    LIST(const struct resolved_node *) children;
    uint32_t depth; // of the deepest line of children
} resolved_node;

typedef struct prefab {
    const yaml_value *written;
    const resolved_node *made; // NULL until it has been resolved
    bool is_being_resolved;
} prefab;

// A name that can be looked up only when all nodes are known.
typedef struct screen_reference {
    uint32_t override;
    const yaml_value *name;
} screen_reference;

typedef struct node_state {
    affine world;            // as it starts, before any motion
    const kiln_asset *model; // that it shows, or NULL
    bool is_moving;
} node_state;

typedef struct scene_cooker {
    job *work;
    const cook_options *options;
    blob out;

    hash_table files, prefab_names, path_names; // the first of the documents read, by path
    LIST(const yaml_value *) documents;
    LIST(prefab) prefabs;

    hash_table link_paths;
    LIST(const kiln_asset *) linked;

    hash_table node_names; // the latest of each name, by way of `named`
    index_list named;
    LIST(node_state) node_states; // for each node
    LIST(kiln_collider) terrains;
    kiln_bounds bounds;

    scene override_materials; // only its materials, which the overrides use
    hash_table override_keys;
    LIST(kiln_placement) override_ranges;
    LIST(screen_reference) screen_references;
} scene_cooker;

// ---- blueprints.c

// Reads a scene file and all that it includes, and checks every prefab. The result's children are
// the file's nodes.
const resolved_node *resolve_scene_file(scene_cooker *cooker, const char *path);

// ---- routes.c

void add_paths(scene_cooker *cooker, const yaml_value *paths);

// ---- nodes.c

void add_nodes(scene_cooker *cooker, const resolved_node *resolved, uint32_t parent);
uint32_t find_node(const scene_cooker *cooker, const yaml_value *name); // the latest so far

// ---- copies.c

typedef LIST(transform) transform_list;

// Where a node stands: once, or many times by `repeat` or `scatter`.
transform_list instance_transforms(const scene_cooker *cooker, const yaml_value *keys,
                                   const affine *parent);

// ---- components.c

void add_components(scene_cooker *cooker, uint32_t node, const yaml_value *keys);
uint32_t read_layer_mask(job *work, const yaml_value *map, const char *key, uint32_t fallback);

// ---- placements.c, overrides.c, entities.c

void add_placements(scene_cooker *cooker, uint32_t node, const yaml_value *keys);
void add_overrides(scene_cooker *cooker, const yaml_value *model_keys, kiln_placement *placement);
void finish_overrides(scene_cooker *cooker);
void add_entity(scene_cooker *cooker, uint32_t node, const yaml_value *keys);

// ---- links.c

// The link to the asset that a value names, which must be of that kind, or of any for 0.
uint32_t link_asset(scene_cooker *cooker, const yaml_value *name, kiln_kind kind);
uint32_t link_primitive(scene_cooker *cooker, const yaml_value *name);

// ---- shapes.c

#define PRIMITIVE_NAMES "box|sphere|cylinder|plane"
scene create_primitive(job *work, uint32_t which, const char *name);

// ---- look.c, occlusion.c

kiln_render_settings read_render_settings(job *work, const yaml_value *root);
void bake_ambient_occlusion(scene_cooker *cooker, const yaml_value *settings, kiln_scene *record);

#endif
