// One picture, in the renderer's own terms. It is either drawn or written out as a program, so the
// two cannot drift apart.
#ifndef VIEWER_SHOT_H
#define VIEWER_SHOT_H

#include "picture/setup.h"

#include <optional>

struct shot {
    kiln_frame frame;
    kiln_debug_view inspection;
    vector<kiln_light_desc> lamps;
    vector<kiln_line> lines;
    uint32_t lod;
    std::optional<kiln_texture_preview> picture; // a texture, in place of the asset
};

shot compose_view(const document &shown, const setup &chosen, uint32_t width, uint32_t height);

// The same from the second camera, with the frustum of the first.
shot compose_observer(const document &shown, const setup &chosen, uint32_t width, uint32_t height);

shot compose_texture(const document &shown, const texture_choice &chosen, uint32_t width,
                     uint32_t height);

// Throws if the renderer fails.
void draw_shot(kiln_renderer *renderer, const document &shown, const shot &wanted,
               uint32_t framebuffer);

// Differs whenever the picture might.
string fingerprint_of(const document &shown, const setup &chosen);

#endif
