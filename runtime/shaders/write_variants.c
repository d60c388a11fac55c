// A build tool: writes variants of every program to the working folder, for glslang to validate.
#include "runtime/shaders/source.h"

#include <stdio.h>

// GLSL ES, with every fallback.
static const feature_set ES_FEATURES = FEATURE(KILN_GLSL_ES) | FEATURE(KILN_NO_TEXEL_BUFFERS) |
                                       FEATURE(KILN_NO_CLIP_DISTANCES) | FEATURE(KILN_NO_R16) |
                                       FEATURE(KILN_CLAMP_DEPTH) | FEATURE(KILN_LINEAR_OUTPUT) |
                                       FEATURE(KILN_EDGE_LINES);

static bool write_stage(shader_variant variant, size_t number, bool is_vertex) {
    char path[64];
    snprintf(path, sizeof path, "%s.%zu.%s", kiln_program_file(variant.kind), number,
             is_vertex ? "vert" : "frag");
    shader_source source;
    kiln_assemble_shader(kiln_shader_files, variant, is_vertex, &source);
    FILE *file = fopen(path, "wb");
    for (int i = 0; file && i < source.count; i++)
        fwrite(source.pieces[i], 1, (size_t)source.lengths[i], file);
    if (file && fclose(file) == 0) return true;
    perror(path);
    return false;
}

int main(void) {
    for (program_kind kind = 0; kind < PROGRAM_KIND_COUNT; kind++) {
        const feature_set *sets;
        for (size_t i = kiln_get_covering_features(kind, &sets); i-- > 0;) {
            shader_variant variant = {kind, sets[i], NULL};
            if (!write_stage(variant, 2 * i, true) || !write_stage(variant, 2 * i, false)) return 1;
            variant.features |= ES_FEATURES;
            if (!write_stage(variant, 2 * i + 1, true) || !write_stage(variant, 2 * i + 1, false))
                return 1;
        }
    }
    for (const kiln_shader_file *file = kiln_shader_files; file->name; file++)
        printf("%s;", file->name);
    return 0;
}
