// The loaded asset: its GPU resources, pose and node visibility. Each cook creates a new document.
#ifndef VIEWER_DOCUMENT_H
#define VIEWER_DOCUMENT_H

#include "load/cook.h"
#include "sidecar/material_edits.h"

#include <kiln/kiln.h>
#include <kiln/stage.h>

struct document {
    // Uploads the asset. Throws viewer_error if that fails.
    document(cooked_file cooked, kiln_renderer *renderer);

    cooked_file file;
    const kiln_asset &asset;
    // The uploaded model, terrain, effect or texture. It is null for a scene.
    unique_handle<kiln_gpu_asset, kiln_unload> gpu;
    unique_handle<kiln_stage, kiln_stage_close> stage;                        // Only for a scene.
    unique_handle<kiln_material_set, kiln_material_set_destroy> material_set; // Only for a model.
    vector<kiln_material> materials; // The current values in `material_set`.

    vector<float> pose_memory;
    kiln_pose pose = {}, scratch = {};

    // The children of each node. One extra list at the end holds the root nodes.
    vector<vector<uint32_t>> children;
    vector<bool> hidden_nodes; // Hiding a node also hides its descendants.
    std::unique_ptr<bool[]> hidden_instances;

    bool is_model() const { return asset.header->kind == KILN_KIND_MODEL; }
    // Returns true if the asset is shown through a 3D camera.
    bool is_3d() const;
    const char *name(kiln_text text) const { return kiln_string(&asset, text); }
    // Returns the node's name, or else the name of the asset placed at it, or else "(no name)".
    const char *node_name(uint32_t node) const;
    // Returns true if `node` is `ancestor` or a descendant of it. Every node is within KILN_NONE.
    bool is_within(uint32_t node, uint32_t ancestor) const;
    kiln_affine world_transform(uint32_t node) const;
    kiln_vec3 world_position(uint32_t node) const;

    // Propagates `hidden_nodes` to the mesh instances and the stage. Call it after changing them.
    void update_visibility(bool show_hidden_meshes);
    // Hides every node except this one, its ancestors and its descendants.
    void isolate(uint32_t node);

    // Updates the material set to the cooked values plus these edits.
    void apply_edits(const material_edits &edits);

    // Returns the bounds that the blob stores for the whole asset.
    kiln_bounds rest_bounds() const;

    // Returns the bounds of the visible, posed geometry at or below a node, or of everything for
    // KILN_NONE.
    kiln_bounds posed_bounds(uint32_t node) const;

    // Returns an instance's vertex positions after morphs, skinning and the node's transform.
    vector<kiln_vec3> posed_positions(const kiln_instance &instance) const;
};

inline bool is_empty(kiln_bounds bounds) { return !(bounds.min.x <= bounds.max.x); }
inline float bounds_diagonal(kiln_bounds bounds) { return kiln_distance(bounds.min, bounds.max); }

// Wraps one of an asset's `{items, count}` arrays in a std::span.
template <class view> auto as_span(const view &records) {
    return std::span(records.items, records.count);
}

#endif
