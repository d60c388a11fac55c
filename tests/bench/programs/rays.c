// Casts the same random segments with Kiln, Embree and Bullet, and reports their speeds and how
// often their hits differ.
#include "pipeline/base/string.h"
#include "tests/bench/programs/support.h"
#include "tests/bench/programs/tracers.h"

#include <stdlib.h>

enum { SEGMENTS = 300000 };

typedef struct tracer {
    const char *name;
    float (*cast)(const void *state, const kiln_segment *segment);
    const void *state;
    float *fractions;
} tracer;

static float cast_with_kiln(const void *asset, const kiln_segment *segment) {
    kiln_hit hit;
    return kiln_raycast(asset, segment, &hit) ? hit.fraction : NO_HIT;
}

static kiln_vec3 random_point_in(kiln_bounds box, uint64_t *state) {
    kiln_vec3 size = kiln_subtract(box.max, box.min), point = box.min;
    point.x += size.x * (float)next_random(state);
    point.y += size.y * (float)next_random(state);
    point.z += size.z * (float)next_random(state);
    return point;
}

static void cast_all(job *work, char **operands) {
    const kiln_asset *asset = open_asset(work, operands[0], NULL);
    kiln_segment *segments = ALLOC(work->memory, kiln_segment, SEGMENTS);
    uint64_t state = 1;
    for (size_t i = 0; i < SEGMENTS; i++) {
        segments[i].from = random_point_in(asset->model.items->bounds, &state);
        segments[i].to = random_point_in(asset->model.items->bounds, &state);
    }
    void *embree = embree_prepare(asset->points.items, asset->points.count, asset->triangles.items,
                                  asset->triangles.count);
    void *bullet = bullet_build(asset);
    embree_build(embree);
    tracer tracers[] = {{"kiln", cast_with_kiln, asset, ALLOC(work->memory, float, SEGMENTS)},
                        {"embree", embree_cast, embree, ALLOC(work->memory, float, SEGMENTS)},
                        {"bullet", bullet_cast, bullet, ALLOC(work->memory, float, SEGMENTS)}};

    for (long run = strtol(operands[1], NULL, 10); run > 0; run--)
        for (const tracer *t = tracers; t < tracers + COUNT_OF(tracers); t++) {
            double start = cpu_seconds();
            for (size_t i = 0; i < SEGMENTS; i++) t->fractions[i] = t->cast(t->state, &segments[i]);
            report(t->name, SEGMENTS / (cpu_seconds() - start));
        }
    for (const tracer *t = tracers + 1; t < tracers + COUNT_OF(tracers); t++) {
        double differing = 0;
        for (size_t i = 0; i < SEGMENTS; i++)
            differing += fabsf(t->fractions[i] - tracers->fractions[i]) > 1e-3f;
        report(string_format(work->memory, "%s_differs", t->name), differing / SEGMENTS);
    }
    embree_release(embree);
    bullet_release(bullet);
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB RUNS", cast_all); }
