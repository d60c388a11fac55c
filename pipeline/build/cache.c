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

static const char RESULTS[] = "results", BLOBS[] = "blobs";

typedef LIST(build_result) build_result_list;

static const char *path_of(arena *memory, const cache *store, const char *subfolder, digest name) {
    return string_format(memory, "%s/%s/%02x/%016" PRIx64 "%016" PRIx64, store->folder, subfolder,
                         (unsigned)(name.high >> 56), name.high, name.low);
}

// Trimming goes by this time, since access times are often turned off.
static void mark_as_used(const char *path) { os_touch(path); }

static build_result_list load_results(arena *memory, cache *store, digest key, const char *path) {
    build_result_list results = {0};
    bytes file;
    if (file_load(memory, path, &file) != 0) return results;
    deserializer in = deserializer_begin(file);
    digest stored_key;
    deserialize_bytes(&in, &stored_key, sizeof stored_key);
    in.is_valid &= digest_equal(stored_key, key);
    for (uint32_t left = deserialize_count(&in); left && in.is_valid; left--) {
        build_result stored = result_read(&in, memory);
        in.is_valid &= !stored.failed && stored.artifacts.count > 0;
        PUSH(memory, results, stored);
    }
    store->saw_damage |= !in.is_valid;
    return in.is_valid ? results : (build_result_list){0};
}

static bool load_artifact(arena *memory, cache *store, artifact *blob) {
    const char *path = path_of(memory, store, BLOBS, blob->content);
    if (file_load(memory, path, &blob->data) != 0) return false;
    bool is_intact = digest_equal(digest_of(blob->data.data, blob->data.size), blob->content);
    store->saw_damage |= !is_intact;
    if (is_intact) mark_as_used(path);
    return is_intact;
}

static bool is_usable(arena *memory, cache *store, dependency_checker *checker,
                      build_result *stored) {
    EACH(dependency, input, stored->dependencies) {
        // The stamp may come from another checkout.
        input->stamp = NO_STAMP;
        if (!dependency_is_current(checker, input)) return false;
    }
    EACH(artifact, blob, stored->artifacts) {
        if (!load_artifact(memory, store, blob)) return false;
    }
    return true;
}

bool cache_find(job *work, cache *store, digest key, dependency_checker *checker,
                build_result *found) {
    const char *path = path_of(work->memory, store, RESULTS, key);
    build_result_list results = load_results(work->memory, store, key, path);
    EACH(build_result, stored, results) {
        if (!is_usable(work->memory, store, checker, stored)) continue;
        mark_as_used(path);
        *found = *stored;
        return true;
    }
    return false;
}

static bool store_file(job *work, cache *store, const char *path, bytes content) {
    int error = file_replace(work->memory, path, content);
    if (error) store->write_error = error;
    return !error;
}

void cache_store(job *work, cache *store, digest key, const build_result *result) {
    arena *memory = work->memory;
    EACH(const artifact, blob, result->artifacts) {
        if (!store_file(work, store, path_of(memory, store, BLOBS, blob->content), blob->data))
            return;
    }
    const char *path = path_of(memory, store, RESULTS, key);
    build_result_list previous = load_results(memory, store, key, path);
    if (previous.count >= MAX_RESULTS) previous.count = MAX_RESULTS - 1;
    serializer out = {.memory = memory};
    serialize_bytes(&out, &key, sizeof key);
    serialize_number(&out, previous.count + 1);
    result_write(&out, result);
    EACH(const build_result, stored, previous) {
        result_write(&out, stored);
    }
    store_file(work, store, path, serializer_finish(&out));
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
