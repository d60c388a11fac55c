// Material sets: turns cooked materials into uniform blocks, textures and shader features.
#include "formats/container.h"
#include "formats/validate.h"
#include "runtime/render/renderer.h"

static material_block make_material_block(const kiln_material *m) {
    material_block block = {.color = m->color,
                            .specular = m->specular,
                            // For Phong, the roughness that gives a highlight of the same width.
                            .roughness = m->shading == KILN_SHADING_METAL_ROUGHNESS
                                             ? m->roughness
                                             : powf(2 / (kiln_max(m->shininess, 0) + 2), 0.25f),
                            .emissive = m->emissive,
                            .normal_scale = m->normal_scale,
                            .metallic = m->metallic,
                            .reflection = m->reflection,
                            .alpha_cutoff = m->alpha_cutoff,
                            .glow = m->glow,
                            .uses_color_alpha =
                                m->maps[KILN_SLOT_COLOR].channel == KILN_CHANNEL_RGBA,
                            .shares_normal = (m->flags & KILN_MATERIAL_SHARED_NORMAL) != 0};
    memcpy(block.parameters, m->parameters, sizeof block.parameters);
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        const kiln_map *map = &m->maps[slot];
        const float *u = map->uv_transform[0], *v = map->uv_transform[1];
        block.maps[slot] =
            (map_block){{u[0], u[1], u[2], map->uv_set},
                        {v[0], v[1], v[2], (map->flags & KILN_MAP_INVERT) != 0},
                        {map->channel == KILN_CHANNEL_RED, map->channel == KILN_CHANNEL_GREEN,
                         map->channel == KILN_CHANNEL_BLUE, map->channel == KILN_CHANNEL_ALPHA}};
    }
    return block;
}

static feature_set get_features(const kiln_material *values, const device_texture *textures) {
    feature_set features =
        FEATURE_IF(values->shading == KILN_SHADING_UNLIT, UNLIT) |
        FEATURE_IF(values->shading == KILN_SHADING_METAL_ROUGHNESS, METAL_ROUGHNESS) |
        FEATURE_IF(values->reflection > 0 || values->shader, REFLECTIVE) |
        FEATURE_IF(values->blend == KILN_BLEND_CUTOUT, CUTOUT) |
        FEATURE_IF(values->flags & KILN_MATERIAL_VERTEX_COLOR, VERTEX_COLOR);
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        if (textures[slot].id)
            features |= MAP_FEATURE(slot) | FEATURE_IF(values->maps[slot].uv_set, MORE_UVS);
    return features;
}

// Compiles a custom shader now, so that an error is reported here and not in the middle of a frame.
static bool set_custom_shader(kiln_renderer *renderer, gpu_material *result, const char *text,
                              kiln_error *error) {
    if (!*text) return true;
    result->shader = text;
    result->shader_hash = kiln_checksum(text, strlen(text)) | 1;
    return kiln_find_program(renderer, (shader_variant){PROGRAM_SURFACE, result->features, text},
                             result->shader_hash, error);
}

static bool fill_material(kiln_material_set *set, uint32_t index,
                          const kiln_material_change *change, kiln_error *error) {
    const kiln_gpu_asset *model = set->model, *owner = change->owner ? change->owner : model;
    kiln_renderer *renderer = model->renderer;
    const kiln_material *values = change->values;
    gpu_material result = {.buffer = set->buffer,
                           .offset =
                               (uint32_t)(index * block_stride(renderer, sizeof(material_block))),
                           .serial = renderer->material_serial++,
                           .blend = values->blend,
                           .is_two_sided = values->flags & KILN_MATERIAL_TWO_SIDED};
    // The model's own extra passes come from this set, so that changes to them show. Each is a
    // later material, so the chain cannot loop.
    uint32_t own_next = model->asset->materials.items[index].next_pass;
    if (values->flags & KILN_MATERIAL_INHERITS_PASSES && own_next != KILN_NONE)
        result.next_pass = &set->materials[own_next];
    if (values->next_pass != KILN_NONE)
        result.next_pass =
            (owner == model && values->next_pass > index ? set : owner->materials)->materials +
            values->next_pass;
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        bool inherits = values->maps[slot].flags & KILN_MAP_INHERITED;
        uint32_t texture =
            (inherits ? &model->asset->materials.items[index] : values)->maps[slot].texture;
        if (texture != KILN_NONE)
            result.textures[slot] = (inherits ? model : owner)->textures[texture];
    }
    material_block block = make_material_block(values);
    if (change->color_map) {
        result.textures[KILN_SLOT_COLOR] = change->color_map->textures[0];
        block.maps[KILN_SLOT_COLOR].channel = (kiln_vec4){0};
    }
    result.features = get_features(values, result.textures);
    if (!set_custom_shader(renderer, &result, kiln_string(owner->asset, values->shader), error))
        return false;
    kiln_device_update_buffer(renderer->device, set->buffer, result.offset, &block, sizeof block);
    set->materials[index] = result;
    set->bounds_margin = kiln_max(set->bounds_margin, values->bounds_margin);
    for (const kiln_material *m = values;; m = &owner->asset->materials.items[m->next_pass]) {
        set->has_bloom |= m->glow > 0 && (kiln_length(m->emissive) > 0 || m->shader);
        if (m->next_pass == KILN_NONE) break;
    }
    return true;
}

kiln_material_set *kiln_material_set_create(const kiln_gpu_asset *model, kiln_error *error) {
    kiln_renderer *renderer = model->renderer;
    size_t count = model->asset ? model->asset->materials.count : 0;
    kiln_material_set *set = kiln_allocate(&renderer->options.allocator,
                                           sizeof *set + count * sizeof(gpu_material), error);
    if (!set) return NULL;
    set->model = model;
    set->buffer = kiln_device_create_buffer(
        renderer->device,
        &(device_buffer_desc){BUFFER_UNIFORMS,
                              .size = count * block_stride(renderer, sizeof(material_block))});
    for (uint32_t i = 0; i < count; i++) {
        if (fill_material(set, i,
                          &(kiln_material_change){.values = &model->asset->materials.items[i]},
                          error))
            continue;
        kiln_material_set_destroy(set);
        return NULL;
    }
    return set;
}

void kiln_material_set_destroy(kiln_material_set *set) {
    if (!set) return;
    kiln_device_destroy_buffer(set->model->renderer->device, set->buffer);
    kiln_release(set->model->renderer->options.allocator, set);
}

bool kiln_change_material(kiln_material_set *set, uint32_t material,
                          const kiln_material_change *change, kiln_error *error) {
    const kiln_asset *model = set->model->asset,
                     *owner = change->owner ? change->owner->asset : model,
                     *image = change->color_map ? change->color_map->asset : NULL;
    if (!model || material >= model->materials.count)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "the model has no material %u", material);
    if (!owner || !change->values || !kiln_is_valid_material(owner, change->values))
        return kiln_fail(
            error, KILN_ERROR_ARGUMENT,
            "the material has an invalid value, or refers to something that its owner lacks");
    if (image && image->header->kind != KILN_KIND_TEXTURE)
        return kiln_fail(error, KILN_ERROR_ARGUMENT,
                         "a colour map must be a render target or a 2D texture");
    return fill_material(set, material, change, error);
}
