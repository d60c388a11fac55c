// Reads and validates a pack's header and index, and the run tables of its compressed entries.
//
// A pack is an archive of blobs. A compressed entry is split into runs: consecutive byte ranges
// that each have their own codec, and are then compressed with zstd.
#include "formats/pack.h"

#include "formats/container.h"
#include "formats/validate.h"

#include <inttypes.h>

#define REQUIRE_OF_PACK(condition, ...)                                                            \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return kiln_fail(error, KILN_ERROR_DAMAGED, "the pack is damaged: " __VA_ARGS__);      \
    } while (0)

static uint64_t end_of_index(const kiln_pack_header *header) {
    return sizeof *header + (uint64_t)header->entry_count * sizeof(kiln_pack_entry) +
           header->names_size;
}

static bool check_header(const kiln_pack_header *header, size_t size, kiln_error *error) {
    if (size == 0) return kiln_fail(error, KILN_ERROR_NOT_BLOB, "the file is empty");
    if (memcmp(header, KILN_PACK_MAGIC,
               size < sizeof header->magic ? size : sizeof header->magic) != 0)
        return kiln_fail(error, KILN_ERROR_NOT_BLOB, "not a Kiln pack; make one with `kiln pack`");
    REQUIRE_OF_PACK(size >= sizeof *header, "it ends at byte %zu, inside its header", size);
    REQUIRE_OF_PACK(header->checksum == kiln_checksum(header, offsetof(kiln_pack_header, checksum)),
                    "its header fails its checksum");
    if (header->format_version > KILN_PACK_VERSION_SHARED)
        return kiln_fail(error, KILN_ERROR_TOO_NEW,
                         "pack version %u needs Kiln %u.%u or later; this is " KILN_VERSION,
                         header->format_version, header->needs_release[0],
                         header->needs_release[1]);
    REQUIRE_OF_PACK(header->size == size, "it has %zu bytes, but its header says %" PRIu64, size,
                    header->size);
    REQUIRE_OF_PACK(header->format_version != 0 && end_of_index(header) <= size &&
                        none_or_below(header->start, header->entry_count),
                    "its header contradicts itself");
    REQUIRE_OF_PACK(header->index_checksum ==
                        kiln_checksum(header + 1, (size_t)end_of_index(header) - sizeof *header),
                    "its index (bytes 64 to %" PRIu64 ") fails its checksum", end_of_index(header));
    return true;
}

bool kiln_pack_read(const void *bytes, size_t size, kiln_pack *pack, kiln_error *error) {
    if ((uintptr_t)bytes % sizeof(uint64_t) != 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "a pack's memory must be aligned to 8 bytes");
    const kiln_pack_header *header = bytes;
    if (!check_header(header, size, error)) return false;
    const kiln_pack_entry *entries = (const kiln_pack_entry *)(header + 1);
    const char *names = (const char *)(entries + header->entry_count);
    REQUIRE_OF_PACK(header->names_size == 0 || names[header->names_size - 1] == '\0',
                    "its names are unterminated");

    uint64_t used = end_of_index(header);
    for (uint32_t i = 0; i < header->entry_count; i++) {
        const kiln_pack_entry *entry = &entries[i];
        REQUIRE_OF_PACK(entry->name < header->names_size && kiln_is_asset_name(names + entry->name),
                        "entry %u has a bad name", i);
        REQUIRE_OF_PACK(i == 0 || strcmp(names + entry[-1].name, names + entry->name) < 0,
                        "entry %u is out of order", i);
        REQUIRE_OF_PACK(entry->offset % KILN_PACK_ALIGNMENT == 0 &&
                            consume_range(&used, entry->offset, entry->stored_size, size),
                        "entry %u, at byte %" PRIu64 ", is misplaced", i, entry->offset);
        REQUIRE_OF_PACK(entry->run_count
                            ? entry->run_count <= entry->stored_size / sizeof(kiln_pack_run)
                            : entry->stored_size == entry->blob_size,
                        "entry %u has an impossible size", i);
    }
    REQUIRE_OF_PACK(used == size, "it goes on after its last entry, at byte %" PRIu64, used);
    *pack = (kiln_pack){header, entries, names};
    return true;
}

const kiln_pack_entry *kiln_pack_find(const kiln_pack *pack, const char *name) {
    for (uint32_t first = 0, end = pack->header->entry_count; first < end;) {
        uint32_t middle = first + (end - first) / 2;
        int order = strcmp(pack->names + pack->entries[middle].name, name);
        if (order == 0) return &pack->entries[middle];
        if (order < 0)
            first = middle + 1;
        else
            end = middle;
    }
    return NULL;
}

// Checks that a run's sizes and stride suit its codec. `start` is its offset in the decoded blob.
// meshoptimizer only asserts these conditions, so they must be checked before it is called.
static bool is_valid_run(const kiln_pack_run *run, uint64_t start) {
    if (run->codec == KILN_CODEC_BYTES) return run->coded_size == run->size;
    if (run->codec == KILN_CODEC_SHARED)
        return run->stored_size == sizeof(kiln_pack_shared) && run->coded_size == run->stored_size;
    // No codec expands or compresses by more than this, which bounds what a reader allocates.
    if (run->size == 0 || run->coded_size > 4 * (uint64_t)run->size + 4096 ||
        run->coded_size < run->size / 128)
        return false;
    if (run->codec == KILN_CODEC_PREDICTED &&
        run->coded_size < sizeof(kiln_pack_prediction) + run->size)
        return false;
    if (run->codec == KILN_CODEC_VERTICES || run->codec == KILN_CODEC_PREDICTED)
        return run->stride > 0 && run->stride <= 256 && run->stride % 4 == 0 &&
               run->size % run->stride == 0;
    return run->codec == KILN_CODEC_TRIANGLES && (run->stride == 2 || run->stride == 4) &&
           start % run->stride == 0 && run->size % (3u * run->stride) == 0 &&
           run->coded_size > run->size / (3u * run->stride);
}

bool kiln_pack_check_runs(const kiln_pack *pack, const kiln_pack_entry *entry, kiln_error *error) {
    // A zstd block of four bytes stands for at most 128 KiB.
    const uint64_t max_ratio = 1 << 15;
    const kiln_pack_run *runs = (const kiln_pack_run *)kiln_pack_data(pack, entry);
    uint64_t decoded_size = 0, used = entry->run_count * sizeof *runs;
    for (uint32_t i = 0; i < entry->run_count; i++) {
        REQUIRE_OF_PACK(is_valid_run(&runs[i], decoded_size) &&
                            runs[i].coded_size <= max_ratio * runs[i].stored_size,
                        "run %u of the entry at byte %" PRIu64 " is impossible", i, entry->offset);
        decoded_size += runs[i].size;
        used += runs[i].stored_size;
    }
    REQUIRE_OF_PACK(decoded_size == entry->blob_size && used == entry->stored_size,
                    "the runs of the entry at byte %" PRIu64 " do not add up", entry->offset);
    return true;
}

// Checks an entry's checksum, and that the padding before it is zero.
bool kiln_pack_verify_entry(const kiln_pack *pack, const kiln_pack_entry *entry,
                            kiln_error *error) {
    const uint8_t *bytes = (const uint8_t *)pack->header;
    uint64_t at = entry == pack->entries ? end_of_index(pack->header)
                                         : entry[-1].offset + entry[-1].stored_size;
    for (; at < entry->offset; at++)
        REQUIRE_OF_PACK(bytes[at] == 0, "byte %" PRIu64 ", between entries, is not zero", at);
    REQUIRE_OF_PACK(kiln_checksum(bytes + at, (size_t)entry->stored_size) == entry->checksum,
                    "the entry at bytes %" PRIu64 " to %" PRIu64 " fails its checksum", at,
                    at + entry->stored_size);
    return true;
}
