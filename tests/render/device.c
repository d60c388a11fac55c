// The device layer: the image must not depend on the host's GL state, on how textures are uploaded,
// or on whether the context is OpenGL 3.3 or OpenGL ES 3.0.
#include "pipeline/base/string.h"
#include "tests/render/context.h"
#include "tests/support/studio.h"

#include <kiln/debug_view.h>
#include <kiln/sprite.h>

#include <stdlib.h>

enum { WIDTH = 160, HEIGHT = 120, SIZE = 4 * WIDTH * HEIGHT };

static bool claims_hardware;
static int compressed_uploads;

static const GLubyte *spy_get_string(GLenum name) {
    return name == GL_RENDERER && claims_hardware ? (const GLubyte *)"a GPU" : gl.GetString(name);
}

static void spy_compressed_upload(GLenum target, GLint mip, GLenum format, GLsizei width,
                                  GLsizei height, GLint border, GLsizei size, const void *data) {
    compressed_uploads++;
    gl.CompressedTexImage2D(target, mip, format, width, height, border, size, data);
}

// The renderer's GL loader. It can hide a software driver's name, and it counts compressed uploads.
static kiln_gl_function find_spied(const char *name) {
    if (strcmp(name, "glGetString") == 0) return (kiln_gl_function)spy_get_string;
    if (strcmp(name, "glCompressedTexImage2D") == 0) return (kiln_gl_function)spy_compressed_upload;
    return find_real(name);
}

// A scene that uses every pass, every kind of texture and every fallback of the device.
static const kiln_asset *cook_full_scene(job *work) {
    uint8_t texels[32 * 32][4], heights[33 * 33][4];
    for (int i = 0; i < 32 * 32; i++)
        memcpy(texels[i],
               (uint8_t[]){(uint8_t)(i % 32 * 8), (uint8_t)(i / 4), i & 8 ? 40 : 220,
                           i & 256 ? 255 : 0},
               4);
    for (int i = 0; i < 33 * 33; i++)
        memset(heights[i], abs(i % 33 - 16) * 9 + i / 33 * 3, 4), heights[i][3] = 255;
    scratch_image(work, "pattern.png", 32, 32, *texels);
    scratch_image(work, "heights.png", 33, 33, *heights);
    scratch_text(work, "land.terrain.yaml",
                 "heightmap: heights.png\nsize: [16, 16]\nheight-range: [-3, 0]\n"
                 "layers: [{texture: pattern.png}]\nwater: {level: -2}");
    scratch_text(work, "fire.effect.yaml", "emitters: [preset: fire]");
    const char *text = string_format(
        work->memory,
        "sky: pattern.png\nambient-occlusion: {min: [-3, -2, -3], max: [3, 1, 3], cell-size: 1, "
        "rays: "
        "16}\nnodes:\n"
        "- {position: [0, 2.5, 6], rotation: [-25, 0, 0], camera: {}}\n"
        "- {name: side, position: [0, 1, 3], camera: {render-target: [32, 32]}}\n"
        "- light: {type: directional, direction: [1, -2, -1], range: 14, shadows: map}\n"
        "- {position: [-1, 3, 2], light: {intensity: 9, range: 12, shadows: volumes}}\n"
        "- terrain: land.terrain.yaml\n"
        "- {effect: fire.effect.yaml, position: [2, 0, 1]}\n"
        "- {model: {file: '%s', clip: attack}, position: [0, -1, 1]}\n"
        "- {model: {shape: box, material: {emissive: [0.5, 0.2, 0], glow: 1}}, position: [-2, 0, "
        "1]}\n"
        "- {model: {shape: box, material: {shading: unlit, color-from-camera: side}}, position: "
        "[2, 1, -1]}\n"
        "- {model: {shape: box, material: {blend: cutout, textures: {color: pattern.png}}}, "
        "position: [-2, 1.5, 0]}\n"
        "- {model: box, position: [-15, 30, 15]}\n", // a caster before the shadow map's near plane
        PROJECT_FOLDER "/assets_src/warden/warden.md5mesh");
    return cook_file(work, scratch_text(work, "all.scene.yaml", text), "size=16 max-size=32");
}

typedef struct draw_options {
    void (*disturb)(void); // runs before each call into the renderer that uses GL
    bool decompress_textures;
    kiln_debug_view debug_view;
    kiln_quality quality;
} draw_options;

static void disturb(const draw_options *options) {
    if (options->disturb) options->disturb();
}

// Draws the scene with a renderer of its own. It keeps the second frame, which reuses resources.
static const uint8_t *draw_scene(job *work, const kiln_asset *cooked, draw_options options) {
    kiln_error error;
    uint8_t *pixels = ALLOC(work->memory, uint8_t, SIZE);
    disturb(&options);
    kiln_renderer *renderer = kiln_renderer_create(
        &(kiln_renderer_options){.find_function = find_spied,
                                 .decompress_textures = options.decompress_textures},
        &error);
    if (!renderer) fail_msg("%s", error.message);
    disturb(&options);
    kiln_stage *stage =
        kiln_stage_open(cooked, &(kiln_stage_options){.renderer = renderer}, &error);
    if (!stage) fail_msg("%s", error.message);
    kiln_stage_step(stage, 0.4f);
    kiln_frame frame = kiln_stage_frame(stage, 0, 1);
    frame.width = WIDTH, frame.height = HEIGHT;
    frame.quality = options.quality;
    frame.quality.shadow_map_size = 256;
    frame.debug_view = &options.debug_view;
    for (int i = 0; i < 2; i++) {
        kiln_begin_frame(renderer, &frame);
        kiln_stage_draw(stage, frame.view.eye, 1);
        kiln_draw_line(renderer, (kiln_line){{-3, 1, 0}, {3, 2, 1}, .color = 0xFFFF00});
        kiln_draw_sprite(renderer, &(kiln_sprite){{4, 4, 30, 12}, .color = 0x20FF2080});
        disturb(&options);
        if (!kiln_end_frame(renderer, &error)) fail_msg("%s", error.message);
    }
    disturb(&options);
    kiln_read_pixels(renderer, pixels);
    kiln_stage_close(stage);
    kiln_renderer_destroy(renderer);
    return pixels;
}

// The fraction of pixels in which a channel differs by more than `tolerance`.
static double fraction_different(const uint8_t *a, const uint8_t *b, int tolerance) {
    int count = 0;
    for (int i = 0; i < SIZE; i += 4)
        count += abs(a[i] - b[i]) > tolerance || abs(a[i + 1] - b[i + 1]) > tolerance ||
                 abs(a[i + 2] - b[i + 2]) > tolerance;
    return (double)count / (WIDTH * HEIGHT);
}

static const GLenum HOSTILE_SWITCHES[] = {GL_BLEND,
                                          GL_CULL_FACE,
                                          GL_DEPTH_TEST,
                                          GL_STENCIL_TEST,
                                          GL_SCISSOR_TEST,
                                          GL_RASTERIZER_DISCARD,
                                          GL_POLYGON_OFFSET_FILL,
                                          GL_POLYGON_OFFSET_LINE,
                                          GL_COLOR_LOGIC_OP,
                                          GL_PRIMITIVE_RESTART,
                                          GL_FRAMEBUFFER_SRGB,
                                          GL_SAMPLE_ALPHA_TO_COVERAGE,
                                          GL_SAMPLE_ALPHA_TO_ONE,
                                          GL_SAMPLE_COVERAGE,
                                          GL_SAMPLE_MASK,
                                          GL_DEPTH_CLAMP,
                                          GL_LINE_SMOOTH,
                                          GL_POLYGON_SMOOTH,
                                          GL_DITHER,
                                          GL_CLIP_DISTANCE0,
                                          GL_CLIP_DISTANCE7};

static const GLenum PIXEL_STORE[] = {
    GL_UNPACK_ROW_LENGTH, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_PIXELS,
    GL_UNPACK_SKIP_ROWS,  GL_UNPACK_SKIP_IMAGES,  GL_UNPACK_SWAP_BYTES,
    GL_PACK_ROW_LENGTH,   GL_PACK_SKIP_PIXELS,    GL_PACK_SKIP_ROWS};

static void bind_hostile_objects(void) {
    GLuint sampler, buffer, framebuffer, array;
    gl.GenSamplers(1, &sampler);
    gl.SamplerParameteri(sampler, GL_TEXTURE_MIN_LOD, 3);
    gl.SamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    for (GLuint unit = 0; unit < 32; unit++) {
        gl.ActiveTexture(GL_TEXTURE0 + unit);
        gl.BindTexture(GL_TEXTURE_2D, 0);
        gl.BindTexture(GL_TEXTURE_BUFFER, 0);
        gl.BindSampler(unit, sampler);
    }
    gl.GenBuffers(1, &buffer);
    gl.BindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    gl.BindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    gl.BufferData(GL_PIXEL_PACK_BUFFER, 16, NULL, GL_STREAM_READ);
    for (GLuint slot = 0; slot < 8; slot++) gl.BindBufferBase(GL_UNIFORM_BUFFER, slot, buffer);
    // This would replace the indices of any vertex array that the renderer had left bound.
    gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    gl.GenVertexArrays(1, &array);
    gl.BindVertexArray(array);
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl.UseProgram(0);
}

// Sets every piece of GL state that a host program might leave behind to a value that would break
// the image.
static void set_hostile_state(void) {
    for (size_t i = 0; i < COUNT_OF(HOSTILE_SWITCHES); i++) gl.Enable(HOSTILE_SWITCHES[i]);
    for (size_t i = 0; i < COUNT_OF(PIXEL_STORE); i++) gl.PixelStorei(PIXEL_STORE[i], 3);
    gl.PixelStorei(GL_UNPACK_ALIGNMENT, 8);
    gl.PixelStorei(GL_PACK_ALIGNMENT, 8);
    gl.Disable(GL_MULTISAMPLE);
    gl.Disable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    gl.BlendEquation(GL_FUNC_REVERSE_SUBTRACT);
    gl.BlendFunc(GL_ZERO, GL_ZERO);
    gl.ColorMask(false, true, false, false);
    gl.DepthMask(false);
    gl.DepthFunc(GL_NEVER);
    gl.DepthRange(0.9, 0.1);
    gl.StencilMask(0);
    gl.StencilFunc(GL_NEVER, 1, 1);
    gl.Scissor(1, 1, 2, 2);
    gl.Viewport(5, 5, 7, 7);
    gl.CullFace(GL_FRONT_AND_BACK);
    gl.FrontFace(GL_CW);
    gl.PolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    gl.PolygonOffset(50, 5000);
    gl.LogicOp(GL_INVERT);
    gl.PrimitiveRestartIndex(1);
    gl.SampleCoverage(0.3f, false);
    gl.SampleMaski(0, 1);
    gl.LineWidth(4);
    gl.ProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    if (gl.ARB_clip_control) gl.ClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    for (GLuint location = 0; location < 16; location++) gl.VertexAttrib4f(location, 9, 0, 7, 0);
    bind_hostile_objects();
    gl.Enable(GL_TEXTURE_2D); // an error in a core context, which is left pending
}

TEST(hostile_host_state_does_not_change_the_image) {
    const kiln_asset *cooked = cook_full_scene(work);
    assert_true(open_context(false));
    const uint8_t *clean = draw_scene(work, cooked, (draw_options){0});
    assert_memory_equal(draw_scene(work, cooked, (draw_options){.disturb = set_hostile_state}),
                        clean, SIZE);
}

static GLint get_integer(GLenum name) {
    GLint values[4] = {0};
    gl.GetIntegerv(name, values);
    return values[0];
}

TEST(a_frame_leaves_the_state_that_the_header_promises) {
    const kiln_asset *cooked = cook_full_scene(work);
    assert_true(open_context(false));
    kiln_renderer *renderer =
        kiln_renderer_create(&(kiln_renderer_options){.find_function = find_real}, NULL);
    kiln_stage *stage = kiln_stage_open(cooked, &(kiln_stage_options){.renderer = renderer}, NULL);
    kiln_frame frame = kiln_stage_frame(stage, 0, 1);
    frame.width = WIDTH, frame.height = HEIGHT;
    frame.quality.shadow_map_size = 256;
    set_hostile_state();
    for (GLuint unit = 0; unit < 16; unit++) gl.BindSampler(unit, 0);
    kiln_begin_frame(renderer, &frame);
    kiln_stage_draw(stage, frame.view.eye, 1);
    assert_true(kiln_end_frame(renderer, NULL));

    for (size_t i = 0; i < COUNT_OF(HOSTILE_SWITCHES); i++)
        assert_false(gl.IsEnabled(HOSTILE_SWITCHES[i]));
    GLint box[4], mask[4];
    gl.GetIntegerv(GL_VIEWPORT, box);
    gl.GetIntegerv(GL_COLOR_WRITEMASK, mask);
    assert_memory_equal(box, ((GLint[]){0, 0, WIDTH, HEIGHT}), sizeof box);
    assert_true(mask[0] && mask[1] && mask[2] && mask[3] && get_integer(GL_DEPTH_WRITEMASK));
    assert_int_equal(get_integer(GL_POLYGON_MODE), GL_FILL);
    assert_int_equal(get_integer(GL_DRAW_FRAMEBUFFER_BINDING), frame.framebuffer);
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), 0);
    assert_int_equal(get_integer(GL_CURRENT_PROGRAM), 0);
    assert_int_equal(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
    for (GLuint unit = 0; unit < 16; unit++) {
        gl.ActiveTexture(GL_TEXTURE0 + unit);
        assert_int_equal(get_integer(GL_SAMPLER_BINDING), 0);
    }
    assert_int_equal(gl.GetError(), GL_NO_ERROR);
    kiln_stage_close(stage);
    kiln_renderer_destroy(renderer);
}

// The renderer decodes compressed textures for a software driver, so the driver's name is hidden.
TEST(compressed_uploads_give_the_same_image_as_decoded_ones) {
    const kiln_asset *cooked = cook_full_scene(work);
    assert_true(open_context(false));
    claims_hardware = true;
    compressed_uploads = 0;
    const uint8_t *decoded = draw_scene(work, cooked, (draw_options){.decompress_textures = true});
    assert_int_equal(compressed_uploads, 0);
    const uint8_t *compressed =
        draw_scene(work, cooked, (draw_options){.disturb = set_hostile_state});
    claims_hardware = false;
    assert_true(compressed_uploads > 20);
    assert_true(fraction_different(compressed, decoded, 3) < 0.002);
}

TEST(opengl_es_draws_the_same_image) {
    const kiln_asset *cooked = cook_full_scene(work);
    const draw_options cases[] = {{.quality.samples = 1},
                                  {.quality = {.samples = 1, .post_antialiasing = true},
                                   .debug_view.clip_planes = {{1, 0, 0, 1}}},
                                  {.quality.samples = 4},
                                  {.quality.samples = 1, .debug_view.wireframe = true}};
    // The fraction of pixels that may differ. The depth clamp's fallback writes one depth for all
    // of a pixel's MSAA samples, and the wireframe's fallback rasterizes lines instead of
    // triangles.
    const double limits[] = {0.002, 0.002, 0.025, 0.025};
    const uint8_t *desktop[COUNT_OF(cases)];
    assert_true(open_context(false));
    for (size_t i = 0; i < COUNT_OF(cases); i++) desktop[i] = draw_scene(work, cooked, cases[i]);
    for (size_t i = 1; i < COUNT_OF(cases); i++)
        assert_true(fraction_different(desktop[i], desktop[0], 3) > limits[i]);
    if (!open_context(true)) skip();
    assert_non_null(strstr((const char *)gl.GetString(GL_VERSION), "OpenGL ES 3."));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_true(fraction_different(draw_scene(work, cooked, cases[i]), desktop[i], 3) <
                    limits[i]);
}

int main(void) {
    if (!init_video()) return fprintf(stderr, "%s\n", SDL_GetError()), 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hostile_host_state_does_not_change_the_image),
        cmocka_unit_test(a_frame_leaves_the_state_that_the_header_promises),
        cmocka_unit_test(compressed_uploads_give_the_same_image_as_decoded_ones),
        cmocka_unit_test(opengl_es_draws_the_same_image),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    close_context();
    SDL_Quit();
    return failed;
}
