// The fuzz target for YAML definitions.
#include "tests/fuzz/targets/targets.h"

#include "pipeline/base/string.h"
#include "pipeline/build/rules.h"
#include "pipeline/cook/cook.h"
#include "pipeline/kinds/model/options.h"

static void cook_one(job *work, const char *path, setting_list settings) {
    // A large cubemap is slow to cook, which is not a bug.
    const texture_options *textures = settings_resolve(work->memory, settings, &TEXTURE_OPTIONS);
    if (textures->settings.face_size > 8)
        settings = settings_with(work->memory, settings, &TEXTURE_OPTIONS, "size", "8");
    cook(work, &(cook_request){.sources = {&path, 1, 1}, .settings = settings});
}

static void cook_definition(job *work, const char *path) {
    cook_one(work, path, (setting_list){0});
}

static void cook_model_with_sidecar(job *work, const char *path) {
    cook_one(work, "a.x", read_lone_sidecar(work, path).options);
}

static void cook_image_with_sidecar(job *work, const char *path) {
    cook_one(work, "a.png", read_lone_sidecar(work, path).options);
}

static void cook_with_material_library(job *work, const char *path) {
    cook_one(work, "a.x",
             settings_with(work->memory, (setting_list){0}, &MODEL_OPTIONS, "materials", path));
}

static void read_project(job *work, const char *path) {
    const char *files[] = {"a.png", "a.wav", "a.x", "b/c.md5anim", "b/c.md5mesh", path};
    project_read(work, (string_list){files, COUNT_OF(files), COUNT_OF(files)}, NULL,
                 (setting_list){0});
}

// A comment on the first line says which kind it is. The input is written to the working folder,
// which holds the files that seeds.py made for it to name.
void fuzz_definition(job *work, bytes input) {
    static const struct {
        const char *comment, *path;
        void (*read)(job *work, const char *path);
    } kinds[] = {
        {"#effect", "input.effect.yaml", cook_definition},
        {"#terrain", "input.terrain.yaml", cook_definition},
        {"#menu", "input.menu.yaml", cook_definition},
        {"#sidecar", "a.x.yaml", cook_model_with_sidecar},
        {"#image", "a.png.yaml", cook_image_with_sidecar},
        {"#materials", "input.yaml", cook_with_material_library},
        {"#kiln", PROJECT_FILE, read_project},
        {"", "input.scene.yaml", cook_definition},
    };
    if (may_leave_folder(input)) return;
    size_t i = 0;
    while (!string_starts_with((const char *)input.data, kinds[i].comment)) i++;
    file_write(work, kinds[i].path, &input, 1);
    kinds[i].read(work, kinds[i].path);
}
