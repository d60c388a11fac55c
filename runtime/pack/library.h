// The internal structures of a kiln_library.
#ifndef KILN_LIBRARY_PRIVATE_H
#define KILN_LIBRARY_PRIVATE_H

#include "formats/pack.h"
#include "runtime/core/os.h"

#include <kiln/library.h>

// The bytes of a blob or a pack, and who owns them.
typedef struct kiln_content {
    const void *bytes;
    size_t size;
    enum { KILN_BORROWED, KILN_MAPPED, KILN_ALLOCATED } origin;
    uint64_t version; // of its file, from before it was read; 0 if it has none
} kiln_content;

bool kiln_content_load(const kiln_library *library, const char *path, kiln_content *content,
                       kiln_error *error);
void kiln_content_free(const kiln_library *library, kiln_content content);
bool kiln_content_is_stale(kiln_content content, const char *path);

// A mounted pack or folder, in a list from the highest priority to the lowest.
typedef struct kiln_mounted {
    struct kiln_mounted *next;
    kiln_content content;
    kiln_pack pack; // with no header for a folder
    char path[];
} kiln_mounted;

// An open asset.
typedef struct kiln_open_asset {
    kiln_asset views;             // first, so that the public pointer is also this one
    struct kiln_open_asset *next; // in its bucket
    size_t references;
    kiln_content content;
    const kiln_mounted *pack; // NULL for a loose file
    char key[];               // its name in the pack, or its path
} kiln_open_asset;

struct kiln_library {
    kiln_library_options options;
    kiln_mounted *top;
    kiln_open_asset **buckets;
    size_t bucket_count, open_count;
};

// Mounts a folder with the lowest priority, unless it is already mounted.
bool kiln_mount_fallback(kiln_library *library, const char *folder, kiln_error *error);

// Sets a KILN_ERROR_NOT_FOUND error that suggests similar names from the mounted packs.
void kiln_fail_not_found(const kiln_library *library, const char *name, kiln_error *error);

#endif
