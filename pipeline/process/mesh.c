#include "pipeline/process/mesh.h"

#include "pipeline/base/parallel.h"
#include "pipeline/process/morph_targets.h"
#include "pipeline/process/normals.h"
#include "pipeline/process/quantize.h"
#include "pipeline/process/tangents.h"
#include "pipeline/process/triangulate.h"
#include "pipeline/process/vertex_cache.h"

#include <meshoptimizer.h>
#include <string.h>

// Corners are welded into vertices by comparing keys. A key is a run of 32-bit words: the corner's
// position group, its material, its packed attributes, and then its custom attributes.
enum { KEY_POSITION_GROUP, KEY_MATERIAL, KEY_ATTRIBUTES };

typedef struct mesh_builder {
    job *work;
    arena *scratch;
    scene_mesh *source;
    cooked_mesh mesh;
    weld_map position_groups; // for each point of the source
    uint32_t *keys;
    size_t key_words;
} mesh_builder;

// Fails the job if a position or a morph offset is out of range. Replaces invalid UVs by zero, with
// a warning.
static void validate_coordinates(job *work, scene_mesh *mesh) {
    const float limit = 1e18f; // so that areas stay finite
    for (uint32_t i = 0; i < mesh->point_count; i++)
        if (!(kiln_length(mesh->points[i]) < limit))
            job_fail(work, DIAG_INVALID_DATA, mesh->where,
                     "vertex %u of \"%s\" is not finite, or is too far from the origin", i,
                     mesh->name);
    EACH(const scene_morph_target, target, mesh->morph_targets) {
        EACH(const scene_offset, delta, target->offsets) {
            if (!(kiln_length(delta->offset) < limit))
                job_fail(work, DIAG_INVALID_DATA, mesh->where,
                         "a morph target's offset for vertex %u of \"%s\" is not finite",
                         delta->point, mesh->name);
        }
    }
    uint32_t replaced = 0;
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        for (uint32_t i = 0; mesh->uvs[set] && i < mesh->corner_count; i++) {
            if (fabsf(mesh->uvs[set][i].x) + fabsf(mesh->uvs[set][i].y) < limit) continue;
            mesh->uvs[set][i] = (kiln_vec2){0, 0};
            replaced++;
        }
    if (replaced)
        job_warn(work, DIAG_INVALID_UVS, mesh->where,
                 "%u texture coordinates of \"%s\" are not finite, and were set to 0", replaced,
                 mesh->name);
}

// Groups the points that coincide in every pose: those with the same position, skin weights and
// morph offsets.
static weld_map find_position_groups(mesh_builder *builder, weld_map positions) {
    typedef struct key {
        uint32_t position, dual_quaternion_blend;
        uint64_t morph_hash;
        influences skin;
    } key;
    const influences *weights = builder->mesh.skinning.points;
    const uint16_t *blends = builder->mesh.skinning.dual_quaternion_blends;
    const uint64_t *morph_hashes = hash_morph_offsets(builder->scratch, builder->source);
    if (!weights && !morph_hashes) return positions;
    key *keys = ALLOC(builder->scratch, key, builder->source->point_count);
    for (uint32_t i = 0; i < builder->source->point_count; i++)
        keys[i] =
            (key){positions.ids[i], blends ? blends[i] : 0, morph_hashes ? morph_hashes[i] : 0,
                  weights ? weights[i] : (influences){.joints = {0}}};
    return weld(builder->scratch, keys, builder->source->point_count, sizeof *keys);
}

static uint32_t attribute_words(const kiln_mesh *record, kiln_attribute attribute) {
    return kiln_vertex_format_size(record->streams[attribute].format) / 4;
}

// Writes the keys of the corners of a range of faces. It is the body of a parallel loop.
static void pack_face_keys(void *context, size_t first_face, size_t end_face) {
    const mesh_builder *builder = context;
    const scene_mesh *source = builder->source;
    uint32_t *words = builder->keys + source->face_starts[first_face] * builder->key_words;
    for (size_t face = first_face; face < end_face; face++)
        for (uint32_t corner = source->face_starts[face]; corner < source->face_starts[face + 1];
             corner++) {
            words[KEY_POSITION_GROUP] = builder->position_groups.ids[source->corners[corner]];
            words[KEY_MATERIAL] = source->face_materials[face];
            words = pack_corner(source, &builder->mesh.record, corner, words + KEY_ATTRIBUTES);
            EACH(const scene_attribute, attribute, source->attributes) {
                size_t width = attribute->component_count;
                memcpy(words, attribute->words + corner * width, width * sizeof *words);
                words += width;
            }
        }
}

static void build_corner_keys(mesh_builder *builder) {
    choose_corner_formats(builder->source, &builder->mesh.record);
    builder->key_words = KEY_ATTRIBUTES;
    for (kiln_attribute a = KILN_ATTRIBUTE_NORMAL; a <= KILN_ATTRIBUTE_UV3; a++)
        builder->key_words += attribute_words(&builder->mesh.record, a);
    EACH(const scene_attribute, attribute, builder->source->attributes) {
        builder->key_words += attribute->component_count;
    }
    builder->keys =
        ALLOC(builder->scratch, uint32_t, builder->source->corner_count * builder->key_words);
    parallel_for(builder->work, builder->source->face_count, 32768, pack_face_keys, builder);
}

// Builds the index buffer of LOD 0, without the triangles that are degenerate in every pose.
static cooked_lod index_triangles(mesh_builder *builder, const uint32_t *triangles,
                                  weld_map vertices) {
    size_t count = (size_t)3 * first_triangle_of(builder->source, builder->source->face_count);
    cooked_lod lod = {.indices = ALLOC(builder->work->memory, uint32_t, count)};
    for (const uint32_t *t = triangles; t < triangles + count; t += 3) {
        uint32_t groups[3];
        for (int c = 0; c < 3; c++)
            groups[c] = builder->keys[t[c] * builder->key_words + KEY_POSITION_GROUP];
        if (groups[0] == groups[1] || groups[1] == groups[2] || groups[2] == groups[0]) continue;
        for (int c = 0; c < 3; c++) lod.indices[lod.index_count++] = vertices.ids[t[c]];
    }
    builder->mesh.degenerate_count = (uint32_t)(count - lod.index_count) / 3;
    return lod;
}

void optimize_triangle_order(arena *memory, const cooked_mesh *mesh, cooked_lod *lod) {
    arena *scratch = arena_begin(memory);
    size_t count = lod->index_count / 3;
    uint32_t *cached = ALLOC(scratch, uint32_t, lod->index_count),
             *materials = ALLOC(scratch, uint32_t, count);
    optimize_vertex_cache(scratch, cached, lod->indices, lod->index_count,
                          mesh->record.vertex_count);
    uint32_t last = 0;
    for (size_t t = 0; t < count; t++)
        if ((materials[t] = mesh->materials[cached[3 * t]]) > last) last = materials[t];
    const uint32_t *order = bucket_sort(scratch, materials, count, last + 1).items;
    for (size_t t = 0; t < count; t++)
        memcpy(lod->indices + 3 * t, cached + (size_t)3 * order[t], 3 * sizeof *cached);
    arena_end(scratch);
}

uint32_t count_lod_vertices(const cooked_lod *lod) {
    uint32_t max = 0;
    for (uint32_t i = 0; i < lod->index_count; i++)
        max = lod->indices[i] > max ? lod->indices[i] : max;
    return max + 1;
}

// Optimizes the triangle order, renumbers the vertices in order of first use, and returns a source
// corner for each vertex.
static uint32_t *order_vertices(mesh_builder *builder, cooked_lod *lod, weld_map vertices) {
    cooked_mesh *mesh = &builder->mesh;
    const uint32_t *firsts = weld_firsts(builder->scratch, vertices, builder->source->corner_count);
    mesh->record.vertex_count = vertices.count;
    mesh->materials = ALLOC(builder->work->memory, uint32_t, vertices.count);
    for (uint32_t v = 0; v < vertices.count; v++)
        mesh->materials[v] = builder->keys[firsts[v] * builder->key_words + KEY_MATERIAL];
    optimize_triangle_order(builder->scratch, mesh, lod);

    uint32_t *remap = ALLOC(builder->scratch, uint32_t, vertices.count),
             *corners = ALLOC(builder->scratch, uint32_t, vertices.count);
    mesh->record.vertex_count = (uint32_t)meshopt_optimizeVertexFetchRemap(
        remap, lod->indices, lod->index_count, vertices.count);
    meshopt_remapIndexBuffer(lod->indices, lod->indices, lod->index_count, remap);
    meshopt_remapVertexBuffer(corners, firsts, vertices.count, sizeof *firsts, remap);
    return corners;
}

// Fills in the per-vertex arrays and attribute streams from each vertex's source corner.
static void gather_vertices(mesh_builder *builder, const uint32_t *corners) {
    cooked_mesh *mesh = &builder->mesh;
    arena *memory = builder->work->memory;
    uint32_t count = mesh->record.vertex_count;
    mesh->points = ALLOC(memory, uint32_t, count);
    mesh->normals = ALLOC(memory, kiln_vec3, count);
    mesh->position_groups =
        (weld_map){ALLOC(memory, uint32_t, count), builder->position_groups.count};
    for (uint32_t v = 0; v < count; v++) {
        const uint32_t *key = builder->keys + corners[v] * builder->key_words;
        mesh->points[v] = builder->source->corners[corners[v]];
        mesh->normals[v] = builder->source->normals[corners[v]];
        mesh->position_groups.ids[v] = key[KEY_POSITION_GROUP];
        mesh->materials[v] = key[KEY_MATERIAL];
    }
    size_t first_word = KEY_ATTRIBUTES;
    for (kiln_attribute a = KILN_ATTRIBUTE_NORMAL; a <= KILN_ATTRIBUTE_UV3; a++) {
        size_t words = attribute_words(&mesh->record, a);
        if (words == 0) continue;
        uint32_t *stream = mesh->streams[a] = ALLOC(memory, uint32_t, count * words);
        for (size_t v = 0; v < count; v++)
            for (size_t i = 0; i < words; i++)
                stream[v * words + i] =
                    builder->keys[corners[v] * builder->key_words + first_word + i];
        first_word += words;
    }
    EACH(const scene_attribute, attribute, builder->source->attributes) {
        size_t width = attribute->component_count;
        scene_attribute gathered = *attribute;
        gathered.words = ALLOC(memory, uint32_t, count * width);
        for (size_t v = 0; v < count; v++)
            memcpy(gathered.words + v * width, attribute->words + corners[v] * width,
                   width * sizeof(uint32_t));
        PUSH(memory, mesh->custom_attributes, gathered);
    }
}

// Builds the joint and weight streams, with four influences in each.
static void gather_influences(job *work, cooked_mesh *mesh) {
    for (size_t set = 0; 4 * set < mesh->skinning.max_influences; set++) {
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

static void gather_dual_quaternion_blends(job *work, cooked_mesh *mesh) {
    if (!mesh->skinning.dual_quaternion_blends) return;
    size_t count = mesh->record.vertex_count;
    uint16_t *stream = mesh->streams[KILN_ATTRIBUTE_DUAL_QUATERNION] =
        ALLOC(work->memory, uint16_t, 2 * count);
    mesh->record.streams[KILN_ATTRIBUTE_DUAL_QUATERNION].format = KILN_VERTEX_UNORM16X2;
    for (size_t v = 0; v < count; v++)
        stream[2 * v] = mesh->skinning.dual_quaternion_blends[mesh->points[v]];
}

cooked_mesh cook_mesh(job *work, scene_mesh *source, const mesh_settings *settings) {
    mesh_builder builder = {.work = work, .scratch = arena_begin(work->memory), .source = source};
    validate_coordinates(work, source);
    weld_map positions =
        weld(builder.scratch, source->points, source->point_count, sizeof *source->points);
    const uint32_t *triangles = triangulate(builder.scratch, source, NULL);
    complete_normals(work, source, positions, settings->crease_degrees);
    if (settings->tangents)
        complete_tangents(work, source, settings->tangent_uv_set, positions, triangles);
    else
        source->tangents = NULL;
    builder.mesh.skinning = build_skin(work, source);
    builder.position_groups = find_position_groups(&builder, positions);

    build_corner_keys(&builder);
    weld_map vertices = weld(builder.scratch, builder.keys, source->corner_count,
                             builder.key_words * sizeof *builder.keys);
    cooked_lod lod = index_triangles(&builder, triangles, vertices);
    if (lod.index_count > 0) {
        gather_vertices(&builder, order_vertices(&builder, &lod, vertices));
        PUSH(work->memory, builder.mesh.lods, lod);
        quantize_positions(work, source, settings->position_error, &builder.mesh);
        gather_influences(work, &builder.mesh);
        gather_dual_quaternion_blends(work, &builder.mesh);
        cook_morph_targets(work, source, &builder.mesh);
    }
    arena_end(builder.scratch);
    return builder.mesh;
}
