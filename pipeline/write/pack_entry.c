// Splits a blob into runs, and compresses each run with the codec that works best.
#include "pipeline/write/pack_entry.h"

#include "formats/container.h"
#include "pipeline/base/parallel.h"
#include "runtime/pack/predict.h"

#include <kiln/format/pack.h>

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>
#include <zstd.h>

// A shorter run gains less from a codec than its own frame costs. Longer ones are cut, so that
// threads can share them.
enum { MIN_CODED_RUN_SIZE = 512, MAX_RUN_SIZE = 16 << 20 };

typedef struct run {
    const uint8_t *data;
    size_t size;
    kiln_pack_run record;
    bytes frame;
    kiln_predictor predictor; // with no blob unless the run is one whole stream of a mesh
} run;

typedef LIST(run) run_list;

typedef struct compressor {
    run_list runs;
    int level;
} compressor;

static void add_run(arena *memory, run_list *runs, const void *data, size_t size, kiln_codec codec,
                    uint32_t stride) {
    size_t unit = codec == KILN_CODEC_TRIANGLES ? 3 * stride : stride,
           max_size = MAX_RUN_SIZE / unit * unit;
    for (size_t at = 0; at < size; at += max_size)
        PUSH(memory, *runs,
             (run){(const uint8_t *)data + at, size - at < max_size ? size - at : max_size,
                   .record = {.codec = (uint16_t)codec, .stride = (uint16_t)stride}});
}

static void add_candidate(arena *memory, run_list *runs, const void *data, size_t size,
                          kiln_codec codec, uint32_t stride) {
    bool fits =
        codec == KILN_CODEC_TRIANGLES ? size % (3 * stride) == 0 : stride % 4 == 0 && stride <= 256;
    if (size >= MIN_CODED_RUN_SIZE && fits) add_run(memory, runs, data, size, codec, stride);
}

static uint16_t lane_bits_of(kiln_vertex_format format) {
    switch (format) {
    case KILN_VERTEX_UNORM8X4: return 8;
    case KILN_VERTEX_SNORM10X3_2: return 10;
    case KILN_VERTEX_FLOAT2:
    case KILN_VERTEX_FLOAT3:
    case KILN_VERTEX_UINT32X2: return 32;
    default: return 16;
    }
}

// Adds a vertex stream, predicted from the triangles of LOD 0. If its submeshes are not contiguous,
// the predictions are poor and another codec wins.
static void add_stream(arena *memory, run_list *runs, const kiln_asset *asset,
                       const kiln_mesh *mesh, kiln_stream stream) {
    const size_t max_predicted_size = 256 << 20;
    const uint8_t *blob = (const uint8_t *)asset->header,
                  *data = asset->vertex_data.items + stream.offset;
    uint32_t stride = kiln_vertex_format_size(stream.format);
    size_t size = (size_t)stride * mesh->vertex_count;
    const kiln_lod *finest = mesh->lod_count ? &asset->lods.items[mesh->first_lod] : NULL;
    if (finest && finest->part_count && size >= MIN_CODED_RUN_SIZE && size <= max_predicted_size) {
        const uint8_t *indices =
            asset->index_data.items + asset->parts.items[finest->first_part].index_offset;
        kiln_predictor predictor = {{(uint64_t)(indices - blob), finest->triangle_count,
                                     (uint16_t)mesh->index_size, lane_bits_of(stream.format)},
                                    blob,
                                    mesh->vertex_count,
                                    stride,
                                    NULL};
        if (kiln_predictor_is_valid(&predictor, (uint64_t)(data - blob))) {
            PUSH(memory, *runs,
                 (run){data,
                       size,
                       {.codec = KILN_CODEC_VERTICES, .stride = (uint16_t)stride},
                       .predictor = predictor});
            return;
        }
    }
    add_candidate(memory, runs, data, size, KILN_CODEC_VERTICES, stride);
}

static void add_mesh(arena *memory, run_list *runs, const kiln_asset *asset,
                     const kiln_mesh *mesh) {
    for (kiln_attribute attribute = 0; attribute < KILN_ATTRIBUTE_COUNT; attribute++) {
        kiln_stream stream = mesh->streams[attribute];
        if (stream.format != KILN_VERTEX_ABSENT) add_stream(memory, runs, asset, mesh, stream);
    }
    for (uint32_t level = 0; level < mesh->lod_count; level++) {
        const kiln_lod *lod = &asset->lods.items[mesh->first_lod + level];
        for (uint32_t i = 0; i < lod->part_count; i++) {
            const kiln_part *part = &asset->parts.items[lod->first_part + i];
            add_candidate(memory, runs, asset->index_data.items + part->index_offset,
                          (size_t)mesh->index_size * part->index_count, KILN_CODEC_TRIANGLES,
                          mesh->index_size);
        }
    }
}

static int compare_addresses(const void *a, const void *b) {
    const run *first = a, *second = b;
    if (first->data != second->data) return first->data < second->data ? -1 : 1;
    return (first->size > second->size) - (first->size < second->size);
}

// The vertex codec stores each byte as its difference from the last record's, which suits most
// arrays of records, and not vertices alone.
static run_list split_into_runs(arena *memory, const kiln_asset *asset,
                                const kiln_pack_shared *texels) {
    run_list candidates = {0}, runs = {0};
    if (texels)
        PUSH(memory, candidates,
             (run){asset->texel_data.items,
                   asset->texel_data.count,
                   {KILN_CODEC_SHARED, 1, (uint32_t)asset->texel_data.count, sizeof *texels,
                    sizeof *texels},
                   .frame = {(const uint8_t *)texels, sizeof *texels}});
    EACH(const kiln_mesh, mesh, asset->meshes) {
        add_mesh(memory, &candidates, asset, mesh);
    }
    for (size_t i = 0; i < kiln_section_type_count; i++) {
        const kiln_section_type *type = &kiln_section_types[i];
        kiln_any_view view = kiln_section_view(asset, type);
        add_candidate(memory, &candidates, view.items, view.count * type->record_size,
                      KILN_CODEC_VERTICES, type->record_size);
    }
    if (candidates.count) qsort(candidates.items, candidates.count, sizeof(run), compare_addresses);
    const uint8_t *at = (const uint8_t *)asset->header, *end = at + asset->header->size;
    EACH(const run, candidate, candidates) {
        if (candidate->data < at) continue;
        add_run(memory, &runs, at, (size_t)(candidate->data - at), KILN_CODEC_BYTES, 1);
        PUSH(memory, runs, *candidate);
        at = candidate->data + candidate->size;
    }
    add_run(memory, &runs, at, (size_t)(end - at), KILN_CODEC_BYTES, 1);
    return runs;
}

static bytes encode_vertices(arena *memory, const run *r) {
    size_t count = r->size / r->record.stride,
           bound = meshopt_encodeVertexBufferBound(count, r->record.stride);
    uint8_t *coded = ALLOC(memory, uint8_t, bound);
    return (bytes){coded,
                   meshopt_encodeVertexBuffer(coded, bound, r->data, count, r->record.stride)};
}

static bytes encode_predicted(arena *memory, const run *r) {
    kiln_predictor predictor = r->predictor;
    predictor.visited = ALLOC(memory, uint8_t, predictor.vertex_count);
    size_t size = sizeof predictor.how + kiln_residuals_size(&predictor);
    uint8_t *coded = ALLOC(memory, uint8_t, size);
    memcpy(coded, &predictor.how, sizeof predictor.how);
    kiln_predict_residuals(&predictor, r->data, coded + sizeof predictor.how);
    return (bytes){coded, size};
}

// The index codec may rotate a triangle's corners. Returns by how many, or 3 if the triangle
// differs.
static uint8_t find_rotation(const uint32_t *wanted, const uint32_t *got) {
    uint8_t rotation = 0;
    while (rotation < 3 && !(got[rotation] == wanted[0] && got[(rotation + 1) % 3] == wanted[1] &&
                             got[(rotation + 2) % 3] == wanted[2]))
        rotation++;
    return rotation;
}

// Empty if the codec does not give the triangles back.
static bytes encode_triangles(arena *memory, const run *r) {
    size_t stride = r->record.stride, count = r->size / stride, triangles = count / 3;
    uint32_t *indices = ALLOC(memory, uint32_t, count), *decoded = ALLOC(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++) memcpy(&indices[i], r->data + i * stride, stride);
    size_t bound = meshopt_encodeIndexBufferBound(count, UINT32_MAX);
    uint8_t *coded = ALLOC(memory, uint8_t, triangles + bound);
    size_t size = meshopt_encodeIndexBuffer(coded + triangles, bound, indices, count);
    if (meshopt_decodeIndexBuffer(decoded, count, sizeof *decoded, coded + triangles, size) != 0)
        return (bytes){0};
    for (size_t i = 0; i < triangles; i++)
        if ((coded[i] = find_rotation(indices + 3 * i, decoded + 3 * i)) == 3) return (bytes){0};
    return (bytes){coded, triangles + size};
}

static bytes compress_frame(job *work, bytes content, int level) {
    size_t bound = ZSTD_compressBound(content.size);
    uint8_t *frame = arena_resize(work->memory, NULL, bound, 1);
    size_t size = ZSTD_compress(frame, bound, content.data, content.size, level);
    if (ZSTD_isError(size))
        job_fail(work, DIAG_OUT_OF_MEMORY, in_file(work->path), "cannot compress it: %s",
                 ZSTD_getErrorName(size));
    return (bytes){arena_resize(work->memory, frame, size, 1), size};
}

// Keeps the smallest frame so far.
static void try_codec(job *task, run *r, kiln_codec codec, bytes coded, int level) {
    if (coded.size == 0) return;
    bytes frame = compress_frame(task, coded, level);
    bool is_best = r->frame.size == 0 || frame.size < r->frame.size;
    arena_free(task->memory, (void *)(is_best ? r->frame : frame).data);
    if (!is_best) return;
    r->frame = frame;
    r->record = (kiln_pack_run){(uint16_t)codec, r->record.stride, (uint32_t)r->size,
                                (uint32_t)coded.size, (uint32_t)frame.size};
}

static void compress_run(job *task, void *context, size_t index) {
    const compressor *c = context;
    run *r = &c->runs.items[index];
    if (r->record.codec == KILN_CODEC_SHARED) return;
    arena *scratch = arena_begin(task->memory);
    kiln_codec candidate_codec = r->record.codec;
    try_codec(task, r, KILN_CODEC_BYTES, (bytes){r->data, r->size}, c->level);
    if (candidate_codec == KILN_CODEC_VERTICES)
        try_codec(task, r, candidate_codec, encode_vertices(scratch, r), c->level);
    if (candidate_codec == KILN_CODEC_TRIANGLES)
        try_codec(task, r, candidate_codec, encode_triangles(scratch, r), c->level);
    if (r->predictor.blob)
        try_codec(task, r, KILN_CODEC_PREDICTED, encode_predicted(scratch, r), c->level);
    arena_end(scratch);
}

// The versions are global, and the format's must hold whatever the library's defaults become.
void choose_codec_versions(void) {
    meshopt_encodeVertexVersion(0);
    meshopt_encodeIndexVersion(1);
}

bytes compress_blob(job *work, const kiln_asset *asset, int level, const kiln_pack_shared *texels,
                    uint32_t *run_count) {
    compressor c = {split_into_runs(work->memory, asset, texels), level};
    parallel_jobs(work, c.runs.count, compress_run, &c);
    size_t size = c.runs.count * sizeof(kiln_pack_run);
    EACH(const run, r, c.runs) {
        size += r->frame.size;
    }
    kiln_pack_run *table = arena_resize(work->memory, NULL, size, 1);
    uint8_t *frame = (uint8_t *)(table + c.runs.count);
    for (uint32_t i = 0; i < c.runs.count; i++) {
        const run *r = &c.runs.items[i];
        table[i] = r->record;
        memcpy(frame, r->frame.data, r->frame.size);
        frame += r->frame.size;
    }
    *run_count = c.runs.count;
    return (bytes){(const uint8_t *)table, size};
}
