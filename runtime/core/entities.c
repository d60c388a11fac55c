// Finds a scene's entities and reads their properties.
#include <kiln/scene.h>

#include <string.h>

const kiln_entity *kiln_next_entity(const kiln_asset *scene, const char *type,
                                    const kiln_entity *previous) {
    for (size_t i = previous ? (size_t)(previous - scene->entities.items) + 1 : 0;
         i < scene->entities.count; i++)
        if (!type || strcmp(kiln_string(scene, scene->entities.items[i].type), type) == 0)
            return &scene->entities.items[i];
    return NULL;
}

const kiln_entity *kiln_entity_at(const kiln_asset *scene, uint32_t node) {
    for (; node < scene->nodes.count; node = scene->nodes.items[node].parent) {
        size_t low = 0, high = scene->entities.count;
        while (low < high) {
            const kiln_entity *middle = &scene->entities.items[(low + high) / 2];
            if (middle->node == node) return middle;
            if (middle->node < node)
                low = (low + high) / 2 + 1;
            else
                high = (low + high) / 2;
        }
    }
    return NULL;
}

const kiln_property *kiln_find_property(const kiln_asset *scene, const kiln_entity *entity,
                                        const char *name) {
    for (uint32_t i = 0; entity && i < entity->property_count; i++) {
        const kiln_property *property = &scene->properties.items[entity->first_property + i];
        if (strcmp(kiln_string(scene, property->name), name) == 0) return property;
    }
    return NULL;
}

float kiln_property_number(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                           float fallback) {
    const kiln_property *found = kiln_find_property(scene, entity, name);
    return found && found->number_count == 1 ? found->numbers[0] : fallback;
}

kiln_vec3 kiln_property_vector(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               kiln_vec3 fallback) {
    const kiln_property *found = kiln_find_property(scene, entity, name);
    return found && found->number_count >= 3
               ? (kiln_vec3){found->numbers[0], found->numbers[1], found->numbers[2]}
               : fallback;
}

const char *kiln_property_text(const kiln_asset *scene, const kiln_entity *entity, const char *name,
                               const char *fallback) {
    const kiln_property *found = kiln_find_property(scene, entity, name);
    return found ? kiln_string(scene, found->text) : fallback;
}

uint32_t kiln_property_link(const kiln_asset *scene, const kiln_entity *entity, const char *name) {
    const kiln_property *found = kiln_find_property(scene, entity, name);
    return found ? found->link : KILN_NONE;
}
