// Loads and unloads the assets that a scene refers to.
#include "runtime/stage/stage.h"

static const kiln_asset *open_link(kiln_stage *stage, const kiln_link *link, kiln_error *error) {
    if (link->size)
        return kiln_open_memory(stage->scene->embedded.items + link->offset, (size_t)link->size,
                                &(kiln_open_options){.allocator = stage->options.allocator}, error);
    if (stage->source.acquire)
        return stage->source.acquire(stage->source.context, kiln_string(stage->scene, link->name),
                                     error);
    kiln_fail(error, KILN_ERROR_ARGUMENT,
              "give the stage a `source`, or cook the scene with `kiln cook`");
    return NULL;
}

static bool load_link(kiln_stage *stage, const kiln_link *link, stage_link *loaded,
                      kiln_error *error) {
    if (!(loaded->asset = open_link(stage, link, error))) return false;
    kiln_kind kind = loaded->asset->header->kind;
    if (kind != link->kind)
        return kiln_fail(error, KILN_ERROR_DAMAGED, "it has become a %s since the scene was cooked",
                         kiln_kind_name(kind));
    if (!stage->options.renderer || kind == KILN_KIND_SOUND || kind == KILN_KIND_MENU) return true;
    loaded->gpu = kiln_upload_from(stage->options.renderer, loaded->asset,
                                   stage->source.acquire ? &stage->source : NULL, error);
    return loaded->gpu;
}

bool kiln_load_links(kiln_stage *stage, kiln_error *error) {
    for (size_t i = 0; i < stage->scene->links.count; i++) {
        const kiln_link *link = &stage->scene->links.items[i];
        kiln_error cause;
        if (!load_link(stage, link, &stage->links[i], &cause))
            return kiln_fail(error, cause.code, "it uses \"%.120s\": %s",
                             kiln_string(stage->scene, link->name), cause.message);
    }
    return true;
}

void kiln_unload_links(kiln_stage *stage) {
    for (size_t i = 0; stage->links && i < stage->scene->links.count; i++) {
        const kiln_asset *asset = stage->links[i].asset;
        if (!asset) continue;
        if (stage->options.mixer && asset->sound.count)
            kiln_mixer_stop_sound(stage->options.mixer, asset);
        kiln_unload(stage->links[i].gpu);
        if (stage->scene->links.items[i].size)
            kiln_close((kiln_asset *)asset);
        else
            stage->source.drop(stage->source.context, asset);
    }
}

kiln_loaded_asset kiln_stage_asset(const kiln_stage *stage, uint32_t link) {
    return link < stage->scene->links.count
               ? (kiln_loaded_asset){stage->links[link].asset, stage->links[link].gpu}
               : (kiln_loaded_asset){0};
}
