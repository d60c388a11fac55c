// The hash table of open assets, with their reference counts.
#include "runtime/pack/library.h"

#include "formats/container.h"
#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/pack/unpack.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MAX_PATH_SIZE = 4096 };

static kiln_open_asset **bucket_of(const kiln_library *library, const char *key) {
    return &library->buckets[kiln_checksum(key, strlen(key)) % library->bucket_count];
}

static void add_to_bucket(kiln_library *library, kiln_open_asset *open) {
    kiln_open_asset **bucket = bucket_of(library, open->key);
    open->next = *bucket;
    *bucket = open;
}

// Grows the hash table if it needs to, before one more asset is added.
static bool reserve_bucket(kiln_library *library, kiln_error *error) {
    if (library->open_count < library->bucket_count) return true;
    kiln_open_asset **old = library->buckets;
    size_t old_count = library->bucket_count, count = old_count ? 2 * old_count : 16;
    kiln_open_asset **buckets =
        kiln_allocate(&library->options.allocator, count * sizeof *buckets, error);
    if (!buckets) return false;
    library->buckets = buckets;
    library->bucket_count = count;
    for (size_t i = 0; i < old_count; i++)
        for (kiln_open_asset *open = old[i], *next; open; open = next) {
            next = open->next;
            add_to_bucket(library, open);
        }
    kiln_release(library->options.allocator, old);
    return true;
}

kiln_library *kiln_library_create(const kiln_library_options *options, kiln_error *error) {
    kiln_library_options resolved = options ? *options : (kiln_library_options){0};
    if (!resolved.max_unpacked_size) resolved.max_unpacked_size = UINT32_MAX;
    if (resolved.max_unpacked_size > SIZE_MAX) resolved.max_unpacked_size = SIZE_MAX;
    kiln_library *library = kiln_allocate(&resolved.allocator, sizeof *library, error);
    if (!library) return NULL;
    library->options = resolved;
    if (reserve_bucket(library, error)) return library;
    kiln_library_destroy(library);
    return NULL;
}

static void close_asset(kiln_library *library, kiln_open_asset *open) {
    kiln_content_free(library, open->content);
    kiln_release(library->options.allocator, open);
}

void kiln_library_destroy(kiln_library *library) {
    if (!library) return;
    kiln_allocator allocator = library->options.allocator;
    for (size_t i = 0; i < library->bucket_count; i++)
        for (kiln_open_asset *open = library->buckets[i], *next; open; open = next) {
            next = open->next;
            close_asset(library, open);
        }
    for (kiln_mounted *mounted = library->top, *next; mounted; mounted = next) {
        next = mounted->next;
        kiln_content_free(library, mounted->content);
        kiln_release(allocator, mounted);
    }
    kiln_release(allocator, library->buckets);
    kiln_release(allocator, library);
}

static bool load_entry(const kiln_library *library, const kiln_pack *pack,
                       const kiln_pack_entry *entry, kiln_content *content, kiln_error *error) {
    *content =
        (kiln_content){.bytes = kiln_pack_data(pack, entry), .size = (size_t)entry->blob_size};
    if (entry->run_count == 0)
        return !library->options.verify || kiln_pack_verify_entry(pack, entry, error);
    if (entry->blob_size > library->options.max_unpacked_size)
        return kiln_fail(error, KILN_ERROR_MEMORY,
                         "the asset unpacks to %" PRIu64 " bytes, and the limit is %" PRIu64,
                         entry->blob_size, library->options.max_unpacked_size);
    content->origin = KILN_ALLOCATED;
    return (content->bytes = kiln_unpack(pack, entry, &library->options.allocator, error)) != NULL;
}

// Opens an asset, or adds a reference to it. `key` is its name in `pack`, or its path if `pack` is
// NULL.
static const kiln_asset *acquire_asset(kiln_library *library, const kiln_mounted *pack,
                                       const kiln_pack_entry *entry, const char *key,
                                       kiln_error *error) {
    for (kiln_open_asset *open = *bucket_of(library, key); open; open = open->next) {
        if (open->pack != pack || strcmp(open->key, key) != 0) continue;
        open->references++;
        return &open->views;
    }
    kiln_content content;
    if (!reserve_bucket(library, error) ||
        !(pack ? load_entry(library, &pack->pack, entry, &content, error)
               : kiln_content_load(library, key, &content, error)))
        return NULL;
    kiln_asset views;
    size_t key_size = strlen(key) + 1;
    kiln_open_asset *open = NULL;
    if (kiln_blob_read(content.bytes, content.size, &views, error) &&
        (!library->options.verify || kiln_blob_verify(&views, error)))
        open = kiln_allocate(&library->options.allocator, sizeof *open + key_size, error);
    if (!open) {
        kiln_content_free(library, content);
        return NULL;
    }
    *open = (kiln_open_asset){.views = views, .references = 1, .content = content, .pack = pack};
    memcpy(open->key, key, key_size);
    add_to_bucket(library, open);
    library->open_count++;
    return &open->views;
}

const kiln_asset *kiln_acquire(kiln_library *library, const char *name, kiln_error *error) {
    char bare_name[KILN_MAX_NAME_LENGTH + 1] = "", path[MAX_PATH_SIZE];
    size_t length = strlen(name), suffix = strlen(KILN_BLOB_SUFFIX);
    if (length > suffix && strcmp(name + length - suffix, KILN_BLOB_SUFFIX) == 0) length -= suffix;
    if (length < sizeof bare_name) snprintf(bare_name, sizeof bare_name, "%.*s", (int)length, name);
    if (!kiln_is_asset_name(bare_name)) {
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "\"%.120s\" cannot name an asset; a name is a path such as \"ships/skiff.fbx\"",
                  name);
        return NULL;
    }
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->next) {
        if (mounted->pack.header) {
            const kiln_pack_entry *entry = kiln_pack_find(&mounted->pack, bare_name);
            if (entry) return acquire_asset(library, mounted, entry, bare_name, error);
        } else if (snprintf(path, sizeof path, "%s/%s" KILN_BLOB_SUFFIX, mounted->path, bare_name) <
                       MAX_PATH_SIZE &&
                   kiln_get_file_info(path).kind != KILN_FILE_MISSING) {
            return acquire_asset(library, NULL, NULL, path, error);
        }
    }
    kiln_fail_not_found(library, bare_name, error);
    return NULL;
}

static bool mount_root_of(kiln_library *library, const char *path, uint32_t depth,
                          kiln_error *error) {
    char root[MAX_PATH_SIZE + 3 * KILN_MAX_ROOT_DEPTH];
    const char *slash = strrchr(path, '/');
    int length = snprintf(root, MAX_PATH_SIZE, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (length >= MAX_PATH_SIZE)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "the path is too long");
    for (char *end = root + length; depth > 0; depth--, end += 3) memcpy(end, "/..", sizeof "/..");
    return kiln_mount_fallback(library, root, error);
}

// Returns how many folders deep a blob is in its built folder, or KILN_NONE if it refers to no
// other asset.
static uint32_t root_depth_of(const kiln_asset *asset) {
    for (size_t i = 0; i < asset->textures.count; i++)
        if (asset->textures.items[i].flags & KILN_TEXTURE_REFERENCE)
            return asset->textures.items[i].root_depth;
    for (size_t i = 0; i < asset->links.count; i++)
        if (asset->links.items[i].size == 0) return asset->links.items[i].root_depth;
    return KILN_NONE;
}

const kiln_asset *kiln_acquire_file(kiln_library *library, const char *path, kiln_error *error) {
    const kiln_asset *asset = acquire_asset(library, NULL, NULL, path, error);
    uint32_t depth = asset ? root_depth_of(asset) : KILN_NONE;
    if (depth == KILN_NONE || mount_root_of(library, path, depth, error)) return asset;
    kiln_drop(library, asset);
    return NULL;
}

void kiln_drop(kiln_library *library, const kiln_asset *asset) {
    kiln_open_asset *open = (kiln_open_asset *)asset;
    if (!open || --open->references > 0) return;
    kiln_open_asset **link = bucket_of(library, open->key);
    while (*link != open) link = &(*link)->next;
    *link = open->next;
    library->open_count--;
    close_asset(library, open);
}

size_t kiln_library_open_count(const kiln_library *library) { return library->open_count; }

bool kiln_library_is_stale(const kiln_library *library) {
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->next)
        if (kiln_content_is_stale(mounted->content, mounted->path)) return true;
    for (size_t i = 0; i < library->bucket_count; i++)
        for (const kiln_open_asset *open = library->buckets[i]; open; open = open->next)
            if (kiln_content_is_stale(open->content, open->key)) return true;
    return false;
}

static const kiln_asset *acquire_for_source(void *library, const char *name, kiln_error *error) {
    return kiln_acquire(library, name, error);
}

static void drop_for_source(void *library, const kiln_asset *asset) { kiln_drop(library, asset); }

kiln_asset_source kiln_library_source(kiln_library *library) {
    return (kiln_asset_source){acquire_for_source, drop_for_source, library};
}
