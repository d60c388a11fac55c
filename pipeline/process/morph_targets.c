// Converts morph targets from offsets of the source's points (control points) to quantized deltas
// of the cooked vertices. One point becomes several vertices where its normals or UVs differ.
#include "pipeline/process/morph_targets.h"

#include "formats/container.h"

// Welding compares these hashes, so that it never merges points that morph differently.
uint64_t *hash_morph_offsets(arena *memory, const scene_mesh *mesh) {
    if (mesh->morph_targets.count == 0) return NULL;
    uint64_t *hashes = ALLOC(memory, uint64_t, mesh->point_count);
    for (uint32_t i = 0; i < mesh->morph_targets.count; i++) {
        EACH(const scene_offset, entry, mesh->morph_targets.items[i].offsets) {
            const scene_offset effect = {i, entry->offset};
            if (kiln_length(entry->offset) > 0)
                hashes[entry->point] += kiln_checksum(&effect, sizeof effect);
        }
    }
    return hashes;
}

// Returns the target `offset` places from `index`, or NULL if it belongs to another morph. The
// targets of a morph are adjacent, and sorted by the weight at which they peak.
static const scene_morph_target *find_neighbor(const scene_morph_target *targets, uint32_t count,
                                               uint32_t index, int64_t offset) {
    int64_t at = index + offset;
    return at >= 0 && at < count && targets[at].morph == targets[index].morph ? &targets[at] : NULL;
}

// Returns a target's record, with the morph weights at which it starts, peaks and ends. A morph's
// targets (in-betweens) form a piecewise linear function through weight 0, which is extrapolated
// beyond both ends.
static kiln_morph_target make_target_record(const scene_morph_target *targets, uint32_t count,
                                            uint32_t index) {
    const scene_morph_target *target = &targets[index];
    int64_t outward = target->peak > 0 ? 1 : -1; // away from weight 0
    const scene_morph_target *inner = find_neighbor(targets, count, index, -outward),
                             *outer = find_neighbor(targets, count, index, outward),
                             *second_outer = find_neighbor(targets, count, index, 2 * outward);
    bool inner_has_same_sign = inner && inner->peak * target->peak > 0;
    return (kiln_morph_target){
        .morph = target->morph,
        .flags = (inner ? 0u : KILN_MORPH_TARGET_FIRST) | (outer ? 0u : KILN_MORPH_TARGET_LAST) |
                 (outer && !second_outer ? KILN_MORPH_TARGET_BEFORE_LAST : 0u),
        .start = inner_has_same_sign ? (float)inner->peak : 0,
        .peak = (float)target->peak,
        .end = outer ? (float)outer->peak : 0};
}

typedef struct morph_builder {
    job *work;
    arena *scratch;
    cooked_mesh *mesh;
    weld_map groups;    // normal groups: vertices with the same position and normal
    vec3 *rest_normals; // by group
    kiln_vec3 *offsets; // by point
    LIST(kiln_delta) deltas;
    index_list delta_vertices; // the vertex of each delta

    // A target costs only as much as the part of the mesh that it moves.
    buckets vertices_by_point, vertices_by_group, corners_by_group;
    uint32_t pass; // 1 for the rest pose, and then one more for each target
    index_list affected_groups;
    uint32_t *group_passes, *triangle_passes; // the last pass that reached each
    vec3 *triangle_areas;                     // in that pass
} morph_builder;

static void index_mesh(morph_builder *builder, uint32_t point_count) {
    arena *scratch = builder->scratch;
    const cooked_mesh *mesh = builder->mesh;
    const cooked_lod *lod = mesh->lods.items;
    uint32_t *corner_groups = ALLOC(scratch, uint32_t, lod->index_count);
    for (uint32_t i = 0; i < lod->index_count; i++)
        corner_groups[i] = builder->groups.ids[lod->indices[i]];
    uint32_t count = mesh->record.vertex_count, groups = builder->groups.count;
    builder->vertices_by_point = bucket_sort(scratch, mesh->points, count, point_count);
    builder->vertices_by_group = bucket_sort(scratch, builder->groups.ids, count, groups);
    builder->corners_by_group = bucket_sort(scratch, corner_groups, lod->index_count, groups);
    builder->group_passes = ALLOC(scratch, uint32_t, groups);
    builder->triangle_passes = ALLOC(scratch, uint32_t, lod->index_count / 3);
    builder->triangle_areas = ALLOC(scratch, vec3, lod->index_count / 3);
    builder->pass = 1;
}

// Returns the sum of a group's area-weighted face normals, with the current offsets applied.
static vec3 sum_normals(morph_builder *builder, uint32_t group) {
    const cooked_mesh *mesh = builder->mesh;
    const buckets *corners = &builder->corners_by_group;
    vec3 sum = {0};
    for (uint32_t i = corners->starts[group]; i < corners->starts[group + 1]; i++) {
        size_t triangle = corners->items[i] / 3;
        if (builder->triangle_passes[triangle] != builder->pass) {
            const uint32_t *t = mesh->lods.items->indices + 3 * triangle;
            kiln_vec3 p[3];
            for (int c = 0; c < 3; c++)
                p[c] = kiln_add(mesh->positions[t[c]], builder->offsets[mesh->points[t[c]]]);
            builder->triangle_areas[triangle] = triangle_area_vector(p[0], p[1], p[2]);
            builder->triangle_passes[triangle] = builder->pass;
        }
        sum = vec3_add(sum, builder->triangle_areas[triangle]);
    }
    return sum;
}

static void add_group_of(morph_builder *builder, uint32_t vertex) {
    uint32_t group = builder->groups.ids[vertex];
    if (builder->group_passes[group] == builder->pass) return;
    builder->group_passes[group] = builder->pass;
    PUSH(builder->scratch, builder->affected_groups, group);
}

// Starts a pass, and lists the groups that a target moves and those that share a triangle with
// them.
static void find_affected_groups(morph_builder *builder, const scene_morph_target *target) {
    builder->pass++;
    builder->affected_groups.count = 0;
    const buckets *vertices = &builder->vertices_by_point, *corners = &builder->corners_by_group;
    EACH(const scene_offset, entry, target->offsets) {
        for (uint32_t i = vertices->starts[entry->point]; i < vertices->starts[entry->point + 1];
             i++)
            add_group_of(builder, vertices->items[i]);
    }
    const uint32_t *indices = builder->mesh->lods.items->indices;
    const index_list *affected = &builder->affected_groups;
    for (uint32_t at = 0, moved = affected->count;
         at < moved && affected->count < builder->groups.count; at++) {
        uint32_t group = affected->items[at];
        for (uint32_t i = corners->starts[group]; i < corners->starts[group + 1]; i++)
            for (uint32_t c = 0; c < 3; c++)
                add_group_of(builder, indices[corners->items[i] / 3 * 3 + c]);
    }
}

// Returns a vertex's normal delta: its normal is rotated as the geometric normal of its group is,
// which becomes `to`.
static vec3 normal_delta(const morph_builder *builder, uint32_t vertex, vec3 to) {
    vec3 from = builder->rest_normals[builder->groups.ids[vertex]];
    if (vec3_distance(from, to) == 0 || vec3_length(from) == 0 || vec3_length(to) == 0)
        return (vec3){0};
    vec3 normal = widen(builder->mesh->normals[vertex]);
    return vec3_subtract(
        quat_rotate(quat_between(vec3_normalize(from), vec3_normalize(to)), normal), normal);
}

// Quantizes a vector to multiples of `step`, and returns whether the result is nonzero.
static bool quantize_delta(vec3 v, float step, int16_t steps[3]) {
    const double parts[3] = {v.x, v.y, v.z};
    for (int i = 0; i < 3; i++)
        steps[i] =
            (int16_t)(step > 0 ? fmin(fmax(floor(parts[i] / step + 0.5), -INT16_MAX), INT16_MAX)
                               : 0);
    return steps[0] || steps[1] || steps[2];
}

// Adds a target's nonzero position and normal deltas, and returns the quantization step of the
// positions.
static float add_deltas(morph_builder *builder, const scene_morph_target *target, uint16_t index) {
    const cooked_mesh *mesh = builder->mesh;
    float furthest = 0;
    EACH(const scene_offset, entry, target->offsets) {
        builder->offsets[entry->point] = kiln_add(builder->offsets[entry->point], entry->offset);
        furthest = kiln_max(furthest, kiln_length(builder->offsets[entry->point]));
    }
    find_affected_groups(builder, target);
    const buckets *vertices = &builder->vertices_by_group;
    EACH(const uint32_t, group, builder->affected_groups) {
        vec3 normal = sum_normals(builder, *group);
        for (uint32_t i = vertices->starts[*group]; i < vertices->starts[*group + 1]; i++) {
            uint32_t v = vertices->items[i];
            kiln_delta delta = {.target = index};
            bool moves = quantize_delta(widen(builder->offsets[mesh->points[v]]),
                                        furthest / INT16_MAX, delta.position);
            if (!quantize_delta(normal_delta(builder, v, normal), KILN_DELTA_NORMAL_STEP,
                                delta.normal) &&
                !moves)
                continue;
            PUSH(builder->scratch, builder->deltas, delta);
            PUSH(builder->scratch, builder->delta_vertices, v);
        }
    }
    EACH(const scene_offset, entry, target->offsets) {
        builder->offsets[entry->point] = kiln_v3(0, 0, 0);
    }
    return furthest / INT16_MAX;
}

void cook_morph_targets(job *work, const scene_mesh *source, cooked_mesh *mesh) {
    if (source->morph_targets.count == 0) return;
    if (source->morph_targets.count > UINT16_MAX)
        job_fail(work, DIAG_LIMIT_EXCEEDED, source->where,
                 "\"%s\" has %u morph targets, and the limit is %d", source->name,
                 source->morph_targets.count, UINT16_MAX);
    uint32_t count = mesh->record.vertex_count;
    morph_builder builder = {.work = work, .scratch = arena_begin(work->memory), .mesh = mesh};
    uint32_t *keys = ALLOC(builder.scratch, uint32_t, (size_t)2 * count);
    for (size_t v = 0; v < count; v++) {
        keys[2 * v] = mesh->position_groups.ids[v];
        keys[2 * v + 1] = ((const uint32_t *)mesh->streams[KILN_ATTRIBUTE_NORMAL])[v];
    }
    builder.groups = weld(builder.scratch, keys, count, 2 * sizeof *keys);
    builder.rest_normals = ALLOC(builder.scratch, vec3, builder.groups.count);
    builder.offsets = ALLOC(builder.scratch, kiln_vec3, source->point_count);
    index_mesh(&builder, source->point_count);
    for (uint32_t group = 0; group < builder.groups.count; group++)
        builder.rest_normals[group] = sum_normals(&builder, group);
    for (uint32_t i = 0; i < source->morph_targets.count; i++) {
        kiln_morph_target target =
            make_target_record(source->morph_targets.items, source->morph_targets.count, i);
        target.position_step = add_deltas(&builder, &source->morph_targets.items[i], (uint16_t)i);
        PUSH(work->memory, mesh->morph_targets, target);
    }

    buckets by_vertex = bucket_sort(builder.scratch, builder.delta_vertices.items,
                                    builder.delta_vertices.count, count);
    for (uint32_t i = 0; i < builder.deltas.count; i++)
        PUSH(work->memory, mesh->deltas, builder.deltas.items[by_vertex.items[i]]);
    uint32_t *ranges = mesh->streams[KILN_ATTRIBUTE_DELTAS] =
        ALLOC(work->memory, uint32_t, (size_t)2 * count);
    mesh->record.streams[KILN_ATTRIBUTE_DELTAS].format = KILN_VERTEX_UINT32X2;
    for (size_t v = 0; v < count; v++) {
        ranges[2 * v] = by_vertex.starts[v];
        ranges[2 * v + 1] = by_vertex.starts[v + 1] - by_vertex.starts[v];
    }
    arena_end(builder.scratch);
}
