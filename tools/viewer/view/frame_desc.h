// A complete description of one frame, in the renderer's types. The viewport draws it and Copy as C
// writes it as a program, so the two always agree.
#ifndef VIEWER_FRAME_DESC_H
#define VIEWER_FRAME_DESC_H

#include "view/source_rig.h"

#include <optional>

struct frame_desc {
    kiln_frame frame;
    kiln_debug_view debug_view;
    vector<kiln_light_desc> lights;
    vector<kiln_line> lines;
    uint32_t lod;
    std::optional<kiln_texture_preview> preview; // If set, this is drawn instead of the asset.
    const source_rig *beside;                    // If set, this is drawn as well.
};

// Describes the 3D view through the main camera.
frame_desc build_view_frame(const document &doc, const view_state &state, uint32_t width,
                            uint32_t height);

// Adds a clip's own rig to a frame, if it is shown: its meshes, if it has any, and its skeleton.
void add_source_rig(frame_desc &desc, const source_rig &rig, const view_state &state);

// Describes one side of the comparison of the forced LOD with the full mesh.
frame_desc build_lod_comparison_frame(const document &doc, const view_state &state, uint32_t width,
                                      uint32_t height, bool is_full_mesh);

// Describes the view through the second camera, with the main camera's frustum drawn in it.
frame_desc build_second_view_frame(const document &doc, const view_state &state, uint32_t width,
                                   uint32_t height);

// Describes a frame that shows one texture.
frame_desc build_texture_frame(const document &doc, const texture_selection &state, uint32_t width,
                               uint32_t height);

// Renders the frame into a framebuffer. Throws viewer_error if the renderer fails.
void render_frame(kiln_renderer *renderer, const document &doc, const frame_desc &desc,
                  uint32_t framebuffer);

// Returns a byte string that changes whenever the rendered frame might change.
string view_cache_key(const document &doc, const view_state &state);

#endif
