// Reading the custom properties and the custom vertex attributes that an artist put on a model.
//
//     const kiln_value *properties = kiln_custom_properties(model, KILN_OWNER_NODE, node);
//     int64_t health = kiln_value_int(kiln_find_value(model, properties, "stats.health"), 100);
//
// These functions allocate nothing, and their results point into the asset. Each accepts a NULL
// value, so calls can be chained without checks.
#ifndef KILN_CUSTOM_DATA_H
#define KILN_CUSTOM_DATA_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

// Returns an item's custom properties as an object, or NULL if it has none.
const kiln_value *kiln_custom_properties(const kiln_asset *asset, kiln_owner owner, uint32_t index);

// Returns the value at a path below `parent`, or NULL. A path consists of member names and array
// indices with dots between them, as in "loot.0.weight". A name may itself contain dots. The search
// is linear, so read a property once and keep the result.
const kiln_value *kiln_find_value(const kiln_asset *asset, const kiln_value *parent,
                                  const char *path);

// Each of these returns `fallback` if the value is NULL or does not fit the result's type. A
// boolean reads as 0 or 1, and the integer functions accept a float that is a whole number.
int64_t kiln_value_int(const kiln_value *value, int64_t fallback);
uint64_t kiln_value_uint(const kiln_value *value, uint64_t fallback);
double kiln_value_number(const kiln_value *value, double fallback);
const char *kiln_value_string(const kiln_asset *asset, const kiln_value *value,
                              const char *fallback);

// Returns a mesh's custom vertex attribute, such as "_WIND", or NULL. Its values start at
// `asset->custom_vertex_data.items + offset`, and are in the order of the mesh's vertices.
const kiln_custom_attribute *kiln_find_custom_attribute(const kiln_asset *asset, uint32_t mesh,
                                                        const char *name);

KILN_END_DECLS

#endif
