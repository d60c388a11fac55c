#include "pipeline/cook/sources.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

// Turns the scene by the least that takes one of the file's axes to +Y.
static void set_up_axis(scene *model, uint32_t choice) {
    vec3 up = vec3_scale(affine_column(&model->axes, (int)(choice - 1) % 3), choice > 3 ? -1 : 1);
    affine turn;
    if (up.x != 0)
        scene_axes(-2 * (int)up.x, (int)up.x, 3, &turn);
    else if (up.z != 0)
        scene_axes(1, 3 * (int)up.z, -2 * (int)up.z, &turn);
    else
        scene_axes(1, 2 * (int)up.y, 3 * (int)up.y, &turn);
    model->axes = affine_multiply(turn, model->axes);
}

static scene load(job *work, const char *path, bytes file, const cook_options *options,
                  const scene *skeleton, outline *tree) {
    scene model = import_scene(
        work, path, file, &(import_options){options->importer, options->codepage, skeleton, tree});
    arena_release(work->memory, (void *)file.data);
    if (options->up) set_up_axis(&model, options->up);
    model.unit *= options->scale;
    scene_convert(&model);
    return model;
}

static void add_clips(job *work, scene *model, const char *path, const cook_options *options) {
    scene source = load(work, path, file_read(work, work->memory, path), options, model, NULL);
    adopt_clips(work, model, &source);
}

typedef struct attempt {
    scene *model;
    const char *path;
    const cook_options *options;
} attempt;

static void try_clip(job *work, void *context) {
    const attempt *a = context;
    add_clips(work, a->model, a->path, a->options);
}

// A clip for some other mesh in the folder is passed over in silence. A damaged one is a warning.
static void add_neighbours(job *work, scene *model, const cook_options *options) {
    const char *folder = path_folder(work->memory, model->path);
    string_list names = folder_match(work, folder, "*.md5anim");
    EACH(const char *, name, names) {
        uint32_t said = work->diagnostics.count;
        if (job_run(work, try_clip,
                    &(attempt){model, path_join(work->memory, folder, *name), options}))
            continue;
        if (work->out_of_memory) job_abandon(work);
        diagnostic fault = LAST(work->diagnostics);
        work->diagnostics.count = said;
        if (!string_starts_with(fault.message, MD5_MISFIT))
            job_warn(work, fault.where, "%s; this clip is left out", fault.message);
    }
}

scene load_sources(job *work, string_list paths, bytes first, const cook_options *options,
                   outline *tree) {
    scene model = load(work, paths.items[0], first, options, NULL, tree);
    if (options->no_clips) {
        model.clips.count = 0;
    } else {
        for (uint32_t i = 1; i < paths.count; i++) add_clips(work, &model, paths.items[i], options);
        if (paths.count == 1 && string_starts_with(model.format, "md5mesh"))
            add_neighbours(work, &model, options);
        edit_clips(work, &model, &options->clips);
    }
    return model;
}
