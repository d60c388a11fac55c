// libkiln-render: drawing assets with OpenGL 3.3 core.
//
//     kiln_begin_frame(renderer, &(kiln_frame){.width = w, .height = h, .view = {.eye = eye}});
//     kiln_draw(renderer, &(kiln_drawing){.asset = hero, .pose = &pose});
//     kiln_end_frame(renderer, &error);
//
// Call everything on the thread that has the context. In every struct, zero is the default.
#ifndef KILN_RENDER_H
#define KILN_RENDER_H

#include <kiln/asset.h>
#include <kiln/collision.h>
#include <kiln/pose.h>

KILN_BEGIN_DECLS

typedef struct kiln_renderer kiln_renderer;
typedef struct kiln_gpu_asset kiln_gpu_asset;

typedef void (*kiln_gl_function)(void);

typedef struct kiln_renderer_options {
    kiln_gl_function (*find_function)(const char *name); // such as SDL_GL_GetProcAddress; needed
    kiln_allocator allocator;
    uint32_t samples;   // for multisampling: 4 by default, and 1 for none
    bool decode_blocks; // decode compressed textures on the CPU, even if the driver could
    uint64_t reserved[4];
} kiln_renderer_options;

kiln_renderer *kiln_renderer_create(const kiln_renderer_options *options, kiln_error *error);
void kiln_renderer_destroy(kiln_renderer *renderer); // after its assets; accepts NULL

// Copies a blob's buffers and textures to the GPU. The asset must stay open.
kiln_gpu_asset *kiln_upload(kiln_renderer *renderer, const kiln_asset *asset, kiln_error *error);

// The same for a model from `kiln build`, which refers to its textures by name. Models that refer
// to one texture share it on the GPU. What `source` stands for must outlast the result.
kiln_gpu_asset *kiln_upload_from(kiln_renderer *renderer, const kiln_asset *asset,
                                 const kiln_asset_source *source, kiln_error *error);

void kiln_unload(kiln_gpu_asset *asset); // accepts NULL

typedef struct kiln_view {
    kiln_vec3 eye, target;
    kiln_vec3 up;       // +Y
    float vertical_fov; // radians; 40 degrees
    float near_plane;   // a fiftieth of the way to the target
    uint32_t reserved[4];
} kiln_view;

// A disc that takes shadows and fades into the sky. It is drawn if it has a radius.
typedef struct kiln_ground {
    kiln_vec3 centre;
    float radius;
} kiln_ground;

typedef struct kiln_frame {
    uint32_t width, height;
    uint32_t framebuffer; // the GL name of where the picture goes; the window's
    kiln_view view;
    kiln_vec3 sun_direction; // in which the light travels; no sun
    kiln_vec3 sun_color;     // linear: what a white matt surface shows when it faces the sun
    // A cubemap, or a model that was cooked with one: the sky, the ambient light and the
    // reflections. By default, a plain studio backdrop.
    const kiln_gpu_asset *environment;
    kiln_ground ground;
    bool no_shadows;
    uint64_t reserved[8];
} kiln_frame;

typedef struct kiln_drawing {
    const kiln_gpu_asset *asset;
    const kiln_pose *pose;    // resolved, and unchanged until kiln_end_frame; the rest pose
    const kiln_affine *world; // the identity
    uint32_t lod;             // 1 + a level to force; the coarsest that is within half a pixel
    bool casts_no_shadow;
    uint64_t reserved[4];
} kiln_drawing;

typedef struct kiln_line {
    kiln_vec3 from, to;
    uint32_t color; // 0xRRGGBB, in sRGB
} kiln_line;

void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame);

// Queues a model. A texture blob is shown flat, fitted to the frame.
void kiln_draw(kiln_renderer *renderer, const kiln_drawing *drawing);

// Queues a line in world space. It shows through what hides it, but fainter.
void kiln_draw_line(kiln_renderer *renderer, kiln_line line);

// Draws all that was queued. Once the queues have grown to fit, a frame allocates nothing.
bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error);

typedef struct kiln_frame_counts {
    uint32_t draw_calls, instances;
    uint64_t triangles;
} kiln_frame_counts;

// Of the last frame that ended.
kiln_frame_counts kiln_last_counts(const kiln_renderer *renderer);

// The last frame as sRGB bytes, four for each pixel, from the top row down.
void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels);

// The segment of a given length from the eye through a place in a frame, in pixels from top left.
kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length);

KILN_END_DECLS

#endif
