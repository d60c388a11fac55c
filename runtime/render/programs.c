// Compiles each shader variant on its first use, and recompiles all of them on a reload.
#include "formats/container.h"
#include "runtime/render/renderer.h"
#include "runtime/shaders/compat.h"

#include <stdlib.h>
#include <string.h>

static const device_binding BLOCK_BINDINGS[] = {
    {"view_block", BLOCK_VIEW},
    {"environment_block", BLOCK_ENVIRONMENT},
    {"light_block", BLOCK_LIGHTS},
    {"shadow_block", BLOCK_SHADOWS},
    {"object_block", BLOCK_OBJECT},
    {"material_block", BLOCK_MATERIAL},
    // Shaders with a user's text have the names of release 0.1; see runtime/shaders/compat.c.
    {"look_block", BLOCK_ENVIRONMENT},
    {"lamp_block", BLOCK_LIGHTS},
    {0}};

static const device_binding CONSTANT_BINDINGS[] = {{"draw_ints", CONSTANT_INTS},
                                                   {"draw_floats", CONSTANT_FLOATS},
                                                   {"call", CONSTANT_INTS},
                                                   {"amounts", CONSTANT_FLOATS},
                                                   {0}};

static const device_binding SAMPLER_BINDINGS[] = {{"color_map", KILN_SLOT_COLOR},
                                                  {"normal_map", KILN_SLOT_NORMAL},
                                                  {"specular_map", KILN_SLOT_SPECULAR},
                                                  {"emissive_map", KILN_SLOT_EMISSIVE},
                                                  {"metallic_map", KILN_SLOT_METALLIC},
                                                  {"roughness_map", KILN_SLOT_ROUGHNESS},
                                                  {"occlusion_map", KILN_SLOT_OCCLUSION},
                                                  {"opacity_map", KILN_SLOT_OPACITY},
                                                  {"reflection_map", KILN_SLOT_REFLECTION},
                                                  {"displacement_map", KILN_SLOT_DISPLACEMENT},
                                                  {"sky_map", UNIT_SKY},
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
                                                  {"bump_map3", 7},
                                                  {0}};

static_assert((int)UNIT_COUNT <= DEVICE_TEXTURE_UNITS && (int)BLOCK_COUNT <= DEVICE_UNIFORM_BLOCKS,
              "the device has too few slots");

// Turns a driver's log into a message with the file and line. Drivers differ in their punctuation,
// but all start with source string 0 and then the line number.
static void report_compile_error(const kiln_shader_file *files, const char *log,
                                 kiln_error *error) {
    char *rest;
    const char *after = log + strcspn(log, "0");
    unsigned long line = strtoul(after + strspn(after, "0:("), &rest, 10),
                  number = line / LINES_FOR_EACH_FILE;
    const char *name = number < MAX_SHADER_FILES && files[number].name ? files[number].name
                                                                       : "a material's shader";
    kiln_fail(error, KILN_ERROR_DEVICE, "the driver cannot compile %s:%lu%.*s", name,
              line % LINES_FOR_EACH_FILE, (int)strcspn(rest, "\n"), rest);
}

// The shader features that select the device's GLSL version and its fallbacks.
static feature_set get_device_features(const device_features *has) {
    return FEATURE_IF(has->glsl_es, KILN_GLSL_ES) |
           FEATURE_IF(!has->texel_buffers, KILN_NO_TEXEL_BUFFERS) |
           FEATURE_IF(!has->clip_distances, KILN_NO_CLIP_DISTANCES) |
           FEATURE_IF(!has->r16_textures, KILN_NO_R16);
}

// Returns an id of 0 and sets `error` on failure.
static device_shader compile_variant(kiln_renderer *renderer, const kiln_shader_file *files,
                                     shader_variant variant, kiln_error *error) {
    static const char *const captured[] = {"posed_position", "posed_normal", "posed_tangent"};
    variant.features |= get_device_features(&renderer->device_features);
    shader_source vertex, fragment;
    kiln_assemble_shader(files, variant, true, &vertex);
    kiln_assemble_shader(files, variant, false, &fragment);
    device_shader_desc desc = {.vertex = {vertex.pieces, vertex.lengths, vertex.count},
                               .fragment = {fragment.pieces, fragment.lengths, fragment.count},
                               .blocks = BLOCK_BINDINGS,
                               .samplers = SAMPLER_BINDINGS,
                               .constants = CONSTANT_BINDINGS,
                               .captured = captured,
                               .captured_count = variant.kind == PROGRAM_DEFORM ? 3 : 0};
    device_shader_log log;
    device_shader shader = kiln_device_create_shader(renderer->device, &desc, &log);
    if (log.is_link_error)
        kiln_fail(error, KILN_ERROR_DEVICE, "the driver cannot link %s: %s",
                  kiln_program_file(variant.kind), log.text);
    else if (!shader.id)
        report_compile_error(files, log.text, error);
    return shader;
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
    device_shader shader = compile_variant(renderer, renderer->shader_files, variant, error);
    if (!shader.id ||
        (variant.custom && !(variant.custom = copy_text(renderer, variant.custom, error)))) {
        kiln_device_destroy_shader(renderer->device, &shader);
        return NULL;
    }
    program *added = &renderer->programs.items[renderer->programs.count++];
    *added = (program){variant, custom_hash, .shader = shader};
    return added;
}

bool kiln_apply_pipeline(kiln_renderer *renderer, program_kind kind, feature_set features,
                         const gpu_material *material, const render_state *state) {
    if (renderer->error.code != KILN_OK) return false;
    features |=
        FEATURE_IF(state->clamps_depth && !renderer->device_features.depth_clamp, KILN_CLAMP_DEPTH);
    renderer->current = kiln_find_program(
        renderer, (shader_variant){kind, features, material ? material->shader : NULL},
        material ? material->shader_hash : 0, &renderer->error);
    if (renderer->current)
        kiln_device_apply_pipeline(renderer->device, &renderer->current->shader, state);
    return renderer->current;
}

// Frees the texts of `files` that are neither built in nor also in `kept`.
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
    bool succeeded = true;
    uint64_t hash = 0;
    for (kiln_shader_file *file = files; file->name && succeeded; file++) {
        const char *text = read(context, file->name),
                   *old_name = kiln_get_old_shader_file_name(file->name);
        if (!text && old_name) text = read(context, old_name);
        if (text) hash = hash * 31 + kiln_checksum(text, strlen(text));
        if (text && strcmp(text, file->text) != 0)
            succeeded = (file->text = copy_text(renderer, text, error));
    }
    if (succeeded && hash == renderer->last_reload_hash) {
        release_texts(renderer, files, renderer->shader_files);
        return true;
    }
    renderer->last_reload_hash = hash;
    QUEUE_EACH(program, p, renderer->programs) {
        p->replacement =
            succeeded ? compile_variant(renderer, files, p->variant, error) : (device_shader){0};
        succeeded = p->replacement.id;
    }
    QUEUE_EACH(program, p, renderer->programs) {
        kiln_device_destroy_shader(renderer->device, succeeded ? &p->shader : &p->replacement);
        if (succeeded) p->shader = p->replacement;
    }
    release_texts(renderer, succeeded ? renderer->shader_files : files,
                  succeeded ? files : renderer->shader_files);
    if (succeeded) memcpy(renderer->shader_files, files, sizeof files);
    return succeeded;
}

void kiln_destroy_programs(kiln_renderer *renderer) {
    QUEUE_EACH(program, p, renderer->programs) {
        kiln_device_destroy_shader(renderer->device, &p->shader);
        kiln_release(renderer->options.allocator, (void *)p->variant.custom);
    }
    release_texts(renderer, renderer->shader_files, kiln_shader_files);
}
