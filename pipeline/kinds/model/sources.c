// Imports a model, adds the clips of further sources to it, and applies the clip edits.
#include "pipeline/kinds/model/sources.h"

#include "pipeline/animation/merge_clips.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/md5_folder.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/recenter.h"
#include "runtime/core/nearest.h"

// Applies the smallest rotation that takes the chosen axis of the file to +Y.
static void set_up_axis(scene *model, uint32_t choice) {
    vec3 up = vec3_scale(affine_column(&model->axes, (int)(choice - 1) % 3), choice > 3 ? -1 : 1);
    affine rotation;
    if (up.x != 0)
        scene_axes(-2 * (int)up.x, (int)up.x, 3, &rotation);
    else if (up.z != 0)
        scene_axes(1, 3 * (int)up.z, -2 * (int)up.z, &rotation);
    else
        scene_axes(1, 2 * (int)up.y, 3 * (int)up.y, &rotation);
    model->axes = affine_multiply(rotation, model->axes);
}

// Imports a file and converts it to Kiln's space. `skeleton` is the model that a clip file is for.
static scene import_and_convert(job *work, const char *path, const model_options *options,
                                const scene *skeleton, source_tree *tree) {
    bytes file = file_read(work, work->memory, path);
    scene model = import_scene(
        work, path, file, &(import_options){options->importer, options->codepage, skeleton, tree});
    arena_free(work->memory, (void *)file.data);
    if (options->up) set_up_axis(&model, options->up);
    model.unit *= options->scale;
    scene_convert(&model);
    return model;
}

static scene load_file(job *work, const char *path, const model_options *options,
                       const scene *skeleton) {
    return import_and_convert(work, path, options, skeleton, NULL);
}

// Adds the clips of the further sources. These may have any skeleton, so an md5 clip is not checked
// against the model's as one from the folder is.
static void add_named_clips(job *work, scene *model, string_list paths,
                            const model_options *options, merge_settings *settings) {
    for (uint32_t i = 1; i < paths.count; i++) {
        bool is_md5 = string_ends_with_ignore_case(paths.items[i], ".md5anim");
        scene source = load_file(work, paths.items[i], options, is_md5 ? NULL : model);
        merge_clips(work, model, &source, settings);
    }
}

typedef struct clip_import {
    scene *model;
    const char *path;
    const model_options *options;
    merge_settings *settings;
} clip_import;

static void run_clip_import(job *work, void *context) {
    const clip_import *a = context;
    scene source = load_file(work, a->path, a->options, a->model);
    merge_clips(work, a->model, &source, a->settings);
}

// An md5 clip whose skeleton differs from the model's.
typedef struct mismatch_check {
    const scene *model;
    const char *clip;
    const model_options *options;
    bool shares_most_joints;
} mismatch_check;

static void compare_joints(job *work, void *context) {
    mismatch_check *check = context;
    scene clip = load_file(work, check->clip, check->options, NULL);
    name_index index = index_nodes(work->memory, &clip);
    uint32_t joints = 0, shared = 0;
    EACH(const scene_node, node, check->model->nodes) {
        if (!(node->flags & KILN_NODE_JOINT)) continue;
        joints++;
        shared += name_lookup(&index, node->name) != KILN_NONE;
    }
    check->shares_most_joints = 2 * shared >= joints && 2 * shared >= clip.nodes.count;
}

// Whether a mismatched clip, which fits no other mesh in the folder, was probably meant for this
// model: it shares at least half of the joints. The caller discards the diagnostics that this adds.
static bool was_meant_for_model(job *work, mismatch_check check) {
    return job_run(work, compare_joints, &check) && check.shares_most_joints;
}

// Adds the md5 clips in the model's folder. A clip for another skeleton is skipped silently, and
// any other error becomes a warning.
static void add_clips_from_folder(job *work, scene *model, const model_options *options,
                                  merge_settings *settings) {
    const char *folder = path_folder(work->memory, model->path);
    string_list names = md5_find_clips(work, model->path, options->codepage);
    EACH(const char *, name, names) {
        uint32_t diagnostic_count = work->diagnostics.count;
        const char *path = path_join(work->memory, folder, *name);
        if (job_run(work, run_clip_import, &(clip_import){model, path, options, settings}))
            continue;
        if (work->out_of_memory) job_abort(work);
        diagnostic error = LAST(work->diagnostics);
        bool should_warn =
            error.code != DIAG_SKELETON_MISMATCH ||
            was_meant_for_model(work,
                                (mismatch_check){.model = model, .clip = path, .options = options});
        if (work->out_of_memory) job_abort(work);
        work->diagnostics.count = diagnostic_count;
        if (should_warn)
            job_warn(work, DIAG_CLIP_SKIPPED, error.where, "%s; this clip is left out",
                     error.message);
    }
}

static bool has_faces_without_material(const scene *model) {
    EACH(const scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            if (mesh->face_materials[face] == KILN_NONE) return true;
    }
    return false;
}

// Warns of overrides in the model's sidecar that match no material. A library or a rule serves many
// models, so those are not checked.
static void check_overrides(job *work, const scene *model, const yaml_value *overrides) {
    if (!string_equal(overrides->where.path, string_format(work->memory, "%s.yaml", model->path)))
        return;
    string_list names = {0};
    EACH(const scene_material, material, model->materials) {
        PUSH(work->memory, names, material->name);
    }
    if (has_faces_without_material(model)) PUSH(work->memory, names, "default");
    hash_table known = {.memory = work->memory};
    EACH(const char *, name, names) {
        hash_table_add_name(&known, *name, 0);
    }
    EACH(const yaml_value, entry, overrides->members) {
        bool matches = hash_table_find_name(&known, entry->key) != KILN_NONE;
        for (uint32_t i = 0; i < names.count && !matches; i++)
            matches = string_matches(names.items[i], entry->key, false);
        if (matches) continue;
        kiln_nearest nearest = {.wanted = entry->key};
        EACH(const char *, name, names) {
            kiln_nearest_offer(&nearest, *name);
        }
        job_warn(work, DIAG_UNKNOWN_NAME, entry->key_where, "no material matches \"%s\"; %s",
                 entry->key, kiln_nearest_text(&nearest));
    }
}

scene load_sources(job *work, string_list paths, const model_options *options, source_tree *tree) {
    scene model = import_and_convert(work, paths.items[0], options, NULL, tree);
    EACH(const yaml_value *, overrides, options->material_overrides) {
        check_overrides(work, &model, *overrides);
    }
    if (options->no_clips) {
        model.clips.count = 0;
    } else {
        merge_settings settings = {.starter_path = options->starter_bone_map};
        if (options->bone_map)
            settings.bone_map = read_bone_map_file(work, options->bone_map, &model);
        add_file_name_alias(work, &model);
        add_named_clips(work, &model, paths, options, &settings);
        settings.starter_path = NULL; // a clip that was not asked for is only left out
        if (paths.count == 1 && string_starts_with(model.format, "md5mesh"))
            add_clips_from_folder(work, &model, options, &settings);
        check_bone_map_file_used(work, &settings.bone_map);
    }
    if (options->recenter) scene_recenter(work, &model, options->origin);
    check_distance_from_origin(work, &model, options->recenter);
    if (!options->no_clips) edit_clips(work, &model, &options->clips);
    return model;
}
