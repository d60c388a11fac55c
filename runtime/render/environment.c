// The sky, and the light that it gives.
#include "runtime/render/renderer.h"

static const kiln_environment *environment_of(const kiln_frame *frame) {
    if (!frame->environment) return NULL;
    const kiln_asset *asset = frame->environment->asset;
    uint32_t index = asset->model.count ? asset->model.items->environment : 0;
    return index < asset->environments.count ? &asset->environments.items[index] : NULL;
}

void kiln_set_lighting(const kiln_frame *frame, frame_block *block) {
    // The backdrop of shaders/environment.glsl, as a mean and a rise with height.
    static const kiln_vec3 studio[9] = {{0.27f, 0.29f, 0.33f}, {0.09f, 0.11f, 0.15f}};
    const kiln_environment *environment = environment_of(frame);
    for (int i = 0; i < 9; i++)
        block->irradiance[i] = extend(environment ? environment->irradiance[i] : studio[i], 0);
    if (environment)
        block->sky_info.x =
            (float)(frame->environment->asset->textures.items[environment->prefiltered].mip_count -
                    1);
    block->sun_direction = extend(kiln_normalize(frame->sun_direction), 0);
    block->sun_color = extend(frame->sun_color, 0);
    block->ground = extend(frame->ground.centre, frame->ground.radius);
}

uint32_t kiln_bind_environment(kiln_renderer *renderer, bool prefiltered) {
    const kiln_environment *environment = environment_of(&renderer->frame);
    if (!environment) return 0;
    kiln_bind_texture(&renderer->gl, UNIT_SKY, GL_TEXTURE_CUBE_MAP,
                      renderer->frame.environment
                          ->textures[prefiltered ? environment->prefiltered : environment->sky]);
    return FEATURE_CUBEMAP;
}

void kiln_draw_sky(kiln_renderer *renderer) {
    const GladGLContext *gl = &renderer->gl;
    if (!kiln_use_program(renderer, PROGRAM_SKY, kiln_bind_environment(renderer, false))) return;
    gl->Disable(GL_CULL_FACE);
    gl->BindVertexArray(renderer->empty_array);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
}
