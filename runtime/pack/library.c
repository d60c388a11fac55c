// The open assets, and the references to them.
#include "runtime/pack/library.h"

#include "formats/container.h"
#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/pack/unpack.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_PATH = 4096 };

static kiln_held **bucket_of(const kiln_library *library, const char *key) {
    return &library->buckets[kiln_checksum(key, strlen(key)) % library->bucket_count];
}

static void add_to_bucket(kiln_library *library, kiln_held *held) {
    kiln_held **bucket = bucket_of(library, held->key);
    held->next = *bucket;
    *bucket = held;
}

// For one more asset.
static bool make_room(kiln_library *library, kiln_error *error) {
    if (library->held_count < library->bucket_count) return true;
    kiln_held **old = library->buckets;
    size_t old_count = library->bucket_count, count = old_count ? 2 * old_count : 16;
    kiln_held **buckets =
        kiln_allocate(&library->options.allocator, count * sizeof *buckets, error);
    if (!buckets) return false;
    library->buckets = buckets;
    library->bucket_count = count;
    for (size_t i = 0; i < old_count; i++)
        for (kiln_held *held = old[i], *next; held; held = next) {
            next = held->next;
            add_to_bucket(library, held);
        }
    kiln_release(library->options.allocator, old);
    return true;
}

kiln_library *kiln_library_create(const kiln_library_options *options, kiln_error *error) {
    kiln_library_options chosen = options ? *options : (kiln_library_options){0};
    if (!chosen.max_unpacked_size) chosen.max_unpacked_size = UINT32_MAX;
    if (chosen.max_unpacked_size > SIZE_MAX) chosen.max_unpacked_size = SIZE_MAX;
    kiln_library *library = kiln_allocate(&chosen.allocator, sizeof *library, error);
    if (!library) return NULL;
    library->options = chosen;
    if (make_room(library, error)) return library;
    kiln_library_destroy(library);
    return NULL;
}

static void close_held(kiln_library *library, kiln_held *held) {
    kiln_content_free(library, held->content);
    kiln_release(library->options.allocator, held);
}

void kiln_library_destroy(kiln_library *library) {
    if (!library) return;
    kiln_allocator allocator = library->options.allocator;
    for (size_t i = 0; i < library->bucket_count; i++)
        for (kiln_held *held = library->buckets[i], *next; held; held = next) {
            next = held->next;
            close_held(library, held);
        }
    for (kiln_mounted *mounted = library->top, *beneath; mounted; mounted = beneath) {
        beneath = mounted->beneath;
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

// An entry of a pack by its name, or with no pack, a file by its path.
static const kiln_asset *hold(kiln_library *library, const kiln_mounted *pack,
                              const kiln_pack_entry *entry, const char *key, kiln_error *error) {
    for (kiln_held *held = *bucket_of(library, key); held; held = held->next) {
        if (held->pack != pack || strcmp(held->key, key) != 0) continue;
        held->references++;
        return &held->views;
    }
    kiln_content content;
    if (!make_room(library, error) ||
        !(pack ? load_entry(library, &pack->pack, entry, &content, error)
               : kiln_content_load(library, key, &content, error)))
        return NULL;
    kiln_asset views;
    size_t key_size = strlen(key) + 1;
    kiln_held *held = NULL;
    if (kiln_blob_read(content.bytes, content.size, &views, error) &&
        (!library->options.verify || kiln_blob_verify(&views, error)))
        held = kiln_allocate(&library->options.allocator, sizeof *held + key_size, error);
    if (!held) {
        kiln_content_free(library, content);
        return NULL;
    }
    *held = (kiln_held){.views = views, .references = 1, .content = content, .pack = pack};
    memcpy(held->key, key, key_size);
    add_to_bucket(library, held);
    library->held_count++;
    return &held->views;
}

const kiln_asset *kiln_acquire(kiln_library *library, const char *name, kiln_error *error) {
    char plain[KILN_MAX_NAME_LENGTH + 1] = "", path[LONGEST_PATH];
    size_t length = strlen(name), suffix = strlen(KILN_BLOB_SUFFIX);
    if (length > suffix && strcmp(name + length - suffix, KILN_BLOB_SUFFIX) == 0) length -= suffix;
    if (length < sizeof plain) snprintf(plain, sizeof plain, "%.*s", (int)length, name);
    if (!kiln_is_asset_name(plain)) {
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "\"%.120s\" cannot name an asset; a name is a path such as \"ships/skiff.fbx\"",
                  name);
        return NULL;
    }
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->beneath) {
        if (mounted->pack.header) {
            const kiln_pack_entry *entry = kiln_pack_find(&mounted->pack, plain);
            if (entry) return hold(library, mounted, entry, plain, error);
        } else if (snprintf(path, sizeof path, "%s/%s" KILN_BLOB_SUFFIX, mounted->path, plain) <
                       LONGEST_PATH &&
                   kiln_examine_file(path).kind != KILN_FILE_MISSING) {
            return hold(library, NULL, NULL, path, error);
        }
    }
    kiln_fail_not_found(library, plain, error);
    return NULL;
}

static bool mount_root_of(kiln_library *library, const char *path, uint32_t depth,
                          kiln_error *error) {
    char root[LONGEST_PATH + 3 * KILN_MAX_ROOT_DEPTH];
    const char *slash = strrchr(path, '/');
    int length = snprintf(root, LONGEST_PATH, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (length >= LONGEST_PATH)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "the path is too long");
    for (char *end = root + length; depth > 0; depth--, end += 3) memcpy(end, "/..", sizeof "/..");
    return kiln_mount_beneath(library, root, error);
}

// KILN_NONE if it refers to no other asset.
static uint32_t root_depth_of(const kiln_asset *asset) {
    for (size_t i = 0; i < asset->textures.count; i++)
        if (asset->textures.items[i].flags & KILN_TEXTURE_REFERENCE)
            return asset->textures.items[i].root_depth;
    for (size_t i = 0; i < asset->links.count; i++)
        if (asset->links.items[i].size == 0) return asset->links.items[i].root_depth;
    return KILN_NONE;
}

const kiln_asset *kiln_acquire_file(kiln_library *library, const char *path, kiln_error *error) {
    const kiln_asset *asset = hold(library, NULL, NULL, path, error);
    uint32_t depth = asset ? root_depth_of(asset) : KILN_NONE;
    if (depth == KILN_NONE || mount_root_of(library, path, depth, error)) return asset;
    kiln_drop(library, asset);
    return NULL;
}

void kiln_drop(kiln_library *library, const kiln_asset *asset) {
    kiln_held *held = (kiln_held *)asset;
    if (!held || --held->references > 0) return;
    kiln_held **link = bucket_of(library, held->key);
    while (*link != held) link = &(*link)->next;
    *link = held->next;
    library->held_count--;
    close_held(library, held);
}

size_t kiln_library_open_count(const kiln_library *library) { return library->held_count; }

bool kiln_library_is_stale(const kiln_library *library) {
    for (const kiln_mounted *mounted = library->top; mounted; mounted = mounted->beneath)
        if (kiln_content_is_stale(mounted->content, mounted->path)) return true;
    for (size_t i = 0; i < library->bucket_count; i++)
        for (const kiln_held *held = library->buckets[i]; held; held = held->next)
            if (kiln_content_is_stale(held->content, held->key)) return true;
    return false;
}

static const kiln_asset *acquire_for_source(void *library, const char *name, kiln_error *error) {
    return kiln_acquire(library, name, error);
}

static void drop_for_source(void *library, const kiln_asset *asset) { kiln_drop(library, asset); }

kiln_asset_source kiln_library_source(kiln_library *library) {
    return (kiln_asset_source){acquire_for_source, drop_for_source, library};
}
