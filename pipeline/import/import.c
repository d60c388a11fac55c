// Chooses the reader for a model file, and runs the checks that are common to all formats.
#include "pipeline/import/import.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/scene/track.h"

#include <string.h>

typedef scene reader(const import_source *source);

static const struct {
    const char *extension;
    reader *read;
} readers[] = {
    {"fbx", import_fbx},   {"x", import_x},      {"md5mesh", import_md5}, {"md5anim", import_md5},
    {"gltf", import_gltf}, {"glb", import_gltf}, {"obj", import_obj},     {"dae", import_collada},
};

static reader *reader_by_extension(const char *path) {
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (string_equal_ignore_case(path_extension(path), readers[i].extension))
            return readers[i].read;
    return assimp_reads_extension(path) ? import_with_assimp : NULL;
}

bool import_knows_extension(const char *path) { return reader_by_extension(path) != NULL; }

static reader *choose_reader(const import_source *source) {
    const char *start = (const char *)source->file.data;
    if (string_starts_with(start, "Kaydara FBX") || string_starts_with(start, "; FBX"))
        return import_fbx;
    if (string_starts_with(start, "glTF")) return import_gltf;
    if (string_starts_with(start, "xof ")) return import_x;
    if (string_starts_with(start, "MD5Version")) return import_md5;
    reader *read = reader_by_extension(source->path);
    if (read) return read;
    job_fail(source->work, DIAG_UNKNOWN_FORMAT, in_file(source->path),
             string_starts_with(start, KILN_MAGIC)
                 ? "this is a cooked blob, not a source"
                 : "not a format that Kiln cooks; it reads FBX, X, md5, glTF, OBJ, COLLADA, PLY, "
                   "STL and other models, and PNG, JPEG, TGA, TIFF, WebP, BMP, PSD, HDR, EXR and "
                   "DDS images");
}

void source_tree_add(const import_source *source, uint32_t depth, const char *type,
                     const char *detail, source_location where) {
    if (!source->options->tree) return;
    arena *memory = source->work->memory;
    PUSH(memory, *source->options->tree,
         (source_tree_entry){depth, string_copy(memory, type), string_copy(memory, detail), where});
}

static bool is_ascii(const char *name) {
    for (; name && *name; name++)
        if ((uint8_t)*name >= 0x80) return false;
    return true;
}

static bool has_only_ascii_names(const scene *model) {
    bool all_ascii = true;
    EACH(const scene_node, node, model->nodes) {
        all_ascii &= is_ascii(node->name);
    }
    EACH(const scene_mesh, mesh, model->meshes) {
        all_ascii &= is_ascii(mesh->name);
    }
    EACH(const scene_morph, morph, model->morphs) {
        all_ascii &= is_ascii(morph->name);
    }
    EACH(const scene_clip, clip, model->clips) {
        all_ascii &= is_ascii(clip->name);
    }
    EACH(const scene_material, material, model->materials) {
        all_ascii &= is_ascii(material->name) && is_ascii(material->bump.name);
        for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
            all_ascii &= is_ascii(material->images[slot].name);
    }
    return all_ascii;
}

// Removes the guessed-encoding warnings from index `first` on. When all names are ASCII, the text
// in question was a comment or a path, and the guess cannot affect the result.
static void remove_encoding_warnings(job *work, uint32_t first) {
    uint32_t kept = first;
    for (uint32_t i = first; i < work->diagnostics.count; i++)
        if (work->diagnostics.items[i].code != DIAG_GUESSED_ENCODING)
            work->diagnostics.items[kept++] = work->diagnostics.items[i];
    work->diagnostics.count = kept;
}

scene import_scene(job *work, const char *path, bytes file, const import_options *options) {
    job_begin_step(work, "import");
    import_source source = {work, arena_begin(work->memory), path, file, options};
    reader *read = choose_reader(&source);
    if (options->importer == IMPORTER_ASSIMP && (read == import_fbx || read == import_x))
        read = import_with_assimp;
    uint32_t first_diagnostic = work->diagnostics.count;
    const char *previous_file = job_set_current_file(path);
    scene model = read(&source);
    job_set_current_file(previous_file);
    if (has_only_ascii_names(&model)) remove_encoding_warnings(work, first_diagnostic);
    arena_end(source.scratch);
    EACH(const scene_clip, clip, model.clips) {
        clip_check(work, in_file(path), clip);
    }
    return model;
}
