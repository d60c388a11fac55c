// A model's materials, as one placement changes them. Each becomes a material of the scene, which
// keeps using the model's textures wherever it names no others.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/kinds/model/material_library.h"
#include "pipeline/kinds/model/materials.h"

static scene_material as_source(const kiln_asset *model, const kiln_material *cooked) {
    scene_material material = {.name = kiln_string(model, cooked->name),
                               .values = *cooked,
                               .program = kiln_string(model, cooked->shader)};
    material.values.next_pass = KILN_NONE;
    if (cooked->next_pass != KILN_NONE) material.values.flags |= KILN_MATERIAL_INHERITS_PASSES;
    return material;
}

static void settle_inheritance(scene_material *material, const kiln_material *cooked) {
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

// Copies a material and its passes to the scene's. Returns where it is there.
static uint32_t keep_material(scene_cooker *cooker, const scene *from, uint32_t index,
                              const kiln_material *cooked) {
    uint32_t first = cooker->override_materials.materials.count;
    for (uint32_t at = index; at != KILN_NONE; at = from->materials.items[at].values.next_pass) {
        scene_material material = from->materials.items[at];
        gather_images(cooker->work, &cooker->override_materials, &material, cooker->options);
        if (at == index) settle_inheritance(&material, cooked);
        if (material.values.next_pass != KILN_NONE)
            material.values.next_pass = cooker->override_materials.materials.count + 1;
        PUSH(cooker->work->memory, cooker->override_materials.materials, material);
    }
    return first;
}

// One map of entries by name, without the key that only a scene knows.
static yaml_value gather_entries(job *work, const yaml_value *all, const yaml_value *named,
                                 const yaml_value ***screens) {
    yaml_value entries = {VALUE_MAP, .scalar = ""};
    if (all) PUSH(work->memory, entries.members, *all), entries.members.items->key = "*";
    if (named)
        APPEND(work->memory, entries.members, yaml_expect(work, named, VALUE_MAP)->members.items,
               named->members.count);
    *screens = ALLOC(work->memory, const yaml_value *, entries.members.count);
    EACH(yaml_value, entry, entries.members) {
        const yaml_value written = *yaml_expect(work, entry, VALUE_MAP),
                         *screen = yaml_member(&written, "screen");
        (*screens)[entry - entries.members.items] = screen;
        entry->members.items = NULL;
        entry->members.count = entry->members.capacity = 0;
        EACH(const yaml_value, member, written.members) {
            if (member != screen) PUSH(work->memory, entry->members, *member);
        }
    }
    return entries;
}

static void require_match(job *work, const kiln_asset *model, const yaml_value *entry) {
    EACH(const kiln_material, material, model->materials) {
        if (string_matches(kiln_string(model, material->name), entry->key, false)) return;
    }
    kiln_error error;
    kiln_find_material(model, entry->key, &error);
    job_fail(work, DIAG_UNCLASSIFIED, entry->key_where,
             "%s (materials that look alike merge, unless the model has keep-materials)",
             error.message);
}

static void make_overrides(scene_cooker *cooker, const kiln_asset *model, const yaml_value *all,
                           const yaml_value *named) {
    job *work = cooker->work;
    const yaml_value **screens;
    yaml_value entries = gather_entries(work, all, named, &screens);
    scene changed = scene_make(cooker->override_materials.path);
    EACH(const kiln_material, cooked, model->materials)
        PUSH(work->memory, changed.materials, as_source(model, cooked));
    EACH(const yaml_value, entry, entries.members) require_match(work, model, entry);
    apply_material_overrides(work, &changed, &entries, cooker->options);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        const char *name = changed.materials.items[i].name;
        const yaml_value *screen = NULL;
        bool matches = false;
        for (uint32_t e = 0; e < entries.members.count; e++) {
            if (!string_matches(name, entries.members.items[e].key, false)) continue;
            matches = true;
            if (screens[e]) screen = screens[e];
        }
        if (!matches) continue;
        kiln_material_override record = {
            blob_string(&cooker->out, name),
            keep_material(cooker, &changed, i, &model->materials.items[i]), KILN_NONE, 0};
        uint32_t index = BLOB_ADD(&cooker->out, overrides, &record, 1);
        if (screen)
            PUSH(work->memory, cooker->screen_references, (screen_reference){index, screen});
    }
}

static digest add_meaning(digest key, const yaml_value *value) {
    if (!value) return digest_add_string(key, "");
    return digest_add_string(digest_add(key, &value->meaning, sizeof value->meaning),
                             value->where.path);
}

// Placements that make the same changes to one model share them, so that they are instanced.
void add_overrides(scene_cooker *cooker, const yaml_value *model_keys, kiln_placement *placement) {
    const yaml_value *all = yaml_member(model_keys, "material"),
                     *named = yaml_member(model_keys, "materials");
    if (!all && !named) return;
    digest key =
        add_meaning(add_meaning(digest_of(&placement->link, sizeof placement->link), all), named);
    uint32_t slot =
        hash_table_add(&cooker->override_keys, &key, sizeof key, cooker->override_ranges.count);
    if (slot == cooker->override_ranges.count) {
        uint32_t first = (uint32_t)cooker->out.asset.overrides.count;
        make_overrides(cooker, cooker->linked.items[placement->link], all, named);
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
    EACH(const screen_reference, use, cooker->screen_references) {
        uint32_t node = find_node(cooker, use->name), camera = 0;
        while (camera < asset->cameras.count && asset->cameras.items[camera].node != node) camera++;
        if (camera == asset->cameras.count || asset->cameras.items[camera].target_width == 0)
            job_fail(cooker->work, DIAG_UNCLASSIFIED, use->name->where,
                     "\"%s\" is no camera with a `canvas`", use->name->scalar);
        ((kiln_material_override *)asset->overrides.items)[use->override].camera = camera;
    }
    cook_materials(&cooker->out, &cooker->override_materials, cooker->options);
}
