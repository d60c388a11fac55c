// The user's changes to materials. They are stored by material name, so they still apply after the
// model is cooked again.
#ifndef VIEWER_MATERIAL_EDITS_H
#define VIEWER_MATERIAL_EDITS_H

#include "sidecar/sidecar.h"

#include <array>
#include <kiln/asset.h>
#include <span>

// Describes one editable field of kiln_material, for the panel, the sidecar and Copy as C.
struct material_field {
    enum { NUMBER, COLOR, CHOICE, FLAG } type;
    const char *key, *label; // The sidecar key and the UI label.
    const char *member;      // The member's name in C.
    size_t offset;
    uint32_t shadings; // Has a bit for each kiln_shading that uses the field.
    uint32_t count;    // The number of floats, or the bit mask of a flag.
    float min, max;
    std::span<const char *const> choices;
};

extern const std::span<const material_field> MATERIAL_FIELDS;

// The value of any field. A number, choice or flag uses only the first element.
using field_value = std::array<float, 4>;

field_value get_field(const kiln_material &material, const material_field &field);

class material_edits {
  public:
    // Records an edit, clamped to the field's range. It also records the changes that the cooker
    // would derive from it, such as alpha blending for a colour that became transparent.
    void set(const kiln_asset &model, uint32_t material, const material_field &field,
             field_value value);

    // Returns the cooked material with the edits applied.
    kiln_material edited_material(const kiln_asset &model, uint32_t material) const;

    bool has_unsaved() const;
    bool has_unsaved(const string &material) const;
    vector<sidecar_setting> unsaved_settings() const;
    // Discards the unsaved edits of one material.
    void revert(const string &material);

    // Marks all edits as saved. They still apply until a cook has read them from the sidecar.
    void mark_saved();
    // Discards the saved edits, once a new cook includes them.
    void discard_saved();

  private:
    struct edit {
        string material;
        const material_field *field;
        field_value value;
        bool is_saved;
    };
    vector<edit> edits;
};

#endif
