// Reading a scene's entities and their properties. To update and draw a scene, use <kiln/stage.h>.
//
//     for (const kiln_entity *e = NULL; (e = kiln_next_entity(scene, "monster", e));)
//         spawn(e->node, kiln_property_number(scene, e, "health", 100));
#ifndef KILN_SCENE_H
#define KILN_SCENE_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

// Returns the next entity of a type after `previous`, or NULL if there are no more. Pass NULL as
// `previous` to start, and NULL as `type` to match every entity.
const kiln_entity *kiln_next_entity(const kiln_asset *scene, const char *type,
                                    const kiln_entity *previous);

// Returns the entity on a node, or on its nearest ancestor that has one, or NULL.
const kiln_entity *kiln_entity_at(const kiln_asset *scene, uint32_t node);

// Returns an entity's property with this name, or NULL if it has none or `entity` is NULL. The
// search is linear, here and in the functions below, so read each property once.
const kiln_property *kiln_find_property(const kiln_asset *scene, const kiln_entity *entity,
                                        const char *name);

// Returns a property's value if it is a single number or a boolean, and otherwise `fallback`.
float kiln_property_number(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                           float fallback);

// Returns a property's first three numbers, or `fallback` if it is missing or has fewer.
kiln_vec3 kiln_property_vector(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               kiln_vec3 fallback);

// Returns a property as text that lives in the asset, or `fallback` if it is missing.
const char *kiln_property_text(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               const char *fallback);

// Returns the index in the scene's `links` of the asset that a property refers to, or KILN_NONE.
uint32_t kiln_property_link(const kiln_asset *scene, const kiln_entity *entity, const char *name);

// Returns the index of the scene's path with this name, or fails as kiln_find_node does.
uint32_t kiln_find_path(const kiln_asset *asset, const char *name, kiln_error *error);

KILN_END_DECLS

#endif
