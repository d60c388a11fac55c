// What a kiln_library is made of.
#ifndef KILN_LIBRARY_PRIVATE_H
#define KILN_LIBRARY_PRIVATE_H

#include "formats/pack.h"
#include "runtime/core/os.h"

#include <kiln/library.h>

// Bytes that are mapped, allocated, or someone else's.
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

typedef struct kiln_mounted {
    struct kiln_mounted *beneath;
    kiln_content content;
    kiln_pack pack; // with no header for a folder
    char path[];
} kiln_mounted;

typedef struct kiln_held {
    kiln_asset views;       // first, so that the public pointer is also this one
    struct kiln_held *next; // in its bucket
    size_t references;
    kiln_content content;
    const kiln_mounted *pack; // NULL for a file of its own
    char key[];               // its name in the pack, or its path
} kiln_held;

struct kiln_library {
    kiln_library_options options;
    kiln_mounted *top;
    kiln_held **buckets;
    size_t bucket_count, held_count;
};

// Unless it is mounted already.
bool kiln_mount_beneath(kiln_library *library, const char *folder, kiln_error *error);

// Fails with the names in packs that are nearest to this one.
void kiln_fail_not_found(const kiln_library *library, const char *name, kiln_error *error);

#endif
