// Decompresses a pack entry, run by run.
#include "runtime/pack/unpack.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/pack/predict.h"

#include <inttypes.h>
#include <meshoptimizer.h>
#include <string.h>
#include <zstd.h>

static bool rotate_triangles(uint8_t *indices, const uint8_t *rotations, size_t count,
                             size_t stride) {
    for (size_t i = 0; i < count; i++, indices += 3 * stride) {
        if (rotations[i] == 0) continue;
        if (rotations[i] > 2) return false;
        uint8_t twice[2 * 3 * sizeof(uint32_t)];
        memcpy(twice, indices, 3 * stride);
        memcpy(twice + 3 * stride, indices, 3 * stride);
        memcpy(indices, twice + rotations[i] * stride, 3 * stride);
    }
    return true;
}

// Returns the scratch bytes that a run needs: its decompressed frame, and a flag for each vertex.
static size_t scratch_size(const kiln_pack_run *run) {
    if (run->codec == KILN_CODEC_BYTES || run->codec == KILN_CODEC_SHARED) return 0;
    return (size_t)run->coded_size +
           (run->codec == KILN_CODEC_PREDICTED ? run->size / run->stride : 0);
}

static bool decode_predicted(const kiln_pack_run *run, uint8_t *coded, const uint8_t *blob,
                             uint8_t *out) {
    kiln_predictor predictor = {.blob = blob,
                                .vertex_count = run->size / run->stride,
                                .stride = run->stride,
                                .visited = coded + run->coded_size};
    memcpy(&predictor.how, coded, sizeof predictor.how);
    if (!kiln_predictor_is_valid(&predictor, (uint64_t)(out - blob)) ||
        kiln_residuals_size(&predictor) != run->coded_size - sizeof predictor.how)
        return false;
    memset(predictor.visited, 0, predictor.vertex_count);
    kiln_predict_vertices(&predictor, coded + sizeof predictor.how, out);
    return true;
}

static bool decode_run(ZSTD_DCtx *zstd, const kiln_pack_run *run, const uint8_t *frame,
                       uint8_t *coded, const uint8_t *blob, uint8_t *out) {
    if (run->codec == KILN_CODEC_SHARED) return true; // decode_entry has filled it in
    bool is_plain = run->codec == KILN_CODEC_BYTES;
    if (ZSTD_decompressDCtx(zstd, is_plain ? out : coded, run->coded_size, frame,
                            run->stored_size) != run->coded_size)
        return false;
    if (is_plain) return true;
    if (run->codec == KILN_CODEC_PREDICTED) return decode_predicted(run, coded, blob, out);
    size_t count = run->size / run->stride, triangles = count / 3;
    if (run->codec == KILN_CODEC_VERTICES)
        return meshopt_decodeVertexBuffer(out, count, run->stride, coded, run->coded_size) == 0;
    return meshopt_decodeIndexBuffer(out, count, run->stride, coded + triangles,
                                     run->coded_size - triangles) == 0 &&
           rotate_triangles(out, coded, triangles, run->stride);
}

static bool decode_runs(const kiln_pack_run *runs, const kiln_pack_entry *entry, uint8_t *coded,
                        uint8_t *blob, kiln_error *error) {
    ZSTD_DCtx *zstd = ZSTD_createDCtx();
    if (!zstd) return kiln_fail(error, KILN_ERROR_MEMORY, "out of memory, for zstd");
    const uint8_t *frame = (const uint8_t *)(runs + entry->run_count);
    uint32_t done = 0;
    for (uint8_t *out = blob;
         done < entry->run_count && decode_run(zstd, &runs[done], frame, coded, blob, out);
         done++) {
        frame += runs[done].stored_size;
        out += runs[done].size;
    }
    ZSTD_freeDCtx(zstd);
    return done == entry->run_count ||
           kiln_fail(error, KILN_ERROR_DAMAGED,
                     "the pack is damaged: run %u of the entry at byte %" PRIu64 " does not decode",
                     done, entry->offset);
}

// An entry's shared run, and where its bytes come from.
typedef struct shared_run {
    const kiln_pack_entry *owner; // NULL if the entry has no shared run
    uint64_t from, to, size;      // offsets in the owner's blob and in the entry's
} shared_run;

// Checks an entry's checksum and its runs, and finds the shared one.
static bool validate_entry(const kiln_pack *pack, const kiln_pack_entry *entry, shared_run *shared,
                           kiln_error *error) {
    *shared = (shared_run){0};
    if (!kiln_pack_verify_entry(pack, entry, error) ||
        (entry->run_count && !kiln_pack_check_runs(pack, entry, error)))
        return false;
    const kiln_pack_run *runs = (const kiln_pack_run *)kiln_pack_data(pack, entry);
    const uint8_t *frame = (const uint8_t *)(runs + entry->run_count);
    uint64_t offset = 0;
    for (uint32_t i = 0; i < entry->run_count;
         offset += runs[i].size, frame += runs[i++].stored_size) {
        if (runs[i].codec != KILN_CODEC_SHARED) continue;
        kiln_pack_shared source;
        memcpy(&source, frame, sizeof source);
        const kiln_pack_entry *owner =
            source.entry < entry - pack->entries ? &pack->entries[source.entry] : NULL;
        if (!owner || shared->owner || pack->header->format_version < KILN_PACK_VERSION_SHARED ||
            owner->blob_size / 2 > entry->blob_size || source.offset > owner->blob_size ||
            runs[i].size > owner->blob_size - source.offset)
            return kiln_fail(error, KILN_ERROR_DAMAGED,
                             "the pack is damaged: run %u of the entry at byte %" PRIu64
                             " shares bytes that it cannot",
                             i, entry->offset);
        *shared = (shared_run){owner, source.offset, offset, runs[i].size};
    }
    return true;
}

// Decodes a valid entry. `owner_blob` is the blob of `shared.owner`, if there is one.
static uint8_t *decode_entry(const kiln_pack *pack, const kiln_pack_entry *entry, shared_run shared,
                             const uint8_t *owner_blob, const kiln_allocator *allocator,
                             kiln_error *error) {
    const kiln_pack_run *runs = (const kiln_pack_run *)kiln_pack_data(pack, entry);
    size_t max_scratch = 0;
    for (uint32_t i = 0; i < entry->run_count; i++)
        if (scratch_size(&runs[i]) > max_scratch) max_scratch = scratch_size(&runs[i]);

    uint8_t *blob = kiln_allocate(allocator, (size_t)entry->blob_size, error);
    if (blob && owner_blob) memcpy(blob + shared.to, owner_blob + shared.from, (size_t)shared.size);
    uint8_t *coded = blob ? kiln_allocate(allocator, max_scratch, error) : NULL;
    bool decoded = coded && decode_runs(runs, entry, coded, blob, error);
    kiln_release(*allocator, coded);
    if (decoded) return blob;
    kiln_release(*allocator, blob);
    return NULL;
}

void *kiln_unpack(const kiln_pack *pack, const kiln_pack_entry *entry,
                  const kiln_allocator *allocator, kiln_error *error) {
    shared_run shared, nested;
    if (!validate_entry(pack, entry, &shared, error)) return NULL;
    if (!shared.owner) return decode_entry(pack, entry, shared, NULL, allocator, error);
    if (!validate_entry(pack, shared.owner, &nested, error)) return NULL;
    if (nested.owner) {
        kiln_fail(error, KILN_ERROR_DAMAGED,
                  "the pack is damaged: the entry at byte %" PRIu64
                  " shares bytes that are shared already",
                  entry->offset);
        return NULL;
    }
    if (shared.owner->run_count == 0)
        return decode_entry(pack, entry, shared, kiln_pack_data(pack, shared.owner), allocator,
                            error);
    uint8_t *owner_blob = decode_entry(pack, shared.owner, nested, NULL, allocator, error),
            *blob =
                owner_blob ? decode_entry(pack, entry, shared, owner_blob, allocator, error) : NULL;
    kiln_release(*allocator, owner_blob);
    return blob;
}
