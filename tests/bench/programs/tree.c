// Builds Kiln's tree and Embree's over the same triangles, in the order that a cook has them.
#include "pipeline/process/octree.h"
#include "tests/bench/programs/support.h"
#include "tests/bench/programs/tracers.h"

#include <stdlib.h>

static kiln_triangle *in_first_order(arena *memory, const kiln_asset *asset) {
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
        kiln_triangle *triangles = in_first_order(work->memory, asset);
        void *embree = embree_prepare(asset->points.items, asset->points.count, triangles, count);
        double start = seconds_used();
        embree_build(embree);
        report("embree", seconds_used() - start);
        embree_release(embree);

        start = seconds_used();
        cell_list cells =
            build_octree(work, asset->points.items, triangles, count, (octree_settings){0});
        report("kiln", seconds_used() - start);
        if (cells.count != asset->cells.count)
            job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path),
                     "the tree is not the one that was cooked");
        arena_free(work->memory, cells.items);
        arena_free(work->memory, triangles);
    }
    report("bytes", sizeof(kiln_triangle) + (double)asset->cells.count * sizeof(kiln_cell) / count);
}

int main(int count, char **words) { return run_benchmark(count, words, "BLOB RUNS", build_both); }
