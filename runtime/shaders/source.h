// Assembles a shader's source text. The renderer compiles it, and the build and the cooker validate
// it. Each program is one file of shaders/, compiled once for each stage, with a #define for each
// feature.
#ifndef KILN_SHADER_SOURCE_H
#define KILN_SHADER_SOURCE_H

#include <kiln/format/material.h>

typedef enum program_kind {
    PROGRAM_SURFACE,
    PROGRAM_TERRAIN,
    PROGRAM_WATER,
    PROGRAM_GROUND,
    PROGRAM_PARTICLES,
    PROGRAM_DEFORM,
    PROGRAM_SHADOW_VOLUME,
    PROGRAM_SKY,
    PROGRAM_LINES,
    PROGRAM_BLUR,
    PROGRAM_TONE_MAPPING,
    PROGRAM_FXAA,
    PROGRAM_TEXTURE_PREVIEW,
    PROGRAM_SPRITES,
    PROGRAM_KIND_COUNT
} program_kind;

// The lowest bits of a feature set say which material slots have a texture, and these follow.
// Users' shaders can test them, so their names are fixed. Some need explaining:
// ADDED is the additive pass of one light. CUTOUT is the alpha test. GLOW writes the bloom
// attachment. PAINTED is a debug mode. MORE_UVS reads UV sets after the first. The KILN_ features
// select the device's GLSL version and fallbacks; see shaders/portability.glsl.
// clang-format off
#define SHADER_FEATURES(X)                                                                         \
    X(ADDED) X(DEPTH_ONLY) X(METAL_ROUGHNESS) X(UNLIT) X(REFLECTIVE) X(CUTOUT) X(VERTEX_COLOR)     \
    X(MORE_UVS) X(GOURAUD) X(FLAT) X(CUBEMAP) X(AMBIENT_CUBE) X(OCCLUSION_VOLUME) X(SHADOW_MAPS)   \
    X(SOFT_SHADOWS) X(FOG) X(SKY_FOG) X(GLOW) X(CLIPPED) X(PAINTED) X(SKINNED) X(EIGHT_JOINTS)     \
    X(MORPHED) X(FILMIC) X(KILN_GLSL_ES) X(KILN_NO_TEXEL_BUFFERS) X(KILN_NO_CLIP_DISTANCES)        \
    X(KILN_NO_R16) X(KILN_CLAMP_DEPTH) X(KILN_LINEAR_OUTPUT) X(KILN_EDGE_LINES)                    \
    X(DUAL_QUATERNION)
// clang-format on

#define AS_BIT(name) FEATURE_BIT_##name,
enum { FEATURE_LAST_SLOT = KILN_SLOT_COUNT - 1, SHADER_FEATURES(AS_BIT) FEATURE_COUNT };
#undef AS_BIT

typedef uint64_t feature_set;
#define FEATURE(name) ((feature_set)1 << FEATURE_BIT_##name)
#define FEATURE_IF(condition, name) ((condition) ? FEATURE(name) : 0)
#define MAP_FEATURE(slot) ((feature_set)1 << (slot))

typedef struct kiln_shader_file {
    const char *name, *text;
} kiln_shader_file;

enum { MAX_SHADER_FILES = 64, MAX_SHADER_PIECES = 512, LINES_FOR_EACH_FILE = 10000 };

// The files of shaders/, embedded by the build. The list ends with a NULL name.
extern const kiln_shader_file kiln_shader_files[];

typedef struct shader_variant {
    program_kind kind;
    feature_set features;
    const char *custom; // a material's custom GLSL, or NULL
} shader_variant;

// The text as a list of pieces, which point into `generated` and into the files.
typedef struct shader_source {
    const char *pieces[MAX_SHADER_PIECES];
    int lengths[MAX_SHADER_PIECES], count;
    char generated[8192];
    size_t generated_size;
} shader_source;

// Line n of files[f] is numbered f * LINES_FOR_EACH_FILE + n, because drivers drop the file number
// of a #line directive. The files of a custom shader count from MAX_SHADER_FILES.
void kiln_assemble_shader(const kiln_shader_file *files, shader_variant variant, bool is_vertex,
                          shader_source *source);

const char *kiln_program_file(program_kind kind);

// Gets feature sets that together compile every line of a program. Returns their count.
size_t kiln_get_covering_features(program_kind kind, const feature_set **sets);

#endif
