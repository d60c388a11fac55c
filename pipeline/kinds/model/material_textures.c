#include "pipeline/kinds/model/materials.h"

#include "formats/container.h"
#include "pipeline/base/parallel.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/cook/images.h"
#include "pipeline/write/records.h"

typedef struct order {
    texture_request request;
    const char *missing; // the name of an image that needs a placeholder instead
    bool has_embedded_image;
    const char *asset; // the name of the asset that holds the texels, if this blob does not
    cooked_texture result;
} order;

typedef struct kitchen {
    job *work;
    const scene *model;
    const cook_options *options;
    hash_table files, places; // in `contents` by path, and in `orders` by what they ask for
    LIST(bytes) contents;
    LIST(order) orders;
} kitchen;

static bool is_missing(const scene_texture *image) {
    return image->name && !image->path && !image->embedded.size;
}

static image_file load(kitchen *k, const scene_texture *image) {
    arena *memory = k->work->memory;
    // An embedded image is named as a file inside the model. Tools convert images as they embed
    // them, so its extension proves nothing.
    if (image->embedded.size) {
        const char *name = path_stem(memory, path_from_any_system(memory, image->name));
        return (image_file){path_join(memory, k->model->path, name), image->embedded};
    }
    if (!image->path) return (image_file){0};
    uint32_t index = hash_table_add_name(&k->files, image->path, k->contents.count);
    if (index == k->contents.count)
        PUSH(memory, k->contents, file_read(k->work, memory, image->path));
    return (image_file){image->path, k->contents.items[index]};
}

static uint64_t hash_of(image_file file) {
    return file.content.size ? kiln_checksum(file.content.data, file.content.size) : 0;
}

// Slots that cook an image in the same way share the result.
digest texture_request_digest(arena *memory, const texture_request *request) {
    const texture_settings *s = &request->settings;
    kiln_slot slot = request->slot - 1;
    bool is_tint = slot == KILN_SLOT_SPECULAR || slot == KILN_SLOT_EMISSIVE;
    uint32_t way = slot <= KILN_SLOT_NORMAL || slot == KILN_SLOT_OPACITY
                       ? slot
                       : KILN_SLOT_COUNT + (uint32_t)is_tint;
    const cook_options options = {.image.settings = *s};
    digest key = digest_add_string(
        (digest){0}, string_format(memory, "%u %d%d %s", way, s->mirror_u, s->mirror_v,
                                   options_describe(memory, &options, true)));
    key = digest_add(key, request->images[0].content.data, request->images[0].content.size);
    key = digest_add(key, request->height.content.data, request->height.content.size);
    for (int i = 0; i < 4; i++) {
        const packed_channel *packed = &request->packed[i];
        key = digest_add(key, packed->image.content.data, packed->image.content.size);
        key = digest_add(key, &packed->channel, sizeof packed->channel);
    }
    return key;
}

static digest key_of(arena *memory, const order *o) {
    digest key = texture_request_digest(memory, &o->request);
    if (!o->missing) return key;
    return digest_add_string(key, string_format(memory, "%u %s", o->request.slot, o->missing));
}

// Returns the texture that the slot will have, or KILN_NONE.
static uint32_t place_order(kitchen *k, const scene_material *material, kiln_slot slot) {
    const scene_texture *image = &material->images[slot],
                        *bump = slot == KILN_SLOT_NORMAL && material->bump.name ? &material->bump
                                                                                : NULL;
    image_options options = image->options ? *image->options : options_for_slot(k->options, slot);
    // On its own a bump map is judged by its content, since many are really normal maps.
    if (!image->name && bump) image = bump;
    order o = {.request = make_texture_request(k->work, &options)};
    texture_request *request = &o.request;
    bool has_parts = options.height || options.packed[0] || options.packed[1] ||
                     options.packed[2] || options.packed[3];
    if (!image->name && !has_parts) return KILN_NONE;

    request->slot = slot + 1;
    if (is_missing(image))
        o.missing = path_name(path_from_any_system(k->work->memory, image->name));
    request->images[0] = load(k, image);
    request->image_count = request->images[0].content.size > 0;
    if (bump && bump != image && !options.height) request->height = load(k, bump);
    if (hash_of(request->height) == hash_of(request->images[0])) request->height = (image_file){0};
    texture_settings *settings = &request->settings;
    if (settings->role == KILN_ROLE_CUBEMAP + 1)
        job_fail(k->work, DIAG_UNCLASSIFIED, image->where,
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
    o.has_embedded_image = image->embedded.size || (bump && bump->embedded.size);
    digest key = key_of(k->work->memory, &o);
    uint32_t index = hash_table_add(&k->places, &key, sizeof key, k->orders.count);
    if (index == k->orders.count) PUSH(k->work->memory, k->orders, o);
    return index;
}

static void share_orders(kitchen *k) {
    const asset_sharing *sharing = k->options->sharing;
    if (!sharing || !sharing->share_texture || k->options->embed_textures) return;
    EACH(order, o, k->orders) {
        if (!o->missing && !o->has_embedded_image && o->request.image_count)
            o->asset =
                sharing->share_texture(k->work, sharing->context, &o->request, &o->result.record);
    }
}

static void write_reference(blob *out, const order *o) {
    kiln_texture record = o->result.record;
    record.flags |= KILN_TEXTURE_REFERENCE;
    record.name = blob_string(out, path_name(o->request.images[0].path));
    record.reason = blob_string(out, "the asset that it refers to has that role");
    record.asset = blob_string(out, o->asset);
    record.offset = record.size = 0;
    BLOB_ADD(out, textures, &record, 1);
}

static void cook_order(job *task, void *context, size_t index) {
    order *o = (order *)context + index;
    if (o->asset) return;
    o->result = o->missing ? texture_placeholder(task, o->missing, o->request.slot - 1)
                           : texture_cook(task, &o->request);
}

// Where one image is both the colour and the opacity, the colour's own alpha serves.
static void share_alpha(kitchen *k, scene_material *material) {
    scene_texture *color = &material->images[KILN_SLOT_COLOR],
                  *opacity = &material->images[KILN_SLOT_OPACITY];
    bool same = color->name && opacity->name && opacity->prefer_alpha &&
                (is_missing(color) ? string_equal(color->name, opacity->name)
                                   : hash_of(load(k, color)) == hash_of(load(k, opacity)));
    if (same) *opacity = (scene_texture){0};
    if (same ||
        (material->blend_is_given && material->values.blend != KILN_BLEND_OPAQUE && !opacity->name))
        material->values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGBA;
}

static uint32_t flags_in(const kitchen *k, const kiln_map *map) {
    return map->texture < k->orders.count ? k->orders.items[map->texture].result.record.flags : 0;
}

// Now that the images are known: which channels to read, and how to blend.
static void settle_alpha(const kitchen *k, scene_material *material) {
    const uint32_t has_alpha = KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND;
    kiln_material *values = &material->values;
    kiln_map *color = &values->maps[KILN_SLOT_COLOR], *opacity = &values->maps[KILN_SLOT_OPACITY];
    if (flags_in(k, color) & KILN_TEXTURE_ALPHA_SPECULAR) {
        color->channel = KILN_CHANNEL_RGB;
        values->maps[KILN_SLOT_SPECULAR] = *color;
        values->maps[KILN_SLOT_SPECULAR].channel = KILN_CHANNEL_ALPHA;
        if (kiln_length(values->specular) == 0) values->specular = kiln_v3(1, 1, 1);
    }
    uint32_t alpha = flags_in(k, color) & has_alpha;
    if (alpha && color->channel == KILN_CHANNEL_RGB) color->channel = KILN_CHANNEL_RGBA;
    if (flags_in(k, opacity) & KILN_TEXTURE_PLACEHOLDER) {
        opacity->flags = 0;
    } else if (flags_in(k, opacity) & has_alpha &&
               material->images[KILN_SLOT_OPACITY].prefer_alpha) {
        opacity->channel = KILN_CHANNEL_ALPHA;
        opacity->flags = 0;
        alpha |= flags_in(k, opacity);
    } else if (opacity->texture != KILN_NONE) {
        alpha |= KILN_TEXTURE_ALPHA_BLEND;
    }
    if (material->blend_is_given) return;
    values->blend = values->color.w < 1 || alpha & KILN_TEXTURE_ALPHA_BLEND ? KILN_BLEND_ALPHA
                    : alpha & KILN_TEXTURE_ALPHA_CUTOUT                     ? KILN_BLEND_CUTOUT
                                                                            : KILN_BLEND_OPAQUE;
    if (values->blend == KILN_BLEND_CUTOUT && k->options->image.settings.alpha_cutoff > 0)
        values->alpha_cutoff = (float)k->options->image.settings.alpha_cutoff;
}

void cook_materials(blob *out, const scene *model, const cook_options *options) {
    job *work = out->work;
    kitchen k = {.work = work,
                 .model = model,
                 .options = options,
                 .files = {.memory = work->memory},
                 .places = {.memory = work->memory}};
    EACH(scene_material, material, model->materials) {
        if (options->no_textures) break;
        share_alpha(&k, material);
        for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++)
            material->values.maps[slot].texture = place_order(&k, material, slot);
    }
    share_orders(&k);
    parallel_jobs(work, k.orders.count, cook_order, k.orders.items);
    EACH(const order, o, k.orders) {
        if (o->asset)
            write_reference(out, o);
        else
            write_texture(out, &o->result);
    }
    EACH(scene_material, material, model->materials) {
        settle_alpha(&k, material);
        material->values.name = blob_string(out, material->name);
        material->values.shader = blob_string(out, material->program ? material->program : "");
        BLOB_ADD(out, materials, &material->values, 1);
    }
}
