#include "pipeline/process/shapes.h"

#include "formats/container.h"

uint64_t *shape_signatures(arena *memory, const scene_mesh *mesh) {
    if (mesh->shapes.count == 0) return NULL;
    uint64_t *signatures = ALLOC(memory, uint64_t, mesh->point_count);
    for (uint32_t i = 0; i < mesh->shapes.count; i++) {
        EACH(const scene_offset, moved, mesh->shapes.items[i].offsets) {
            const scene_offset effect = {i, moved->offset};
            if (kiln_length(moved->offset) > 0)
                signatures[moved->point] += kiln_checksum(&effect, sizeof effect);
        }
    }
    return signatures;
}

// A morph's shapes form a broken line through weight 0, which goes on straight beyond both ends.
static kiln_morph_target shape_range(const scene_morph_target *shapes, uint32_t count,
                                     uint32_t index) {
    const scene_morph_target *shape = &shapes[index];
    int64_t outward = shape->peak > 0 ? 1 : -1;
    const scene_morph_target *near[4] = {0}; // the one further in, itself, and the two further out
    for (int64_t i = 0; i < 4; i++) {
        int64_t at = (int64_t)index + (i - 1) * outward;
        if (at >= 0 && at < count && shapes[at].morph == shape->morph) near[i] = &shapes[at];
    }
    bool follows = near[0] && near[0]->peak * shape->peak > 0;
    return (kiln_morph_target){.morph = shape->morph,
                               .flags = (near[0] ? 0u : KILN_MORPH_TARGET_FIRST) |
                                        (near[2] ? 0u : KILN_MORPH_TARGET_LAST) |
                                        (near[2] && !near[3] ? KILN_MORPH_TARGET_BEFORE_LAST : 0u),
                               .start = follows ? (float)near[0]->peak : 0,
                               .peak = (float)shape->peak,
                               .end = near[2] ? (float)near[2]->peak : 0};
}

typedef struct builder {
    job *work;
    arena *scratch;
    cooked_mesh *mesh;
    welding fans; // vertices with one anchor and one normal, which must turn together
    vec3 *rest_normals, *moved_normals; // by fan
    kiln_vec3 *offsets;                 // by point
    LIST(kiln_delta) deltas;
    index_list owners;
} builder;

static void sum_normals(const builder *b, vec3 *sums) {
    const cooked_mesh *mesh = b->mesh;
    const cooked_lod *lod = mesh->lods.items;
    for (uint32_t i = 0; i < b->fans.count; i++) sums[i] = (vec3){0};
    for (uint32_t i = 0; i < lod->index_count; i += 3) {
        const uint32_t *t = lod->indices + i;
        kiln_vec3 p[3];
        for (int c = 0; c < 3; c++)
            p[c] = kiln_add(mesh->positions[t[c]], b->offsets[mesh->points[t[c]]]);
        vec3 area = triangle_area_vector(p[0], p[1], p[2]);
        for (int c = 0; c < 3; c++)
            sums[b->fans.numbers[t[c]]] = vec3_add(sums[b->fans.numbers[t[c]]], area);
    }
}

static vec3 normal_change(const builder *b, uint32_t vertex) {
    vec3 from = b->rest_normals[b->fans.numbers[vertex]],
         to = b->moved_normals[b->fans.numbers[vertex]];
    if (vec3_distance(from, to) == 0 || vec3_length(from) == 0 || vec3_length(to) == 0)
        return (vec3){0};
    vec3 normal = widen(b->mesh->normals[vertex]);
    return vec3_subtract(
        quat_rotate(quat_between(vec3_normalize(from), vec3_normalize(to)), normal), normal);
}

// Returns whether any of it is left.
static bool to_steps(vec3 v, float step, int16_t steps[3]) {
    const double parts[3] = {v.x, v.y, v.z};
    for (int i = 0; i < 3; i++)
        steps[i] =
            (int16_t)(step > 0 ? fmin(fmax(floor(parts[i] / step + 0.5), -INT16_MAX), INT16_MAX)
                               : 0);
    return steps[0] || steps[1] || steps[2];
}

// Returns the step of its positions.
static float add_deltas(builder *b, const scene_morph_target *shape, uint16_t index) {
    const cooked_mesh *mesh = b->mesh;
    float furthest = 0;
    EACH(const scene_offset, moved, shape->offsets) {
        b->offsets[moved->point] = kiln_add(b->offsets[moved->point], moved->offset);
        furthest = kiln_max(furthest, kiln_length(b->offsets[moved->point]));
    }
    sum_normals(b, b->moved_normals);
    for (uint32_t v = 0; v < mesh->record.vertex_count; v++) {
        kiln_delta delta = {.target = index};
        bool moves =
            to_steps(widen(b->offsets[mesh->points[v]]), furthest / INT16_MAX, delta.position);
        if (!to_steps(normal_change(b, v), KILN_DELTA_NORMAL_STEP, delta.normal) && !moves)
            continue;
        PUSH(b->scratch, b->deltas, delta);
        PUSH(b->scratch, b->owners, v);
    }
    EACH(const scene_offset, moved, shape->offsets) {
        b->offsets[moved->point] = kiln_v3(0, 0, 0);
    }
    return furthest / INT16_MAX;
}

void cook_shapes(job *work, const scene_mesh *source, cooked_mesh *mesh) {
    if (source->shapes.count == 0) return;
    if (source->shapes.count > UINT16_MAX)
        job_fail(work, DIAG_UNCLASSIFIED, source->where,
                 "\"%s\" has %u shapes, and the limit is %d", source->name, source->shapes.count,
                 UINT16_MAX);
    uint32_t count = mesh->record.vertex_count;
    builder b = {.work = work, .scratch = arena_begin(work->memory), .mesh = mesh};
    uint32_t *keys = ALLOC(b.scratch, uint32_t, (size_t)2 * count);
    for (size_t v = 0; v < count; v++) {
        keys[2 * v] = mesh->anchors.numbers[v];
        keys[2 * v + 1] = ((const uint32_t *)mesh->streams[KILN_ATTRIBUTE_NORMAL])[v];
    }
    b.fans = weld(b.scratch, keys, count, 2 * sizeof *keys);
    b.rest_normals = ALLOC(b.scratch, vec3, b.fans.count);
    b.moved_normals = ALLOC(b.scratch, vec3, b.fans.count);
    b.offsets = ALLOC(b.scratch, kiln_vec3, source->point_count);
    sum_normals(&b, b.rest_normals);
    for (uint32_t i = 0; i < source->shapes.count; i++) {
        kiln_morph_target shape = shape_range(source->shapes.items, source->shapes.count, i);
        shape.position_step = add_deltas(&b, &source->shapes.items[i], (uint16_t)i);
        PUSH(work->memory, mesh->shapes, shape);
    }

    buckets by_vertex = bucket_sort(b.scratch, b.owners.items, b.owners.count, count);
    for (uint32_t i = 0; i < b.deltas.count; i++)
        PUSH(work->memory, mesh->deltas, b.deltas.items[by_vertex.items[i]]);
    uint32_t *ranges = mesh->streams[KILN_ATTRIBUTE_DELTAS] =
        ALLOC(work->memory, uint32_t, (size_t)2 * count);
    mesh->record.streams[KILN_ATTRIBUTE_DELTAS].format = KILN_VERTEX_UINT32X2;
    for (size_t v = 0; v < count; v++) {
        ranges[2 * v] = by_vertex.starts[v];
        ranges[2 * v + 1] = by_vertex.starts[v + 1] - by_vertex.starts[v];
    }
    arena_end(b.scratch);
}
