// Validates a model's nodes, instances, skin bindings, morphs, cameras and lights.
#include "formats/validate.h"

// Checks the nodes, the instances (a mesh on a node), and the bindings (a joint with its inverse
// bind matrix).
static bool check_hierarchy(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->nodes.count; i++) {
        const kiln_node *node = &asset->nodes.items[i];
        REQUIRE(none_or_below(node->parent, i), "node %zu must come after its parent", i);
        REQUIRE(is_text(asset, node->name) && FINITE(node->rest) && FINITE(node->skin_radius),
                "node %zu has a bad name or transform", i);
    }
    for (size_t i = 0; i < asset->instances.count; i++) {
        const kiln_instance *instance = &asset->instances.items[i];
        REQUIRE(instance->node < asset->nodes.count && instance->mesh < asset->meshes.count,
                "instance %zu refers to no node or mesh", i);
    }
    for (size_t i = 0; i < asset->bindings.count; i++) {
        const kiln_binding *binding = &asset->bindings.items[i];
        REQUIRE(binding->node < asset->nodes.count && FINITE(binding->mesh_to_joint) &&
                    FINITE(binding->pivot),
                "binding %zu has a bad node or matrix", i);
    }
    return true;
}

// A morph is a named, animatable weight. Each of its morph targets fades in from the weight `start`
// to `peak`, and out again by `end`, which allows in-between targets. All of a target's floats,
// from `start` up to the `reserved` field, must be finite.
static bool check_morphs(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->morphs.count; i++) {
        const kiln_morph *morph = &asset->morphs.items[i];
        REQUIRE(is_text(asset, morph->name) && FINITE(morph->rest_weight),
                "morph %zu has a bad name or weight", i);
    }
    for (size_t i = 0; i < asset->morph_targets.count; i++) {
        const kiln_morph_target *target = &asset->morph_targets.items[i];
        REQUIRE(target->morph < asset->morphs.count &&
                    FINITE_FLOAT_RANGE(target, start, reserved) && target->start != target->peak &&
                    (target->flags & KILN_MORPH_TARGET_LAST || target->peak != target->end),
                "morph target %zu has a bad morph or range", i);
    }
    return true;
}

// FINITE_FLOAT_RANGE(record, a, b) checks the float fields from `a` up to, but not including, `b`.
static bool check_cameras_and_lights(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->cameras.count; i++) {
        const kiln_camera *camera = &asset->cameras.items[i];
        REQUIRE(camera->node < asset->nodes.count &&
                    FINITE_FLOAT_RANGE(camera, forward, target_width) &&
                    camera->target_width <= KILN_MAX_TEXTURE_SIDE &&
                    camera->target_height <= KILN_MAX_TEXTURE_SIDE,
                "camera %zu has a bad node or value", i);
    }
    for (size_t i = 0; i < asset->lights.count; i++) {
        const kiln_light *light = &asset->lights.items[i];
        REQUIRE(light->node < asset->nodes.count && light->type < KILN_LIGHT_TYPE_COUNT &&
                    FINITE_FLOAT_RANGE(light, direction, shadows) &&
                    light->shadows < KILN_SHADOW_KIND_COUNT,
                "light %zu has a bad node, type or value", i);
    }
    return true;
}

bool kiln_validate_model(const kiln_asset *asset, kiln_error *error) {
    const kiln_model *model = asset->model.items;
    REQUIRE(
        asset->model.count == 0 ||
            (FINITE(model->bounds) && none_or_below(model->environment, asset->environments.count)),
        "the model has bad bounds or a bad environment");
    return check_hierarchy(asset, error) && check_morphs(asset, error) &&
           check_cameras_and_lights(asset, error);
}
