#include "pipeline/build/produce.h"

#include "pipeline/base/string.h"
#include "pipeline/build/sharing.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/os/files.h"
#include "pipeline/write/records.h"

#include <kiln/format/pack.h>

typedef struct production {
    workshop *shop;
    const char *name;
    digest key;
    void (*cook)(job *task, void *production);
    const void *subject;
    artifact_list artifacts;
    result made;
} production;

static artifact make_artifact(const char *name, bytes data) {
    return (artifact){.name = name, .content = digest_of(data.data, data.size), .data = data};
}

static void cook_asset(job *task, void *context) {
    production *p = context;
    const asset *item = p->subject;
    if (!kiln_is_asset_name(item->name))
        job_fail(task, DIAG_INVALID_ASSET_NAME, in_file(item->name),
                 "an asset's path may have at most %d bytes, and no backslash; rename it",
                 KILN_MAX_NAME_LENGTH);
    string_list sources = {0};
    PUSH(task->memory, sources, item->name);
    EACH(const char *, source, item->how->further_sources) {
        if (cooker_for(item->name)) break;
        // A pattern for clips often matches the model too.
        if (item->is_image || !string_equal(*source, item->name))
            PUSH(task->memory, sources, *source);
    }
    sharer shared = {.shop = p->shop, .model = item};
    cook_options options = item->how->options;
    options.sharing = &(asset_sharing){share_texture, share_asset, &shared};
    kiln_asset cooked = cook_in_memory(task, sources, &options);
    PUSH(task->memory, p->artifacts,
         make_artifact(item->name, (bytes){(const uint8_t *)cooked.header, cooked.header->size}));
    APPEND(task->memory, p->artifacts, shared.variants.items, shared.variants.count);
}

static void cook_variant(job *task, void *context) {
    production *p = context;
    cooked_texture texture = texture_cook(task, p->subject);
    blob out = blob_begin(task, KILN_KIND_TEXTURE);
    write_texture(&out, &texture);
    piece_list pieces = blob_finish(&out);
    byte_list whole = {0};
    EACH(const bytes, piece, pieces) {
        APPEND(task->memory, whole, piece->data, piece->size);
    }
    PUSH(task->memory, p->artifacts, make_artifact(p->name, (bytes){whole.items, whole.count}));
}

// A cook asks many questions over and over. Two different answers both stay, so that a file that
// changed in the middle of it makes a result that never holds.
static dependency_list without_repeats(arena *memory, dependency_list all) {
    hash_table seen = {.memory = memory};
    dependency_list kept = {0};
    EACH(const dependency, needed, all) {
        digest key = digest_add_string(
            needed->content, string_format(memory, "%d%d%s//%s", needed->kind, needed->found,
                                           needed->path, needed->pattern ? needed->pattern : ""));
        if (hash_table_add(&seen, &key, sizeof key, kept.count) == kept.count)
            PUSH(memory, kept, *needed);
    }
    return kept;
}

static void find_or_cook(job *work, void *context) {
    production *p = context;
    workshop *shop = p->shop;
    // Whoever held the claim has most likely just cooked it.
    if (cache_find(work, &shop->store, p->key, &shop->eyes, &p->made)) return;
    job task;
    job_begin(&task, p->name, work->threads);
    task.folders = shop->eyes.folders;
    bool cooked = job_run(&task, p->cook, p);
    arena_adopt(work->memory, task.memory);
    work->out_of_memory |= task.out_of_memory;
    if (task.out_of_memory) job_abort(work);
    p->made = (result){!cooked, shop->run, without_repeats(work->memory, task.dependencies),
                       p->artifacts, task.diagnostics};
    if (cooked) cache_keep(work, &shop->store, p->key, &p->made);
}

static result produce(job *work, production *p) {
    workshop *shop = p->shop;
    p->key = digest_add_string(digest_add(p->key, &shop->cooker, sizeof shop->cooker), p->name);
    if (cache_find(work, &shop->store, p->key, &shop->eyes, &p->made)) return p->made;
    os_file claim = cache_claim(work, &shop->store, p->key);
    bool finished = job_run(work, find_or_cook, p);
    os_close(claim);
    if (!finished) job_abort(work);
    return p->made;
}

result produce_asset(job *work, workshop *shop, const asset *item) {
    digest source = observe(&shop->eyes, DEPENDS_ON_CONTENT, item->name).content;
    return produce(work, &(production){shop, item->name, digest_add_string(source, item->how->text),
                                       cook_asset, .subject = item});
}

result produce_texture(job *work, workshop *shop, const char *name, digest identity,
                       const texture_request *request) {
    return produce(work, &(production){shop, name, identity, cook_variant, .subject = request});
}
