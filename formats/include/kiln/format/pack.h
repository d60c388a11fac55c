// A pack: many blobs in one file, under a sorted index. See docs/packs.md.
//
//     header, entries, names, and then each entry's bytes, aligned
#ifndef KILN_FORMAT_PACK_H
#define KILN_FORMAT_PACK_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

#define KILN_PACK_MAGIC "\x89KPAK\r\n\x1a"

// In a built folder, an asset's file name is its name plus this suffix.
#define KILN_BLOB_SUFFIX ".kiln"

enum {
    KILN_PACK_VERSION = 1,
    KILN_PACK_VERSION_SHARED = 2, // of a pack that has a KILN_CODEC_SHARED run
    KILN_PACK_ALIGNMENT = 64,
    KILN_MAX_NAME_LENGTH = 1023,
};

// Returns whether `name` is a valid asset name: a relative path such as "ships/skiff.fbx", of at
// most KILN_MAX_NAME_LENGTH bytes, with no backslash and no component that is empty, "." or "..". A
// valid name therefore cannot escape a folder.
bool kiln_is_asset_name(const char *name);

typedef struct kiln_pack_header {
    uint8_t magic[8];
    uint32_t format_version;
    uint16_t needs_release[2]; // major and minor of the first release that reads this pack
    uint64_t size;             // of the whole pack
    uint32_t entry_count;
    uint32_t names_size;
    uint32_t start; // the entry that a player opens first, or KILN_NONE
    uint8_t reserved[12];
    uint64_t index_checksum; // XXH3 of the entries and the names
    uint64_t checksum;       // XXH3 of the fields above
} kiln_pack_header;

// One asset in a pack. Entries, names and data are all sorted bytewise by name.
typedef struct kiln_pack_entry {
    uint32_t name;      // offset of NUL-terminated text in the names
    uint32_t run_count; // 0 for an uncompressed blob
    uint64_t offset, stored_size;
    uint64_t checksum; // XXH3 of the stored bytes
    uint64_t blob_size;
    uint64_t blob_checksum; // the one in the blob's header, which tells blobs apart
} kiln_pack_entry;

// What a run's zstd frame holds.
typedef enum kiln_codec {
    KILN_CODEC_BYTES,
    KILN_CODEC_VERTICES, // records of `stride` bytes, in meshoptimizer's vertex codec, version 0
    // Indices of `stride` bytes, in meshoptimizer's index codec, version 1. That codec may rotate a
    // triangle's indices, so a byte for each triangle comes first: how far to rotate them left.
    KILN_CODEC_TRIANGLES,
    // Vertices of `stride` bytes, with parallelogram prediction. A kiln_pack_prediction is followed
    // by the residuals, as one byte plane for each byte of each lane.
    KILN_CODEC_PREDICTED,
    // Bytes that an earlier entry's blob has too. A kiln_pack_shared takes the place of the frame.
    // An entry has at most one such run. Since version 2.
    KILN_CODEC_SHARED,
    KILN_CODEC_COUNT
} kiln_codec;

// A compressed entry is a table of runs, and then a zstd frame for each. They decode to
// consecutive parts of the blob.
typedef struct kiln_pack_run {
    uint16_t codec; // kiln_codec
    uint16_t stride;
    uint32_t size;        // in the blob
    uint32_t coded_size;  // inside the frame
    uint32_t stored_size; // of the frame
} kiln_pack_run;

typedef struct kiln_pack_prediction {
    uint64_t index_offset; // in the blob, of triangles that earlier runs have decoded
    uint32_t triangle_count;
    uint16_t index_size;
    uint16_t lane_bits; // each 32 bits of a vertex are cut into numbers this wide, and a remainder
} kiln_pack_prediction;

// The entry that holds the bytes has no shared run, and its blob is at most twice as large as the
// one that refers to it. That bounds the time and the memory of unpacking.
typedef struct kiln_pack_shared {
    uint32_t entry;
    uint32_t reserved;
    uint64_t offset; // in that entry's blob
} kiln_pack_shared;

static_assert(sizeof(kiln_pack_shared) == 16, "stored layout");
static_assert(sizeof(kiln_pack_prediction) == 16, "stored layout");
static_assert(sizeof(kiln_pack_header) == 64, "stored layout");
static_assert(sizeof(kiln_pack_entry) == 48, "stored layout");
static_assert(sizeof(kiln_pack_run) == 16, "stored layout");

KILN_END_DECLS

#endif
