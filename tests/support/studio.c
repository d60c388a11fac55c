// The fixture of the render tests, called the studio: a headless window that cooks a scene, draws
// it and reads back the pixels.
#include "tests/support/studio.h"

#include "pipeline/base/string.h"

#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>

static kiln_window *window;
static kiln_stage *stage;
static kiln_asset *opened;
static void *opened_bytes;

static char driver_message[512];

static void record_driver_message(void *context, const char *message) {
    snprintf(context, sizeof driver_message, "%s", message);
}

int open_studio(void **state) {
    (void)state;
    kiln_error error;
    kiln_renderer_options options = {.debug = record_driver_message,
                                     .debug_context = driver_message};
    window = kiln_window_open(
        &(kiln_window_options){
            .width = IMAGE_WIDTH, .height = IMAGE_HEIGHT, .headless = true, .renderer = options},
        &error);
    return window ? 0 : fprintf(stderr, "%s\n", error.message);
}

static void close_stage(void) {
    kiln_stage_close(stage);
    kiln_close(opened);
    free(opened_bytes);
    stage = NULL, opened = NULL, opened_bytes = NULL;
}

int close_studio(void **state) {
    (void)state;
    close_stage();
    kiln_window_close(window);
    return 0;
}

kiln_renderer *studio_renderer(void) { return kiln_window_renderer(window); }
kiln_mixer *studio_mixer(void) { return kiln_window_mixer(window); }
void clear_driver_message(void) { *driver_message = '\0'; }
const kiln_asset *staged_scene(void) { return opened; }

// Cooks printf-formatted scene YAML, and opens it in place of the previous scene. Tone mapping and
// ambient light are off unless the text sets them.
kiln_stage *stage_scene(job *work, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = string_format_list(work->memory, format, arguments);
    va_end(arguments);
    text = string_format(
        work->memory, "%s%s%s", strstr(text, "tone") ? "" : "tone-mapping: none\n",
        strstr(text, "ambient:") || strstr(text, "sky:") ? "" : "ambient: {color: 0}\n", text);
    const kiln_asset *cooked =
        cook_file(work, scratch_text(work, "test.scene.yaml", text), "no-compression size=16");
    close_stage();
    // The stage outlasts the test's job.
    kiln_error error;
    opened_bytes = malloc(cooked->header->size);
    opened = opened_bytes
                 ? kiln_open_memory(memcpy(opened_bytes, cooked->header, cooked->header->size),
                                    cooked->header->size, NULL, &error)
                 : NULL;
    kiln_stage_options chosen = {.renderer = studio_renderer(), .mixer = studio_mixer()};
    if (!opened || !(stage = kiln_stage_open(opened, &chosen, &error)))
        fail_msg("%s", error.message);
    return stage;
}

void scratch_image(job *work, const char *name, int width, int height, const uint8_t *texels) {
    assert_true(stbi_write_png(scratch_path(work, name), width, height, 4, texels, 0));
}

kiln_frame studio_frame(const kiln_stage *shown) {
    kiln_frame frame = kiln_stage_frame(shown, 0, 1);
    frame.width = IMAGE_WIDTH, frame.height = IMAGE_HEIGHT;
    frame.quality = (kiln_quality){.samples = 1, .shadow_map_size = 512};
    return frame;
}

screenshot finish_frame(job *work, kiln_frame frame) {
    kiln_error error;
    if (!kiln_end_frame(studio_renderer(), &error)) fail_msg("%s", error.message);
    uint8_t *pixels = ALLOC(work->memory, uint8_t, (size_t)4 * frame.width * frame.height);
    kiln_read_pixels(studio_renderer(), pixels);
    assert_string_equal(driver_message, "");
    return (screenshot){frame, pixels};
}

screenshot render_frame(job *work, kiln_stage *shown, kiln_frame frame) {
    kiln_begin_frame(studio_renderer(), &frame);
    kiln_stage_draw(shown, frame.view.eye, 1);
    return finish_frame(work, frame);
}

kiln_vec3 pixel_color(const screenshot *image, int x, int y) {
    assert_in_range(x, 0, image->frame.width - 1);
    assert_in_range(y, 0, image->frame.height - 1);
    const uint8_t *pixel = image->pixels + 4 * ((size_t)y * image->frame.width + (size_t)x);
    return kiln_v3((float)srgb_to_linear(pixel[0] / 255.0), (float)srgb_to_linear(pixel[1] / 255.0),
                   (float)srgb_to_linear(pixel[2] / 255.0));
}

kiln_vec3 color_at_point(const screenshot *image, kiln_vec3 point) {
    kiln_vec2 pixel;
    assert_true(kiln_frame_project(&image->frame, point, &pixel));
    return pixel_color(image, (int)pixel.x, (int)pixel.y);
}

// Returns where the ray through a pixel's centre meets the plane y = 0.
kiln_vec3 floor_point(const screenshot *image, int x, int y) {
    kiln_segment ray = kiln_frame_segment(&image->frame, (float)x + 0.5f, (float)y + 0.5f, 1);
    return kiln_lerp(ray.from, ray.to, ray.from.y / (ray.from.y - ray.to.y));
}
