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
    if (run->codec == KILN_CODEC_BYTES) return 0;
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

void *kiln_unpack(const kiln_pack *pack, const kiln_pack_entry *entry,
                  const kiln_allocator *allocator, kiln_error *error) {
    if (!kiln_pack_verify_entry(pack, entry, error) || !kiln_pack_check_runs(pack, entry, error))
        return NULL;
    const kiln_pack_run *runs = (const kiln_pack_run *)kiln_pack_data(pack, entry);
    size_t max_scratch = 0;
    for (uint32_t i = 0; i < entry->run_count; i++)
        if (scratch_size(&runs[i]) > max_scratch) max_scratch = scratch_size(&runs[i]);

    uint8_t *blob = kiln_allocate(allocator, (size_t)entry->blob_size, error);
    uint8_t *coded = blob ? kiln_allocate(allocator, max_scratch, error) : NULL;
    bool decoded = coded && decode_runs(runs, entry, coded, blob, error);
    kiln_release(*allocator, coded);
    if (decoded) return blob;
    kiln_release(*allocator, blob);
    return NULL;
}
