// Finds the image files of a material's textures, and the companion maps that lie beside them.
#include "pipeline/kinds/model/materials.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/find_image.h"

typedef struct texture_resolver {
    job *work;
    const scene *model;
    scene_material *material;
    const model_options *options;
} texture_resolver;

static image_search make_search(const texture_resolver *resolver, source_location where) {
    return (image_search){.work = resolver->work,
                          .referrer = where.path ? where.path : resolver->model->path,
                          .folders = resolver->options->texture_paths};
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
    if (!image->path) warn_missing(resolver, image->where, image->name, &search);
}

// Gives a slot the image at `path`, unless that is NULL or the slot is set. Returns whether it did.
static bool set_if_empty(scene_texture *image, const char *path, uint32_t flags) {
    if (!path || image->name || image->is_final) return false;
    *image = (scene_texture){.name = path, .path = path, .flags = flags, .options = image->options};
    return true;
}

// Fills empty slots with the images beside `beside` whose names are `stem` and a known suffix.
// Doom 3's specular (_s) and height (_h) suffixes count only for an md5 shader.
static void add_companions(const texture_resolver *resolver, const char *beside, const char *stem,
                           bool is_md5_shader) {
    scene_material *material = resolver->material;
    kiln_material *values = &material->values;
    uint32_t flags = material->images[KILN_SLOT_COLOR].flags;
    const struct {
        kiln_slot slot;
        const char *suffixes;
    } companions[] = {{KILN_SLOT_NORMAL, "_local|_normal|_n|_bump"},
                      {KILN_SLOT_EMISSIVE, "_glow"},
                      {KILN_SLOT_SPECULAR, "_s"}};
    for (size_t i = 0; i < COUNT_OF(companions) - !is_md5_shader; i++) {
        kiln_slot slot = companions[i].slot;
        if (material->images[slot].name || (slot == KILN_SLOT_NORMAL && material->bump.name))
            continue;
        if (!set_if_empty(&material->images[slot],
                          find_companion(resolver->work, beside, stem, companions[i].suffixes),
                          flags))
            continue;
        values->maps[slot] = values->maps[KILN_SLOT_COLOR];
        values->maps[slot].channel = KILN_CHANNEL_RGB;
        kiln_vec3 *factor = slot == KILN_SLOT_EMISSIVE ? &values->emissive : &values->specular;
        if (slot != KILN_SLOT_NORMAL && kiln_length(*factor) == 0) *factor = kiln_v3(1, 1, 1);
    }
    if (is_md5_shader && !material->images[KILN_SLOT_NORMAL].is_final)
        set_if_empty(&material->bump, find_companion(resolver->work, beside, stem, "_h"), flags);
}

// An md5 shader names a set of images, NAME_d, NAME_local and so on, of which any may be missing.
static void resolve_md5_shader(const texture_resolver *resolver) {
    scene_material *material = resolver->material;
    scene_texture *color = &material->images[KILN_SLOT_COLOR];
    arena *memory = resolver->work->memory;
    const char *name = path_name(path_from_any_system(memory, material->shader));
    image_search search = make_search(resolver, in_file(resolver->model->path));
    const char *diffuse = find_image(&search, string_format(memory, "%s_d", material->shader));
    const char *found = diffuse ? diffuse : find_image(&search, material->shader);
    if (!color->name && !color->is_final) {
        if (!found) warn_missing(resolver, color->where, material->shader, &search);
        *color = (scene_texture){.name = material->shader,
                                 .path = found,
                                 .where = color->where,
                                 .options = color->options};
    }
    if (!found) found = find_image(&search, string_format(memory, "%s_local", material->shader));
    if (found)
        add_companions(resolver, found,
                       diffuse || !*path_extension(name) ? name : path_stem(memory, found), true);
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
    if (material->shader)
        resolve_md5_shader(&resolver);
    else if (color->path && !material->is_pass)
        add_companions(&resolver, color->path, path_stem(work->memory, color->path), false);
}
