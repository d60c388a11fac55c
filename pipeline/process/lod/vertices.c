// Builds the index buffers of LODs, and appends their new vertices to every stream of the mesh.
#include "pipeline/process/lod/vertices.h"

#include "pipeline/process/quantize.h"

#include <string.h>

static bool vectors_equal(kiln_vec3 a, kiln_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

// Returns the index for a vertex of the surface. `groups` has the new position group of each
// leading vertex, or 0 if it has none yet.
static uint32_t place_vertex(arena *memory, const lod_source *source, const lod_surface *lod,
                             uint32_t v, uint32_t *groups, pending_lod *pending) {
    const cooked_mesh *mesh = source->mesh;
    const surface_vertex *vertex = &lod->mesh.vertices[v];
    const surface_vertex *frame = &source->full.vertices[lod->frames[v]];
    bool is_own_frame = frame->point == vertex->point;
    new_vertex added = {lod->positions[v],
                        vertex->normal,
                        is_own_frame ? lod->frames[v] : source->point_vertices[vertex->point],
                        source->wedge_vertices[vertex->wedge],
                        lod->frames[v],
                        0};
    if (vectors_equal(added.position, mesh->positions[added.point_from])) {
        if (is_own_frame && frame->wedge == vertex->wedge &&
            vectors_equal(frame->normal, vertex->normal))
            return lod->frames[v];
        added.position_group = mesh->position_groups.ids[added.point_from];
    } else {
        uint32_t *group = &groups[lod->leaders[v]];
        if (!*group) *group = mesh->position_groups.count + pending->group_count++;
        added.position_group = *group;
    }
    PUSH(memory, pending->vertices, added);
    return mesh->record.vertex_count + pending->vertices.count - 1;
}

pending_lod index_lod_surface(arena *memory, const lod_source *source, const lod_surface *lod) {
    arena *scratch = arena_begin(memory);
    uint32_t count = lod->mesh.vertex_count, index_count = 3 * lod->mesh.triangle_count;
    pending_lod pending = {
        .lod = {COPY(memory, lod->mesh.indices, index_count), .index_count = index_count}};
    cooked_mesh alone = {.record.vertex_count = count,
                         .materials = ALLOC(scratch, uint32_t, count)};
    for (uint32_t v = 0; v < count; v++)
        alone.materials[v] = source->wedge_materials[lod->mesh.vertices[v].wedge];
    optimize_triangle_order(scratch, &alone, &pending.lod);

    uint32_t *placed = ALLOC(scratch, uint32_t, count); // an index plus 1, or 0
    uint32_t *groups = ALLOC(scratch, uint32_t, count);
    for (uint32_t i = 0; i < index_count; i++) {
        uint32_t v = pending.lod.indices[i];
        if (!placed[v]) placed[v] = 1 + place_vertex(memory, source, lod, v, groups, &pending);
        pending.lod.indices[i] = placed[v] - 1;
    }
    arena_end(scratch);
    return pending;
}

// Returns a copy of an array of `count` items, followed by the items that `sources` selects.
static void *extend_array(arena *memory, const void *items, size_t count, size_t size,
                          index_list sources) {
    char *extended = arena_alloc(memory, count + sources.count, size);
    memcpy(extended, items, count * size);
    for (size_t i = 0; i < sources.count; i++)
        memcpy(extended + (count + i) * size, (const char *)items + sources.items[i] * size, size);
    return extended;
}

// Extends every per-vertex array with copies from the vertices that the new ones are made of.
static void copy_vertices(arena *memory, cooked_mesh *mesh, index_list points, index_list wedges,
                          index_list frames) {
    size_t count = mesh->record.vertex_count;
    for (kiln_attribute a = 0; a < KILN_ATTRIBUTE_COUNT; a++) {
        if (!mesh->streams[a]) continue;
        bool is_of_wedge = a >= KILN_ATTRIBUTE_COLOR && a <= KILN_ATTRIBUTE_UV3;
        mesh->streams[a] = extend_array(memory, mesh->streams[a], count,
                                        kiln_vertex_format_size(mesh->record.streams[a].format),
                                        is_of_wedge                   ? wedges
                                        : a == KILN_ATTRIBUTE_TANGENT ? frames
                                                                      : points);
    }
    mesh->positions = extend_array(memory, mesh->positions, count, sizeof(kiln_vec3), points);
    mesh->normals = extend_array(memory, mesh->normals, count, sizeof(kiln_vec3), frames);
    mesh->materials = extend_array(memory, mesh->materials, count, sizeof(uint32_t), wedges);
    mesh->points = extend_array(memory, mesh->points, count, sizeof(uint32_t), points);
    mesh->position_groups.ids =
        extend_array(memory, mesh->position_groups.ids, count, sizeof(uint32_t), points);
    EACH(scene_attribute, attribute, mesh->custom_attributes) {
        attribute->words = extend_array(memory, attribute->words, count,
                                        attribute->component_count * sizeof(uint32_t), wedges);
    }
    mesh->record.vertex_count += points.count;
}

// Gives the vertices from `first` on their own copies of their morph deltas, as the format
// requires.
static void copy_deltas(arena *memory, cooked_mesh *mesh, size_t first) {
    uint32_t *ranges = mesh->streams[KILN_ATTRIBUTE_DELTAS], count = mesh->deltas.count;
    if (!ranges) return;
    const kiln_delta *old = mesh->deltas.items;
    memset(&mesh->deltas, 0, sizeof mesh->deltas);
    APPEND(memory, mesh->deltas, old, count);
    for (size_t v = first; v < mesh->record.vertex_count; v++) {
        uint32_t from = ranges[2 * v];
        ranges[2 * v] = mesh->deltas.count;
        if (ranges[2 * v + 1]) APPEND(memory, mesh->deltas, old + from, ranges[2 * v + 1]);
    }
}

void append_lods(arena *memory, cooked_mesh *mesh, pending_lod *lods, uint32_t count) {
    arena *scratch = arena_begin(memory);
    uint32_t first_new = mesh->record.vertex_count, first_group = mesh->position_groups.count;
    index_list points = {0}, wedges = {0}, frames = {0};
    for (uint32_t lod = count; lod-- > 0;) {
        EACH(const new_vertex, vertex, lods[lod].vertices) {
            PUSH(scratch, points, vertex->point_from);
            PUSH(scratch, wedges, vertex->wedge_from);
            PUSH(scratch, frames, vertex->frame_from);
        }
    }
    if (points.count) {
        copy_vertices(memory, mesh, points, wedges, frames);
        copy_deltas(memory, mesh, first_new);
    }
    arena_end(scratch);

    mesh->lods.items = COPY(memory, mesh->lods.items, mesh->lods.count);
    mesh->lods.capacity = mesh->lods.count;
    uint32_t next = first_new;
    for (uint32_t lod = count; lod-- > 0;) {
        const pending_lod *pending = &lods[lod];
        uint32_t *indices = pending->lod.indices;
        for (uint32_t i = 0; i < pending->lod.index_count; i++)
            if (indices[i] >= first_new) indices[i] += next - first_new;
        EACH(const new_vertex, vertex, pending->vertices) {
            uint32_t group = vertex->position_group;
            mesh->position_groups.ids[next] =
                group < first_group ? group : group - first_group + mesh->position_groups.count;
            store_position_and_normal(mesh, next++, vertex->position, vertex->normal);
        }
        mesh->position_groups.count += pending->group_count;
    }
    for (uint32_t lod = 0; lod < count; lod++) PUSH(memory, mesh->lods, lods[lod].lod);
}
