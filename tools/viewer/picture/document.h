// An asset on the GPU, with its pose and what is hidden of it. Each cook makes a new one.
#ifndef VIEWER_DOCUMENT_H
#define VIEWER_DOCUMENT_H

#include "load/cook.h"
#include "save/material_edits.h"

#include <kiln/kiln.h>
#include <kiln/stage.h>

struct document {
    // Throws if the GPU refuses it.
    document(cooked_file cooked, kiln_renderer *renderer);

    cooked_file file;
    const kiln_asset &asset;
    owner<kiln_gpu_asset, kiln_unload> gpu; // of what kiln_draw or kiln_draw_texture_preview takes
    owner<kiln_stage, kiln_stage_close> stage;                        // of a scene
    owner<kiln_material_set, kiln_material_set_destroy> material_set; // of a model
    vector<kiln_material> materials;                                  // as that set has them

    vector<float> pose_memory;
    kiln_pose pose = {}, scratch = {};

    vector<vector<uint32_t>> children; // of each node, and last those of no node
    vector<bool> hidden_nodes;         // each hides all below it too
    std::unique_ptr<bool[]> hidden_instances;

    bool is_model() const { return asset.header->kind == KILN_KIND_MODEL; }
    bool has_space() const; // there is something to fly round
    const char *name(kiln_text text) const { return kiln_string(&asset, text); }
    const char *node_name(uint32_t node) const;
    bool is_within(uint32_t node, uint32_t ancestor) const;
    kiln_affine world_of(uint32_t node) const;
    kiln_vec3 position_of(uint32_t node) const;

    // Call it after a change to `hidden_nodes`.
    void apply_hiding(bool shows_cooked_hidden);
    void isolate(uint32_t node);

    void apply_edits(const material_edits &edits);

    kiln_bounds rest_bounds() const;

    // Of all that shows at or below a node as it is posed, or of everything for KILN_NONE.
    kiln_bounds bounds_of(uint32_t node) const;

    vector<kiln_vec3> posed_positions(const kiln_instance &instance) const;
};

inline bool is_empty(kiln_bounds bounds) { return !(bounds.min.x <= bounds.max.x); }
inline float diagonal_of(kiln_bounds bounds) { return kiln_distance(bounds.min, bounds.max); }

// One of an asset's views, for a range-based loop.
template <class view> auto each(const view &records) {
    return std::span(records.items, records.count);
}

#endif
