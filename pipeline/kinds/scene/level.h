// Cooking *.scene.yaml. The pipeline calls it a level, since a `scene` is what an importer makes.
// See docs/scenes.md.
#ifndef PIPELINE_LEVEL_H
#define PIPELINE_LEVEL_H

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/cook/kinds.h"

#include <kiln/kiln.h>

enum { MAX_LEVEL_NODES = 1000000 };

// A node as it is written, with all that its prefabs give it.
typedef struct blueprint {
    yaml_value keys; // a map, without `prefab` and `children`
    LIST(const struct blueprint *) children;
    uint32_t depth; // of the deepest line of children
} blueprint;

typedef struct prefab {
    const yaml_value *written;
    const blueprint *made; // NULL until it has been resolved
    bool is_being_resolved;
} prefab;

// A name that can be looked up only when all nodes are known.
typedef struct camera_use {
    uint32_t override;
    const yaml_value *name;
} camera_use;

typedef struct node_facts {
    affine world;            // as it starts, before any motion
    const kiln_asset *model; // that it shows, or NULL
    bool moves;
} node_facts;

typedef struct level {
    job *work;
    const cook_options *options;
    blob out;

    hash_table files, prefab_names, route_names; // the first of the documents read, by path
    LIST(const yaml_value *) documents;
    LIST(prefab) prefabs;

    hash_table link_paths;
    LIST(const kiln_asset *) linked;

    hash_table node_names; // the latest of each name, by way of `named`
    index_list named;
    LIST(node_facts) facts; // for each node
    LIST(kiln_collider) terrains;
    kiln_bounds bounds;

    scene palette; // only its materials, which the overrides use
    hash_table override_keys;
    LIST(kiln_placement) override_ranges;
    LIST(camera_use) camera_uses;
} level;

// ---- blueprints.c

// Reads a scene file and all that it includes, and checks every prefab. The result's children are
// the file's nodes.
const blueprint *read_blueprints(level *l, const char *path);

// ---- routes.c

void add_routes(level *l, const yaml_value *paths);

// ---- nodes.c

void add_nodes(level *l, const blueprint *plan, uint32_t parent);
uint32_t find_node(const level *l, const yaml_value *name); // the latest so far

// ---- copies.c

typedef LIST(transform) transform_list;

// Where a node stands: once, or many times by `repeat` or `scatter`.
transform_list place_copies(const level *l, const yaml_value *keys, const affine *parent);

// ---- components.c

void add_components(level *l, uint32_t node, const yaml_value *keys);
uint32_t read_layers(job *work, const yaml_value *map, const char *key, uint32_t fallback);

// ---- placements.c, overrides.c, entities.c

void add_placements(level *l, uint32_t node, const yaml_value *keys);
void add_overrides(level *l, const yaml_value *model_keys, kiln_placement *placement);
void finish_overrides(level *l);
void add_entity(level *l, uint32_t node, const yaml_value *keys);

// ---- links.c

// The link to the asset that a value names, which must be of that kind, or of any for 0.
uint32_t link_asset(level *l, const yaml_value *name, kiln_kind kind);
uint32_t link_shape(level *l, const yaml_value *name);

// ---- shapes.c

#define SHAPE_NAMES "box|sphere|cylinder|plane"
scene make_shape(job *work, uint32_t which, const char *name);

// ---- look.c, occlusion.c

kiln_render_settings read_look(job *work, const yaml_value *root);
void bake_occlusion(level *l, const yaml_value *settings, kiln_scene *record);

#endif
