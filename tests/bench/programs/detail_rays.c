// Casts short segments at the 10 cm around a model's origin, and reports how long they take.
#include "tests/bench/programs/support.h"

enum { SEGMENTS = 200000 };

static kiln_vec3 random_point_at(float height, uint64_t *state) {
    float x = ((float)next_random(state) - 0.5f) / 10, z = ((float)next_random(state) - 0.5f) / 10;
    return kiln_v3(x, height, z);
}

static void cast_all(job *work, char **operands) {
    const kiln_asset *asset = open_asset(work, operands[0], NULL);
    uint64_t state = 1;
    double hits = 0, start = cpu_seconds();
    for (int i = 0; i < SEGMENTS; i++) {
        kiln_segment segment = {.from = random_point_at(1, &state)};
        segment.to = random_point_at(-1, &state);
        kiln_hit hit;
        hits += kiln_raycast(asset, &segment, &hit) && hit.position.y > 0.005f;
    }
    report("seconds", cpu_seconds() - start);
    report("hit_fraction", hits / SEGMENTS);
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB", cast_all); }
