// Copies cache entries and blobs between a server and the cache folder. All that the server sends
// is validated before it is stored.
#include "pipeline/build/remote_cache.h"

#include "formats/container.h"
#include "pipeline/base/string.h"
#include "pipeline/build/cached_cook.h"
#include "pipeline/build/http.h"
#include "pipeline/build/sharing.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_ENTRY_SIZE = 8 << 20, MAX_BLOB_SIZE = INT32_MAX };

typedef enum object_kind { OBJECT_ENTRY, OBJECT_BLOB } object_kind;

// One for each cache key of a stale asset.
typedef struct remote_entry {
    const build_task *task;
    cache_key key;
    build_result_list results; // what the server has
    const build_result *match; // the one of those whose dependencies are current, or NULL
} remote_entry;

typedef struct remote_blob {
    artifact blob;
    bool is_on_server; // as far as this build knows
    bool needs_upload; // a result that is to be uploaded has it
} remote_blob;

typedef struct remote_cache {
    job *work;
    build_state *build;
    cache store;
    LIST(remote_entry) entries;
    LIST(remote_blob) blobs;
    hash_table blob_by_content;
    bool has_given_up, saw_damage;
    long error_status; // the last unexpected HTTP status, or 0
} remote_cache;

// bazel-remote accepts any content only under /ac/, and only with a name of 64 hexadecimal digits.
static const char *make_url(arena *memory, const remote_cache *self, object_kind kind,
                            digest name) {
    const char *url = self->build->settings->server.url;
    return string_format(memory, "%s%sac/%016" PRIx64 "%016" PRIx64 "%032x", url,
                         url[strlen(url) - 1] == '/' ? "" : "/", name.high, name.low,
                         (unsigned)kind);
}

static source_location locate_server(const remote_cache *self) {
    return in_file(url_without_credentials(self->work->memory, self->build->settings->server.url));
}

static void run_batch(remote_cache *self, http_batch batch) {
    if (self->has_given_up) return;
    batch.token = self->build->settings->server.token;
    batch.timeout = self->build->settings->server.timeout;
    batch.context = self;
    const char *error = http_run_batch(self->work, &batch);
    self->has_given_up = error != NULL;
    if (error)
        job_warn(self->work, DIAG_CACHE_UNAVAILABLE, locate_server(self),
                 "the build goes on without the cache server: %s", error);
}

static remote_blob *find_blob(const remote_cache *self, const artifact *blob) {
    uint32_t index = hash_table_find(&self->blob_by_content, &blob->content, sizeof blob->content);
    return index == KILN_NONE ? NULL : &self->blobs.items[index];
}

static remote_blob *add_blob(remote_cache *self, const artifact *blob) {
    uint32_t index = hash_table_add(&self->blob_by_content, &blob->content, sizeof blob->content,
                                    self->blobs.count);
    if (index == self->blobs.count)
        PUSH(self->work->memory, self->blobs, (remote_blob){.blob = *blob});
    return &self->blobs.items[index];
}

static bool are_blobs_on_server(const remote_cache *self, const build_result *result) {
    EACH(const artifact, blob, result->artifacts) {
        const remote_blob *known = find_blob(self, blob);
        if (!known || !known->is_on_server) return false;
    }
    return true;
}

// Downloading

// Whether a GET found the object.
static bool has_body(remote_cache *self, const http_response *response) {
    if (response->status != 200 && response->status != 404) self->error_status = response->status;
    self->saw_damage |= response->is_too_large;
    return response->status == 200 && !response->is_too_large;
}

// Whether a cook could have made this result. It must not replace the blob of another asset.
static bool is_plausible(const remote_cache *self, const build_result *result) {
    EACH(const artifact, blob, result->artifacts) {
        const project_asset *item = project_find(&self->build->tree, blob->name);
        bool has_valid_name = blob == result->artifacts.items ||
                              (item ? item->is_optional : is_variant_name(blob->name));
        if (!has_valid_name || blob->data.size > MAX_BLOB_SIZE) return false;
    }
    EACH(const diagnostic, entry, result->diagnostics) {
        if (entry->severity == SEVERITY_ERROR) return false;
    }
    return true;
}

static bool prepare_entry_get(void *context, uint32_t index, arena *memory, http_request *request) {
    const remote_cache *self = context;
    *request =
        (http_request){make_url(memory, self, OBJECT_ENTRY, self->entries.items[index].key.hash),
                       .max_size = MAX_ENTRY_SIZE};
    return true;
}

static void receive_entry(void *context, uint32_t index, const http_response *response) {
    remote_cache *self = context;
    arena *memory = self->work->memory;
    remote_entry *entry = &self->entries.items[index];
    if (!has_body(self, response)) return;
    // A damaged entry must not keep its memory, since a server may send one for every asset.
    arena *scratch = arena_begin(memory);
    bytes body = {arena_copy(scratch, response->body.data, response->body.size, 1),
                  response->body.size};
    if (!cache_decode_entry(scratch, entry->key, body, &entry->results)) {
        self->saw_damage = true;
        entry->results = (build_result_list){0};
        arena_end(scratch);
    }
    EACH(build_result, result, entry->results) {
        if (!cache_result_is_current(&self->build->checker, result)) continue;
        if (!is_plausible(self, result)) {
            self->saw_damage = true;
            continue;
        }
        entry->match = result;
        EACH(const artifact, blob, result->artifacts) {
            add_blob(self, blob);
        }
        return;
    }
}

static bool prepare_blob_get(void *context, uint32_t index, arena *memory, http_request *request) {
    const remote_cache *self = context;
    remote_blob *wanted = &self->blobs.items[index];
    *request = (http_request){make_url(memory, self, OBJECT_BLOB, wanted->blob.content),
                              .max_size = wanted->blob.data.size};
    wanted->is_on_server = cache_has_blob(memory, &self->store, &wanted->blob);
    return !wanted->is_on_server;
}

static void receive_blob(void *context, uint32_t index, const http_response *response) {
    remote_cache *self = context;
    remote_blob *wanted = &self->blobs.items[index];
    if (!has_body(self, response)) return;
    bytes body = response->body;
    kiln_asset asset;
    wanted->is_on_server =
        body.size && digest_equal(digest_of(body.data, body.size), wanted->blob.content) &&
        kiln_blob_read(body.data, body.size, &asset, NULL) && kiln_blob_verify(&asset, NULL);
    self->saw_damage |= !wanted->is_on_server;
    if (wanted->is_on_server)
        cache_store_blob(self->work->memory, &self->store,
                         &(artifact){.content = wanted->blob.content, .data = body});
}

void remote_cache_download(job *work, build_state *build) {
    arena *memory = work->memory;
    remote_cache *self = build->remote = ALLOC(memory, remote_cache, 1);
    *self = (remote_cache){
        work, build, {.folder = build->settings->cache}, .blob_by_content = {.memory = memory}};
    hash_table keys = {.memory = memory};
    EACH(const build_task, task, build->tasks) {
        if (task->status != TASK_STALE) continue;
        cache_key key = asset_cache_key(&build->checker, build->cooker, task->item);
        if (hash_table_add(&keys, &key.hash, sizeof key.hash, self->entries.count) ==
            self->entries.count)
            PUSH(memory, self->entries, (remote_entry){.task = task, .key = key});
    }
    run_batch(self, (http_batch){self->entries.count, .prepare = prepare_entry_get,
                                 .on_response = receive_entry});
    run_batch(self, (http_batch){self->blobs.count, .prepare = prepare_blob_get,
                                 .on_response = receive_blob});
    EACH(remote_entry, entry, self->entries) {
        if (entry->match && !are_blobs_on_server(self, entry->match)) entry->match = NULL;
        if (entry->match) cache_store_result(memory, &self->store, entry->key, entry->match);
    }
    if (self->saw_damage)
        job_warn(work, DIAG_CACHE_DAMAGED, locate_server(self),
                 "the cache server sent damaged entries, whose assets are cooked here");
    if (self->error_status && !self->has_given_up)
        job_warn(work, DIAG_CACHE_UNAVAILABLE, locate_server(self),
                 "the cache server answered HTTP %ld, so some assets are cooked here",
                 self->error_status);
}

// Uploading

static bool should_upload(const remote_entry *entry) {
    return !entry->match && !entry->task->result.failed;
}

// Whether a PUT stored the object.
static bool was_stored(remote_cache *self, const http_response *response) {
    if (response->status / 100 != 2) self->error_status = response->status;
    return response->status / 100 == 2;
}

static bool prepare_blob_put(void *context, uint32_t index, arena *memory, http_request *request) {
    remote_cache *self = context;
    const remote_blob *known = &self->blobs.items[index];
    artifact blob = known->blob;
    if (!known->needs_upload || known->is_on_server ||
        !cache_load_blob(memory, &self->store, &blob))
        return false;
    *request =
        (http_request){make_url(memory, self, OBJECT_BLOB, blob.content), .upload = blob.data};
    return true;
}

static void finish_blob_put(void *context, uint32_t index, const http_response *response) {
    remote_cache *self = context;
    self->blobs.items[index].is_on_server = was_stored(self, response);
}

static bool prepare_entry_put(void *context, uint32_t index, arena *memory, http_request *request) {
    const remote_cache *self = context;
    const remote_entry *entry = &self->entries.items[index];
    const build_result *result = &entry->task->result;
    if (!should_upload(entry) || !are_blobs_on_server(self, result)) return false;
    *request =
        (http_request){make_url(memory, self, OBJECT_ENTRY, entry->key.hash),
                       .upload = cache_encode_entry(memory, entry->key, result, entry->results)};
    return true;
}

static void finish_entry_put(void *context, uint32_t index, const http_response *response) {
    (void)index;
    was_stored(context, response);
}

void remote_cache_upload(job *work, build_state *build) {
    remote_cache *self = build->remote;
    if (build->settings->server.is_read_only) return;
    bool has_warned = self->error_status;
    self->error_status = 0;
    EACH(const remote_entry, entry, self->entries) {
        for (uint32_t i = 0; should_upload(entry) && i < entry->task->result.artifacts.count; i++)
            add_blob(self, &entry->task->result.artifacts.items[i])->needs_upload = true;
    }
    // Blobs go first, so that the server never has an entry without them.
    run_batch(self, (http_batch){self->blobs.count, .prepare = prepare_blob_put,
                                 .on_response = finish_blob_put});
    run_batch(self, (http_batch){self->entries.count, .prepare = prepare_entry_put,
                                 .on_response = finish_entry_put});
    if (self->error_status && !self->has_given_up && !has_warned)
        job_warn(work, DIAG_CACHE_NOT_WRITABLE, locate_server(self),
                 "the cache server refused an upload with HTTP %ld; --cache-read-only sends none",
                 self->error_status);
}
