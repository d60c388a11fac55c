// Looks up and converts a model's custom properties, and finds its custom vertex attributes.
#include <kiln/custom_data.h>

#include <math.h>
#include <string.h>

const kiln_value *kiln_custom_properties(const kiln_asset *asset, kiln_owner owner,
                                         uint32_t index) {
    size_t low = 0, high = asset->property_sets.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const kiln_property_set *set = &asset->property_sets.items[middle];
        if (set->owner == (uint32_t)owner && set->index == index)
            return &asset->values.items[set->value];
        if (set->owner != (uint32_t)owner ? set->owner < (uint32_t)owner : set->index < index)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static const kiln_value *find_element(const kiln_asset *asset, const kiln_value *array,
                                      const char *path) {
    uint64_t index = 0;
    const char *end = path;
    for (; *end >= '0' && *end <= '9' && index < array->child_count; end++)
        index = 10 * index + (uint64_t)(*end - '0');
    if (end == path || index >= array->child_count) return NULL;
    const kiln_value *element = &asset->values.items[array->first_child + index];
    return *end == '.' ? kiln_find_value(asset, element, end + 1) : *end ? NULL : element;
}

const kiln_value *kiln_find_value(const kiln_asset *asset, const kiln_value *parent,
                                  const char *path) {
    if (!parent) return NULL;
    if (parent->type == KILN_VALUE_ARRAY) return find_element(asset, parent, path);
    const kiln_value *nested = NULL;
    for (uint32_t i = 0; i < parent->child_count; i++) {
        const kiln_value *member = &asset->values.items[parent->first_child + i];
        const char *name = kiln_string(asset, member->name);
        size_t length = strlen(name);
        if (strncmp(path, name, length) != 0) continue;
        if (path[length] == '\0') return member;
        if (path[length] == '.' && !nested)
            nested = kiln_find_value(asset, member, path + length + 1);
    }
    return nested;
}

static bool is_signed(const kiln_value *value) {
    return value && (value->type == KILN_VALUE_INT || value->type == KILN_VALUE_BOOL);
}

// Returns whether a value is a float that is a whole number from `min` up to but not `end`.
static bool is_whole_float(const kiln_value *value, double min, double end) {
    return value && value->type == KILN_VALUE_FLOAT && value->number >= min &&
           value->number < end && value->number == floor(value->number);
}

int64_t kiln_value_int(const kiln_value *value, int64_t fallback) {
    if (is_signed(value)) return value->integer;
    return is_whole_float(value, -0x1p63, 0x1p63) ? (int64_t)value->number : fallback;
}

uint64_t kiln_value_uint(const kiln_value *value, uint64_t fallback) {
    if (value && value->type == KILN_VALUE_UINT) return value->unsigned_integer;
    if (is_signed(value) && value->integer >= 0) return (uint64_t)value->integer;
    return is_whole_float(value, 0, 0x1p64) ? (uint64_t)value->number : fallback;
}

double kiln_value_number(const kiln_value *value, double fallback) {
    if (is_signed(value)) return (double)value->integer;
    if (value && value->type == KILN_VALUE_UINT) return (double)value->unsigned_integer;
    return value && value->type == KILN_VALUE_FLOAT ? value->number : fallback;
}

const char *kiln_value_string(const kiln_asset *asset, const kiln_value *value,
                              const char *fallback) {
    return value && value->type == KILN_VALUE_STRING ? kiln_string(asset, value->text) : fallback;
}

const kiln_custom_attribute *kiln_find_custom_attribute(const kiln_asset *asset, uint32_t mesh,
                                                        const char *name) {
    for (size_t i = 0; i < asset->custom_attributes.count; i++) {
        const kiln_custom_attribute *attribute = &asset->custom_attributes.items[i];
        if (attribute->mesh == mesh && strcmp(kiln_string(asset, attribute->name), name) == 0)
            return attribute;
    }
    return NULL;
}
