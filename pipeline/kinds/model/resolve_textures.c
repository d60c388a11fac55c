// Finds the image files of a material's textures, and the companion maps that lie beside them.
#include "pipeline/kinds/model/materials.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/companions.h"
#include "pipeline/kinds/model/find_image.h"

#include <string.h>

typedef struct texture_resolver {
    job *work;
    const scene *model;
    scene_material *material;
    const model_options *options;
} texture_resolver;

static image_search make_search(const texture_resolver *resolver, source_location where) {
    const asset_sharing *sharing = resolver->options->sharing;
    return (image_search){.work = resolver->work,
                          .referrer = where.path ? where.path : resolver->model->path,
                          .folders = resolver->options->texture_paths,
                          .is_in_build = sharing && sharing->share_texture};
}

static void warn_missing(const texture_resolver *resolver, source_location where, const char *name,
                         const image_search *search) {
    string_list folders = {0};
    EACH(const char *, folder, search->searched_folders) {
        PUSH(resolver->work->memory, folders, **folder ? *folder : ".");
    }
    job_warn(
        resolver->work, DIAG_MISSING_TEXTURE, where,
        "texture \"%s\" of material \"%s\" is missing, so a placeholder replaces it; looked in "
        "%s, in any letter case and with any "
        "extension that Kiln reads; --texture-path adds a folder",
        name, resolver->material->name,
        string_join(resolver->work->memory, folders.items, folders.count, ", "));
}

// Sets the path of a texture that is only known by name, or warns that it is missing.
static void resolve_path(const texture_resolver *resolver, scene_texture *image) {
    if (!image->name || image->embedded.size || image->path) return;
    image_search search = make_search(resolver, image->where);
    image->path = find_image(&search, image->name);
    if (!image->path && image->alternate && *image->alternate)
        image->path = find_image(&search, image->alternate);
    if (!image->path) image->path = find_image_in_siblings(&search, image->name);
    if (!image->path)
        warn_missing(resolver, image->where, image->name, &search);
    else if (search.is_guess)
        job_warn(resolver->work, DIAG_GUESSED_TEXTURE, image->where,
                 "texture \"%s\" of material \"%s\" was found only as %s, which may be unrelated; "
                 "if it is right, give its folder to --texture-path",
                 image->name, resolver->material->name, image->path);
}

// An md5 shader names a set of images, NAME_d, NAME_local and so on, of which any may be missing.
// Some exporters write the path of the colour map itself, with its extension.
static void resolve_md5_shader(const texture_resolver *resolver) {
    scene_material *material = resolver->material;
    scene_texture *color = &material->images[KILN_SLOT_COLOR];
    arena *memory = resolver->work->memory;
    image_search search = make_search(resolver, in_file(resolver->model->path));
    char *set_path = string_copy(memory, material->shader);
    const char *found = NULL;
    if (has_image_extension(set_path)) {
        found = find_image(&search, set_path);
        *strrchr(set_path, '.') = '\0';
    }
    if (!found) found = find_image(&search, string_format(memory, "%s_d", set_path));
    if (!found) found = find_image(&search, set_path);
    if (!color->name && !color->is_final) {
        if (!found) warn_missing(resolver, color->where, material->shader, &search);
        *color = (scene_texture){.name = material->shader,
                                 .path = found,
                                 .where = color->where,
                                 .options = color->options};
    }
    const char *suffix = found ? "_d" : "_local";
    if (!found) found = find_image(&search, string_format(memory, "%s_local", set_path));
    if (!found) return;
    char *stem = string_copy(memory, path_stem(memory, found));
    if (string_ends_with_ignore_case(stem, suffix)) stem[strlen(stem) - strlen(suffix)] = '\0';
    add_suffix_companions(resolver->work, material, path_folder(memory, found), stem, true);
}

void resolve_textures(job *work, const scene *model, scene_material *material,
                      const model_options *options) {
    const texture_resolver resolver = {work, model, material, options};
    scene_texture *color = &material->images[KILN_SLOT_COLOR],
                  *normal = &material->images[KILN_SLOT_NORMAL];
    if (options->normal_map && !material->is_pass && !normal->is_final) {
        *normal = (scene_texture){.name = options->normal_map, .path = options->normal_map};
        material->bump = (scene_texture){0};
    }
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
        resolve_path(&resolver, &material->images[slot]);
    resolve_path(&resolver, &material->bump);
    if (material->shader) {
        resolve_md5_shader(&resolver);
    } else if (color->path && !material->is_pass) {
        add_suffix_companions(work, material, path_folder(work->memory, color->path),
                              path_stem(work->memory, color->path), false);
        // glTF and material libraries can name every map, so one that they omit is not wanted.
        bool is_complete =
            color->is_final || (model->format && string_starts_with(model->format, "glTF"));
        if (!is_complete) add_texture_set(work, material, options);
    }
}
