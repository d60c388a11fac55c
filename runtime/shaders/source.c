// Assembles shader source: the version, the feature macros, and #include directives.
#include "runtime/shaders/source.h"

#include "formats/compiler.h"
#include "runtime/shaders/compat.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *kiln_program_file(program_kind kind) {
    static const char *const files[PROGRAM_KIND_COUNT] = {
        "surface.glsl",         "terrain.glsl", "water.glsl",         "ground.glsl",
        "particles.glsl",       "deform.glsl",  "shadow_volume.glsl", "sky.glsl",
        "lines.glsl",           "blur.glsl",    "tone_mapping.glsl",  "fxaa.glsl",
        "texture_preview.glsl", "sprites.glsl"};
    return files[kind];
}

// A piece that does not fit is dropped, which then causes a compile error.
static void add_piece(shader_source *source, const char *piece, size_t length) {
    if (source->count == MAX_SHADER_PIECES) return;
    source->pieces[source->count] = piece;
    source->lengths[source->count++] = (int)length;
}

KILN_PRINTF(2, 3) static void add_line(shader_source *source, const char *format, ...) {
    char *start = source->generated + source->generated_size;
    size_t capacity = sizeof source->generated - source->generated_size;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(start, capacity, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length >= capacity) return;
    source->generated_size += (size_t)length;
    add_piece(source, start, (size_t)length);
}

static void add_text(shader_source *source, const char *text) {
    add_piece(source, text, strlen(text));
}

static bool name_equals(const char *candidate, const char *name, size_t length) {
    return candidate && strncmp(candidate, name, length) == 0 && candidate[length] == '\0';
}

// Adds a file, and recursively the files that it includes. "custom.glsl" stands for `custom`.
static void add_file(shader_source *source, const kiln_shader_file *files, const char *custom,
                     const char *name, size_t length) {
    static const char directive[] = "#include \"";
    if (name_equals("custom.glsl", name, length)) {
        if (!custom) return;
        add_text(source, kiln_undefine_old_shader_names);
        add_line(source, "#line %d\n", MAX_SHADER_FILES * LINES_FOR_EACH_FILE + 1);
        add_text(source, custom);
        add_text(source, kiln_define_old_shader_names);
        return;
    }
    const kiln_shader_file *file = files;
    while (file->name && !name_equals(file->name, name, length) &&
           !name_equals(kiln_get_old_shader_file_name(file->name), name, length))
        file++;
    if (!file->name) add_line(source, "\n#error there is no file %.*s\n", (int)length, name);
    // A #line in a branch that is not taken has no effect, so one follows each #else, #elif and
    // #endif. The limit on pieces also stops a file that includes itself.
    int line = 1;
    for (const char *at = file->text; at && *at && source->count < MAX_SHADER_PIECES;) {
        const char *start = at;
        add_line(source, "\n#line %d\n", (int)(file - files) * LINES_FOR_EACH_FILE + line);
        bool includes = false;
        for (bool ends = false; *at && !ends && !includes; line++) {
            size_t size = strcspn(at, "\n");
            includes = strncmp(at, directive, strlen(directive)) == 0;
            ends = strncmp(at, "#e", 2) == 0;
            if (includes || ends || !at[size] || !at[size + 1])
                add_piece(source, start, (size_t)(at - start) + (includes ? 0 : size));
            if (includes)
                add_file(source, files, custom, at + strlen(directive),
                         strcspn(at + strlen(directive), "\"\n"));
            at += size + (at[size] != '\0');
        }
    }
}

void kiln_assemble_shader(const kiln_shader_file *files, shader_variant variant, bool is_vertex,
                          shader_source *source) {
#define AS_NAME(name) #name,
    static const char *const names[FEATURE_COUNT] = {
        "COLOR_MAP",      "NORMAL_MAP",       "SPECULAR_MAP",          "EMISSIVE_MAP",
        "METALLIC_MAP",   "ROUGHNESS_MAP",    "OCCLUSION_MAP",         "OPACITY_MAP",
        "REFLECTION_MAP", "DISPLACEMENT_MAP", SHADER_FEATURES(AS_NAME)};
    source->count = 0;
    source->generated_size = 0;
    add_line(source, "#version %s\n#define %s\n",
             variant.features & FEATURE(KILN_GLSL_ES) ? "300 es" : "330 core",
             is_vertex ? "VERTEX" : "FRAGMENT");
    for (int bit = 0; bit < FEATURE_COUNT; bit++)
        if (variant.features >> bit & 1) add_line(source, "#define %s\n", names[bit]);
    if (variant.custom && strstr(variant.custom, "void change_vertex"))
        add_line(source, "#define CHANGES_VERTEX\n");
    if (variant.custom && strstr(variant.custom, "void change_surface"))
        add_line(source, "#define CHANGES_SURFACE\n");
    bool has_user_text = variant.custom;
    for (size_t i = 0; files[i].name; i++)
        has_user_text |= files[i].text != kiln_shader_files[i].text;
    if (has_user_text) add_text(source, kiln_define_old_shader_names);
    add_file(source, files, NULL, "portability.glsl", strlen("portability.glsl"));
    const char *name = kiln_program_file(variant.kind);
    add_file(source, files, variant.custom, name, strlen(name));
    add_line(source, "\n");
}

size_t kiln_get_covering_features(program_kind kind, const feature_set **sets) {
#define MAPS (MAP_FEATURE(KILN_SLOT_COUNT) - 1)
    static const feature_set covering[] = {
        0,
        MAPS | FEATURE(METAL_ROUGHNESS) | FEATURE(CUTOUT) | FEATURE(VERTEX_COLOR) |
            FEATURE(MORE_UVS) | FEATURE(CUBEMAP) | FEATURE(OCCLUSION_VOLUME) |
            FEATURE(SHADOW_MAPS) | FEATURE(SOFT_SHADOWS) | FEATURE(FOG) | FEATURE(SKY_FOG) |
            FEATURE(GLOW) | FEATURE(CLIPPED) | FEATURE(SKINNED) | FEATURE(EIGHT_JOINTS) |
            FEATURE(MORPHED) | FEATURE(DUAL_QUATERNION) | FEATURE(FILMIC),
        FEATURE(UNLIT) | FEATURE(PAINTED) | FEATURE(AMBIENT_CUBE) | FEATURE(FOG),
        MAPS | FEATURE(REFLECTIVE) | FEATURE(FLAT) | FEATURE(SHADOW_MAPS),
        MAPS | FEATURE(GOURAUD) | FEATURE(SHADOW_MAPS),
        FEATURE(GOURAUD) | FEATURE(ADDED),
        FEATURE(ADDED),
        FEATURE(DEPTH_ONLY) | FEATURE(CUTOUT)};
    *sets = covering;
    return kind <= PROGRAM_GROUND ? sizeof covering / sizeof *covering : 3;
}
