// Changes to materials. They go by name, so they outlast a new cook of the model.
#ifndef VIEWER_MATERIAL_EDITS_H
#define VIEWER_MATERIAL_EDITS_H

#include "save/sidecar.h"

#include <array>
#include <kiln/asset.h>
#include <span>

// One row serves the panel, the sidecar and the copied program.
struct material_field {
    enum { NUMBER, COLOR, CHOICE, FLAG } type;
    const char *key, *label;
    const char *member; // of kiln_material
    size_t offset;
    uint32_t shadings; // a bit for each kiln_shading that uses it
    uint32_t count;    // of floats; for a flag, its bit
    float least, most;
    std::span<const char *const> choices;
};

extern const std::span<const material_field> MATERIAL_FIELDS;

// A choice or a flag is the first number.
using field_value = std::array<float, 4>;

field_value value_of(const kiln_material &material, const material_field &field);

class material_edits {
  public:
    // With whatever else the cooker would change in consequence.
    void set(const kiln_asset &model, uint32_t material, const material_field &field,
             field_value value);

    kiln_material applied_to(const kiln_asset &model, uint32_t material) const;

    bool has_unsaved() const;
    bool has_unsaved(const string &material) const;
    vector<sidecar_setting> unsaved_settings() const;
    void revert(const string &material);

    // What is saved still applies, until a cook that has read it.
    void mark_saved();
    void forget_saved();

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
