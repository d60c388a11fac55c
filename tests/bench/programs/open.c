// Times mapping and validating a blob, as a game does at startup.
#include "pipeline/base/geometry.h"
#include "pipeline/base/string.h"
#include "tests/bench/programs/support.h"

// Adds the triangle count and the surface area of a mesh's LOD 0, in the mesh's own space.
static void measure_mesh(const kiln_asset *asset, const kiln_mesh *mesh, double *triangles,
                         double *area) {
    const kiln_lod *lod = &asset->lods.items[mesh->first_lod];
    *triangles += lod->triangle_count;
    for (uint32_t p = 0; p < lod->part_count; p++) {
        const kiln_part *part = &asset->parts.items[lod->first_part + p];
        for (uint32_t i = 0; i < part->index_count; i += 3) {
            kiln_vec3 corners[3];
            for (uint32_t c = 0; c < 3; c++)
                corners[c] =
                    kiln_mesh_vertex(asset, mesh, kiln_part_vertex(asset, mesh, part, i + c))
                        .position;
            *area += vec3_length(triangle_area_vector(corners[0], corners[1], corners[2])) / 2;
        }
    }
}

static void open_once(job *work, char **operands) {
    kiln_open_options options = {.no_collision_mesh = string_equal(operands[1], "drawn")};
    double start = cpu_seconds();
    const kiln_asset *asset = open_asset(work, operands[0], &options);
    report("seconds", cpu_seconds() - start);

    double triangles = 0, area = 0;
    EACH(const kiln_mesh, mesh, asset->meshes) {
        measure_mesh(asset, mesh, &triangles, &area);
    }
    report("triangles", triangles);
    report("area", area);
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB drawn|all", open_once); }
