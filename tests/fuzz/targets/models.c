// Fuzz targets for the model importers.
#include "tests/fuzz/targets/targets.h"

#include "pipeline/animation/merge_clips.h"
#include "pipeline/base/string.h"
#include "pipeline/import/obj/reader.h"
#include "pipeline/kinds/model/model.h"

#include <string.h>

static scene read_model(job *work, const char *path, bytes input, const scene *skeleton) {
    source_tree tree = {0};
    scene model =
        import_scene(work, path, input, &(import_options){.skeleton = skeleton, .tree = &tree});
    scene_convert(&model);
    return model;
}

// Cooking shows whether a reader has let through what the processors cannot take. A large model
// or a long clip would only slow the search.
static void cook_if_small(job *work, scene *model) {
    uint64_t corners = 0;
    double seconds = 0;
    EACH(const kiln_instance, instance, model->instances) {
        corners += model->meshes.items[instance->mesh].corner_count;
    }
    EACH(const scene_clip, clip, model->clips) {
        seconds += clip->duration;
    }
    if (corners > 200 || seconds > 10) return;
    model_options options = default_model_options();
    options.no_textures = true;
    blob out = cook_model(work, model, &options);
    blob_finish(&out);
}

static void read_and_cook(job *work, const char *path, bytes input) {
    scene model = read_model(work, path, input, NULL);
    cook_if_small(work, &model);
}

void fuzz_fbx(job *work, bytes input) { read_and_cook(work, "input.fbx", input); }

void fuzz_x(job *work, bytes input) { read_and_cook(work, "input.x", input); }

void fuzz_obj(job *work, bytes input) {
    if (!may_leave_folder(input)) read_and_cook(work, "input.obj", input);
}

// Returns whether the input may name a file, or reach libdraco, which is not Kiln's to fuzz.
static bool gltf_leaves_reader(bytes input) {
    if (memory_find(input.data, input.size, "\\u", 2) ||
        memory_find(input.data, input.size, "draco", 5))
        return true;
    const char *end = (const char *)input.data + input.size;
    for (const char *at = (const char *)input.data;
         (at = memory_find(at, (size_t)(end - at), "\"uri\"", 5)); at++)
        if (!string_starts_with(at, "\"uri\": \"data:")) return true;
    // In UTF-16 or UTF-32, the searches above find nothing.
    return input.size < 4 || memchr(input.data, 0, 4) || input.data[0] >= 0xFE;
}

void fuzz_gltf(job *work, bytes input) {
    if (!gltf_leaves_reader(input)) read_and_cook(work, "input.gltf", input);
}

void fuzz_dae(job *work, bytes input) { read_and_cook(work, "input.dae", input); }

// Reading a library opens none of the images that it names.
void fuzz_mtl(job *work, bytes input) {
    scene model = scene_make("input.obj");
    const import_source source = {work, work->memory, model.path, input, &(import_options){0}};
    ignored_features ignored = ignored_features_make(work->memory);
    obj_materials materials = {&source, &model, &ignored, .indices = {.memory = work->memory}};
    obj_read_mtl(&materials, "input.mtl", input);
    ignored_report(work, &ignored);
}

// A mesh or a clip, or else a mesh, a form feed, and a clip for it.
void fuzz_md5(job *work, bytes input) {
    uint8_t *gap = memchr(input.data, '\f', input.size);
    size_t first_size = gap ? (size_t)(gap - input.data) : input.size;
    if (gap) *gap = '\0';
    scene model = read_model(work, "input.md5mesh", (bytes){input.data, first_size}, NULL);
    if (gap) {
        scene clip = read_model(work, "input.md5anim",
                                (bytes){gap + 1, input.size - first_size - 1}, &model);
        merge_clips(work, &model, &clip, &(merge_settings){0});
    }
    cook_if_small(work, &model);
}
