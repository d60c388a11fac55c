// The uniform blocks and buffers that shaders read, laid out as the files in shaders/ declare them.
#ifndef KILN_BLOCKS_H
#define KILN_BLOCKS_H

#include <kiln/debug_view.h>

enum { MAX_LIGHTS = 255, MAX_OBJECT_LIGHTS = 8, MAX_SHADOW_LAYERS = 8, MAX_SHADOW_TILES = 48 };

typedef struct view_block {
    float view_projection[16];
    kiln_vec3 eye;
    float is_perspective;
    kiln_vec3 forward;
    float seconds;
    kiln_vec3 right;
    float half_width; // of the view, at distance 1
    kiln_vec3 up;
    float half_height;
    kiln_vec4 clip_planes[KILN_CLIP_PLANES + 1]; // the last is the water's reflection plane
} view_block;

typedef struct environment_block {
    kiln_vec4 ambient[9];
    kiln_vec3 fog_color;
    float fog_sky;
    float fog_start, fog_slope, fog_density, fog_squared;
    float last_sky_mip, reflection_scale, unused[2];
    kiln_vec4 occlusion_origin, occlusion_scale, occlusion_cell;
} environment_block;

typedef struct light_block {
    kiln_vec3 position;
    float inverse_range_squared;
    kiln_vec3 direction;
    float softness;
    kiln_vec3 color;
    int32_t first_tile;
    float cone_scale, cone_offset;
    int32_t tile_count, unused;
} light_block;

typedef struct tile_block {
    float to_map[16];
    float layer, texel_size, map_texel, unused;
} tile_block;

typedef struct mesh_block {
    kiln_vec4 position_range;
    kiln_uv_range uv_ranges[KILN_MAX_UV_SETS];
} mesh_block;

typedef struct terrain_block {
    kiln_vec4 origin, scale;
    int32_t last_sample[4];
    kiln_vec4 layer_colors[KILN_TERRAIN_MAX_LAYERS];
    float roughnesses[KILN_TERRAIN_MAX_LAYERS];
    kiln_vec4 water_color;
    float water_level, clarity, waves, unused;
} terrain_block;

typedef struct map_block {
    kiln_vec4 u_row, v_row; // u_row.w is the UV set, and v_row.w is 1 to invert
    kiln_vec4 channel;      // selects one channel, or is zero for all
} map_block;

typedef struct material_block {
    kiln_vec4 color;
    kiln_vec3 specular;
    float roughness;
    kiln_vec3 emissive;
    float normal_scale;
    float metallic, reflection, alpha_cutoff, glow;
    float parameters[4];
    float uses_color_alpha, shares_normal, unused[2];
    map_block maps[KILN_SLOT_COUNT];
} material_block;

// The per-instance data of a draw call. Shaders read it as six rows of four values.
typedef struct instance_data {
    kiln_affine world;
    kiln_vec4 tint; // or a terrain patch's x, z, step and morph
    union {
        uint8_t lights[MAX_OBJECT_LIGHTS];
        float clock[2]; // an emitter's seconds since it began, and since it stopped
    };
    uint32_t seed, unused;
    kiln_vec4 extra; // a patch's edge morphs, a volume's bias and side, an emitter's velocity
} instance_data;

// What the deform shader writes for each vertex.
typedef struct posed_vertex {
    kiln_vec3 position;
    kiln_vec2 normal; // octahedral
    kiln_vec4 tangent;
} posed_vertex;

typedef struct line_vertex {
    kiln_vec3 position;
    uint8_t color[4];
} line_vertex;

static inline kiln_vec4 extend(kiln_vec3 v, float w) { return (kiln_vec4){v.x, v.y, v.z, w}; }

#endif
