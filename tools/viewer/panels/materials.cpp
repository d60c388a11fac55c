// Editing materials.
#include "panels/panels.h"

static bool edit_field(const material_field &field, field_value &value) {
    switch (field.type) {
    case material_field::COLOR: return color_edit(field.label, value.data(), field.count == 4);
    case material_field::NUMBER:
        return slider(field.label, value[0], field.least, field.most,
                      field.most > 100 ? "%.0f"
                      : field.most > 1 ? "%.2f"
                                       : "%.3f",
                      field.most > 1);
    case material_field::FLAG: {
        bool is_set = value[0] != 0, has_changed = checkbox(field.label, is_set);
        value[0] = is_set;
        return has_changed;
    }
    default: {
        auto index = uint32_t(value[0]);
        bool has_changed = choice(field.label, index, {field.choices.begin(), field.choices.end()});
        value[0] = float(index);
        return has_changed;
    }
    }
}

static void draw_slots(viewer &app, const kiln_material &material) {
    bool is_first = true;
    for (size_t slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        uint32_t texture = material.maps[slot].texture;
        if (texture == KILN_NONE) continue;
        if (is_first) heading("Textures");
        is_first = false;
        if (!list_row(slot, app.shown->name(app.shown->asset.textures.items[texture].name), false,
                      kiln_slot_name(kiln_slot(slot))))
            continue;
        app.chosen.picture = {.texture = texture};
        app.page = TEXTURES_PAGE;
    }
}

void draw_materials_page(viewer &app) {
    const document &shown = *app.shown;
    if (shown.materials.empty()) return hint("Only a model has materials to edit.");
    vector<string> names;
    for (const kiln_material &material : shown.materials) {
        string name = shown.name(material.name);
        names.push_back(name + (app.edits.has_unsaved(name) ? " (changed)" : ""));
    }
    uint32_t &index = app.panels.material;
    if (index >= names.size()) index = 0;
    choice("Material", index, names);
    const kiln_material &material = shown.materials[index];
    const string name = shown.name(material.name);

    heading("Values");
    for (const material_field &field : MATERIAL_FIELDS) {
        bool is_idle = field.offset == offsetof(kiln_material, alpha_cutoff) &&
                       material.blend != KILN_BLEND_CUTOUT;
        field_value value = value_of(material, field);
        if (!(field.shadings >> material.shading & 1) || is_idle || !edit_field(field, value))
            continue;
        app.edits.set(shown.asset, index, field, value);
        app.tell("");
    }
    if (button("Revert", app.edits.has_unsaved(name), "Undo the unsaved changes to this material."))
        app.edits.revert(name);
    if (!shown.file.is_source) hint("A blob has no sidecar. Open its source to save changes.");
    draw_slots(app, material);
}
