// The functions of libkiln-render under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

#include <kiln/debug_view.h>
#include <kiln/gpu.h>
#include <kiln/render.h>
#include <kiln/view.h>

FORWARD_VOID(kiln_draw_lamp, kiln_draw_light,
             (kiln_renderer * renderer, const kiln_light_desc *light), renderer, light)
FORWARD_VOID(kiln_draw_picture, kiln_draw_texture_preview,
             (kiln_renderer * renderer, const kiln_texture_preview *preview), renderer, preview)
FORWARD(kiln_last_counts, kiln_last_frame_stats, kiln_frame_stats, (const kiln_renderer *renderer),
        renderer)
FORWARD(kiln_make_canvas, kiln_create_render_target, kiln_gpu_asset *,
        (kiln_renderer * renderer, uint32_t width, uint32_t height, kiln_error *error), renderer,
        width, height, error)
FORWARD(kiln_matrices_of, kiln_get_view_matrices, kiln_view_matrices,
        (const kiln_view *view, float aspect), view, aspect)
FORWARD(kiln_renderer_device, kiln_renderer_caps, const kiln_device_caps *,
        (const kiln_renderer *renderer), renderer)
