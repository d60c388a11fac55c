// Reads, writes, locks and trims the entries of a cache folder.
#include "pipeline/build/cache.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/os/files.h"
#include "pipeline/os/system.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RESULTS = 8, NAME_LENGTH = 32, MAX_WAIT_SECONDS = 120 };

static const char RESULTS[] = "results", BLOBS[] = "blobs", STAGING[] = "staging";

// Stands for the asset's name in a stored result. No asset's name starts with a dot.
static const char OWN_NAME[] = ".kiln-self";

static const char *path_of(arena *memory, const cache *store, const char *subfolder, digest name) {
    return string_format(memory, "%s/%s/%02x/%016" PRIx64 "%016" PRIx64, store->folder, subfolder,
                         (unsigned)(name.high >> 56), name.high, name.low);
}

// Trimming goes by this time, since access times are often turned off.
static void mark_as_used(const char *path) { os_touch(path); }

static void replace_if_equal(const char **text, const char *from, const char *to) {
    if (string_equal(*text, from)) *text = to;
}

static void rename_asset(const build_result *result, const char *from, const char *to) {
    EACH(dependency, input, result->dependencies) {
        replace_if_equal(&input->path, from, to);
    }
    EACH(artifact, blob, result->artifacts) {
        replace_if_equal(&blob->name, from, to);
    }
    EACH(diagnostic, entry, result->diagnostics) {
        replace_if_equal(&entry->where.path, from, to);
    }
}

bytes cache_encode_entry(arena *memory, cache_key key, const build_result *newest,
                         build_result_list older) {
    uint32_t count = older.count < MAX_RESULTS ? older.count + 1 : MAX_RESULTS;
    serializer out = {.memory = memory};
    serialize_bytes(&out, &key.hash, sizeof key.hash);
    serialize_number(&out, count);
    for (uint32_t i = 0; i < count; i++) {
        const build_result *result = i ? &older.items[i - 1] : newest;
        rename_asset(result, key.name, OWN_NAME);
        result_write(&out, result);
        rename_asset(result, OWN_NAME, key.name);
    }
    return serializer_finish(&out);
}

bool cache_decode_entry(arena *memory, cache_key key, bytes entry, build_result_list *results) {
    *results = (build_result_list){0};
    deserializer in = deserializer_begin(entry);
    digest stored_hash;
    deserialize_bytes(&in, &stored_hash, sizeof stored_hash);
    uint32_t count = deserialize_count(&in);
    in.is_valid &= digest_equal(stored_hash, key.hash) && count <= MAX_RESULTS;
    while (results->count < count && in.is_valid) {
        build_result stored = result_read(&in, memory);
        in.is_valid &= !stored.failed && stored.artifacts.count > 0 &&
                       string_equal(stored.artifacts.items[0].name, OWN_NAME);
        rename_asset(&stored, OWN_NAME, key.name);
        PUSH(memory, *results, stored);
    }
    if (!in.is_valid) results->count = 0;
    return in.is_valid;
}

static build_result_list load_results(arena *memory, cache *store, cache_key key,
                                      const char *path) {
    build_result_list results = {0};
    bytes file;
    if (file_load(memory, path, &file) == 0)
        store->saw_damage |= !cache_decode_entry(memory, key, file, &results);
    return results;
}

bool cache_has_blob(arena *memory, const cache *store, const artifact *blob) {
    os_file_info info = os_stat(path_of(memory, store, BLOBS, blob->content));
    return info.kind == OS_REGULAR && info.size == blob->data.size;
}

bool cache_load_blob(arena *memory, cache *store, artifact *blob) {
    const char *path = path_of(memory, store, BLOBS, blob->content);
    if (file_load(memory, path, &blob->data) != 0) return false;
    blob->is_cached = digest_equal(digest_of(blob->data.data, blob->data.size), blob->content);
    store->saw_damage |= !blob->is_cached;
    if (blob->is_cached) mark_as_used(path);
    return blob->is_cached;
}

bool cache_result_is_current(dependency_checker *checker, build_result *stored) {
    EACH(dependency, input, stored->dependencies) {
        // The stamp may come from another checkout.
        input->stamp = NO_STAMP;
        if (!dependency_is_current(checker, input)) return false;
    }
    return true;
}

static bool load_blobs(arena *memory, cache *store, build_result *stored) {
    EACH(artifact, blob, stored->artifacts) {
        if (!cache_load_blob(memory, store, blob)) return false;
    }
    return true;
}

bool cache_find(job *work, cache *store, cache_key key, dependency_checker *checker,
                build_result *found) {
    const char *path = path_of(work->memory, store, RESULTS, key.hash);
    build_result_list results = load_results(work->memory, store, key, path);
    EACH(build_result, stored, results) {
        if (!cache_result_is_current(checker, stored) || !load_blobs(work->memory, store, stored))
            continue;
        mark_as_used(path);
        *found = *stored;
        return true;
    }
    return false;
}

static bool store_file(arena *memory, cache *store, const char *path, bytes content) {
    int error = file_replace(memory, path, path_join(memory, store->folder, STAGING), content);
    if (error) store->write_error = error;
    return !error;
}

bool cache_store_blob(arena *memory, cache *store, const artifact *blob) {
    return store_file(memory, store, path_of(memory, store, BLOBS, blob->content), blob->data);
}

void cache_store_result(arena *memory, cache *store, cache_key key, const build_result *result) {
    const char *path = path_of(memory, store, RESULTS, key.hash);
    store_file(memory, store, path,
               cache_encode_entry(memory, key, result, load_results(memory, store, key, path)));
}

void cache_store(job *work, cache *store, cache_key key, build_result *result) {
    EACH(artifact, blob, result->artifacts) {
        if (!blob->is_cached && !cache_store_blob(work->memory, store, blob)) return;
        blob->is_cached = true;
    }
    cache_store_result(work->memory, store, key, result);
}

void cache_delete_stale_temporaries(arena *memory, const cache *store) {
    file_delete_stale_temporaries(path_join(memory, store->folder, STAGING));
}

os_file cache_lock_key(job *work, const cache *store, digest key) {
    // Each key is one byte of one empty file, so locks leave nothing behind, and end with their
    // process.
    const char *path = path_join(work->memory, store->folder, "claims");
    os_file lock_file = os_open(OS_CWD, path, OS_OPEN_LOCK);
    const double max_pause = 0.02;
    for (double waited = 0, pause = 0.00025; lock_file >= 0 && waited < MAX_WAIT_SECONDS;) {
        int error = os_lock_byte(lock_file, key.low >> 2);
        if (!error) return lock_file;
        if (error != EAGAIN) break;
        os_sleep(pause);
        waited += pause;
        pause = fmin(pause * 1.25, max_pause);
    }
    os_close(lock_file);
    return -1;
}

typedef struct stored_file {
    const char *path;
    double age; // seconds since it was last used
    uint64_t size;
    bool is_blob;
} stored_file;

typedef LIST(stored_file) stored_list;

static bool is_hexadecimal(const char *name, size_t length) {
    return strlen(name) == length && strspn(name, "0123456789abcdef") == length;
}

static void list_bucket(arena *memory, const char *folder, bool is_blob, bool delete_temporaries,
                        stored_list *files) {
    const double abandoned_after = 3600;
    double now = (double)os_time_of_day();
    if (os_lstat(OS_CWD, folder).kind != OS_FOLDER) return;
    string_list names = folder_list(memory, folder);
    EACH(const char *, name, names) {
        const char *path = path_join(memory, folder, *name);
        os_file_info info = os_lstat(OS_CWD, path);
        if (info.kind != OS_REGULAR) continue;
        double age = (now - (double)info.modified) / 1e9;
        if (is_hexadecimal(*name, NAME_LENGTH))
            PUSH(memory, *files, (stored_file){path, age, info.size, is_blob});
        // Release 0.1 kept its temporary files in the buckets.
        else if (delete_temporaries && string_matches(*name, ".kiln-*.tmp", false) &&
                 age > abandoned_after)
            os_delete(OS_CWD, path);
    }
}

static int compare_ages(const void *left, const void *right) {
    const stored_file *first = left, *second = right;
    return (first->age > second->age) - (first->age < second->age);
}

static void count_file(cache_usage *usage, const stored_file *file) {
    usage->bytes += file->size;
    ++*(file->is_blob ? &usage->blobs : &usage->results);
}

cache_usage cache_trim(job *work, const char *folder, uint64_t max_bytes, double max_seconds,
                       cache_usage *removed) {
    arena *memory = work->memory;
    bool delete_temporaries = max_bytes != UINT64_MAX || isfinite(max_seconds);
    stored_list files = {0};
    if (delete_temporaries) cache_delete_stale_temporaries(memory, &(cache){.folder = folder});
    for (unsigned bucket = 0; bucket < 2 * 256; bucket++) {
        bool is_blob = bucket % 2;
        list_bucket(
            memory,
            string_format(memory, "%s/%s/%02x", folder, is_blob ? BLOBS : RESULTS, bucket / 2),
            is_blob, delete_temporaries, &files);
    }
    if (files.count) qsort(files.items, files.count, sizeof *files.items, compare_ages);
    cache_usage kept = {0};
    bool is_full = false;
    EACH(const stored_file, file, files) {
        is_full |= file->age > max_seconds || file->size > max_bytes - kept.bytes;
        int error = is_full ? os_delete(OS_CWD, file->path) : 0;
        if (error && error != ENOENT)
            job_fail(work, DIAG_CANNOT_WRITE, in_file(file->path), "cannot delete the file: %s",
                     strerror(error));
        count_file(is_full ? removed : &kept, file);
    }
    return kept;
}
