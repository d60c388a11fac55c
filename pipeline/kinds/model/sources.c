#include "pipeline/kinds/model/sources.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/names.h"
#include "runtime/core/nearest.h"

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
                  const scene *skeleton, source_tree *tree) {
    scene model = import_scene(
        work, path, file, &(import_options){options->importer, options->codepage, skeleton, tree});
    arena_free(work->memory, (void *)file.data);
    if (options->up) set_up_axis(&model, options->up);
    model.unit *= options->scale;
    scene_convert(&model);
    return model;
}

static scene load_file(job *work, const char *path, const cook_options *options,
                       const scene *skeleton) {
    return load(work, path, file_read(work, work->memory, path), options, skeleton, NULL);
}

static void add_clips(job *work, scene *model, const char *path, const cook_options *options) {
    scene source = load_file(work, path, options, model);
    merge_clips(work, model, &source);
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

typedef struct misfit {
    const scene *model;
    const char *clip, *other_mesh;
    const cook_options *options;
    bool is_near;
} misfit;

static void compare_joints(job *work, void *context) {
    misfit *m = context;
    scene clip = load_file(work, m->clip, m->options, NULL);
    name_index index = index_nodes(work->memory, &clip);
    uint32_t joints = 0, shared = 0;
    EACH(const scene_node, node, m->model->nodes) {
        if (!(node->flags & KILN_NODE_JOINT)) continue;
        joints++;
        shared += name_lookup(&index, node->name) != KILN_NONE;
    }
    m->is_near = 2 * shared >= joints && 2 * shared >= clip.nodes.count;
}

static void try_other_mesh(job *work, void *context) {
    const misfit *m = context;
    scene other = load_file(work, m->other_mesh, m->options, NULL);
    load_file(work, m->clip, m->options, &other);
}

// Whether a clip that does not fit was most likely meant to: it has half of the joints or more, and
// fits no other mesh in the folder. What is said on the way is the caller's to withdraw.
static bool nearly_fits(job *work, misfit m) {
    if (!job_run(work, compare_joints, &m) || !m.is_near) return false;
    const char *folder = path_folder(work->memory, m.model->path);
    string_list names = folder_match(work, folder, "*.md5mesh");
    EACH(const char *, name, names) {
        m.other_mesh = path_join(work->memory, folder, *name);
        if (!string_equal(*name, path_name(m.model->path)) && job_run(work, try_other_mesh, &m))
            return false;
    }
    return true;
}

// A clip for some other skeleton is passed over in silence. Any other fault is a warning.
static void add_neighbours(job *work, scene *model, const cook_options *options) {
    const char *folder = path_folder(work->memory, model->path);
    string_list names = folder_match(work, folder, "*.md5anim");
    EACH(const char *, name, names) {
        uint32_t said = work->diagnostics.count;
        const char *path = path_join(work->memory, folder, *name);
        if (job_run(work, try_clip, &(attempt){model, path, options})) continue;
        if (work->out_of_memory) job_abort(work);
        diagnostic fault = LAST(work->diagnostics);
        bool matters =
            fault.code != DIAG_SKELETON_MISMATCH ||
            nearly_fits(work, (misfit){.model = model, .clip = path, .options = options});
        if (work->out_of_memory) job_abort(work);
        work->diagnostics.count = said;
        if (matters)
            job_warn(work, DIAG_UNCLASSIFIED, fault.where, "%s; this clip is left out",
                     fault.message);
    }
}

static bool has_plain_faces(const scene *model) {
    EACH(const scene_mesh, mesh, model->meshes) {
        for (uint32_t face = 0; face < mesh->face_count; face++)
            if (mesh->face_materials[face] == KILN_NONE) return true;
    }
    return false;
}

// A library or a rule serves many models, but all in a sidecar is meant for this one.
static void check_overrides(job *work, const scene *model, const yaml_value *overrides) {
    if (!string_equal(overrides->where.path, string_format(work->memory, "%s.yaml", model->path)))
        return;
    string_list names = {0};
    EACH(const scene_material, material, model->materials) {
        PUSH(work->memory, names, material->name);
    }
    if (has_plain_faces(model)) PUSH(work->memory, names, "default");
    EACH(const yaml_value, entry, overrides->members) {
        kiln_nearest nearest = {.wanted = entry->key};
        bool matches = false;
        EACH(const char *, name, names) {
            matches |= string_matches(*name, entry->key, false);
            kiln_nearest_offer(&nearest, *name);
        }
        if (!matches)
            job_warn(work, DIAG_UNCLASSIFIED, entry->key_where, "no material matches \"%s\"; %s",
                     entry->key, kiln_nearest_text(&nearest));
    }
}

scene load_sources(job *work, string_list paths, bytes first, const cook_options *options,
                   source_tree *tree) {
    scene model = load(work, paths.items[0], first, options, NULL, tree);
    EACH(const yaml_value *, overrides, options->material_overrides) {
        check_overrides(work, &model, *overrides);
    }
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
