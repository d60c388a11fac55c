// Post-processing: the MSAA resolve, bloom, tone mapping and FXAA. Each step reads one pooled
// render target and writes another.
#include "runtime/render/renderer.h"

typedef struct fullscreen_draw {
    program_kind program;
    feature_set features;
    device_texture source;
    kiln_vec4 constants;
    blend_mode blend;
    bool flips_y;
} fullscreen_draw;

static void draw_fullscreen(kiln_renderer *renderer, const fullscreen_draw *draw) {
    if (!kiln_apply_pipeline(renderer, draw->program, draw->features, NULL,
                             &(render_state){.blend = get_blend_state(draw->blend)}))
        return;
    kiln_set_constants(renderer, (int32_t[4]){draw->flips_y}, draw->constants);
    kiln_device_bind_texture(renderer->device, KILN_SLOT_COLOR, draw->source);
    kiln_draw_fullscreen_triangle(renderer);
}

// Acquires a single-sampled target whose size is that of `like` divided by `divisor`.
static render_target acquire_scaled(kiln_renderer *renderer, const render_target *like, int divisor,
                                    device_format format) {
    return kiln_acquire_target(
        renderer, (render_target_desc){.width = (like->desc.width + divisor - 1) / divisor,
                                       .height = (like->desc.height + divisor - 1) / divisor,
                                       .samples = 1,
                                       .format = format});
}

// Copies one colour attachment to a new target. A divisor of 1 resolves MSAA.
static render_target downsample(kiln_renderer *renderer, const render_target *source,
                                uint32_t attachment, int divisor) {
    render_target result = acquire_scaled(renderer, source, divisor, FORMAT_HDR_TARGET);
    if (result.framebuffer.id && source->framebuffer.id)
        kiln_device_blit(renderer->device, source->framebuffer, attachment, target_rect(source),
                         result.framebuffer, target_rect(&result));
    return result;
}

// A separable Gaussian blur in place, which also halves the brightness. `radius` is sigma as a
// fraction of the height. The shader reads two texels with one bilinear sample, which is correct
// only from a texel's centre, so both passes must have the size of the source.
static void blur(kiln_renderer *renderer, const render_target *image, float radius) {
    const float max_sigma = 16;
    float sigma = kiln_clamp(radius * (float)image->desc.height, 0.5f, max_sigma);
    render_target horizontal = acquire_scaled(renderer, image, 1, FORMAT_HDR_TARGET);
    kiln_begin_target_pass(renderer, &horizontal);
    draw_fullscreen(renderer,
                    &(fullscreen_draw){PROGRAM_BLUR, .source = image->colors[0],
                                       .constants = {1 / (float)image->desc.width, 0, sigma, 1}});
    kiln_begin_target_pass(renderer, image);
    draw_fullscreen(
        renderer, &(fullscreen_draw){PROGRAM_BLUR, .source = horizontal.colors[0],
                                     .constants = {0, 1 / (float)image->desc.height, sigma, 0.5f}});
    kiln_release_target(renderer, horizontal);
}

// Half of the light goes into a narrow blur, and half into one four times as wide.
static render_target render_bloom(kiln_renderer *renderer, const render_target *scene) {
    const int max_height = 200;
    float radius = renderer->frame.render_settings.bloom_radius;
    render_target narrow = downsample(renderer, scene, 1, scene->desc.samples > 1 ? 1 : 2);
    while (narrow.desc.height > 1 &&
           (narrow.desc.height > max_height || narrow.desc.height == scene->desc.height)) {
        render_target half = downsample(renderer, &narrow, 0, 2);
        kiln_release_target(renderer, narrow);
        narrow = half;
    }
    render_target wide = downsample(renderer, &narrow, 0, 2);
    blur(renderer, &wide, radius);
    blur(renderer, &narrow, radius / 4);
    // Adds the wide blur to the narrow one. With so small a sigma, the shader reads one sample.
    draw_fullscreen(renderer,
                    &(fullscreen_draw){PROGRAM_BLUR, .source = wide.colors[0],
                                       .constants = {0, 0, 0.25f, 1}, .blend = BLEND_ADD});
    kiln_release_target(renderer, wide);
    return narrow;
}

void kiln_post_process(kiln_renderer *renderer, render_target scene,
                       const kiln_gpu_asset *destination, device_rect viewport) {
    const kiln_render_settings *settings = &renderer->frame.render_settings;
    render_target bloom =
        scene.desc.has_bloom ? render_bloom(renderer, &scene) : (render_target){0};
    if (scene.desc.samples > 1) {
        render_target resolved = downsample(renderer, &scene, 0, 1);
        kiln_release_target(renderer, scene);
        scene = resolved;
    }
    device_pass output = {destination ? destination->framebuffer : renderer->final.framebuffer,
                          .viewport = viewport};
    feature_set output_features =
        FEATURE_IF(destination && !renderer->device_features.unconverted_srgb, KILN_LINEAR_OUTPUT);
    bool uses_fxaa = renderer->frame.quality.post_antialiasing;
    render_target aliased =
        uses_fxaa ? acquire_scaled(renderer, &scene, 1, FORMAT_RGBA8) : (render_target){0};
    if (uses_fxaa)
        kiln_begin_target_pass(renderer, &aliased);
    else
        kiln_device_begin_pass(renderer->device, &output);
    if (bloom.framebuffer.id)
        kiln_device_bind_texture(renderer->device, KILN_SLOT_EMISSIVE, bloom.colors[0]);
    feature_set features = FEATURE_IF(settings->tone_mapping == KILN_TONE_FILMIC, FILMIC) |
                           FEATURE_IF(settings->tone_mapping == KILN_TONE_NONE, UNLIT) |
                           (bloom.framebuffer.id ? MAP_FEATURE(KILN_SLOT_EMISSIVE) : 0) |
                           (uses_fxaa ? 0 : output_features);
    kiln_vec4 exposures = {exp2f(settings->exposure_stops), exp2f(settings->bloom_stops), 0, 0};
    draw_fullscreen(renderer, &(fullscreen_draw){PROGRAM_TONE_MAPPING, features, scene.colors[0],
                                                 exposures, .flips_y = destination != NULL});
    if (uses_fxaa) {
        kiln_vec4 texel_size = {1 / (float)aliased.desc.width, 1 / (float)aliased.desc.height, 0,
                                0};
        kiln_device_begin_pass(renderer->device, &output);
        draw_fullscreen(renderer, &(fullscreen_draw){PROGRAM_FXAA, output_features,
                                                     aliased.colors[0], .constants = texel_size});
    }
    kiln_release_target(renderer, aliased);
    kiln_release_target(renderer, bloom);
    kiln_release_target(renderer, scene);
}
