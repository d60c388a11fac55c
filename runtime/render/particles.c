// Particle effects. All that is sent for one is where it is and how old.
#include "runtime/render/renderer.h"

float kiln_effect_seconds(const kiln_asset *effect) {
    float longest = 0;
    QUEUE_EACH(const kiln_emitter, emitter, effect->emitters)
    longest = kiln_max(longest, emitter->delay + emitter->lifetime);
    return longest;
}

static void draw_emitters(kiln_renderer *renderer, const pass *how, const entry *first,
                          GLint first_row, GLsizei count) {
    const feature_set heeded = FEATURE(CUBEMAP) | FEATURE(AMBIENT_CUBE) | FEATURE(FOG) |
                               FEATURE(SKY_FOG) | FEATURE(GLOW) | FEATURE(CLIPPED);
    gl_state *state = &renderer->state;
    const kiln_gpu_asset *gpu = first->source->gpu;
    const kiln_emitter *emitter = first->thing;
    bool has_texture = emitter->texture != KILN_NONE;
    if (!kiln_use_program(
            renderer, PROGRAM_PARTICLES,
            (how->features & heeded) | (has_texture ? MAP_FEATURE(KILN_SLOT_COLOR) : 0), NULL))
        return;
    kiln_set_call(renderer, (GLint[4]){first_row, kiln_lamp_call(renderer, how)}, (kiln_vec4){0});
    raster wanted = how->base;
    wanted.blend = BLEND_OVER;
    kiln_set_raster(state, &wanted);
    if (has_texture)
        kiln_bind_texture(state, KILN_SLOT_COLOR, GL_TEXTURE_2D, gpu->textures[emitter->texture]);
    kiln_bind_block(state, BLOCK_OBJECT, gpu->blocks,
                    (size_t)(emitter - gpu->asset->emitters.items) *
                        block_stride(renderer, sizeof *emitter),
                    sizeof *emitter);
    kiln_bind_vertex_array(state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLES, (size_t)6 * emitter->count, 0, 0, count);
}

// False if it has no particles now. The shader repeats a stream every 256 lifetimes, so the clock
// can wrap there with no jump, long before a float loses its precision.
static bool read_clock(const effect_item *it, const kiln_emitter *emitter, float clock[2]) {
    double seconds = it->age - emitter->delay, period = 256.0 * emitter->lifetime;
    bool streams = emitter->emission == KILN_EMIT_STREAM;
    clock[0] = (float)(seconds < period ? seconds : period + fmod(seconds, period));
    clock[1] = streams ? (float)fmax(it->age - it->stop_age, -1) : -1;
    return seconds >= 0 && (streams ? clock[1] : seconds) < emitter->lifetime;
}

void kiln_gather_particles(kiln_renderer *renderer, const pass *how) {
    QUEUE_EACH(const effect_item, it, renderer->effects) {
        const item *common = &it->common;
        if (!kiln_pass_takes(renderer, how, common, common->bounds)) continue;
        float distance =
            kiln_dot(kiln_subtract(kiln_affine_column(&common->world, 3), how->eye->block.eye),
                     how->eye->block.forward);
        instance_rows rows = {.world = common->world,
                              .tint = common->tint,
                              .seed = it->seed * 0x2C1B3C6Du,
                              .extra = extend(it->velocity, 0)};
        QUEUE_EACH(const kiln_emitter, emitter, common->gpu->asset->emitters) {
            rows.seed += 0x297A2D39u;
            entry *added = read_clock(it, emitter, rows.clock)
                               ? kiln_add_entry(renderer, ~kiln_distance_rank(distance), 0)
                               : NULL;
            if (added) *added = (entry){draw_emitters, emitter, .source = common, .rows = rows};
        }
    }
}
