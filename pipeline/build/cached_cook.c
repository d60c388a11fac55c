// Computes cache keys, and cooks an asset or a texture variant on a cache miss.
#include "pipeline/build/cached_cook.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/sharing.h"
#include "pipeline/cook/cook.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/os/files.h"
#include "pipeline/write/records.h"

#include <kiln/format/pack.h>

typedef struct cached_cook {
    cook_session *session;
    cache_key key;
    void (*cook)(job *task, void *cached_cook);
    const void *subject;
    artifact_list artifacts;
    build_result result;
} cached_cook;

static artifact make_artifact(const char *name, bytes data) {
    return (artifact){.name = name, .content = digest_of(data.data, data.size), .data = data};
}

static void cook_asset(job *task, void *context) {
    cached_cook *request = context;
    const project_asset *item = request->subject;
    if (!kiln_is_asset_name(item->name))
        job_fail(task, DIAG_INVALID_ASSET_NAME, in_file(item->name),
                 "an asset's path may have at most %d bytes, and no backslash; rename it",
                 KILN_MAX_NAME_LENGTH);
    string_list sources = {0};
    PUSH(task->memory, sources, item->name);
    EACH(const char *, source, item->settings->further_sources) {
        // A pattern for clips often matches the model too.
        if (item->kind->extra_sources == EXTRA_SOURCES_REPLACE ||
            !string_equal(*source, item->name))
            PUSH(task->memory, sources, *source);
    }
    sharing_context shared = {.session = request->session, .model = item};
    kiln_asset cooked = cook_in_memory(
        task, &(cook_request){sources, item->settings->options,
                              .sharing = &(asset_sharing){share_texture, share_asset, &shared}});
    PUSH(task->memory, request->artifacts,
         make_artifact(item->name, (bytes){(const uint8_t *)cooked.header, cooked.header->size}));
    APPEND(task->memory, request->artifacts, shared.variants.items, shared.variants.count);
}

static void cook_texture_variant(job *task, void *context) {
    cached_cook *request = context;
    cooked_texture texture = texture_cook(task, request->subject);
    blob out = blob_begin(task, KILN_KIND_TEXTURE);
    write_texture(&out, &texture);
    piece_list pieces = blob_finish(&out);
    byte_list whole = {0};
    EACH(const bytes, piece, pieces) {
        APPEND(task->memory, whole, piece->data, piece->size);
    }
    PUSH(task->memory, request->artifacts,
         make_artifact(request->key.name, (bytes){whole.items, whole.count}));
}

// Removes duplicates. Two different states of one file both stay, so that a file that changed
// during the cook makes a result that is always stale.
static dependency_list unique_dependencies(arena *memory, dependency_list all) {
    hash_table seen = {.memory = memory};
    dependency_list unique = {0};
    EACH(const dependency, input, all) {
        digest key = digest_add_string(
            input->content, string_format(memory, "%d%d%s//%s", input->kind, input->found,
                                          input->path, input->pattern ? input->pattern : ""));
        if (hash_table_add(&seen, &key, sizeof key, unique.count) == unique.count)
            PUSH(memory, unique, *input);
    }
    return unique;
}

static void cook_under_lock(job *work, void *context) {
    cached_cook *request = context;
    cook_session *session = request->session;
    // The process that held the lock has most likely just cooked it.
    if (cache_find(work, &session->store, request->key, &session->checker, &request->result))
        return;
    job task;
    job_begin_child(&task, work, request->key.name);
    task.folders = session->checker.folders;
    bool cooked = job_run(&task, request->cook, request);
    arena_adopt(work->memory, task.memory);
    work->out_of_memory |= task.out_of_memory;
    if (task.out_of_memory) job_abort(work);
    request->result =
        (build_result){!cooked, session->run, unique_dependencies(work->memory, task.dependencies),
                       request->artifacts, task.diagnostics};
    if (cooked) cache_store(work, &session->store, request->key, &request->result);
}

static build_result fetch_or_cook(job *work, cached_cook *request) {
    cook_session *session = request->session;
    if (cache_find(work, &session->store, request->key, &session->checker, &request->result))
        return request->result;
    os_file lock = cache_lock_key(work, &session->store, request->key.hash);
    bool finished = job_run(work, cook_under_lock, request);
    os_close(lock);
    if (!finished) job_abort(work);
    return request->result;
}

static cache_key make_key(digest inputs, digest cooker, const char *name, bool folder_matters) {
    digest hash = digest_add(inputs, &cooker, sizeof cooker);
    return (cache_key){digest_add_string(hash, folder_matters ? name : path_name(name)), name};
}

// Whether an asset cooks to the same blob in any folder, as an image that reads no other file does.
static bool is_lone_image(const project_asset *item) {
    EACH(const option_setting, setting, item->settings->options) {
        if (option_is_path(setting->row) && setting->group == &TEXTURE_OPTIONS) return false;
    }
    return item->kind->blob_kinds[0] == KILN_KIND_TEXTURE &&
           !item->settings->further_sources.count && kiln_is_asset_name(item->name);
}

cache_key asset_cache_key(dependency_checker *checker, digest cooker, const project_asset *item) {
    digest source = dependency_query(checker, DEPENDS_ON_CONTENT, item->name).content;
    return make_key(digest_add_string(source, item->settings->text), cooker, item->name,
                    !is_lone_image(item));
}

build_result cached_cook_asset(job *work, cook_session *session, const project_asset *item) {
    cache_key key = asset_cache_key(&session->checker, session->cooker, item);
    return fetch_or_cook(work, &(cached_cook){session, key, cook_asset, .subject = item});
}

build_result cached_cook_texture(job *work, cook_session *session, const char *name,
                                 digest identity, const texture_request *texture) {
    cache_key key = make_key(identity, session->cooker, name, false);
    return fetch_or_cook(work,
                         &(cached_cook){session, key, cook_texture_variant, .subject = texture});
}
