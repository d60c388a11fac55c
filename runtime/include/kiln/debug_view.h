// Debug views for tools: wireframes, normals, joint weights, clip planes and texture previews. Zero
// is the default of every field.
#ifndef KILN_DEBUG_VIEW_H
#define KILN_DEBUG_VIEW_H

#include <kiln/render.h>

KILN_BEGIN_DECLS

// What surfaces show in place of their materials.
typedef enum kiln_debug_mode {
    KILN_DEBUG_MATERIAL,
    KILN_DEBUG_CLAY,     // plain grey, with the normal map
    KILN_DEBUG_NORMALS,  // the shading normal in the world: x, y and z as red, green and blue
    KILN_DEBUG_CHECKER,  // over UV set `subject`: redder along u, and greener up the image
    KILN_DEBUG_MIRRORED, // red where the tangent frame is mirrored, and blue elsewhere
    KILN_DEBUG_WEIGHTS,  // of the joint that is node `subject`: blue at 0, green at half, red at 1
} kiln_debug_mode;

typedef enum kiln_culling {
    KILN_CULL_BY_MATERIAL,
    KILN_CULL_NONE,
    KILN_CULL_BACK,
    KILN_CULL_FRONT,
} kiln_culling;

enum { KILN_CLIP_PLANES = 3 };

typedef struct kiln_debug_view {
    KILN_RENAMED(uint32_t, mode, paint); // kiln_debug_mode
    uint32_t subject;
    uint32_t culling;         // kiln_culling
    uint32_t masked_channels; // a bit each for red, green and blue, which models leave unwritten
    kiln_vec4 clip_planes[KILN_CLIP_PLANES]; // models show where dot(xyz, point) + w >= 0
    bool wireframe, shadow_volumes;          // drawn over the surfaces
    bool no_alpha_test, no_blending;
    uint32_t reserved[8];
} kiln_debug_view;

// Shows a texture in 2D, under the sprites. Normal maps and data textures show their stored values.
typedef struct kiln_texture_preview {
    const kiln_gpu_asset *asset;
    uint32_t texture;
    uint32_t mip;     // 1 + a mip level to force; chosen by the size on screen
    uint32_t face;    // of a cubemap
    uint32_t channel; // 1 + a kiln_channel to show alone; all, with opacity over a checker
    kiln_rect area;   // in pixels, which it is fitted into; the frame
    uint32_t reserved[4];
} kiln_texture_preview;

// Queues a preview of one texture, for inspection.
void kiln_draw_texture_preview(kiln_renderer *renderer, const kiln_texture_preview *preview);

KILN_END_DECLS

#endif
