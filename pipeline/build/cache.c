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

enum { MAX_RESULTS = 8, NAME_LENGTH = 32, LONGEST_WAIT_SECONDS = 120 };

static const char RESULTS[] = "results", BLOBS[] = "blobs";

typedef LIST(result) result_list;

static const char *path_of(arena *memory, const cache *store, const char *shelf, digest name) {
    return string_format(memory, "%s/%s/%02x/%016" PRIx64 "%016" PRIx64, store->folder, shelf,
                         (unsigned)(name.high >> 56), name.high, name.low);
}

// Trimming goes by this time, since access times are often turned off.
static void mark_as_used(const char *path) { os_touch(path); }

static result_list load_results(arena *memory, cache *store, digest key, const char *path) {
    result_list results = {0};
    bytes file;
    if (file_load(memory, path, &file) != 0) return results;
    wire_reader in = wire_open(file);
    digest stored_key;
    wire_get(&in, &stored_key, sizeof stored_key);
    in.is_sound &= digest_equal(stored_key, key);
    for (uint32_t left = wire_get_count(&in); left && in.is_sound; left--) {
        result stored = result_read(&in, memory);
        in.is_sound &= !stored.failed && stored.artifacts.count > 0;
        PUSH(memory, results, stored);
    }
    store->saw_damage |= !in.is_sound;
    return in.is_sound ? results : (result_list){0};
}

static bool load_artifact(arena *memory, cache *store, artifact *blob) {
    const char *path = path_of(memory, store, BLOBS, blob->content);
    if (file_load(memory, path, &blob->data) != 0) return false;
    bool is_intact = digest_equal(digest_of(blob->data.data, blob->data.size), blob->content);
    store->saw_damage |= !is_intact;
    if (is_intact) mark_as_used(path);
    return is_intact;
}

static bool is_usable(arena *memory, cache *store, observer *eyes, result *stored) {
    EACH(dependency, needed, stored->dependencies) {
        // It was another checkout's.
        needed->stamp = NO_STAMP;
        if (!still_holds(eyes, needed)) return false;
    }
    EACH(artifact, blob, stored->artifacts) {
        if (!load_artifact(memory, store, blob)) return false;
    }
    return true;
}

bool cache_find(job *work, cache *store, digest key, observer *eyes, result *found) {
    const char *path = path_of(work->memory, store, RESULTS, key);
    result_list results = load_results(work->memory, store, key, path);
    EACH(result, stored, results) {
        if (!is_usable(work->memory, store, eyes, stored)) continue;
        mark_as_used(path);
        *found = *stored;
        return true;
    }
    return false;
}

static bool store_file(job *work, cache *store, const char *path, bytes content) {
    int problem = file_replace(work->memory, path, content);
    if (problem) store->write_problem = problem;
    return !problem;
}

void cache_keep(job *work, cache *store, digest key, const result *made) {
    arena *memory = work->memory;
    EACH(const artifact, blob, made->artifacts) {
        if (!store_file(work, store, path_of(memory, store, BLOBS, blob->content), blob->data))
            return;
    }
    const char *path = path_of(memory, store, RESULTS, key);
    result_list earlier = load_results(memory, store, key, path);
    if (earlier.count >= MAX_RESULTS) earlier.count = MAX_RESULTS - 1;
    wire_writer out = {.memory = memory};
    wire_put(&out, &key, sizeof key);
    wire_put_number(&out, earlier.count + 1);
    result_write(&out, made);
    EACH(const result, stored, earlier) {
        result_write(&out, stored);
    }
    store_file(work, store, path, wire_seal(&out));
}

os_file cache_claim(job *work, const cache *store, digest key) {
    // Each key is one byte of one empty file, so claims leave nothing behind, and die with their
    // process.
    const char *path = path_join(work->memory, store->folder, "claims");
    os_file claims = os_open(OS_CWD, path, OS_OPEN_LOCK);
    const double longest_pause = 0.02;
    for (double waited = 0, pause = 0.00025; claims >= 0 && waited < LONGEST_WAIT_SECONDS;) {
        int problem = os_lock_byte(claims, key.low >> 2);
        if (!problem) return claims;
        if (problem != EAGAIN) break;
        os_sleep(pause);
        waited += pause;
        pause = fmin(pause * 1.25, longest_pause);
    }
    os_close(claims);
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

static void list_drawer(arena *memory, const char *folder, bool is_blob, bool tidy,
                        stored_list *files) {
    const double abandoned_after = 3600;
    double now = (double)os_time_of_day();
    if (os_lstat(OS_CWD, folder).kind != OS_FOLDER) return;
    string_list names = folder_list(memory, folder);
    EACH(const char *, name, names) {
        const char *path = path_join(memory, folder, *name);
        os_file_info facts = os_lstat(OS_CWD, path);
        if (facts.kind != OS_REGULAR) continue;
        double age = (now - (double)facts.modified) / 1e9;
        if (is_hexadecimal(*name, NAME_LENGTH))
            PUSH(memory, *files, (stored_file){path, age, facts.size, is_blob});
        else if (tidy && string_matches(*name, ".kiln-*.tmp", false) && age > abandoned_after)
            os_delete(OS_CWD, path);
    }
}

static int compare_ages(const void *a, const void *b) {
    const stored_file *first = a, *second = b;
    return (first->age > second->age) - (first->age < second->age);
}

static void count_file(cache_usage *usage, const stored_file *file) {
    usage->bytes += file->size;
    ++*(file->is_blob ? &usage->blobs : &usage->results);
}

cache_usage cache_trim(job *work, const char *folder, uint64_t most_bytes, double most_seconds,
                       cache_usage *removed) {
    arena *memory = work->memory;
    bool tidy = most_bytes != UINT64_MAX || isfinite(most_seconds);
    stored_list files = {0};
    for (unsigned drawer = 0; drawer < 2 * 256; drawer++) {
        bool is_blob = drawer % 2;
        list_drawer(
            memory,
            string_format(memory, "%s/%s/%02x", folder, is_blob ? BLOBS : RESULTS, drawer / 2),
            is_blob, tidy, &files);
    }
    if (files.count) qsort(files.items, files.count, sizeof *files.items, compare_ages);
    cache_usage kept = {0};
    bool is_full = false;
    EACH(const stored_file, file, files) {
        is_full |= file->age > most_seconds || file->size > most_bytes - kept.bytes;
        int problem = is_full ? os_delete(OS_CWD, file->path) : 0;
        if (problem && problem != ENOENT)
            job_fail(work, DIAG_CANNOT_WRITE, in_file(file->path), "cannot delete the file: %s",
                     strerror(problem));
        count_file(is_full ? removed : &kept, file);
    }
    return kept;
}
