// Reads and validates a pack's index. Decompression is in libkiln-pack.
#ifndef KILN_PACK_INDEX_H
#define KILN_PACK_INDEX_H

#include <kiln/format/error.h>
#include <kiln/format/pack.h>

typedef struct kiln_pack {
    const kiln_pack_header *header;
    const kiln_pack_entry *entries;
    const char *names;
} kiln_pack;

// Points `pack` into `bytes`, which must be aligned to 8. Touches only the index.
bool kiln_pack_read(const void *bytes, size_t size, kiln_pack *pack, kiln_error *error);

// Returns the entry with this name, or NULL.
const kiln_pack_entry *kiln_pack_find(const kiln_pack *pack, const char *name);

static inline const uint8_t *kiln_pack_data(const kiln_pack *pack, const kiln_pack_entry *entry) {
    return (const uint8_t *)pack->header + entry->offset;
}

// Checks that an entry's runs are valid for their codecs, and that their sizes add up to the
// entry's.
bool kiln_pack_check_runs(const kiln_pack *pack, const kiln_pack_entry *entry, kiln_error *error);

// Checks an entry's checksum, and that the padding before it is zero.
bool kiln_pack_verify_entry(const kiln_pack *pack, const kiln_pack_entry *entry, kiln_error *error);

#endif
