// Validates the sections of custom properties and custom vertex attributes.
#include "formats/validate.h"

// Custom values form JSON-like trees, in which an array or an object has a range of children.
static bool check_values(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->values.count; i++) {
        const kiln_value *value = &asset->values.items[i];
        REQUIRE(is_text(asset, value->name) && value->type < KILN_VALUE_TYPE_COUNT &&
                    value->depth <= KILN_MAX_VALUE_DEPTH &&
                    (value->type != KILN_VALUE_STRING || is_text(asset, value->text)) &&
                    (value->type != KILN_VALUE_FLOAT || isfinite(value->number)),
                "custom value %zu has a bad name, type or content", i);
        if (value->child_count == 0) continue;
        REQUIRE(
            (value->type == KILN_VALUE_ARRAY || value->type == KILN_VALUE_OBJECT) &&
                consume_range(&used, value->first_child, value->child_count, asset->values.count),
            "custom value %zu has a bad range of children", i);
        // This rules out cycles, and bounds the recursion of whoever walks the tree.
        for (uint32_t c = 0; c < value->child_count; c++)
            REQUIRE(asset->values.items[value->first_child + c].depth == value->depth + 1,
                    "a child of custom value %zu has the wrong depth", i);
    }
    return true;
}

// A property set attaches a root object to the model, or to one node, mesh, material or clip. The
// sets are sorted by owner and then by index.
static bool check_property_sets(const kiln_asset *asset, kiln_error *error) {
    const size_t counts[KILN_OWNER_COUNT] = {asset->model.count, asset->nodes.count,
                                             asset->meshes.count, asset->materials.count,
                                             asset->clips.count};
    uint64_t used_keys = 0, used_values = 0;
    for (size_t i = 0; i < asset->property_sets.count; i++) {
        const kiln_property_set *set = &asset->property_sets.items[i];
        REQUIRE(
            set->owner < KILN_OWNER_COUNT && set->index < counts[set->owner] &&
                consume_range(&used_keys, (uint64_t)set->owner << 32 | set->index, 1, UINT64_MAX),
            "property set %zu has a bad owner, or is out of order", i);
        REQUIRE(consume_range(&used_values, set->value, 1, asset->values.count) &&
                    asset->values.items[set->value].type == KILN_VALUE_OBJECT &&
                    asset->values.items[set->value].depth == 0,
                "property set %zu has a bad value", i);
    }
    return true;
}

static bool check_attributes(const kiln_asset *asset, kiln_error *error) {
    uint64_t used = 0;
    for (size_t i = 0; i < asset->custom_attributes.count; i++) {
        const kiln_custom_attribute *attribute = &asset->custom_attributes.items[i];
        REQUIRE(attribute->mesh < asset->meshes.count && is_text(asset, attribute->name) &&
                    attribute->type < KILN_COMPONENT_TYPE_COUNT && attribute->component_count > 0 &&
                    attribute->component_count <= KILN_MAX_ATTRIBUTE_COMPONENTS,
                "custom attribute %zu has a bad mesh, name or type", i);
        uint64_t size = sizeof(uint32_t) * (uint64_t)attribute->component_count *
                        asset->meshes.items[attribute->mesh].vertex_count;
        REQUIRE(attribute->offset % KILN_STREAM_ALIGNMENT == 0 &&
                    consume_range(&used, attribute->offset, size, asset->custom_vertex_data.count),
                "custom attribute %zu lies outside the custom vertex data", i);
    }
    return true;
}

bool kiln_validate_custom_data(const kiln_asset *asset, kiln_error *error) {
    return check_values(asset, error) && check_property_sets(asset, error) &&
           check_attributes(asset, error);
}
