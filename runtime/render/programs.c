// Compiling each variant of a shader when it is first needed, and again when its text changes.
#include "formats/container.h"
#include "runtime/render/renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Drivers differ in their punctuation, but all start with a 0 and then the line.
static void report_fault(const kiln_shader_file *files, const char *log, kiln_error *error) {
    char *rest;
    const char *after = log + strcspn(log, "0");
    unsigned long line = strtoul(after + strspn(after, "0:("), &rest, 10),
                  number = line / LINES_FOR_EACH_FILE;
    const char *name = number < MAX_SHADER_FILES && files[number].name ? files[number].name
                                                                       : "a material's shader";
    kiln_fail(error, KILN_ERROR_DEVICE, "the driver refuses %s:%lu%.*s", name,
              line % LINES_FOR_EACH_FILE, (int)strcspn(rest, "\n"), rest);
}

static bool attach_stage(const GladGLContext *gl, const kiln_shader_file *files, GLuint name,
                         GLenum stage, shader_variant variant, kiln_error *error) {
    shader_source source;
    kiln_assemble_shader(files, variant, stage == GL_VERTEX_SHADER, &source);
    GLuint shader = gl->CreateShader(stage);
    GLint compiled = 0;
    gl->ShaderSource(shader, source.count, source.pieces, source.lengths);
    gl->CompileShader(shader);
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[400] = "";
        gl->GetShaderInfoLog(shader, sizeof log, NULL, log);
        report_fault(files, log, error);
    }
    gl->AttachShader(name, shader);
    gl->DeleteShader(shader);
    return compiled;
}

// 0, with an error, on failure.
static GLuint link_program(const GladGLContext *gl, const kiln_shader_file *files,
                           shader_variant variant, kiln_error *error) {
    static const char *const captured[] = {"posed_position", "posed_normal", "posed_tangent"};
    GLuint name = gl->CreateProgram();
    GLint linked = 0;
    if (attach_stage(gl, files, name, GL_VERTEX_SHADER, variant, error) &&
        attach_stage(gl, files, name, GL_FRAGMENT_SHADER, variant, error)) {
        if (variant.kind == PROGRAM_DEFORM)
            gl->TransformFeedbackVaryings(name, 3, captured, GL_INTERLEAVED_ATTRIBS);
        gl->LinkProgram(name);
        gl->GetProgramiv(name, GL_LINK_STATUS, &linked);
        if (linked) return name;
        char log[400] = "";
        gl->GetProgramInfoLog(name, sizeof log, NULL, log);
        kiln_fail(error, KILN_ERROR_DEVICE, "the driver cannot link %s: %s",
                  kiln_program_file(variant.kind), log);
    }
    gl->DeleteProgram(name);
    return 0;
}

static void bind_sampler(const GladGLContext *gl, GLuint name, const char *sampler, GLint unit) {
    GLint location = gl->GetUniformLocation(name, sampler);
    if (location >= 0) gl->Uniform1i(location, unit);
}

// GLSL 3.30 cannot say where a block or a sampler is bound.
static void adopt(kiln_renderer *renderer, program *p, GLuint name) {
    static const char *const blocks[BLOCK_COUNT] = {
        "view_block", "look_block", "lamp_block", "shadow_block", "object_block", "material_block"};
    static const struct {
        const char *name;
        GLint unit;
    } samplers[] = {{"sky_map", UNIT_SKY},
                    {"shadow_maps", UNIT_SHADOW_MAPS},
                    {"occlusion_volume", UNIT_OCCLUSION},
                    {"buffer_a", UNIT_BUFFER_A},
                    {"buffer_b", UNIT_BUFFER_B},
                    {"instances", UNIT_INSTANCES},
                    {"tint_map", UNIT_TINT},
                    {"blend_map", UNIT_BLEND},
                    {"slope_map", UNIT_SLOPES},
                    {"height_map", UNIT_HEIGHTS},
                    {"layer_map0", 0},
                    {"layer_map1", 1},
                    {"layer_map2", 2},
                    {"layer_map3", 3},
                    {"bump_map0", 4},
                    {"bump_map1", 5},
                    {"bump_map2", 6},
                    {"bump_map3", 7}};
    const GladGLContext *gl = &renderer->gl;
    *p = (program){p->variant, p->custom_hash, name,
                   .call_location = gl->GetUniformLocation(name, "call"),
                   .amounts_location = gl->GetUniformLocation(name, "amounts")};
    for (GLuint i = 0; i < BLOCK_COUNT; i++) {
        GLuint index = gl->GetUniformBlockIndex(name, blocks[i]);
        if (index != GL_INVALID_INDEX) gl->UniformBlockBinding(name, index, i);
    }
    renderer->state.program = name;
    gl->UseProgram(name);
    for (size_t i = 0; i < sizeof samplers / sizeof *samplers; i++)
        bind_sampler(gl, name, samplers[i].name, samplers[i].unit);
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        char sampler[32];
        snprintf(sampler, sizeof sampler, "%s_map", kiln_slot_name(slot));
        bind_sampler(gl, name, sampler, (GLint)slot);
    }
}

static char *copy_text(const kiln_renderer *renderer, const char *text, kiln_error *error) {
    size_t size = strlen(text) + 1;
    char *copy = kiln_allocate(&renderer->options.allocator, size, error);
    return copy ? memcpy(copy, text, size) : NULL;
}

program *kiln_find_program(kiln_renderer *renderer, shader_variant variant, uint64_t custom_hash,
                           kiln_error *error) {
    QUEUE_EACH(program, p, renderer->programs) {
        if (p->variant.features == variant.features && p->variant.kind == variant.kind &&
            p->custom_hash == custom_hash)
            return p;
    }
    if (!QUEUE_RESERVE(renderer, renderer->programs, 1)) {
        kiln_fail(error, KILN_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    GLuint name = link_program(&renderer->gl, renderer->shader_files, variant, error);
    if (!name ||
        (variant.custom && !(variant.custom = copy_text(renderer, variant.custom, error)))) {
        renderer->gl.DeleteProgram(name);
        return NULL;
    }
    program *made = &renderer->programs.items[renderer->programs.count++];
    *made = (program){.variant = variant, .custom_hash = custom_hash};
    adopt(renderer, made, name);
    return made;
}

bool kiln_use_program(kiln_renderer *renderer, program_kind kind, feature_set features,
                      const gpu_material *material) {
    if (renderer->fault.code != KILN_OK) return false;
    renderer->current = kiln_find_program(
        renderer, (shader_variant){kind, features, material ? material->shader : NULL},
        material ? material->shader_hash : 0, &renderer->fault);
    if (renderer->current) kiln_bind_program(&renderer->state, renderer->current->name);
    return renderer->current;
}

void kiln_set_call(kiln_renderer *renderer, const GLint call[4], kiln_vec4 amounts) {
    program *p = renderer->current;
    if (p->call_location >= 0 && memcmp(p->call, call, sizeof p->call) != 0)
        renderer->gl.Uniform4iv(p->call_location, 1, memcpy(p->call, call, sizeof p->call));
    kiln_vec4 was = p->amounts;
    p->amounts = amounts;
    if (p->amounts_location >= 0 &&
        (was.x != amounts.x || was.y != amounts.y || was.z != amounts.z || was.w != amounts.w))
        renderer->gl.Uniform4f(p->amounts_location, amounts.x, amounts.y, amounts.z, amounts.w);
}

// Those of `files` that are neither Kiln's own nor in `kept`.
static void release_texts(const kiln_renderer *renderer, const kiln_shader_file *files,
                          const kiln_shader_file *kept) {
    for (size_t i = 0; files[i].name; i++)
        if (files[i].text != kiln_shader_files[i].text && files[i].text != kept[i].text)
            kiln_release(renderer->options.allocator, (void *)files[i].text);
}

bool kiln_reload_shaders(kiln_renderer *renderer,
                         const char *(*read)(void *context, const char *name), void *context,
                         kiln_error *error) {
    kiln_shader_file files[MAX_SHADER_FILES];
    memcpy(files, renderer->shader_files, sizeof files);
    bool works = true;
    uint64_t digest = 0;
    for (kiln_shader_file *file = files; file->name && works; file++) {
        const char *text = read(context, file->name);
        if (text) digest = digest * 31 + kiln_checksum(text, strlen(text));
        if (text && strcmp(text, file->text) != 0)
            works = (file->text = copy_text(renderer, text, error));
    }
    if (works && digest == renderer->shaders_tried) {
        release_texts(renderer, files, renderer->shader_files);
        return true;
    }
    renderer->shaders_tried = digest;
    QUEUE_EACH(program, p, renderer->programs) {
        p->replacement = works ? link_program(&renderer->gl, files, p->variant, error) : 0;
        works = p->replacement;
    }
    QUEUE_EACH(program, p, renderer->programs) {
        renderer->gl.DeleteProgram(works ? p->name : p->replacement);
        if (works) adopt(renderer, p, p->replacement);
    }
    release_texts(renderer, works ? renderer->shader_files : files,
                  works ? files : renderer->shader_files);
    if (works) memcpy(renderer->shader_files, files, sizeof files);
    return works;
}

void kiln_delete_programs(kiln_renderer *renderer) {
    QUEUE_EACH(program, p, renderer->programs) {
        renderer->gl.DeleteProgram(p->name);
        kiln_release(renderer->options.allocator, (void *)p->variant.custom);
    }
    release_texts(renderer, renderer->shader_files, kiln_shader_files);
}
