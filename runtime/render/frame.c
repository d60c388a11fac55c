// A frame's queue, and the order of its passes.
#include "runtime/render/renderer.h"

void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame) {
    renderer->frame = *frame;
    renderer->sprites.count = renderer->items.count = renderer->lines.count = 0;
    renderer->picture = NULL;
    renderer->fault.code = KILN_OK;
    renderer->camera = (frame_block){0};
    kiln_set_camera(frame, &renderer->camera);
    kiln_set_lighting(frame, &renderer->camera);
}

static void place_item(const kiln_renderer *renderer, item *it, uint32_t forced_lod) {
    const kiln_mesh *mesh = it->mesh;
    const kiln_affine *own = mesh->binding_count ? &it->pose->skin[mesh->first_binding]
                                                 : &it->pose->model[it->instance->node];
    kiln_affine to_world = kiln_affine_multiply(&it->world, own);
    if (!it->is_deformed) it->world = to_world;
    it->is_mirrored = kiln_affine_determinant(&to_world) < 0;
    for (int axis = 0; axis < 3; axis++)
        it->stretch = kiln_max(it->stretch, kiln_length(kiln_affine_column(&to_world, axis)));
    it->distance = kiln_distance(kiln_affine_point(&to_world, kiln_bounds_centre(mesh->bounds)),
                                 renderer->frame.view.eye);

    float nearest =
        it->distance - it->stretch * kiln_distance(mesh->bounds.min, mesh->bounds.max) / 2;
    float half_pixel = nearest * renderer->camera.up.w / 2;
    const kiln_lod *lods = it->gpu->asset->lods.items + mesh->first_lod;
    uint32_t level = 0;
    while (level + 1 < mesh->lod_count &&
           (forced_lod ? level + 1 < forced_lod : lods[level + 1].error * it->stretch < half_pixel))
        level++;
    it->lod = &lods[level];
}

void kiln_draw(kiln_renderer *renderer, const kiln_drawing *drawing) {
    const kiln_asset *asset = drawing->asset->asset;
    if (asset->header->kind == KILN_KIND_TEXTURE) renderer->picture = drawing->asset;
    if (!QUEUE_RESERVE(renderer, renderer->items, asset->instances.count)) return;
    for (size_t i = 0; i < asset->instances.count; i++) {
        const kiln_instance *instance = &asset->instances.items[i];
        const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
        if (instance->flags & KILN_INSTANCE_HIDDEN) continue;
        item *it = &renderer->items.items[renderer->items.count++];
        *it = (item){.gpu = drawing->asset,
                     .instance = instance,
                     .mesh = mesh,
                     .pose = drawing->pose ? drawing->pose : &drawing->asset->rest,
                     .world = drawing->world ? *drawing->world : kiln_affine_identity(),
                     .is_deformed = mesh->binding_count || mesh->shape_count,
                     .casts_shadow = !drawing->casts_no_shadow};
        place_item(renderer, it, drawing->lod);
    }
}

// Near to far. A Shell sort, since qsort may allocate.
static void sort_items(item *items, size_t count) {
    for (size_t gap = count / 2; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11)
        for (size_t i = gap; i < count; i++) {
            item moved = items[i];
            size_t at = i;
            for (; at >= gap && items[at - gap].distance > moved.distance; at -= gap)
                items[at] = items[at - gap];
            items[at] = moved;
        }
}

static void clear(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, renderer->scene.framebuffer);
    gl->Viewport(0, 0, (GLsizei)renderer->width, (GLsizei)renderer->height);
    gl->Enable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    gl->Disable(GL_SCISSOR_TEST);
    gl->Disable(GL_STENCIL_TEST);
    gl->Disable(GL_DEPTH_TEST);
    gl->Disable(GL_BLEND);
    gl->DepthMask(GL_TRUE);
    gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
    kiln_set_block(renderer, BLOCK_FRAME, &renderer->camera, sizeof renderer->camera);
}

// Added to what the ambient pass left, wherever the stencil is clear.
static void draw_sunlight(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    gl->Enable(GL_STENCIL_TEST);
    if (!renderer->frame.no_shadows) kiln_draw_shadow_volumes(renderer);
    gl->StencilFunc(GL_EQUAL, 0, 0xFF);
    gl->DepthFunc(GL_EQUAL);
    gl->BlendFunc(GL_ONE, GL_ONE);
    kiln_draw_opaque(renderer, FEATURE_DIRECT);
    gl->Disable(GL_STENCIL_TEST);
}

static void draw_frame(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    sort_items(renderer->items.items, renderer->items.count);
    clear(renderer);
    kiln_deform_items(renderer);
    kiln_draw_sky(renderer);
    gl->Enable(GL_DEPTH_TEST);
    gl->DepthFunc(GL_LESS);
    kiln_draw_opaque(renderer, FEATURE_AMBIENT);

    gl->DepthMask(GL_FALSE);
    gl->Enable(GL_BLEND);
    if (kiln_length(renderer->frame.sun_direction) > 0) draw_sunlight(renderer);
    gl->DepthFunc(GL_LEQUAL);
    kiln_draw_blended(renderer);
    kiln_draw_overlays(renderer);
    gl->Disable(GL_DEPTH_TEST);
    kiln_present(renderer);
}

bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error) {
    if (renderer->fault.code == KILN_OK && kiln_size_targets(renderer)) draw_frame(renderer);
    GLenum problem = renderer->gl.GetError();
    if (problem != GL_NO_ERROR)
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE,
                  "the frame ended with GL error 0x%x", problem);
    if (renderer->fault.code != KILN_OK && error) *error = renderer->fault;
    return renderer->fault.code == KILN_OK;
}
