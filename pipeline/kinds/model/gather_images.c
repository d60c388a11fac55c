#include "pipeline/kinds/model/materials.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/kinds/model/find_image.h"

typedef struct gatherer {
    job *work;
    const scene *model;
    scene_material *material;
    const cook_options *options;
} gatherer;

static image_search search_from(const gatherer *g, source_location where) {
    return (image_search){.work = g->work,
                          .referrer = where.path ? where.path : g->model->path,
                          .folders = g->options->texture_paths};
}

static void warn_missing(const gatherer *g, source_location where, const char *name,
                         const image_search *search) {
    string_list folders = {0};
    EACH(const char *, folder, search->looked_in) {
        PUSH(g->work->memory, folders, **folder ? *folder : ".");
    }
    job_warn(g->work, DIAG_MISSING_TEXTURE, where,
             "texture \"%s\" of material \"%s\" is missing, so a placeholder stands in; looked in "
             "%s, in any letter case and with any "
             "extension that Kiln reads; --texture-path adds a folder",
             name, g->material->name,
             string_join(g->work->memory, folders.items, folders.count, ", "));
}

static void locate(const gatherer *g, scene_texture *image) {
    if (!image->name || image->embedded.size || image->path) return;
    image_search search = search_from(g, image->where);
    image->path = find_image(&search, image->name);
    if (!image->path && image->alternate && *image->alternate)
        image->path = find_image(&search, image->alternate);
    if (!image->path) warn_missing(g, image->where, image->name, &search);
}

// Fills an empty slot. Returns whether it did.
static bool fill(scene_texture *image, const char *path, uint32_t flags) {
    if (!path || image->name || image->is_final) return false;
    *image = (scene_texture){.name = path, .path = path, .flags = flags, .options = image->options};
    return true;
}

static void add_companions(const gatherer *g, const char *beside, const char *stem,
                           bool whole_family) {
    scene_material *material = g->material;
    kiln_material *values = &material->values;
    uint32_t flags = material->images[KILN_SLOT_COLOR].flags;
    const struct {
        kiln_slot slot;
        const char *suffixes;
    } kinds[] = {{KILN_SLOT_NORMAL, "_local|_normal|_n|_bump"},
                 {KILN_SLOT_EMISSIVE, "_glow"},
                 {KILN_SLOT_SPECULAR, "_s"}};
    for (size_t i = 0; i < COUNT_OF(kinds) - !whole_family; i++) {
        kiln_slot slot = kinds[i].slot;
        if (material->images[slot].name || (slot == KILN_SLOT_NORMAL && material->bump.name))
            continue;
        if (!fill(&material->images[slot], find_companion(g->work, beside, stem, kinds[i].suffixes),
                  flags))
            continue;
        values->maps[slot] = values->maps[KILN_SLOT_COLOR];
        values->maps[slot].channel = KILN_CHANNEL_RGB;
        kiln_vec3 *factor = slot == KILN_SLOT_EMISSIVE ? &values->emissive : &values->specular;
        if (slot != KILN_SLOT_NORMAL && kiln_length(*factor) == 0) *factor = kiln_v3(1, 1, 1);
    }
    if (whole_family && !material->images[KILN_SLOT_NORMAL].is_final)
        fill(&material->bump, find_companion(g->work, beside, stem, "_h"), flags);
}

// A name with no extension stands for a family, of which any member may be missing.
static void expand_shader(const gatherer *g) {
    scene_material *material = g->material;
    scene_texture *color = &material->images[KILN_SLOT_COLOR];
    arena *memory = g->work->memory;
    const char *name = path_name(path_from_any_system(memory, material->shader));
    image_search search = search_from(g, in_file(g->model->path));
    const char *member = find_image(&search, string_format(memory, "%s_d", material->shader));
    const char *found = member ? member : find_image(&search, material->shader);
    if (!color->name && !color->is_final) {
        if (!found) warn_missing(g, color->where, material->shader, &search);
        *color = (scene_texture){.name = material->shader,
                                 .path = found,
                                 .where = color->where,
                                 .options = color->options};
    }
    if (!found) found = find_image(&search, string_format(memory, "%s_local", material->shader));
    if (found)
        add_companions(g, found, member || !*path_extension(name) ? name : path_stem(memory, found),
                       true);
}

void gather_images(job *work, const scene *model, scene_material *material,
                   const cook_options *options) {
    const gatherer g = {work, model, material, options};
    scene_texture *color = &material->images[KILN_SLOT_COLOR],
                  *normal = &material->images[KILN_SLOT_NORMAL];
    if (options->normal_map && !material->is_pass && !normal->is_final) {
        *normal = (scene_texture){.name = options->normal_map, .path = options->normal_map};
        material->bump = (scene_texture){0};
    }
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) locate(&g, &material->images[slot]);
    locate(&g, &material->bump);
    if (material->shader)
        expand_shader(&g);
    else if (color->path && !material->is_pass)
        add_companions(&g, color->path, path_stem(work->memory, color->path), false);
}
