// Compares the GPU's shadow volumes, skinning and texture decoding with results from the CPU.
#include "formats/texel_formats.h"
#include "pipeline/base/open_blob.h"
#include "runtime/render/gpu_asset.h"
#include "tests/support/models.h"

#include <kiln/window.h>

#include <SDL.h>
#include <glad/gl.h>

enum { WIDTH = 200, HEIGHT = 150 };

static kiln_window *window;
static kiln_renderer *renderer;
static GladGLContext gl;

static GLADapiproc find_function(const char *name) {
    GLADapiproc function;
    void *address = SDL_GL_GetProcAddress(name);
    memcpy(&function, &address, sizeof function);
    return function;
}

static const kiln_vec3 SUNLIGHT = {0.4f, -1, 0.2f};

static uint8_t *render(job *work, kiln_frame frame, const kiln_draw_desc *desc, float sun) {
    kiln_error error;
    frame.width = WIDTH, frame.height = HEIGHT;
    frame.quality.samples = 1;
    kiln_begin_frame(renderer, &frame);
    kiln_draw(renderer, desc);
    kiln_draw_light(renderer, &(kiln_light_desc){.shadows = KILN_SHADOWS_VOLUMES,
                                                 .direction = SUNLIGHT,
                                                 .color = {sun, sun, sun}});
    if (!kiln_end_frame(renderer, &error)) fail_msg("%s", error.message);
    uint8_t *pixels = ALLOC(work->memory, uint8_t, (size_t)4 * WIDTH * HEIGHT);
    kiln_read_pixels(renderer, pixels);
    return pixels;
}

// The model as posed by the CPU, in the world, for rays to be cast at.
static const kiln_asset *cook_posed_model(job *work, const kiln_asset *asset,
                                          const kiln_draw_desc *desc) {
    soup s = {0};
    const kiln_mesh *mesh = asset->meshes.items;
    for (uint32_t i = 0; i < asset->parts.items->index_count; i++) {
        uint32_t corner =
            desc->world && kiln_affine_determinant(desc->world) < 0 ? i - i % 3 + 2 - i % 3 : i;
        kiln_vec3 p = kiln_posed_vertex(asset, asset->instances.items, desc->pose,
                                        kiln_part_vertex(asset, mesh, asset->parts.items, corner))
                          .position;
        PUSH(work->memory, s, desc->world ? kiln_affine_point(desc->world, p) : p);
    }
    return cook_soup(work, s, NULL);
}

typedef enum visibility { UNSURE, LIT, SHADOWED } visibility;

// Raycasts through a point of the frame and then towards the sun, to find whether the surface there
// is lit. It is UNSURE in borderline cases, such as grazing light.
static visibility trace_visibility(const kiln_asset *solid, const kiln_frame *frame, float x,
                                   float y) {
    kiln_segment ray = kiln_frame_segment(frame, x, y, 100);
    kiln_vec3 to_sun = kiln_scale(kiln_normalize(SUNLIGHT), -1);
    float to_ground = (ray.from.y - frame->ground.centre.y) / (ray.from.y - ray.to.y);
    kiln_hit hit = {.position = kiln_lerp(ray.from, ray.to, to_ground), .normal = {0, 1, 0}};
    bool on_model = kiln_raycast(solid, &ray, &hit);
    if (on_model ? hit.back_face : !(to_ground > 0 && to_ground < 0.06f)) return UNSURE;
    if (kiln_dot(hit.normal, to_sun) < 0.3f) return UNSURE;
    kiln_vec3 start = kiln_add_scaled(hit.position, hit.normal, 1e-3f);
    if (!kiln_raycast(solid, &(kiln_segment){start, kiln_add_scaled(start, to_sun, 100)}, &hit))
        return LIT;
    return hit.fraction > 5e-4f ? SHADOWED : UNSURE; // a volume starts a little behind its caster
}

// Checks each pixel's shadow against raycasts. A pixel is in shadow if it is the same with the sun
// on and off.
static void check_shadows(job *work, const kiln_asset *asset, kiln_draw_desc desc, kiln_view view) {
    kiln_gpu_asset *gpu = kiln_upload(renderer, asset, NULL);
    desc.asset = gpu;
    desc.lod = 1;
    kiln_frame frame = {.width = WIDTH,
                        .height = HEIGHT,
                        .view = view,

                        .ground = {{0, -1, 0}, 40}};
    const uint8_t *dark = render(work, frame, &desc, 0);
    const uint8_t *sunny = render(work, frame, &desc, 1);
    kiln_unload(gpu);

    const kiln_asset *solid = cook_posed_model(work, asset, &desc);
    int counts[3] = {0};
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        float x = (float)(pixel % WIDTH) + 0.5f, y = floorf((float)pixel / WIDTH) + 0.5f;
        visibility wanted = trace_visibility(solid, &frame, x, y);
        // On an edge, to within the rasterizer's grid, either will do.
        for (int corner = 0; corner < 4 && wanted != UNSURE; corner++)
            if (trace_visibility(solid, &frame, x + (corner & 1 ? 0.05f : -0.05f),
                                 y + (corner & 2 ? 0.05f : -0.05f)) != wanted)
                wanted = UNSURE;
        counts[wanted]++;
        if (wanted != UNSURE && (sunny[4 * pixel] == dark[4 * pixel]) != (wanted == SHADOWED))
            fail_msg("pixel %g, %g should be %s", x, y, wanted == LIT ? "lit" : "in shadow");
    }
    assert_true(counts[LIT] > 500 && counts[SHADOWED] > 200);
}

static const kiln_view OUTSIDE = {.eye = {3, 3.5f, 3}, .target = {0.4f, -0.2f, 0}};

static const kiln_asset *cook_faceted(job *work, scene model) {
    model_options options = default_model_options();
    options.crease_angle = 0;
    return cook_test_scene(work, &model, &options);
}

TEST(shadows_match_rays_for_closed_open_and_mirrored_meshes) {
    soup s = {0};
    soup_ball(work, &s, 6, 0.6f, 0.3f);
    soup_box(work, &s, kiln_v3(-0.9f, 1.2f, -0.9f), kiln_v3(-0.2f, 1.3f, 0.9f));
    soup_quad(work, &s, kiln_v3(0, 1, -1.5f), kiln_v3(0, 1, -0.7f), kiln_v3(1, 1, -0.7f),
              kiln_v3(1, 1.2f, -1.5f));
    soup_triangle(work, &s, kiln_v3(0, 1.5f, 1), kiln_v3(1, 1.5f, 1),
                  kiln_v3(0, 1.5f, 2)); // faces down
    const kiln_asset *asset = cook_faceted(work, scene_of_soup(work, s));
    kiln_pose pose = make_pose(work, asset);
    check_shadows(work, asset, (kiln_draw_desc){.pose = &pose}, OUTSIDE);

    s.count -= 9;
    asset = cook_faceted(work, scene_of_soup(work, s));
    kiln_affine mirror = kiln_affine_from((kiln_transform){{0, 0, 0}, {0, 0, 0, 1}, {1.5f, 1, -1}});

    check_shadows(work, asset, (kiln_draw_desc){.pose = &pose, .world = &mirror}, OUTSIDE);
}

TEST(shadows_match_rays_from_inside_the_volume) {
    soup s = {0};
    soup_box(work, &s, kiln_v3(-2, 2, -1.5f), kiln_v3(1, 2.2f, 1));
    const kiln_asset *asset = cook_faceted(work, scene_of_soup(work, s));
    kiln_pose pose = make_pose(work, asset);
    kiln_view under = {.eye = {0.3f, 0.5f, 0}, .target = {1.5f, -1, 1.4f}, .vertical_fov = 1.2f};
    assert_true(kiln_raycast(
        asset, &(kiln_segment){under.eye, kiln_add(under.eye, kiln_v3(-4, 10, -2))}, NULL));
    check_shadows(work, asset, (kiln_draw_desc){.pose = &pose}, under);
}

TEST(the_shadow_of_a_skinned_mesh_follows_its_pose) {
    const kiln_asset *asset =
        cook_file(work, PROJECT_FOLDER "/assets_src/warden/warden.md5mesh", "no-textures");
    kiln_pose pose = make_pose(work, asset);
    kiln_pose_sample(asset, kiln_find_clip(asset, "attack", NULL), 0.47f, &pose);
    kiln_pose_resolve(asset, &pose);
    // From below its feet, so that only the ground is judged: its smooth normals are not its
    // faces'.
    check_shadows(
        work, asset, (kiln_draw_desc){.pose = &pose},
        (kiln_view){.eye = {0.8f, -0.1f, 2.6f}, .target = {0.8f, -1, 0.4f}, .vertical_fov = 0.75f});
}

// Uploads an image, and returns whether its last texture gets trilinear filtering. For a sky, that
// is the prefiltered cubemap.
static bool uses_trilinear(job *work, const char *image, GLenum kind, bool nearest_mip) {
    const kiln_asset *asset = cook_file(work, image, "no-compression size=16");
    assert_int_equal(asset->environments.count, kind == GL_TEXTURE_CUBE_MAP);
    kiln_renderer *own = kiln_renderer_create(
        &(kiln_renderer_options){.find_function = find_function, .nearest_mip = nearest_mip}, NULL);
    kiln_gpu_asset *gpu = kiln_upload(own, asset, NULL);
    GLint filter = 0;
    gl.GetSamplerParameteriv(gpu->textures[asset->textures.count - 1].sampler.id,
                             GL_TEXTURE_MIN_FILTER, &filter);
    kiln_unload(gpu);
    kiln_renderer_destroy(own);
    return filter == GL_LINEAR_MIPMAP_LINEAR;
}

TEST(nearest_mip_is_for_software_drivers_and_skips_normals_and_reflections) {
    const char *wood = PROJECT_FOLDER "/assets_src/textures/wood.jpg";
    assert_true(uses_trilinear(work, wood, GL_TEXTURE_2D, false));
    assert_int_equal(uses_trilinear(work, wood, GL_TEXTURE_2D, true),
                     !kiln_renderer_caps(renderer)->is_software);
    assert_true(uses_trilinear(work, PROJECT_FOLDER "/assets_src/textures/wood_normal.jpg",
                               GL_TEXTURE_2D, true));
    assert_true(uses_trilinear(work, PROJECT_FOLDER "/assets_src/sky/dusk_sky.jpg",
                               GL_TEXTURE_CUBE_MAP, true));
}

// On random blocks, which reach every mode. The rounding of BC1 to BC5 is left to the driver.
TEST(block_decoders_agree_with_the_drivers) {
    enum { SIDE = 256, COUNT = 4 * SIDE * SIDE };
    if (!kiln_renderer_caps(renderer)->has_s3tc || !kiln_renderer_caps(renderer)->has_bptc) skip();
    rng source = {7};
    uint8_t *blocks = ALLOC(work->memory, uint8_t, SIDE * SIDE),
            *ours = ALLOC(work->memory, uint8_t, 2 * COUNT),
            *theirs = ALLOC(work->memory, uint8_t, 2 * COUNT);
    for (int i = 0; i < SIDE * SIDE; i++) blocks[i] = (uint8_t)random_below(&source, 256);
    for (kiln_texel_format format = KILN_TEXELS_BC1; format <= KILN_TEXELS_BC7; format++) {
        bool is_half = format == KILN_TEXELS_BC6H;
        GLuint texture;
        gl.GenTextures(1, &texture);
        gl.BindTexture(GL_TEXTURE_2D, texture);
        gl.CompressedTexImage2D(GL_TEXTURE_2D, 0, get_format_info(format)->gl, SIDE, SIDE, 0,
                                (GLsizei)kiln_texels_size(format, SIDE, SIDE), blocks);
        gl.GetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, is_half ? GL_HALF_FLOAT : GL_UNSIGNED_BYTE,
                       theirs);
        gl.DeleteTextures(1, &texture);
        assert_int_equal(gl.GetError(), GL_NO_ERROR);
        kiln_decode_texels(format, blocks, SIDE, SIDE, ours);
        for (int i = 0; i < COUNT << is_half; i++)
            assert_near(ours[i], theirs[format == KILN_TEXELS_BC4 && i % 4 < 3 ? i - i % 4 : i],
                        format < KILN_TEXELS_BC6H ? 2 : 0);
    }
}

int main(void) {
    kiln_error error;
    window = kiln_window_open(
        &(kiln_window_options){.width = WIDTH, .height = HEIGHT, .headless = true}, &error);
    if (!window) return fprintf(stderr, "%s\n", error.message), 1;
    renderer = kiln_window_renderer(window);
    gladLoadGLContext(&gl, find_function);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shadows_match_rays_for_closed_open_and_mirrored_meshes),
        cmocka_unit_test(shadows_match_rays_from_inside_the_volume),
        cmocka_unit_test(the_shadow_of_a_skinned_mesh_follows_its_pose),
        cmocka_unit_test(nearest_mip_is_for_software_drivers_and_skips_normals_and_reflections),
        cmocka_unit_test(block_decoders_agree_with_the_drivers),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    kiln_window_close(window);
    return failed;
}
