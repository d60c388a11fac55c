// Reading a scene's entities. <kiln/stage.h> brings a scene to life.
//
//     for (const kiln_entity *e = NULL; (e = kiln_next_entity(level, "monster", e));)
//         spawn(e->node, kiln_property_number(level, e, "health", 100));
#ifndef KILN_SCENE_H
#define KILN_SCENE_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

// The first of a type that comes after `previous`, or NULL. NULL stands for any type, and for the
// start.
const kiln_entity *kiln_next_entity(const kiln_asset *scene, const char *type,
                                    const kiln_entity *previous);

// The entity on a node or, failing that, on its nearest ancestor that has one. Otherwise NULL.
const kiln_entity *kiln_entity_at(const kiln_asset *scene, uint32_t node);

// These search the entity's properties, so read them once. `entity` may be NULL.
const kiln_property *kiln_find_property(const kiln_asset *scene, const kiln_entity *entity,
                                        const char *name);
float kiln_property_number(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                           float fallback);
kiln_vec3 kiln_property_vector(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               kiln_vec3 fallback);
const char *kiln_property_text(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               const char *fallback);
uint32_t kiln_property_link(const kiln_asset *scene, const kiln_entity *entity,
                            const char *name); // or KILN_NONE

// As kiln_find_node.
uint32_t kiln_find_path(const kiln_asset *asset, const char *name, kiln_error *error);

KILN_END_DECLS

#endif
