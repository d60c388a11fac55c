// The Materials page, which edits a model's material values live.
#include "panels/panels.h"

// Draws the widget that suits a field's type. Returns true if the value changed.
static bool edit_field(const material_field &field, field_value &value) {
    switch (field.type) {
    case material_field::COLOR: return color_edit(field.label, value.data(), field.count == 4);
    case material_field::NUMBER:
        return slider(field.label, value[0], field.min, field.max,
                      field.max > 100 ? "%.0f"
                      : field.max > 1 ? "%.2f"
                                      : "%.3f",
                      field.max > 1);
    case material_field::FLAG: {
        bool is_set = value[0] != 0, has_changed = checkbox(field.label, is_set);
        value[0] = is_set;
        return has_changed;
    }
    default: {
        auto index = uint32_t(value[0]);
        bool has_changed =
            combo_box(field.label, index, {field.choices.begin(), field.choices.end()});
        value[0] = float(index);
        return has_changed;
    }
    }
}

// Lists a material's textures. Clicking one opens it on the Textures page.
static void draw_texture_slots(viewer &app, const kiln_material &material) {
    bool is_first = true;
    for (size_t slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        uint32_t texture = material.maps[slot].texture;
        if (texture == KILN_NONE) continue;
        if (is_first) heading("Textures");
        is_first = false;
        if (!list_row(slot, app.doc->name(app.doc->asset.textures.items[texture].name), false,
                      kiln_slot_name(kiln_slot(slot))))
            continue;
        app.state.preview = {.texture = texture};
        app.page = TEXTURES_PAGE;
    }
}

void draw_materials_page(viewer &app) {
    const document &doc = *app.doc;
    if (doc.materials.empty()) return hint("Only a model has materials to edit.");
    vector<string> names;
    for (const kiln_material &material : doc.materials) {
        string name = doc.name(material.name);
        names.push_back(name + (app.edits.has_unsaved(name) ? " (changed)" : ""));
    }
    uint32_t &index = app.panels.material;
    if (index >= names.size()) index = 0;
    combo_box("Material", index, names);
    const kiln_material &material = doc.materials[index];
    const string name = doc.name(material.name);

    heading("Values");
    for (const material_field &field : MATERIAL_FIELDS) {
        bool is_unused = field.offset == offsetof(kiln_material, alpha_cutoff) &&
                         material.blend != KILN_BLEND_CUTOUT;
        field_value value = get_field(material, field);
        if (!(field.shadings >> material.shading & 1) || is_unused || !edit_field(field, value))
            continue;
        app.edits.set(doc.asset, index, field, value);
        app.set_status("");
    }
    if (button("Revert", app.edits.has_unsaved(name), "Undo the unsaved changes to this material."))
        app.edits.revert(name);
    if (!doc.file.is_source) hint("A blob has no sidecar. Open its source to save changes.");
    draw_texture_slots(app, material);
}
