// Fog, ambient light and post-processing settings. A scene stores them, and each frame takes them.
#ifndef KILN_FORMAT_RENDER_SETTINGS_H
#define KILN_FORMAT_RENDER_SETTINGS_H

#include <kiln/format/types.h>

// Fog modes. Each formula gives the visibility of a surface at distance d from the camera.
typedef enum kiln_fog_kind {
    KILN_FOG_NONE,
    KILN_FOG_LINEAR,      // (end - d) / (end - start)
    KILN_FOG_EXPONENTIAL, // exp(-density * (d - start))
    KILN_FOG_SQUARED,     // exp(-(density * (d - start))²)
    KILN_FOG_KIND_COUNT
} kiln_fog_kind;

typedef struct kiln_fog {
    uint32_t kind;   // kiln_fog_kind
    kiln_vec3 color; // linear
    float start, end, density;
    float sky; // 0 to 1: how much the fog colour blends into the sky colour
} kiln_fog;

typedef enum kiln_ambient {
    KILN_AMBIENT_SKY,      // the sky's spherical harmonics
    KILN_AMBIENT_SKY_CUBE, // the sky's ambient cube
    KILN_AMBIENT_CUBE,     // `ambient_cube`, which surfaces also reflect in place of the sky
    KILN_AMBIENT_COUNT
} kiln_ambient;

typedef enum kiln_tone_mapping {
    KILN_TONE_NEUTRAL, // colours are left alone up to 0.8, and roll off towards white above it
    KILN_TONE_FILMIC,  // more contrast, and a long shoulder
    KILN_TONE_NONE,    // clipped at 1
    KILN_TONE_COUNT
} kiln_tone_mapping;

// Zero is the default of every field.
typedef struct kiln_render_settings {
    kiln_fog fog;
    uint32_t ambient;                           // kiln_ambient
    KILN_RENAMED(uint32_t, tone_mapping, tone); // kiln_tone_mapping
    kiln_vec3 ambient_cube[6];                  // along +x, -x, +y, -y, +z, -z
    float ambient_stops;  // each stop doubles the ambient light and the reflections
    float exposure_stops; // each stop doubles the exposure
    KILN_RENAMED(float, bloom_stops, glow_stops);   // each stop doubles the bloom
    KILN_RENAMED(float, bloom_radius, glow_radius); // in frame heights; default 0.04
    uint32_t reserved[16];
} kiln_render_settings;

static_assert(sizeof(kiln_render_settings) == 192, "stored layout");

#endif
