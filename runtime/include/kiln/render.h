// libkiln-render: drawing assets with OpenGL 3.3 core.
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

// What a player trades for speed.
typedef struct kiln_quality {
    uint32_t shading;                                     // kiln_interpolation
    uint32_t samples;                                     // for multisampling; 4, and 1 for none
    KILN_RENAMED(uint32_t, shadow_map_size, shadow_side); // texels across each shadow map; 2048
    uint32_t cascades; // shadow maps for a directional lamp, up to 4; 3
    KILN_RENAMED(uint32_t, max_lights,
                 lamps); // the most point and spot lamps on one object, up to 8; 8
    KILN_RENAMED(float, render_scale,
                 resolution); // of the picture under the sprites, as a part of the frame's; 1
    float lod_pixels;         // how far a level of detail may stray on the screen; 0.5
    KILN_RENAMED(bool, post_antialiasing,
                 smooths_edges); // in the finished picture, which costs less than multisampling
    bool no_shadows;
    KILN_RENAMED(bool, no_bloom, no_glow);
    bool hard_shadows; // shadow maps are read once, and not filtered widely
    KILN_RENAMED(bool, no_water_reflection, no_mirror); // water reflects the sky alone
    uint32_t reserved[8];
} kiln_quality;

typedef enum kiln_quality_level {
    KILN_QUALITY_LOW,
    KILN_QUALITY_MEDIUM,
    KILN_QUALITY_HIGH, // the defaults
} kiln_quality_level;

// Returns the quality settings of a preset.
kiln_quality kiln_quality_preset(kiln_quality_level level);

// A disc that takes shadows and fades into the sky. It is drawn if it has a radius.
typedef struct kiln_ground {
    kiln_vec3 centre;
    float radius;
} kiln_ground;

typedef struct kiln_frame {
    uint32_t width, height;
    uint32_t framebuffer; // the GL name of where the picture goes; the window's
    kiln_view view;
    // A cubemap, or a model that was cooked with one: the sky, the ambient light and the
    // reflections. By default, a plain studio backdrop.
    const kiln_gpu_asset *environment;
    const kiln_gpu_asset *occlusion; // a scene, whose baked volume dims the ambient light
    KILN_RENAMED(kiln_render_settings, render_settings, look);
    kiln_quality quality;
    kiln_ground ground;
    double seconds; // for water, and for the shaders of materials
    KILN_RENAMED(const struct kiln_debug_view *, debug_view, inspection); // see <kiln/debug_view.h>
    uint64_t reserved[8];
} kiln_frame;

// Starts a frame. Queue its lights and draws, and then call kiln_end_frame.
void kiln_begin_frame(kiln_renderer *renderer, const kiln_frame *frame);

// Shows the same frame from another place too. Canvases are drawn first, then the frame's own view,
// and then the others over it, each in the order given.
void kiln_add_view(kiln_renderer *renderer, const kiln_view *view);

// What a drawing points to must stay unchanged until kiln_end_frame, apart from `world` and
// `bounds`.
typedef struct kiln_draw_desc {
    const kiln_gpu_asset *asset;        // a model or a terrain
    const kiln_pose *pose;              // resolved; the rest pose
    const kiln_affine *world;           // the identity
    const kiln_material_set *materials; // made for this model; its own
    const kiln_bounds *bounds; // of the pose, such as a clip's; looser ones, from the joints
    const bool *hidden;        // for each of the model's instances; as cooked
    kiln_vec4 tint;  // multiplies the colour and the emission; below an alpha of 1 it blends; white
    uint32_t layers; // a bit for each that it is on; the first
    uint32_t lod;    // 1 + a level to force; the coarsest that the quality allows
    bool casts_no_shadow;
    uint64_t reserved[4];
} kiln_draw_desc;

// Drawings of one model are instanced, in whatever order they come.
void kiln_draw(kiln_renderer *renderer, const kiln_draw_desc *drawing);

typedef struct kiln_light_desc {
    uint32_t type;    // kiln_light_type
    uint32_t shadows; // kiln_shadow_kind
    kiln_vec3 position;
    kiln_vec3 direction; // in which it shines
    // Linear: what a white matt surface shows when it faces the lamp, from 1 m if it has a place.
    kiln_vec3 color;
    // Light falls with the square of the distance, and fades out by this; where it would be 1/256.
    // For a directional lamp, how far from the eye its shadow maps reach; 100 m.
    float range;
    float inner_angle, outer_angle; // radians from a spot's axis, between which it fades
    float softness;                 // widens a shadow map's filter, in texels
    uint32_t reserved[7];
} kiln_light_desc;

// Adds a light to the current frame.
void kiln_draw_light(kiln_renderer *renderer, const kiln_light_desc *lamp);

typedef struct kiln_effect_desc {
    const kiln_gpu_asset *asset;
    const kiln_affine *world; // the identity
    double age;               // seconds since it began
    double stop_age;          // when streams cease to emit; never
    kiln_vec3 velocity;       // of the effect, which leaves its particles behind it
    kiln_vec4 tint;           // white
    uint32_t seed;
    uint32_t layers; // the first
    uint64_t reserved[4];
} kiln_effect_desc;

// Queues a particle effect in the current frame.
void kiln_draw_effect(kiln_renderer *renderer, const kiln_effect_desc *drawing);

// How long an effect shows after it begins, or after its streams stop.
float kiln_effect_seconds(const kiln_asset *effect);

typedef struct kiln_line {
    kiln_vec3 from, to;
    uint32_t color;  // 0xRRGGBB, in sRGB
    bool is_covered; // what is in front hides it; it shows through, but fainter
} kiln_line;

// Queues a world-space line in the current frame.
void kiln_draw_line(kiln_renderer *renderer, kiln_line line);

// Draws all that was queued. Once the queues have grown to fit, a frame allocates nothing. GL state
// is set as needed and left as it ends up, so other GL code may run between frames.
bool kiln_end_frame(kiln_renderer *renderer, kiln_error *error);

// Over all passes and views.
typedef struct kiln_frame_stats {
    uint32_t draw_calls, instances;
    uint64_t triangles;
    uint32_t reserved[8];
} kiln_frame_stats;

// Of the last frame that ended.
kiln_frame_stats kiln_last_frame_stats(const kiln_renderer *renderer);

// The last frame as sRGB bytes, four for each pixel, from the top row down.
void kiln_read_pixels(kiln_renderer *renderer, uint8_t *pixels);

// The segment of a given length from the eye through a place in a frame, in pixels from top left.
kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length);

// Where a point shows in a frame, in those pixels. False if it is behind the eye.
bool kiln_frame_project(const kiln_frame *frame, kiln_vec3 point, kiln_vec2 *pixel);

KILN_END_DECLS

#endif
