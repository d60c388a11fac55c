// Selects the LOD of each mesh for a view, with hysteresis.
//
// Draws have no identity from one frame to the next, so each is matched with one of the last frame
// by its mesh, its position and its place in the order. A wrong match does no harm: it can only
// select a finer LOD than is needed.
#include "runtime/render/renderer.h"

#include <kiln/mesh.h>

// Whether a selection of the last frame can be for the same object. After a cut it is not.
static bool is_continued_by(const lod_selection *old, const lod_selection *now) {
    return old->mesh == now->mesh && old->view == now->view &&
           fabsf(old->max_error - now->max_error) <= 0.2f * now->max_error &&
           kiln_distance(old->center, now->center) <= 0.1f * now->distance;
}

// Returns the LOD that an object had in the last frame, or KILN_NONE. It searches outwards from
// just after the last match.
static uint32_t find_previous_lod(kiln_renderer *renderer, const lod_selection *now) {
    enum { MAX_TRIES = 64 };
    for (size_t i = 0; i < MAX_TRIES; i++) {
        size_t index = i % 2 ? renderer->next_old_lod - i / 2 - 1 : renderer->next_old_lod + i / 2;
        if (index >= renderer->old_lods.count ||
            !is_continued_by(&renderer->old_lods.items[index], now))
            continue;
        renderer->next_old_lod = index + 1;
        return renderer->old_lods.items[index].lod;
    }
    renderer->next_old_lod++;
    return KILN_NONE;
}

void kiln_select_lods(kiln_renderer *renderer, uint32_t view) {
    kiln_vec3 eye = renderer->eye.block.eye;
    QUEUE_EACH(mesh_item, item, renderer->meshes) {
        uint32_t count = item->mesh->lod_count;
        if (item->forced_lod || count == 1) {
            item->lod =
                (item->forced_lod && item->forced_lod < count ? item->forced_lod : count) - 1;
            continue;
        }
        lod_selection now = {item->mesh, view, .center = kiln_bounds_centre(item->common.bounds)};
        now.distance = kiln_distance(eye, now.center);
        now.max_error = kiln_pixel_size(&renderer->eye, distance_to_box(eye, item->common.bounds),
                                        renderer->view_height) *
                        renderer->frame.quality.lod_pixels;
        item->lod = now.lod = kiln_mesh_select_lod(
            item->common.gpu->asset, item->mesh, now.max_error / item->max_scale,
            now.distance / item->max_scale, find_previous_lod(renderer, &now));
        QUEUE_PUSH(renderer, renderer->new_lods, now);
    }
}

void kiln_age_lod_selections(kiln_renderer *renderer) {
    lod_selection_queue spare = renderer->old_lods;
    renderer->old_lods = renderer->new_lods;
    renderer->new_lods = spare;
    renderer->new_lods.count = renderer->next_old_lod = 0;
}
