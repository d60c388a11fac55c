#include "pipeline/process/mesh.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/normals.h"
#include "pipeline/process/quantize.h"
#include "pipeline/process/shapes.h"
#include "pipeline/process/tangents.h"
#include "pipeline/process/triangulate.h"

#include <meshoptimizer.h>
#include <string.h>

// A corner's key is its anchor, its material, and then its packed attributes.
enum { KEY_ANCHOR, KEY_MATERIAL, KEY_ATTRIBUTES };

typedef struct builder {
    job *work;
    arena *scratch;
    scene_mesh *source;
    cooked_mesh mesh;
    welding anchors; // of points
    uint32_t *keys;
    size_t key_words;
} builder;

static void check_numbers(job *work, scene_mesh *mesh) {
    const float limit = 1e18f; // so that areas stay finite
    for (uint32_t i = 0; i < mesh->point_count; i++)
        if (!(kiln_length(mesh->points[i]) < limit))
            job_fail(work, DIAG_UNCLASSIFIED, mesh->where,
                     "vertex %u of \"%s\" is not finite, or is absurdly far away", i, mesh->name);
    EACH(const scene_morph_target, shape, mesh->shapes) {
        EACH(const scene_offset, moved, shape->offsets) {
            if (!(kiln_length(moved->offset) < limit))
                job_fail(work, DIAG_UNCLASSIFIED, mesh->where,
                         "a shape moves vertex %u of \"%s\" by no finite amount", moved->point,
                         mesh->name);
        }
    }
    uint32_t mended = 0;
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        for (uint32_t i = 0; mesh->uvs[set] && i < mesh->corner_count; i++) {
            if (fabsf(mesh->uvs[set][i].x) + fabsf(mesh->uvs[set][i].y) < limit) continue;
            mesh->uvs[set][i] = (kiln_vec2){0, 0};
            mended++;
        }
    if (mended)
        job_warn(work, DIAG_UNCLASSIFIED, mesh->where,
                 "%u texture coordinates of \"%s\" are undefined, and become 0", mended,
                 mesh->name);
}

static welding find_anchors(builder *b, welding positions) {
    typedef struct key {
        uint64_t position, shapes;
        influences skin;
    } key;
    const influences *weights = b->mesh.skinning.points;
    const uint64_t *signatures = shape_signatures(b->scratch, b->source);
    if (!weights && !signatures) return positions;
    key *keys = ALLOC(b->scratch, key, b->source->point_count);
    for (uint32_t i = 0; i < b->source->point_count; i++)
        keys[i] = (key){positions.numbers[i], signatures ? signatures[i] : 0,
                        weights ? weights[i] : (influences){.joints = {0}}};
    return weld(b->scratch, keys, b->source->point_count, sizeof *keys);
}

static uint32_t words_in(const kiln_mesh *record, kiln_attribute attribute) {
    return kiln_vertex_format_size(record->streams[attribute].format) / 4;
}

static void pack_faces(void *context, size_t first_face, size_t end_face) {
    const builder *b = context;
    const scene_mesh *source = b->source;
    uint32_t *words = b->keys + source->face_starts[first_face] * b->key_words;
    for (size_t face = first_face; face < end_face; face++)
        for (uint32_t corner = source->face_starts[face]; corner < source->face_starts[face + 1];
             corner++) {
            words[KEY_ANCHOR] = b->anchors.numbers[source->corners[corner]];
            words[KEY_MATERIAL] = source->face_materials[face];
            words = pack_corner(source, &b->mesh.record, corner, words + KEY_ATTRIBUTES);
        }
}

static void make_keys(builder *b) {
    choose_corner_formats(b->source, &b->mesh.record);
    b->key_words = KEY_ATTRIBUTES;
    for (kiln_attribute a = KILN_ATTRIBUTE_NORMAL; a <= KILN_ATTRIBUTE_UV3; a++)
        b->key_words += words_in(&b->mesh.record, a);
    b->keys = ALLOC(b->scratch, uint32_t, b->source->corner_count * b->key_words);
    parallel_for(b->work, b->source->face_count, 32768, pack_faces, b);
}

// Leaves out the triangles that have two corners in one place in every pose.
static cooked_lod index_triangles(builder *b, const uint32_t *triangles, welding vertices) {
    size_t count = (size_t)3 * first_triangle_of(b->source, b->source->face_count);
    cooked_lod lod = {.indices = ALLOC(b->work->memory, uint32_t, count)};
    for (const uint32_t *t = triangles; t < triangles + count; t += 3) {
        uint32_t anchors[3];
        for (int c = 0; c < 3; c++) anchors[c] = b->keys[t[c] * b->key_words + KEY_ANCHOR];
        if (anchors[0] == anchors[1] || anchors[1] == anchors[2] || anchors[2] == anchors[0])
            continue;
        for (int c = 0; c < 3; c++) lod.indices[lod.index_count++] = vertices.numbers[t[c]];
    }
    b->mesh.collapsed = (uint32_t)(count - lod.index_count) / 3;
    return lod;
}

void order_triangles(arena *memory, const cooked_mesh *mesh, cooked_lod *lod) {
    arena *scratch = arena_begin(memory);
    size_t count = lod->index_count / 3;
    uint32_t *cached = ALLOC(scratch, uint32_t, lod->index_count),
             *materials = ALLOC(scratch, uint32_t, count);
    meshopt_optimizeVertexCache(cached, lod->indices, lod->index_count, mesh->record.vertex_count);
    uint32_t last = 0;
    for (size_t t = 0; t < count; t++)
        if ((materials[t] = mesh->materials[cached[3 * t]]) > last) last = materials[t];
    const uint32_t *order = bucket_sort(scratch, materials, count, last + 1).items;
    for (size_t t = 0; t < count; t++)
        memcpy(lod->indices + 3 * t, cached + (size_t)3 * order[t], 3 * sizeof *cached);
    arena_end(scratch);
}

// Renumbers the vertices in the order of their first use, and returns a corner for each.
static uint32_t *order_vertices(builder *b, cooked_lod *lod, welding vertices) {
    cooked_mesh *mesh = &b->mesh;
    const uint32_t *firsts = weld_firsts(b->scratch, vertices, b->source->corner_count);
    mesh->record.vertex_count = vertices.count;
    mesh->materials = ALLOC(b->work->memory, uint32_t, vertices.count);
    for (uint32_t v = 0; v < vertices.count; v++)
        mesh->materials[v] = b->keys[firsts[v] * b->key_words + KEY_MATERIAL];
    order_triangles(b->scratch, mesh, lod);

    uint32_t *numbers = ALLOC(b->scratch, uint32_t, vertices.count),
             *corners = ALLOC(b->scratch, uint32_t, vertices.count);
    mesh->record.vertex_count = (uint32_t)meshopt_optimizeVertexFetchRemap(
        numbers, lod->indices, lod->index_count, vertices.count);
    meshopt_remapIndexBuffer(lod->indices, lod->indices, lod->index_count, numbers);
    meshopt_remapVertexBuffer(corners, firsts, vertices.count, sizeof *firsts, numbers);
    return corners;
}

static void gather_vertices(builder *b, const uint32_t *corners) {
    cooked_mesh *mesh = &b->mesh;
    arena *memory = b->work->memory;
    uint32_t count = mesh->record.vertex_count;
    mesh->points = ALLOC(memory, uint32_t, count);
    mesh->normals = ALLOC(memory, kiln_vec3, count);
    mesh->anchors = (welding){ALLOC(memory, uint32_t, count), b->anchors.count};
    for (uint32_t v = 0; v < count; v++) {
        const uint32_t *key = b->keys + corners[v] * b->key_words;
        mesh->points[v] = b->source->corners[corners[v]];
        mesh->normals[v] = b->source->normals[corners[v]];
        mesh->anchors.numbers[v] = key[KEY_ANCHOR];
        mesh->materials[v] = key[KEY_MATERIAL];
    }
    size_t first_word = KEY_ATTRIBUTES;
    for (kiln_attribute a = KILN_ATTRIBUTE_NORMAL; a <= KILN_ATTRIBUTE_UV3; a++) {
        size_t words = words_in(&mesh->record, a);
        if (words == 0) continue;
        uint32_t *stream = mesh->streams[a] = ALLOC(memory, uint32_t, count * words);
        for (size_t v = 0; v < count; v++)
            for (size_t i = 0; i < words; i++)
                stream[v * words + i] = b->keys[corners[v] * b->key_words + first_word + i];
        first_word += words;
    }
}

static void gather_influences(job *work, cooked_mesh *mesh) {
    for (size_t set = 0; 4 * set < mesh->skinning.most; set++) {
        size_t count = mesh->record.vertex_count;
        uint16_t *joints = mesh->streams[KILN_ATTRIBUTE_JOINTS0 + set] =
            ALLOC(work->memory, uint16_t, 4 * count);
        uint16_t *weights = mesh->streams[KILN_ATTRIBUTE_WEIGHTS0 + set] =
            ALLOC(work->memory, uint16_t, 4 * count);
        mesh->record.streams[KILN_ATTRIBUTE_JOINTS0 + set].format = KILN_VERTEX_UINT16X4;
        mesh->record.streams[KILN_ATTRIBUTE_WEIGHTS0 + set].format = KILN_VERTEX_UNORM16X4;
        for (size_t v = 0; v < count; v++) {
            const influences *all = &mesh->skinning.points[mesh->points[v]];
            memcpy(joints + 4 * v, all->joints + 4 * set, 4 * sizeof *joints);
            memcpy(weights + 4 * v, all->weights + 4 * set, 4 * sizeof *weights);
        }
    }
}

cooked_mesh cook_mesh(job *work, scene_mesh *source, const mesh_settings *settings) {
    builder b = {.work = work, .scratch = arena_begin(work->memory), .source = source};
    check_numbers(work, source);
    welding positions =
        weld(b.scratch, source->points, source->point_count, sizeof *source->points);
    const uint32_t *triangles = triangulate(b.scratch, source);
    complete_normals(work, source, positions, settings->crease_degrees);
    if (settings->tangents)
        complete_tangents(work, source, settings->tangent_uv_set, positions, triangles);
    else
        source->tangents = NULL;
    b.mesh.skinning = build_skin(work, source);
    b.anchors = find_anchors(&b, positions);

    make_keys(&b);
    welding vertices = weld(b.scratch, b.keys, source->corner_count, b.key_words * sizeof *b.keys);
    cooked_lod lod = index_triangles(&b, triangles, vertices);
    if (lod.index_count > 0) {
        gather_vertices(&b, order_vertices(&b, &lod, vertices));
        PUSH(work->memory, b.mesh.lods, lod);
        quantize_positions(work, source, settings->position_error, &b.mesh);
        gather_influences(work, &b.mesh);
        cook_shapes(work, source, &b.mesh);
    }
    arena_end(b.scratch);
    return b.mesh;
}
