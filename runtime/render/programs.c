// Each program is one file of shaders/, compiled once as each stage, with a #define for each
// feature.
#include "runtime/render/renderer.h"

#include <stdio.h>
#include <string.h>

enum { MOST_PIECES = 64, KIND_SHIFT = 24 };

static const char *const FILES[] = {"surface.glsl", "ground.glsl",  "deform.glsl",
                                    "shadow.glsl",  "sky.glsl",     "lines.glsl",
                                    "picture.glsl", "present.glsl", "sprites.glsl"};

static const char *const FEATURES[] = {
    "COLOR_MAP",     "NORMAL_MAP",    "SPECULAR_MAP",    "EMISSIVE_MAP",   "METALLIC_MAP",
    "ROUGHNESS_MAP", "OCCLUSION_MAP", "OPACITY_MAP",     "REFLECTION_MAP", "DISPLACEMENT_MAP",
    "AMBIENT",       "DIRECT",        "METAL_ROUGHNESS", "UNLIT",          "CUTOUT",
    "CUBEMAP",       "SKINNED",       "EIGHT_JOINTS",    "MORPHED"};

typedef struct source {
    const char *pieces[MOST_PIECES];
    GLint lengths[MOST_PIECES];
    GLsizei count;
} source;

static void add_piece(source *s, const char *piece, size_t length) {
    if (s->count == MOST_PIECES) return; // which the compiler then reports
    s->pieces[s->count] = piece;
    s->lengths[s->count++] = (GLint)length;
}

static void add_file(source *s, const char *name, size_t length) {
    static const char directive[] = "#include \"";
    const kiln_shader_file *file = kiln_shader_files;
    while (file->name && strncmp(file->name, name, length) != 0) file++;
    const char *rest = file->name ? file->text : "#error missing include\n";
    for (const char *found; (found = strstr(rest, directive));) {
        add_piece(s, rest, (size_t)(found - rest));
        found += strlen(directive);
        add_file(s, found, strcspn(found, "\""));
        rest = found + strcspn(found, "\n");
    }
    add_piece(s, rest, strlen(rest));
}

static bool attach_stage(kiln_renderer *renderer, GLuint name, GLenum stage, program_kind kind,
                         uint32_t features) {
    const GladGLContext *gl = &renderer->gl;
    char header[1024];
    int length = snprintf(header, sizeof header, "#version 330 core\n#define %s\n",
                          stage == GL_VERTEX_SHADER ? "VERTEX" : "FRAGMENT");
    for (size_t bit = 0; bit < sizeof FEATURES / sizeof *FEATURES; bit++)
        if (features >> bit & 1)
            length += snprintf(header + length, sizeof header - (size_t)length, "#define %s\n",
                               FEATURES[bit]);
    source s = {0};
    add_piece(&s, header, (size_t)length);
    add_file(&s, FILES[kind], strlen(FILES[kind]));

    GLuint shader = gl->CreateShader(stage);
    GLint compiled = 0;
    gl->ShaderSource(shader, s.count, s.pieces, s.lengths);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        gl->GetShaderInfoLog(shader, sizeof header, NULL, header);
        kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE, "the driver refuses %s: %s",
                  FILES[kind], header);
    }
    gl->AttachShader(name, shader);
    gl->DeleteShader(shader);
    return compiled;
}

// GLSL 3.30 cannot say where a block or a sampler is bound.
static void bind_names(const GladGLContext *gl, GLuint name) {
    static const char *const blocks[BLOCK_COUNT] = {"frame_block", "object_block",
                                                    "material_block"};
    static const char *const samplers[] = {"sky_map", "buffer_a", "buffer_b"};
    for (GLuint i = 0; i < BLOCK_COUNT; i++) {
        GLuint index = gl->GetUniformBlockIndex(name, blocks[i]);
        if (index != GL_INVALID_INDEX) gl->UniformBlockBinding(name, index, i);
    }
    gl->UseProgram(name);
    for (GLint unit = 0; unit <= UNIT_BUFFER_B; unit++) {
        char sampler[32];
        if (unit < UNIT_SKY)
            snprintf(sampler, sizeof sampler, "%s_map", kiln_slot_name((kiln_slot)unit));
        gl->Uniform1i(
            gl->GetUniformLocation(name, unit < UNIT_SKY ? sampler : samplers[unit - UNIT_SKY]),
            unit);
    }
}

static GLuint build_program(kiln_renderer *renderer, program_kind kind, uint32_t features) {
    static const char *const captured[] = {"posed_position", "posed_normal", "posed_tangent"};
    const GladGLContext *gl = &renderer->gl;
    GLuint name = gl->CreateProgram();
    GLint linked = 0;
    if (attach_stage(renderer, name, GL_VERTEX_SHADER, kind, features) &&
        attach_stage(renderer, name, GL_FRAGMENT_SHADER, kind, features)) {
        if (kind == PROGRAM_DEFORM)
            gl->TransformFeedbackVaryings(name, 3, captured, GL_INTERLEAVED_ATTRIBS);
        gl->LinkProgram(name);
        gl->GetProgramiv(name, GL_LINK_STATUS, &linked);
    }
    if (linked) {
        bind_names(gl, name);
        return name;
    }
    char log[400] = "";
    gl->GetProgramInfoLog(name, sizeof log, NULL, log);
    kiln_fail(kiln_frame_fault(renderer), KILN_ERROR_DEVICE, "the driver cannot link %s: %s",
              FILES[kind], log);
    gl->DeleteProgram(name);
    return 0;
}

bool kiln_use_program(kiln_renderer *renderer, program_kind kind, uint32_t features) {
    uint32_t key = (uint32_t)kind << KIND_SHIFT | features;
    for (size_t i = 0; i < renderer->programs.count; i++) {
        if (renderer->programs.items[i].key != key) continue;
        renderer->gl.UseProgram(renderer->programs.items[i].name);
        return true;
    }
    if (renderer->fault.code != KILN_OK || !QUEUE_RESERVE(renderer, renderer->programs, 1))
        return false;
    GLuint name = build_program(renderer, kind, features);
    if (name) renderer->programs.items[renderer->programs.count++] = (program){key, name};
    return name != 0;
}
