// Sprites: 2D rectangles drawn over the finished image, for text, HUDs and menus.
#ifndef KILN_SPRITE_H
#define KILN_SPRITE_H

#include <kiln/render.h>

KILN_BEGIN_DECLS

// Zero is the default of every field but `area`.
typedef struct kiln_sprite {
    kiln_rect area;              // in the frame's pixels, from its top left
    const kiln_gpu_asset *image; // its first texture; plain colour
    kiln_rect part;              // of the image, from 0 to 1; all of it
    uint32_t color;              // 0xRRGGBBAA in sRGB, which multiplies the image; white
    float angle;                 // radians clockwise, about the middle of `area`
    float corner_radius;         // pixels; half the side makes a disc
    // If above 0, the image's red channel is a signed distance field, with its edge at this value.
    KILN_RENAMED(float, sdf_threshold, edge);
    KILN_RENAMED(float, sdf_step,
                 field_step); // the field's change per pixel; estimated from derivatives
    uint32_t reserved[3];
} kiln_sprite;

// Sprites are drawn in the order given, after tone mapping, and blend in sRGB. Consecutive sprites
// with the same image, or with none, share a draw call.
void kiln_draw_sprite(kiln_renderer *renderer, const kiln_sprite *sprite);

KILN_END_DECLS

#endif
