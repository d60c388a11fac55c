#include "pipeline/process/lods.h"

#include "pipeline/base/parallel.h"

#include <meshoptimizer.h>
#include <string.h>

// The simplifier never collapses across a seam. Hard edges are seams too, and would leave a faceted
// mesh as it is. So it works on wedges: vertices that differ only in their normal and tangent. Each
// corner of the result then takes the vertex of its wedge that best suits its new face.
typedef struct wedges {
    const cooked_mesh *mesh;
    weld_map of_vertex;
    buckets vertices;
    kiln_vec3 *positions;
    float extent;
} wedges;

static wedges make_wedges(arena *memory, const cooked_mesh *mesh, weld_map of_vertex) {
    wedges w = {.mesh = mesh,
                .of_vertex = of_vertex,
                .vertices =
                    bucket_sort(memory, of_vertex.ids, mesh->record.vertex_count, of_vertex.count),
                .positions = ALLOC(memory, kiln_vec3, of_vertex.count)};
    for (uint32_t v = 0; v < mesh->record.vertex_count; v++)
        w.positions[of_vertex.ids[v]] = mesh->positions[v];
    w.extent = meshopt_simplifyScale(&w.positions->x, of_vertex.count, sizeof *w.positions);
    return w;
}

static weld_map weld_across_creases(arena *memory, const cooked_mesh *mesh) {
    size_t count = mesh->record.vertex_count, words = 3, sizes[KILN_ATTRIBUTE_COUNT] = {0};
    for (kiln_attribute a = KILN_ATTRIBUTE_COLOR; a <= KILN_ATTRIBUTE_UV3; a++)
        words += (sizes[a] = kiln_vertex_format_size(mesh->record.streams[a].format)) / 4;
    const uint32_t *tangents = mesh->streams[KILN_ATTRIBUTE_TANGENT];
    uint32_t *keys = ALLOC(memory, uint32_t, count * words), *out = keys;
    for (size_t v = 0; v < count; v++) {
        *out++ = mesh->position_groups.ids[v];
        *out++ = mesh->materials[v];
        *out++ = tangents ? tangents[v] >> 31 : 0;
        for (kiln_attribute a = KILN_ATTRIBUTE_COLOR; a <= KILN_ATTRIBUTE_UV3;
             out += sizes[a++] / 4)
            if (sizes[a]) memcpy(out, (const char *)mesh->streams[a] + v * sizes[a], sizes[a]);
    }
    weld_map result = weld(memory, keys, count, words * sizeof *keys);
    arena_free(memory, keys);
    return result;
}

static cooked_lod to_wedges(arena *memory, const wedges *w, cooked_lod lod) {
    lod.indices = COPY(memory, lod.indices, lod.index_count);
    for (uint32_t i = 0; i < lod.index_count; i++)
        lod.indices[i] = w->of_vertex.ids[lod.indices[i]];
    return lod;
}

static cooked_lod to_vertices(arena *memory, const wedges *w, cooked_lod lod) {
    lod.indices = COPY(memory, lod.indices, lod.index_count);
    for (uint32_t *t = lod.indices; t < lod.indices + lod.index_count; t += 3) {
        kiln_vec3 facing = narrow(vec3_normalize(
            triangle_area_vector(w->positions[t[0]], w->positions[t[1]], w->positions[t[2]])));
        for (int c = 0; c < 3; c++) {
            const uint32_t *vertex = w->vertices.items + w->vertices.starts[t[c]];
            const uint32_t *end = w->vertices.items + w->vertices.starts[t[c] + 1];
            for (t[c] = *vertex++; vertex < end; vertex++)
                if (kiln_dot(w->mesh->normals[*vertex], facing) >
                    kiln_dot(w->mesh->normals[t[c]], facing))
                    t[c] = *vertex;
        }
    }
    return lod;
}

// In place. The errors of successive steps add up. The simplifier takes time for every point that
// it is given, so it is given only those still in use.
static void simplify(arena *memory, const wedges *w, cooked_lod *lod, uint32_t triangles,
                     float max_error) {
    arena *scratch = arena_begin(memory);
    uint32_t all = w->of_vertex.count, *remap = ALLOC(scratch, uint32_t, all);
    size_t count = meshopt_optimizeVertexFetchRemap(remap, lod->indices, lod->index_count, all);
    meshopt_remapIndexBuffer(lod->indices, lod->indices, lod->index_count, remap);
    uint32_t *used = ALLOC(scratch, uint32_t, count);
    kiln_vec3 *points = ALLOC(scratch, kiln_vec3, count);
    for (uint32_t wedge = 0; wedge < all; wedge++) {
        if (remap[wedge] == KILN_NONE) continue;
        used[remap[wedge]] = wedge;
        points[remap[wedge]] = w->positions[wedge];
    }
    float extent = meshopt_simplifyScale(&points->x, count, sizeof *points), error = 0;
    lod->index_count = (uint32_t)meshopt_simplify(
        lod->indices, lod->indices, lod->index_count, &points->x, count, sizeof *points,
        (size_t)3 * triangles, extent > 0 ? max_error * w->extent / extent : 0, 0, &error);
    lod->error += error * extent;
    meshopt_remapIndexBuffer(lod->indices, lod->indices, lod->index_count, used);
    arena_end(scratch);
}

// One LOD is optimized for the vertex cache while the next is being simplified.
typedef struct lod_tasks {
    const wedges *w;
    cooked_lod finished, next;
} lod_tasks;

static void run_lod_task(job *task, void *context, size_t index) {
    enum { MIN_TRIANGLES = 32 };
    const float max_error = 0.05f; // of the mesh's size
    lod_tasks *r = context;
    if (index == 0 && r->next.index_count / 3 >= 2 * MIN_TRIANGLES)
        simplify(task->memory, r->w, &r->next, r->next.index_count / 6, max_error);
    if (index == 1) optimize_triangle_order(task->memory, r->w->mesh, &r->finished);
}

void add_lods(job *work, cooked_mesh *mesh) {
    job_begin_step(work, "LODs");
    enum { MAX_LEVELS = 16, MIN_PARALLEL_INDICES = 30000 };
    const float min_reduction = 0.2f; // of its triangles
    arena *scratch = arena_begin(work->memory);
    wedges w = make_wedges(scratch, mesh, weld_across_creases(scratch, mesh));
    lod_tasks r = {&w, .next = to_wedges(scratch, &w, mesh->lods.items[0])};
    // The list is about to grow, and may be in another job's memory.
    mesh->lods.items = COPY(work->memory, mesh->lods.items, 1);
    mesh->lods.capacity = 1;
    run_lod_task(work, &r, 0);
    while (mesh->lods.count < MAX_LEVELS && r.next.index_count > 0 &&
           (float)r.next.index_count <= (float)LAST(mesh->lods).index_count * (1 - min_reduction)) {
        r.finished = to_vertices(work->memory, &w, r.next);
        if (r.next.index_count >= MIN_PARALLEL_INDICES)
            parallel_jobs(work, 2, run_lod_task, &r);
        else
            for (size_t task = 0; task < 2; task++) run_lod_task(work, &r, task);
        PUSH(work->memory, mesh->lods, r.finished);
    }
    arena_end(scratch);
}

cooked_lod lod_within_budget(job *work, const cooked_mesh *mesh, uint32_t budget) {
    EACH(const cooked_lod, lod, mesh->lods) {
        if (lod->index_count / 3 <= budget) return *lod;
    }
    arena *scratch = arena_begin(work->memory);
    wedges w = make_wedges(
        scratch, mesh,
        weld(scratch, mesh->position_groups.ids, mesh->record.vertex_count, sizeof(uint32_t)));
    cooked_lod coarse = to_wedges(scratch, &w, LAST(mesh->lods));
    simplify(scratch, &w, &coarse, budget, 0.25f);
    cooked_lod lod = coarse.index_count ? to_vertices(work->memory, &w, coarse) : LAST(mesh->lods);
    arena_end(scratch);
    return lod;
}
