// Times building Kiln's octree and Embree's BVH over the same triangles.
#include "pipeline/process/octree.h"
#include "tests/bench/programs/support.h"
#include "tests/bench/programs/tracers.h"

#include <stdlib.h>

// Returns the triangles in the order that the cooker had them before it built the octree.
static kiln_triangle *in_source_order(arena *memory, const kiln_asset *asset) {
    kiln_triangle *triangles = ALLOC(memory, kiln_triangle, asset->triangles.count);
    EACH(const kiln_triangle, triangle, asset->triangles) {
        triangles[triangle->number] = *triangle;
    }
    return triangles;
}

static void build_both(job *work, char **operands) {
    const kiln_asset *asset = open_asset(work, operands[0], NULL);
    uint32_t count = (uint32_t)asset->triangles.count;
    for (long run = strtol(operands[1], NULL, 10); run > 0; run--) {
        kiln_triangle *triangles = in_source_order(work->memory, asset);
        void *embree = embree_prepare(asset->points.items, asset->points.count, triangles, count);
        double start = cpu_seconds();
        embree_build(embree);
        report("embree", cpu_seconds() - start);
        embree_release(embree);

        start = cpu_seconds();
        cell_list cells =
            build_octree(work, asset->points.items, triangles, count, (octree_settings){0});
        report("kiln", cpu_seconds() - start);
        if (cells.count != asset->cells.count)
            job_fail(work, DIAG_INTERNAL_ERROR, in_file(work->path),
                     "the tree is not the one that was cooked");
        arena_free(work->memory, cells.items);
        arena_free(work->memory, triangles);
    }
    report("bytes", sizeof(kiln_triangle) + (double)asset->cells.count * sizeof(kiln_cell) / count);
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB RUNS", build_both); }
