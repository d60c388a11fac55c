// Writes custom properties as a tree in breadth-first order, and custom attributes as streams.
#include "pipeline/write/custom_data.h"

typedef struct queued_value {
    scene_property property;
    uint16_t depth;
} queued_value;

// An entry's position in the queue is its index among the blob's values.
typedef LIST(queued_value) value_queue;

static void add_set(blob *out, value_queue *queue, kiln_owner owner, uint32_t index,
                    scene_properties properties) {
    if (properties.count == 0) return;
    kiln_property_set set = {.owner = owner, .index = index, .value = queue->count};
    BLOB_ADD(out, property_sets, &set, 1);
    PUSH(out->work->memory, *queue,
         (queued_value){{.name = "", .type = KILN_VALUE_OBJECT, .children = properties}, 0});
}

static void write_properties(blob *out, const scene *model) {
    value_queue queue = {0};
    add_set(out, &queue, KILN_OWNER_MODEL, 0, model->properties);
    for (uint32_t i = 0; i < model->nodes.count; i++)
        add_set(out, &queue, KILN_OWNER_NODE, i, model->nodes.items[i].properties);
    for (uint32_t i = 0; i < model->meshes.count; i++)
        add_set(out, &queue, KILN_OWNER_MESH, i, model->meshes.items[i].properties);
    for (uint32_t i = 0; i < model->materials.count; i++)
        add_set(out, &queue, KILN_OWNER_MATERIAL, i, model->materials.items[i].properties);
    for (uint32_t i = 0; i < model->clips.count; i++)
        add_set(out, &queue, KILN_OWNER_CLIP, i, model->clips.items[i].properties);

    for (uint32_t i = 0; i < queue.count; i++) {
        const queued_value next = queue.items[i];
        const scene_property *property = &next.property;
        kiln_value value = {.name = blob_string(out, property->name),
                            .type = (uint16_t)property->type,
                            .depth = next.depth,
                            .first_child = property->children.count ? queue.count : 0,
                            .child_count = property->children.count};
        value.unsigned_integer = property->type == KILN_VALUE_STRING
                                     ? blob_string(out, property->text)
                                     : property->unsigned_integer;
        BLOB_ADD(out, values, &value, 1);
        EACH(const scene_property, child, property->children) {
            PUSH(out->work->memory, queue, (queued_value){*child, (uint16_t)(next.depth + 1)});
        }
    }
    arena_free(out->work->memory, queue.items);
}

void write_custom_data(blob *out, const scene *model, const cooked_mesh *meshes) {
    write_properties(out, model);
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        EACH(const scene_attribute, attribute, meshes[i].custom_attributes) {
            size_t size =
                sizeof(uint32_t) * attribute->component_count * meshes[i].record.vertex_count;
            kiln_custom_attribute record = {.mesh = i,
                                            .name = blob_string(out, attribute->name),
                                            .type = attribute->type,
                                            .component_count = attribute->component_count};
            record.offset = (uint32_t)BLOB_ADD_BYTES(out, custom_vertex_data, attribute->words,
                                                     size, KILN_STREAM_ALIGNMENT);
            BLOB_ADD(out, custom_attributes, &record, 1);
        }
    }
}
