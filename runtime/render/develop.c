// The chain of effects after a view is drawn: resolving samples, glow, tone mapping, and smoothing
// edges. Each step takes a target, and gives back the one before.
#include "runtime/render/renderer.h"

static void cover(kiln_renderer *renderer, program_kind kind, feature_set features, GLuint source,
                  bool upside_down, kiln_vec4 amounts, blending blend) {
    gl_state *state = &renderer->state;
    if (!kiln_use_program(renderer, kind, features, NULL)) return;
    kiln_set_call(renderer, (GLint[4]){upside_down}, amounts);
    kiln_set_raster(state, &(raster){.blend = blend});
    kiln_bind_texture(state, KILN_SLOT_COLOR, GL_TEXTURE_2D, source);
    kiln_bind_vertex_array(state, renderer->empty_array);
    kiln_draw_call(renderer, GL_TRIANGLES, 3, 0, 0, 1);
}

static target take_plain(kiln_renderer *renderer, const target *like, int divisor, GLenum format) {
    return kiln_take_target(renderer,
                            (target_shape){.width = (like->shape.width + divisor - 1) / divisor,
                                           .height = (like->shape.height + divisor - 1) / divisor,
                                           .samples = 1,
                                           .format = format});
}

static target reduced(kiln_renderer *renderer, const target *from, GLuint color, int divisor) {
    target made = take_plain(renderer, from, divisor, GL_RGBA16F);
    if (made.framebuffer && from->framebuffer)
        kiln_copy_target(&renderer->state, from, color, &made);
    return made;
}

static target halved(kiln_renderer *renderer, target from) {
    target made = reduced(renderer, &from, 0, 2);
    kiln_return_target(renderer, from);
    return made;
}

// By a sigma that is a part of the picture's height. The shader reads two texels at once, which is
// right only from a texel's centre, so the picture must keep its size. It is left half as bright.
static void blur(kiln_renderer *renderer, const target *picture, float radius) {
    const float most_texels = 16;
    float sigma = kiln_clamp(radius * (float)picture->shape.height, 0.5f, most_texels);
    target across = take_plain(renderer, picture, 1, GL_RGBA16F);
    kiln_draw_into(&renderer->state, &across);
    cover(renderer, PROGRAM_BLUR, 0, picture->colors[0], false,
          (kiln_vec4){1 / (float)picture->shape.width, 0, sigma, 1}, BLEND_NONE);
    kiln_draw_into(&renderer->state, picture);
    cover(renderer, PROGRAM_BLUR, 0, across.colors[0], false,
          (kiln_vec4){0, 1 / (float)picture->shape.height, sigma, 0.5f}, BLEND_NONE);
    kiln_return_target(renderer, across);
}

// Half of the light goes into a tight halo, and half into one four times as wide.
static target make_halo(kiln_renderer *renderer, const target *light) {
    const int most_rows = 200;
    float radius = renderer->frame.render_settings.bloom_radius;
    target tight = reduced(renderer, light, 1, light->shape.samples > 1 ? 1 : 2);
    while (tight.shape.height > most_rows || tight.shape.height == light->shape.height) {
        if (tight.shape.height <= 1) break;
        tight = halved(renderer, tight);
    }
    target wide = reduced(renderer, &tight, 0, 2);
    blur(renderer, &wide, radius);
    blur(renderer, &tight, radius / 4);
    // So small a sigma reads one texel.
    cover(renderer, PROGRAM_BLUR, 0, wide.colors[0], false, (kiln_vec4){0, 0, 0.25f, 1}, BLEND_ADD);
    kiln_return_target(renderer, wide);
    return tight;
}

void kiln_develop(kiln_renderer *renderer, target light, GLuint framebuffer, pixel_box box,
                  bool upside_down) {
    gl_state *state = &renderer->state;
    const kiln_render_settings *look = &renderer->frame.render_settings;
    target halo = light.shape.has_halo ? make_halo(renderer, &light) : (target){0};
    if (light.shape.samples > 1) {
        target resolved = reduced(renderer, &light, 0, 1);
        kiln_return_target(renderer, light);
        light = resolved;
    }
    bool smooths = renderer->frame.quality.post_antialiasing;
    target rough = smooths ? take_plain(renderer, &light, 1, GL_RGBA8) : (target){0};
    kiln_bind_framebuffer(state, GL_DRAW_FRAMEBUFFER, smooths ? rough.framebuffer : framebuffer);
    pixel_box first = smooths ? (pixel_box){0, 0, rough.shape.width, rough.shape.height} : box;
    kiln_set_viewport(state, first.x, first.y, first.width, first.height);
    if (halo.framebuffer)
        kiln_bind_texture(state, KILN_SLOT_EMISSIVE, GL_TEXTURE_2D, halo.colors[0]);
    cover(renderer, PROGRAM_PRESENT,
          FEATURE_IF(look->tone_mapping == KILN_TONE_FILMIC, FILMIC) |
              FEATURE_IF(look->tone_mapping == KILN_TONE_NONE, UNLIT) |
              (halo.framebuffer ? MAP_FEATURE(KILN_SLOT_EMISSIVE) : 0),
          light.colors[0], upside_down,
          (kiln_vec4){exp2f(look->exposure_stops), exp2f(look->bloom_stops), 0, 0}, BLEND_NONE);
    if (smooths) {
        kiln_bind_framebuffer(state, GL_DRAW_FRAMEBUFFER, framebuffer);
        kiln_set_viewport(state, box.x, box.y, box.width, box.height);
        cover(renderer, PROGRAM_EDGES, 0, rough.colors[0], false,
              (kiln_vec4){1 / (float)rough.shape.width, 1 / (float)rough.shape.height, 0, 0},
              BLEND_NONE);
    }
    kiln_return_target(renderer, rough);
    kiln_return_target(renderer, halo);
    kiln_return_target(renderer, light);
}
