// libkiln-render: draws assets with OpenGL 3.3 core or OpenGL ES 3.0.
//
//     kiln_begin_frame(renderer, &(kiln_frame){.width = w, .height = h, .view = {.eye = eye}});
//     kiln_draw_light(renderer, &(kiln_light_desc){.direction = {0, -1, -1}, .color = {1, 1, 1}});
//     kiln_draw(renderer, &(kiln_draw_desc){.asset = hero, .pose = &pose});
//     kiln_end_frame(renderer, &error);
//
// Call everything on the thread that has the context. In every struct, zero is the default.
#ifndef KILN_RENDER_H
#define KILN_RENDER_H

#include <kiln/gpu.h>
#include <kiln/view.h>

KILN_BEGIN_DECLS

typedef enum kiln_interpolation {
    KILN_PER_PIXEL,
    KILN_GOURAUD, // lit at the vertices, with no normal maps and no reflections
    KILN_FLAT,    // lit by each face's own normal
} kiln_interpolation;

// The graphics settings that a player can lower for speed. A comment ends with the field's default.
typedef struct kiln_quality {
    uint32_t shading;                                     // kiln_interpolation
    uint32_t samples;                                     // for MSAA, or 1 for none; 4
    KILN_RENAMED(uint32_t, shadow_map_size, shadow_side); // texels across each shadow map; 2048
    uint32_t cascades; // shadow cascades for a directional light, up to 4; 3
    KILN_RENAMED(uint32_t, max_lights,
                 lamps); // point and spot lights on one object, up to 8; 8
    KILN_RENAMED(float, render_scale,
                 resolution); // of the 3D view relative to the frame; 1
    float lod_pixels;         // the largest LOD error on the screen, in pixels; 0.5
    KILN_RENAMED(bool, post_antialiasing,
                 smooths_edges); // FXAA, which costs less than MSAA
    bool no_shadows;
    KILN_RENAMED(bool, no_bloom, no_glow);
    bool hard_shadows;                                  // one shadow map sample, and no wide filter
    KILN_RENAMED(bool, no_water_reflection, no_mirror); // water reflects only the sky
    uint32_t reserved[8];
} kiln_quality;

typedef enum kiln_quality_level {
    KILN_QUALITY_LOW,
    KILN_QUALITY_MEDIUM,
    KILN_QUALITY_HIGH, // the defaults
} kiln_quality_level;

// Returns the quality settings of a preset.
kiln_quality kiln_quality_preset(kiln_quality_level level);

// A disc that receives shadows and fades into the sky. It is drawn if its radius is above 0.
typedef struct kiln_ground {
    kiln_vec3 centre;
    float radius;
} kiln_ground;

typedef struct kiln_frame {
    uint32_t width, height;
    uint32_t framebuffer; // the GL framebuffer that receives the image; the window's
    kiln_view view;
    // A cubemap, or a model that was cooked with one: the sky, the ambient light and the
    // reflections. By default, a plain studio backdrop.
    const kiln_gpu_asset *environment;
    const kiln_gpu_asset *occlusion; // a scene with baked ambient occlusion
    KILN_RENAMED(kiln_render_settings, render_settings, look);
    kiln_quality quality;
    kiln_ground ground;
    double seconds; // for water, and for the shaders of materials
    KILN_RENAMED(const struct kiln_debug_view *, debug_view, inspection); // see <kiln/debug_view.h>
    uint64_t reserved[8];
} kiln_frame;

// Starts a frame. Queue its lights and draws, and then call kiln_end_frame.
void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame);

// Adds another view of the same frame. Views with a render target are drawn first, then the frame's
// own view, and then the others over it, each in the order given.
void kiln_add_view(kiln_renderer *renderer, const kiln_view *view);

// Everything that this points to must stay unchanged until kiln_end_frame, except `world` and
// `bounds`. A comment ends with the field's default.
typedef struct kiln_draw_desc {
    const kiln_gpu_asset *asset;        // a model or a terrain
    const kiln_pose *pose;              // resolved; the rest pose
    const kiln_affine *world;           // the identity
    const kiln_material_set *materials; // created for this model; the model's own
    const kiln_bounds *bounds;          // of the pose, such as a clip's; computed from the joints
    const bool *hidden;                 // for each of the model's instances; as cooked
    kiln_vec4 tint;  // multiplies the colour and the emission; below an alpha of 1 it blends; white
    uint32_t layers; // a bit mask; the first layer
    uint32_t lod;    // 1 + an LOD to force; the coarsest that the quality allows
    bool casts_no_shadow;
    uint64_t reserved[4];
} kiln_draw_desc;

// Queues a model or a terrain. Draws of the same model are instanced, in whatever order they come.
void kiln_draw(kiln_renderer *renderer, const kiln_draw_desc *desc);

typedef struct kiln_light_desc {
    uint32_t type;    // kiln_light_type
    uint32_t shadows; // kiln_shadow_kind
    kiln_vec3 position;
    kiln_vec3 direction; // in which it shines
    // In linear RGB: the brightness of a white matt surface that faces the light, from 1 m away
    // unless the light is directional.
    kiln_vec3 color;
    // Light falls off with the square of the distance, and fades to zero at this range. The default
    // is where it would be 1/256. For a directional light, this is the shadow distance (100 m).
    float range;
    float inner_angle, outer_angle; // radians from a spot's axis, between which it fades
    float softness;                 // widens a shadow map's filter, in texels
    uint32_t reserved[7];
} kiln_light_desc;

// Adds a light to the current frame.
void kiln_draw_light(kiln_renderer *renderer, const kiln_light_desc *light);

typedef struct kiln_effect_desc {
    const kiln_gpu_asset *asset;
    const kiln_affine *world; // the identity
    double age;               // seconds since it began
    double stop_age;          // the age at which streams stop emitting; never
    kiln_vec3 velocity;       // of the effect, which leaves its particles behind it
    kiln_vec4 tint;           // white
    uint32_t seed;
    uint32_t layers; // the first
    uint64_t reserved[4];
} kiln_effect_desc;

// Queues a particle effect in the current frame.
void kiln_draw_effect(kiln_renderer *renderer, const kiln_effect_desc *desc);

// How long an effect stays visible after it begins, or after its streams stop.
float kiln_effect_seconds(const kiln_asset *effect);

typedef struct kiln_line {
    kiln_vec3 from, to;
    uint32_t color;  // 0xRRGGBB, in sRGB
    bool is_covered; // hidden behind surfaces, instead of showing through them faintly
} kiln_line;

// Queues a world-space line in the current frame.
void kiln_draw_line(kiln_renderer *renderer, kiln_line line);

// Draws everything that was queued. Once the queues have grown to fit, a frame allocates nothing.
//
// Other GL code may run between any two calls to the renderer, and may leave any state set, except
// that a query, conditional rendering or transform feedback must not be active. The renderer sets
// all the state that it needs, discards pending GL errors, and does not restore the previous state.
//
// On return, the frame's framebuffer is bound for drawing, with a viewport of the frame's size.
// Blending, culling, and the depth, stencil and scissor tests are off, and colour and depth writes
// are on. No program or vertex array is bound, nor any sampler of the renderer's, and texture unit
// 0 is active. Texture and buffer bindings, and the parameters of what is off, are unspecified.
bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error);

// Totals over all passes and views.
typedef struct kiln_frame_stats {
    uint32_t draw_calls, instances;
    uint64_t triangles;
    uint32_t reserved[8];
} kiln_frame_stats;

// Returns the statistics of the last frame that ended.
kiln_frame_stats kiln_last_frame_stats(const kiln_renderer *renderer);

// Reads the last frame as sRGB bytes, four for each pixel, from the top row down.
void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels);

// Returns a picking ray of the given length, from the eye through a pixel counted from the top
// left.
kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length);

// Projects a point to pixels from the top left. Returns false if it is behind the eye.
bool kiln_frame_project(const kiln_frame *frame, kiln_vec3 point, kiln_vec2 *pixel);

KILN_END_DECLS

#endif
