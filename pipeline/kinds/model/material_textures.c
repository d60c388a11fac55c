// Cooks the textures of a model's materials, and writes the textures and the materials to the blob.
#include "pipeline/kinds/model/materials.h"

#include "formats/container.h"
#include "pipeline/base/parallel.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/write/records.h"

// One texture to cook. Materials that use an image in the same way share one.
typedef struct texture_task {
    texture_request request;
    const char *missing; // the name of an image that needs a placeholder instead
    const char *asset;   // the name of the asset that holds the texels, if this blob does not
    cooked_texture result;
} texture_task;

typedef struct texture_cooker {
    job *work;
    const scene *model;
    const model_options *options;
    hash_table file_indices; // maps a path to an index in `file_contents`
    hash_table task_indices; // maps a task_key to an index in `tasks`
    LIST(bytes) file_contents;
    LIST(texture_task) tasks;
} texture_cooker;

static bool is_missing(const scene_texture *image) {
    return image->name && !image->path && !image->embedded.size;
}

// Returns the bytes of an image, or none if it is missing. Each file is read only once.
static image_file load_image(texture_cooker *cooker, const scene_texture *image) {
    arena *memory = cooker->work->memory;
    // An embedded image is named as a file inside the model. Tools convert images as they embed
    // them, so its extension is unreliable.
    if (image->embedded.size) {
        const char *name = path_stem(memory, path_from_any_system(memory, image->name));
        return (image_file){path_join(memory, cooker->model->path, name), image->embedded};
    }
    if (!image->path) return (image_file){0};
    uint32_t index =
        hash_table_add_name(&cooker->file_indices, image->path, cooker->file_contents.count);
    if (index == cooker->file_contents.count)
        PUSH(memory, cooker->file_contents, file_read(cooker->work, memory, image->path));
    return (image_file){image->path, cooker->file_contents.items[index]};
}

static uint64_t hash_content(image_file file) {
    return file.content.size ? kiln_checksum(file.content.data, file.content.size) : 0;
}

static digest task_key(arena *memory, const texture_task *task) {
    digest key = texture_request_digest(memory, &task->request);
    if (!task->missing) return key;
    return digest_add_string(key,
                             string_format(memory, "%u %s", task->request.slot, task->missing));
}

// Adds a task for the texture in a material's slot, unless an equal one exists. Returns the index
// that the texture will have in the blob, or KILN_NONE if the slot is empty.
static uint32_t request_texture(texture_cooker *cooker, const scene_material *material,
                                kiln_slot slot) {
    const scene_texture *image = &material->images[slot],
                        *bump = slot == KILN_SLOT_NORMAL && material->bump.name ? &material->bump
                                                                                : NULL;
    texture_options options =
        image->options ? *image->options : options_for_slot(&cooker->options->textures, slot);
    // A bump map with no normal map is classified by its content, since many are normal maps.
    if (!image->name && bump) image = bump;
    texture_task task = {.request = make_texture_request(cooker->work, &options)};
    texture_request *request = &task.request;
    bool has_other_sources = options.height || options.packed[0] || options.packed[1] ||
                             options.packed[2] || options.packed[3];
    if (!image->name && !has_other_sources) return KILN_NONE;

    request->slot = slot + 1;
    if (is_missing(image))
        task.missing = path_name(path_from_any_system(cooker->work->memory, image->name));
    request->images[0] = load_image(cooker, image);
    request->is_embedded = image->embedded.size > 0;
    request->image_count = request->images[0].content.size > 0;
    if (bump && bump != image && !options.height) request->height = load_image(cooker, bump);
    if (hash_content(request->height) == hash_content(request->images[0]))
        request->height = (image_file){0};
    texture_settings *settings = &request->settings;
    if (settings->role == KILN_ROLE_CUBEMAP + 1)
        job_fail(cooker->work, DIAG_INVALID_VALUE, image->where,
                 "a material's texture cannot be a cubemap; use --env");
    settings->point |= (image->flags & KILN_TEXTURE_POINT) != 0;
    settings->clamp_u |= (image->flags & KILN_TEXTURE_CLAMP_U) != 0;
    settings->clamp_v |= (image->flags & KILN_TEXTURE_CLAMP_V) != 0;
    settings->mirror_u |= (image->flags & KILN_TEXTURE_MIRROR_U) != 0;
    settings->mirror_v |= (image->flags & KILN_TEXTURE_MIRROR_V) != 0;
    if (slot == KILN_SLOT_COLOR && settings->alpha == ALPHA_AUTOMATIC) {
        const kiln_material *values = &material->values;
        if (values->maps[slot].channel == KILN_CHANNEL_RGB ||
            (material->blend_is_given && values->blend == KILN_BLEND_OPAQUE))
            settings->alpha = ALPHA_NONE;
        if (values->blend == KILN_BLEND_CUTOUT && settings->alpha_cutoff == 0)
            settings->alpha_cutoff = values->alpha_cutoff;
    }
    digest key = task_key(cooker->work->memory, &task);
    uint32_t index = hash_table_add(&cooker->task_indices, &key, sizeof key, cooker->tasks.count);
    if (index == cooker->tasks.count) PUSH(cooker->work->memory, cooker->tasks, task);
    return index;
}

// In a build, turns the tasks into references to shared texture assets.
static void share_textures(texture_cooker *cooker) {
    const asset_sharing *sharing = cooker->options->sharing;
    if (!sharing || !sharing->share_texture || cooker->options->embed_textures) return;
    EACH(texture_task, task, cooker->tasks) {
        if (!task->missing && task->request.image_count)
            task->asset = sharing->share_texture(cooker->work, sharing->context, &task->request,
                                                 &task->result.record);
    }
}

static void write_reference(blob *out, const texture_task *task) {
    kiln_texture record = task->result.record;
    record.flags |= KILN_TEXTURE_REFERENCE;
    record.name = blob_string(out, path_name(task->request.images[0].path));
    record.reason = blob_string(out, "the asset that it refers to has that role");
    record.asset = blob_string(out, task->asset);
    record.offset = record.size = 0;
    BLOB_ADD(out, textures, &record, 1);
}

static void cook_texture_task(job *work, void *context, size_t index) {
    texture_task *task = (texture_task *)context + index;
    if (task->asset) return;
    task->result = task->missing ? texture_placeholder(work, task->missing, task->request.slot - 1)
                                 : texture_cook(work, &task->request);
}

// If one image is both the colour map and the opacity map, uses the colour map's alpha instead.
static void merge_opacity_into_color(texture_cooker *cooker, scene_material *material) {
    scene_texture *color = &material->images[KILN_SLOT_COLOR],
                  *opacity = &material->images[KILN_SLOT_OPACITY];
    bool same = color->name && opacity->name && opacity->prefer_alpha &&
                (is_missing(color) ? string_equal(color->name, opacity->name)
                                   : hash_content(load_image(cooker, color)) ==
                                         hash_content(load_image(cooker, opacity)));
    if (same) *opacity = (scene_texture){0};
    if (same ||
        (material->blend_is_given && material->values.blend != KILN_BLEND_OPAQUE && !opacity->name))
        material->values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGBA;
}

static uint32_t get_texture_flags(const texture_cooker *cooker, const kiln_map *map) {
    return map->texture < cooker->tasks.count
               ? cooker->tasks.items[map->texture].result.record.flags
               : 0;
}

// Chooses a material's alpha channels and blend mode, from what its cooked textures contain.
static void choose_alpha_mode(const texture_cooker *cooker, scene_material *material) {
    const uint32_t has_alpha = KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND;
    kiln_material *values = &material->values;
    kiln_map *color = &values->maps[KILN_SLOT_COLOR], *opacity = &values->maps[KILN_SLOT_OPACITY];
    if (get_texture_flags(cooker, color) & KILN_TEXTURE_ALPHA_SPECULAR) {
        color->channel = KILN_CHANNEL_RGB;
        values->maps[KILN_SLOT_SPECULAR] = *color;
        values->maps[KILN_SLOT_SPECULAR].channel = KILN_CHANNEL_ALPHA;
        if (kiln_length(values->specular) == 0) values->specular = kiln_v3(1, 1, 1);
    }
    uint32_t alpha = get_texture_flags(cooker, color) & has_alpha;
    if (alpha && color->channel == KILN_CHANNEL_RGB) color->channel = KILN_CHANNEL_RGBA;
    if (get_texture_flags(cooker, opacity) & KILN_TEXTURE_PLACEHOLDER) {
        opacity->flags = 0;
    } else if (get_texture_flags(cooker, opacity) & has_alpha &&
               material->images[KILN_SLOT_OPACITY].prefer_alpha) {
        opacity->channel = KILN_CHANNEL_ALPHA;
        opacity->flags = 0;
        alpha |= get_texture_flags(cooker, opacity);
    } else if (opacity->texture != KILN_NONE) {
        alpha |= KILN_TEXTURE_ALPHA_BLEND;
    }
    if (material->blend_is_given) return;
    values->blend = values->color.w < 1 || alpha & KILN_TEXTURE_ALPHA_BLEND ? KILN_BLEND_ALPHA
                    : alpha & KILN_TEXTURE_ALPHA_CUTOUT                     ? KILN_BLEND_CUTOUT
                                                                            : KILN_BLEND_OPAQUE;
    if (values->blend == KILN_BLEND_CUTOUT && cooker->options->textures.settings.alpha_cutoff > 0)
        values->alpha_cutoff = (float)cooker->options->textures.settings.alpha_cutoff;
}

void cook_materials(blob *out, const scene *model, const model_options *options) {
    job *work = out->work;
    texture_cooker cooker = {.work = work,
                             .model = model,
                             .options = options,
                             .file_indices = {.memory = work->memory},
                             .task_indices = {.memory = work->memory}};
    EACH(scene_material, material, model->materials) {
        if (options->no_textures) break;
        merge_opacity_into_color(&cooker, material);
        for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
            material->values.maps[slot].texture = request_texture(&cooker, material, slot);
    }
    share_textures(&cooker);
    parallel_jobs(work, cooker.tasks.count, cook_texture_task, cooker.tasks.items);
    EACH(const texture_task, task, cooker.tasks) {
        if (task->asset)
            write_reference(out, task);
        else
            write_texture(out, &task->result);
    }
    EACH(scene_material, material, model->materials) {
        choose_alpha_mode(&cooker, material);
        material->values.name = blob_string(out, material->name);
        material->values.shader = blob_string(out, material->program ? material->program : "");
        BLOB_ADD(out, materials, &material->values, 1);
    }
}
