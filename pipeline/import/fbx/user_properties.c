// Converts FBX user properties to custom properties. They are Maya's extra attributes, 3ds Max's
// custom attributes and user-defined text, and Blender's custom properties.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static bool matches_any(const char *text, const char *const *patterns, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (string_matches(text, patterns[i], true)) return true;
    return false;
}

bool fbx_is_user_property(fbx_file *file, const fbx_node *property) {
    // Exporters add these by themselves.
    static const char *const internal[] = {"currentUVSet", "lockInfluenceWeights", "filmboxTypeID",
                                           "MaxHandle", "mr displacement *"};
    uint32_t index = fbx_first_value_index(property) - 1;
    const fbx_value *flags = index < property->values.count ? &property->values.items[index] : NULL;
    return flags && flags->type == FBX_STRING && memchr(flags->data, 'U', flags->size) &&
           !matches_any(fbx_string(file, property, 0), internal, COUNT_OF(internal));
}

// JSON has no NaN or infinity, and neither do custom properties, so those become null.
static scene_property make_float(double number) {
    if (!isfinite(number)) return (scene_property){.name = "", .type = KILN_VALUE_NULL};
    return (scene_property){.name = "", .type = KILN_VALUE_FLOAT, .number = number};
}

// Converts the value of a property node. Returns false for a type that has no equivalent, such as a
// blob. The numbers after a scalar are its limits, which are left out.
static bool read_value(fbx_reader *reader, const fbx_node *node, scene_property *result) {
    static const char *const vectors[] = {"Vector*", "Color*", "Lcl *",  "double2", "double3",
                                          "double4", "float2", "float3", "float4",  "matrix*"};
    static const char *const floats[] = {"Number", "double", "float", "Real", "Distance"};
    uint32_t first = fbx_first_value_index(node);
    const char *type = fbx_string(reader->file, node, 1);
    if (first >= node->values.count || string_equal_ignore_case(type, "Blob")) return false;
    const fbx_value *value = &node->values.items[first];
    arena *memory = reader->work->memory;
    if (value->type == FBX_STRING) {
        *result =
            (scene_property){.type = KILN_VALUE_STRING,
                             .text = string_copy(memory, fbx_string(reader->file, node, first))};
    } else if (value->type > FBX_CHAR) {
        return false;
    } else if (matches_any(type, vectors, COUNT_OF(vectors))) {
        *result = (scene_property){.type = KILN_VALUE_ARRAY};
        for (uint32_t i = first; i < node->values.count; i++)
            PUSH(memory, result->children, make_float(fbx_real(node, i, NAN)));
    } else if (string_equal_ignore_case(type, "bool")) {
        double number = fbx_real(node, first, 0);
        bool is_no = value->type == FBX_CHAR && (number == 'N' || number == 'F');
        *result = (scene_property){.type = KILN_VALUE_BOOL, .integer = number != 0 && !is_no};
    } else if (value->type == FBX_REAL || matches_any(type, floats, COUNT_OF(floats))) {
        *result = make_float(fbx_real(node, first, NAN));
    } else {
        bool is_large = value->integer < 0 && string_equal_ignore_case(type, "ULongLong");
        *result = (scene_property){.type = is_large ? KILN_VALUE_UINT : KILN_VALUE_INT,
                                   .integer = value->integer};
    }
    return true;
}

// Counts a property against the file's budget, since many meshes or nodes may copy one object's.
static void spend_budget(fbx_file *file, const fbx_node *node) {
    uint64_t cost = 0;
    EACH(const fbx_value, value, node->values) {
        cost += 1 + (value->type == FBX_STRING ? value->size / 64 : 0);
    }
    if (!read_budget_spend(&file->numbers, cost))
        fail_read_budget(file->work, fbx_location(file, node));
}

void fbx_read_user_properties(fbx_reader *reader, const fbx_object *object,
                              scene_properties *properties) {
    if (!object || !object->properties) return;
    fbx_file *file = reader->file;
    hash_table names = {.memory = arena_begin(reader->scratch)};
    for (uint32_t i = 0; i < properties->count; i++)
        hash_table_add_name(&names, properties->items[i].name, i);
    EACH(const fbx_node, node, object->properties->children) {
        if (!fbx_is_user_property(file, node)) continue;
        spend_budget(file, node);
        const char *name = fbx_string(file, node, 0);
        scene_property property;
        // A second property of the same name is not consumed, and so is reported.
        if (hash_table_find_name(&names, name) != KILN_NONE || !read_value(reader, node, &property))
            continue;
        fbx_consume(node);
        hash_table_add_name(&names, name, properties->count);
        property.name = string_copy(reader->work->memory, name);
        PUSH(reader->work->memory, *properties, property);
    }
    arena_end(names.memory);
}
