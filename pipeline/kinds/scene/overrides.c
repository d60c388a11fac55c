// Material overrides: the changes that one placement makes to its model's materials. Each changed
// material is stored in the scene, and inherits the model's texture in every slot that it does not
// replace.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/kinds/model/material_library.h"
#include "pipeline/kinds/model/materials.h"

// Converts a cooked material back to the importers' form, so that overrides can be applied to it.
static scene_material material_from_cooked(const kiln_asset *model, const kiln_material *cooked) {
    scene_material material = {.name = kiln_string(model, cooked->name),
                               .values = *cooked,
                               .program = kiln_string(model, cooked->shader)};
    material.values.next_pass = KILN_NONE;
    if (cooked->next_pass != KILN_NONE) material.values.flags |= KILN_MATERIAL_INHERITS_PASSES;
    return material;
}

// Flags the slots that keep the model's texture. Unless the override changes the source of alpha,
// this also fixes the blend mode, which could not be detected again without the image.
static void mark_inherited_maps(scene_material *material, const kiln_material *cooked) {
    kiln_material *values = &material->values;
    bool has_new_alpha =
        material->images[KILN_SLOT_COLOR].is_final || material->images[KILN_SLOT_OPACITY].is_final;
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        values->maps[slot].texture = KILN_NONE;
        if (cooked->maps[slot].texture != KILN_NONE && !material->images[slot].name &&
            !material->images[slot].is_final)
            values->maps[slot].flags |= KILN_MAP_INHERITED;
    }
    if (material->blend_is_given || has_new_alpha) return;
    if (values->blend == KILN_BLEND_OPAQUE && values->color.w < 1) values->blend = KILN_BLEND_ALPHA;
    material->blend_is_given = true;
}

// Copies a material and its extra passes into the scene's materials, and returns its new index.
static uint32_t copy_override_material(scene_cooker *cooker, const scene *source, uint32_t index,
                                       const kiln_material *cooked) {
    uint32_t first = cooker->override_materials.materials.count;
    for (uint32_t pass = index; pass != KILN_NONE;
         pass = source->materials.items[pass].values.next_pass) {
        scene_material material = source->materials.items[pass];
        resolve_textures(cooker->work, &cooker->override_materials, &material, cooker->options);
        if (pass == index) mark_inherited_maps(&material, cooked);
        if (material.values.next_pass != KILN_NONE)
            material.values.next_pass = cooker->override_materials.materials.count + 1;
        PUSH(cooker->work->memory, cooker->override_materials.materials, material);
    }
    return first;
}

// Combines `material` (`all`) and `materials` (`named`) into one map in the form of a material
// library. Libraries have no `color-from-camera` key, so each entry's is moved to `cameras`.
static yaml_value gather_entries(job *work, const yaml_value *all, const yaml_value *named,
                                 const yaml_value ***cameras) {
    yaml_value entries = {VALUE_MAP, .scalar = ""};
    if (all) PUSH(work->memory, entries.members, *all), entries.members.items->key = "*";
    if (named)
        APPEND(work->memory, entries.members, yaml_expect(work, named, VALUE_MAP)->members.items,
               named->members.count);
    *cameras = ALLOC(work->memory, const yaml_value *, entries.members.count);
    EACH(yaml_value, entry, entries.members) {
        const yaml_value original = *yaml_expect(work, entry, VALUE_MAP),
                         *camera_name = yaml_member(&original, "color-from-camera");
        (*cameras)[entry - entries.members.items] = camera_name;
        entry->members.items = NULL;
        entry->members.count = entry->members.capacity = 0;
        EACH(const yaml_value, member, original.members) {
            if (member != camera_name) PUSH(work->memory, entry->members, *member);
        }
    }
    return entries;
}

// Fails the job unless the entry's name or pattern matches one of the model's materials.
static void require_match(job *work, const kiln_asset *model, const yaml_value *entry) {
    EACH(const kiln_material, material, model->materials) {
        if (string_matches(kiln_string(model, material->name), entry->key, false)) return;
    }
    kiln_error error;
    kiln_find_material(model, entry->key, &error);
    job_fail(work, DIAG_UNKNOWN_NAME, entry->key_where,
             "%s (identical materials are merged, unless the model has keep-materials)",
             error.message);
}

// Applies the overrides to a copy of the model's materials, and writes a record for each material
// that they match.
static void write_overrides(scene_cooker *cooker, const kiln_asset *model, const yaml_value *all,
                            const yaml_value *named) {
    job *work = cooker->work;
    const yaml_value **cameras;
    yaml_value entries = gather_entries(work, all, named, &cameras);
    scene changed = scene_make(cooker->override_materials.path);
    EACH(const kiln_material, cooked, model->materials)
        PUSH(work->memory, changed.materials, material_from_cooked(model, cooked));
    EACH(const yaml_value, entry, entries.members) require_match(work, model, entry);
    apply_material_overrides(work, &changed, &entries, cooker->options);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        const char *name = changed.materials.items[i].name;
        const yaml_value *camera_name = NULL;
        bool matches = false;
        for (uint32_t entry_index = 0; entry_index < entries.members.count; entry_index++) {
            if (!string_matches(name, entries.members.items[entry_index].key, false)) continue;
            matches = true;
            if (cameras[entry_index]) camera_name = cameras[entry_index];
        }
        if (!matches) continue;
        kiln_material_override record = {
            blob_string(&cooker->out, name),
            copy_override_material(cooker, &changed, i, &model->materials.items[i]), KILN_NONE, 0};
        uint32_t index = BLOB_ADD(&cooker->out, overrides, &record, 1);
        if (camera_name)
            PUSH(work->memory, cooker->screen_references, (screen_reference){index, camera_name});
    }
}

// Adds a value, which may be NULL, to a hash. Its file counts too, since texture paths are
// relative.
static digest hash_yaml(digest key, const yaml_value *value) {
    if (!value) return digest_add_string(key, "");
    return digest_add_string(digest_add(key, &value->content_hash, sizeof value->content_hash),
                             value->where.path);
}

// Placements with the same model and the same overrides share records, so that the renderer can
// draw them as instances.
void add_overrides(scene_cooker *cooker, const yaml_value *model_keys, kiln_placement *placement) {
    const yaml_value *all = yaml_member(model_keys, "material"),
                     *named = yaml_member(model_keys, "materials");
    if (!all && !named) return;
    digest key =
        hash_yaml(hash_yaml(digest_of(&placement->link, sizeof placement->link), all), named);
    uint32_t slot =
        hash_table_add(&cooker->override_keys, &key, sizeof key, cooker->override_ranges.count);
    if (slot == cooker->override_ranges.count) {
        uint32_t first = (uint32_t)cooker->out.asset.overrides.count;
        write_overrides(cooker, cooker->linked.items[placement->link], all, named);
        PUSH(cooker->work->memory, cooker->override_ranges,
             (kiln_placement){.first_override = first,
                              .override_count =
                                  (uint32_t)cooker->out.asset.overrides.count - first});
    }
    placement->first_override = cooker->override_ranges.items[slot].first_override;
    placement->override_count = cooker->override_ranges.items[slot].override_count;
}

void finish_overrides(scene_cooker *cooker) {
    const kiln_asset *asset = &cooker->out.asset;
    EACH(const screen_reference, reference, cooker->screen_references) {
        uint32_t node = find_node(cooker, reference->name), camera = 0;
        while (camera < asset->cameras.count && asset->cameras.items[camera].node != node) camera++;
        if (camera == asset->cameras.count || asset->cameras.items[camera].target_width == 0)
            job_fail(cooker->work, DIAG_INVALID_VALUE, reference->name->where,
                     "\"%s\" is not a camera with a `render-target`", reference->name->scalar);
        ((kiln_material_override *)asset->overrides.items)[reference->override].camera = camera;
    }
    cook_materials(&cooker->out, &cooker->override_materials, cooker->options);
}
