// Particle effects. The CPU sends only each effect's transform and age, and the vertex shader
// computes the particles.
#include "runtime/render/renderer.h"

float kiln_effect_seconds(const kiln_asset *effect) {
    float longest = 0;
    QUEUE_EACH(const kiln_emitter, emitter, effect->emitters)
    longest = kiln_max(longest, emitter->delay + emitter->lifetime);
    return longest;
}

static void draw_emitters(kiln_renderer *renderer, const render_pass *pass,
                          const draw_packet *first, int32_t first_instance, uint32_t count) {
    const feature_set relevant = FEATURE(CUBEMAP) | FEATURE(AMBIENT_CUBE) | FEATURE(FOG) |
                                 FEATURE(SKY_FOG) | FEATURE(GLOW) | FEATURE(CLIPPED);
    const kiln_gpu_asset *gpu = first->source->gpu;
    const kiln_emitter *emitter = first->geometry;
    bool has_texture = emitter->texture != KILN_NONE;
    render_state state = pass->state;
    state.blend = get_blend_state(BLEND_ALPHA);
    feature_set features =
        (pass->features & relevant) | (has_texture ? MAP_FEATURE(KILN_SLOT_COLOR) : 0);
    if (!kiln_apply_pipeline(renderer, PROGRAM_PARTICLES, features, NULL, &state)) return;
    kiln_set_constants(renderer,
                       (int32_t[4]){first_instance, kiln_get_light_constant(renderer, pass)},
                       (kiln_vec4){0});
    if (has_texture)
        kiln_device_bind_texture(renderer->device, KILN_SLOT_COLOR,
                                 gpu->textures[emitter->texture]);
    kiln_device_bind_uniforms(renderer->device, BLOCK_OBJECT, gpu->blocks,
                              (size_t)(emitter - gpu->asset->emitters.items) *
                                  block_stride(renderer, sizeof *emitter),
                              sizeof *emitter);
    kiln_draw_call(renderer, &(device_draw){.count = 6 * emitter->count, .instances = count});
}

// Returns false if the emitter has no live particles. The shader repeats a stream every 256
// lifetimes, so the clock wraps there with no jump, long before a float loses precision.
static bool compute_emitter_clock(const effect_item *item, const kiln_emitter *emitter,
                                  float clock[2]) {
    double seconds = item->age - emitter->delay, period = 256.0 * emitter->lifetime;
    bool streams = emitter->emission == KILN_EMIT_STREAM;
    clock[0] = (float)(seconds < period ? seconds : period + fmod(seconds, period));
    clock[1] = streams ? (float)fmax(item->age - item->stop_age, -1) : -1;
    return seconds >= 0 && (streams ? clock[1] : seconds) < emitter->lifetime;
}

void kiln_gather_particles(kiln_renderer *renderer, const render_pass *pass) {
    QUEUE_EACH(const effect_item, item, renderer->effects) {
        const draw_item *common = &item->common;
        if (!kiln_pass_includes(renderer, pass, common, common->bounds)) continue;
        float distance =
            kiln_dot(kiln_subtract(kiln_affine_column(&common->world, 3), pass->eye->block.eye),
                     pass->eye->block.forward);
        instance_data data = {.world = common->world,
                              .tint = common->tint,
                              .seed = item->seed * 0x2C1B3C6Du,
                              .extra = extend(item->velocity, 0)};
        QUEUE_EACH(const kiln_emitter, emitter, common->gpu->asset->emitters) {
            data.seed += 0x297A2D39u;
            draw_packet *added =
                compute_emitter_clock(item, emitter, data.clock)
                    ? kiln_add_packet(renderer, ~kiln_distance_sort_key(distance), 0)
                    : NULL;
            if (added)
                *added = (draw_packet){draw_emitters, emitter, .source = common, .data = data};
        }
    }
}
