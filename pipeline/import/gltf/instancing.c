// Reads EXT_mesh_gpu_instancing. Each instance becomes a child node that shares the mesh, and its
// custom attributes, such as _ID, become that node's custom properties.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"

typedef struct instance_attribute {
    const char *name;
    gltf_array values;
} instance_attribute;

static scene_property make_number(const gltf_array *values, uint32_t instance, uint32_t component) {
    double value = gltf_component(values, instance, component);
    if (values->type == GLTF_FLOAT || values->is_normalized)
        return (scene_property){.name = "", .type = KILN_VALUE_FLOAT, .number = value};
    return (scene_property){.name = "", .type = KILN_VALUE_INT, .integer = (int64_t)value};
}

static void apply_attribute(arena *memory, const instance_attribute *attribute, uint32_t instance,
                            scene_node *node) {
    const gltf_array *values = &attribute->values;
    if (string_equal(attribute->name, "TRANSLATION")) {
        node->rest.translation = gltf_vec3(values, instance);
    } else if (string_equal(attribute->name, "SCALE")) {
        node->rest.scale = gltf_vec3(values, instance);
    } else if (string_equal(attribute->name, "ROTATION")) {
        vec3 axis = gltf_vec3(values, instance);
        node->rest.rotation =
            quat_normalize((quat){axis.x, axis.y, axis.z, gltf_component(values, instance, 3)});
    } else {
        scene_property property = {.type = KILN_VALUE_ARRAY};
        if (values->component_count == 1) property = make_number(values, instance, 0);
        for (uint32_t c = 0; values->component_count > 1 && c < values->component_count; c++)
            PUSH(memory, property.children, make_number(values, instance, c));
        property.name = attribute->name;
        PUSH(memory, node->properties, property);
    }
}

static instance_attribute read_attribute(gltf_reader *reader, const json_t *attributes,
                                         const char *name, uint32_t width) {
    gltf_array values = gltf_read_accessor(reader, reader->scratch, attributes, name,
                                           width ? width : 1, width ? width : 16);
    // A custom property takes more memory than a number of a transform.
    gltf_spend(reader, (uint64_t)values.count * values.component_count * (width ? 1 : 4));
    for (uint32_t i = 0; i < values.count; i++)
        for (uint32_t c = 0; c < values.component_count; c++)
            if (!isfinite(gltf_component(&values, i, c)))
                gltf_fail(reader->document, DIAG_INVALID_DATA, attributes, name,
                          "has a number that is not finite, for instance %u", i);
    return (instance_attribute){string_copy(reader->work->memory, name), values};
}

bool gltf_add_gpu_instances(gltf_reader *reader, const json_t *node, kiln_instance instance) {
    gltf_document *document = reader->document;
    scene *model = reader->model;
    // A skinned mesh is placed by its joints alone, so its instances are reported as unread.
    if (model->meshes.items[instance.mesh].bindings.count) return false;
    json_t *json = gltf_get_object(
        document, gltf_get_extension(document, node, "EXT_mesh_gpu_instancing"), "attributes");
    LIST(instance_attribute) attributes = {0};
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *name = json_object_iter_key(at);
        bool is_vector = string_equal(name, "TRANSLATION") || string_equal(name, "SCALE");
        uint32_t width = is_vector ? 3 : string_equal(name, "ROTATION") ? 4 : 0;
        if (width == 0 && *name != '_') continue;
        PUSH(reader->scratch, attributes, read_attribute(reader, json, name, width));
        if (LAST(attributes).values.count != attributes.items[0].values.count)
            gltf_fail(document, DIAG_INVALID_DATA, json, name, "has %u instances, but %s has %u",
                      LAST(attributes).values.count, attributes.items[0].name,
                      attributes.items[0].values.count);
    }
    if (attributes.count == 0) return false;

    uint32_t count = attributes.items[0].values.count, parent = instance.node;
    gltf_check_node_count(reader, node, count);
    gltf_spend(reader, (uint64_t)count * (strlen(model->nodes.items[parent].name) / 16));
    for (uint32_t i = 0; i < count; i++) {
        char *name = string_format(reader->scratch, "%s[%u]", model->nodes.items[parent].name, i);
        instance.node = scene_add_node(reader->work, model, name, parent, TRANSFORM_IDENTITY);
        arena_free(reader->scratch, name);
        EACH(const instance_attribute, attribute, attributes) {
            apply_attribute(reader->work->memory, attribute, i, &LAST(model->nodes));
        }
        PUSH(reader->work->memory, model->instances, instance);
    }
    return true;
}
