// Materials. Colours are linear, and each texture multiplies the material value of its slot.
#ifndef KILN_FORMAT_MATERIAL_H
#define KILN_FORMAT_MATERIAL_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

typedef enum kiln_slot {
    KILN_SLOT_COLOR,
    KILN_SLOT_NORMAL,
    KILN_SLOT_SPECULAR,
    KILN_SLOT_EMISSIVE,
    KILN_SLOT_METALLIC,
    KILN_SLOT_ROUGHNESS,
    KILN_SLOT_OCCLUSION,
    KILN_SLOT_OPACITY,
    KILN_SLOT_REFLECTION,
    KILN_SLOT_DISPLACEMENT, // read only by a material's own shader
    KILN_SLOT_COUNT,
    KILN_MAX_SLOTS = 12
} kiln_slot;

// Returns the lower-case name of a texture slot, such as "color", or NULL if the slot is unknown.
const char *kiln_slot_name(kiln_slot slot);

typedef enum kiln_channel {
    KILN_CHANNEL_RED,
    KILN_CHANNEL_GREEN,
    KILN_CHANNEL_BLUE,
    KILN_CHANNEL_ALPHA,
    KILN_CHANNEL_RGB,
    KILN_CHANNEL_RGBA,
    KILN_CHANNEL_COUNT
} kiln_channel;

enum {
    KILN_MAP_INVERT = 1 << 0,    // use 1 - value: a gloss map as roughness, transparency as opacity
    KILN_MAP_INHERITED = 1 << 1, // in an override: the texture is that of the material replaced
};

// The texture in one slot of a material, and how it is sampled.
typedef struct kiln_map {
    uint32_t texture; // KILN_NONE for an empty slot
    uint8_t uv_set;
    uint8_t channel; // kiln_channel
    uint16_t flags;
    float uv_transform[2][3]; // rows that multiply (u, v, 1)
} kiln_map;

typedef enum kiln_shading {
    KILN_SHADING_PHONG,
    KILN_SHADING_METAL_ROUGHNESS,
    KILN_SHADING_UNLIT,
    KILN_SHADING_COUNT
} kiln_shading;

typedef enum kiln_blend {
    KILN_BLEND_OPAQUE,
    KILN_BLEND_CUTOUT, // alpha test against alpha_cutoff
    KILN_BLEND_ALPHA,
    KILN_BLEND_ADD,
    KILN_BLEND_MULTIPLY,
    KILN_BLEND_COUNT
} kiln_blend;

enum {
    KILN_MATERIAL_TWO_SIDED = 1 << 0,
    KILN_MATERIAL_VERTEX_COLOR = 1 << 1,    // the mesh's colours multiply `color`
    KILN_MATERIAL_SHARED_NORMAL = 1 << 2,   // the back is lit as the front is, as foliage should be
    KILN_MATERIAL_INHERITS_PASSES = 1 << 3, // in an override: keep the original's extra passes
};

typedef struct kiln_material {
    kiln_text name;
    uint32_t shading; // kiln_shading
    uint32_t blend;   // kiln_blend
    uint32_t flags;
    uint32_t next_pass; // a later material, drawn over this one, or KILN_NONE
    kiln_vec4 color;
    kiln_vec3 specular;
    float shininess; // the Blinn-Phong exponent
    kiln_vec3 emissive;
    float metallic, roughness;
    float reflection; // the strength of a Phong surface's environment reflection, 0 to 1
    float glow;       // how much of the emissive colour goes into bloom
    float alpha_cutoff;
    float normal_scale;
    float parameters[4]; // for the shader
    KILN_RENAMED(float, bounds_margin,
                 reach); // how far the shader may move a vertex, in the mesh's units
    kiln_text shader;    // custom GLSL, or empty; see docs/shaders.md
    uint32_t reserved[4];
    kiln_map maps[KILN_MAX_SLOTS]; // by kiln_slot
} kiln_material;

static_assert(sizeof(kiln_map) == 32, "stored layout");
static_assert(sizeof(kiln_material) == 512, "stored layout");

KILN_END_DECLS

#endif
