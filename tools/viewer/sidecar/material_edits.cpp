// The table of editable material fields, and the list of the user's edits to them.
#include "sidecar/material_edits.h"

#include <cmath>
#include <cstring>
#include <kiln/math.h>

enum : uint32_t {
    PHONG = 1 << KILN_SHADING_PHONG,
    METAL = 1 << KILN_SHADING_METAL_ROUGHNESS,
    LIT = PHONG | METAL,
    ANY = LIT | 1 << KILN_SHADING_UNLIT,
};

static const char *const SHADINGS[] = {"phong", "metal-roughness", "unlit"};
static const char *const BLENDS[] = {"opaque", "cutout", "alpha", "add", "multiply"};

#define MEMBER(type, key, label, member)                                                           \
    material_field::type, key, label, #member, offsetof(kiln_material, member)

static const material_field FIELDS[] = {
    {MEMBER(CHOICE, "shading", "Shading", shading), ANY, 1, 0, 2, SHADINGS},
    {MEMBER(CHOICE, "blend", "Blend", blend), ANY, 1, 0, 4, BLENDS},
    {MEMBER(COLOR, "color", "Colour", color), ANY, 4, 0, 1e6f},
    {MEMBER(COLOR, "specular", "Specular", specular), PHONG, 3, 0, 1e6f},
    {MEMBER(NUMBER, "shininess", "Shininess", shininess), PHONG, 1, 1, 2048},
    {MEMBER(NUMBER, "reflection", "Reflection", reflection), PHONG, 1, 0, 1},
    {MEMBER(NUMBER, "metallic", "Metallic", metallic), METAL, 1, 0, 1},
    {MEMBER(NUMBER, "roughness", "Roughness", roughness), METAL, 1, 0, 1},
    {MEMBER(COLOR, "emissive", "Emissive", emissive), ANY, 3, 0, 1e6f},
    {MEMBER(NUMBER, "glow", "Glow", glow), ANY, 1, 0, 100},
    {MEMBER(NUMBER, "normal-scale", "Normal scale", normal_scale), LIT, 1, -100, 100},
    {MEMBER(NUMBER, "alpha-cutoff", "Alpha cutoff", alpha_cutoff), ANY, 1, 0.001f, 1},
    {MEMBER(FLAG, "two-sided", "Two-sided", flags), ANY, KILN_MATERIAL_TWO_SIDED, 0, 1},
    {MEMBER(FLAG, "vertex-color", "Vertex colours", flags), ANY, KILN_MATERIAL_VERTEX_COLOR, 0, 1},
    {MEMBER(FLAG, "shared-normal", "Light the back as the front", flags), LIT,
     KILN_MATERIAL_SHARED_NORMAL, 0, 1},
};

const std::span<const material_field> MATERIAL_FIELDS = FIELDS;

static const material_field &find_field(const string &key) {
    const material_field *field = FIELDS;
    while (field->key != key) field++;
    return *field;
}

field_value get_field(const kiln_material &material, const material_field &field) {
    const char *address = reinterpret_cast<const char *>(&material) + field.offset;
    if (field.type == material_field::FLAG) return {material.flags & field.count ? 1.0f : 0.0f};
    if (field.type == material_field::CHOICE)
        return {float(*reinterpret_cast<const uint32_t *>(address))};
    field_value value = {};
    memcpy(value.data(), address, field.count * sizeof(float));
    return value;
}

static void set_field(kiln_material &material, const material_field &field, field_value value) {
    char *address = reinterpret_cast<char *>(&material) + field.offset;
    if (field.type == material_field::FLAG)
        material.flags =
            value[0] != 0 ? material.flags | field.count : material.flags & ~field.count;
    else if (field.type == material_field::CHOICE)
        *reinterpret_cast<uint32_t *>(address) = uint32_t(value[0]);
    else
        memcpy(address, value.data(), field.count * sizeof(float));
}

// Returns a field's value as it is written in a sidecar.
static string format_yaml_value(const material_field &field, field_value value) {
    switch (field.type) {
    case material_field::FLAG: return value[0] != 0 ? "true" : "false";
    case material_field::CHOICE: return field.choices[size_t(value[0])];
    case material_field::NUMBER: return format("%.4g", value[0]);
    default:
        return format("[%.4g, %.4g, %.4g", value[0], value[1], value[2]) +
               (field.count == 4 ? format(", %.4g]", value[3]) : "]");
    }
}

static string material_name(const kiln_asset &model, uint32_t material) {
    return kiln_string(&model, model.materials.items[material].name);
}

// Records an edit, and the changes that the cooker would derive from it, such as alpha blending for
// a colour that became transparent.
void material_edits::set(const kiln_asset &model, uint32_t material, const material_field &field,
                         field_value value) {
    const kiln_material before = edited_material(model, material);
    const string name = material_name(model, material), key = field.key;
    for (size_t i = 0; i < 3; i++) value[i] = kiln_clamp(value[i], field.min, field.max);
    value[3] = kiln_clamp(value[3], 0, 1);
    std::erase_if(edits, [&](const edit &old) {
        return old.material == name && old.field == &field && !old.is_saved;
    });
    edits.push_back({name, &field, value, false});

    if (key == "shading" && before.shading == KILN_SHADING_METAL_ROUGHNESS &&
        uint32_t(value[0]) == KILN_SHADING_PHONG)
        set(model, material, find_field("reflection"), {0});
    if (key == "color" && value[3] < before.color.w && before.blend == KILN_BLEND_OPAQUE)
        set(model, material, find_field("blend"), {KILN_BLEND_ALPHA});
}

kiln_material material_edits::edited_material(const kiln_asset &model, uint32_t material) const {
    kiln_material values = model.materials.items[material];
    for (const edit &item : edits)
        if (item.material == material_name(model, material))
            set_field(values, *item.field, item.value);
    return values;
}

bool material_edits::has_unsaved() const { return !edits.empty() && !edits.back().is_saved; }

bool material_edits::has_unsaved(const string &material) const {
    for (const edit &item : edits)
        if (!item.is_saved && item.material == material) return true;
    return false;
}

vector<sidecar_setting> material_edits::unsaved_settings() const {
    vector<sidecar_setting> settings;
    for (const edit &item : edits)
        if (!item.is_saved)
            settings.push_back({material_path(item.material, item.field->key),
                                format_yaml_value(*item.field, item.value)});
    return settings;
}

void material_edits::revert(const string &material) {
    std::erase_if(edits,
                  [&](const edit &item) { return !item.is_saved && item.material == material; });
}

void material_edits::mark_saved() {
    for (edit &item : edits) item.is_saved = true;
}

void material_edits::discard_saved() {
    std::erase_if(edits, [](const edit &item) { return item.is_saved; });
}
