// Reduces the motion of each point to a few numbers, by random projection.
#include "pipeline/process/lod/deformation.h"

// Returns an entry of a random matrix of 1 and -1.
static float random_sign(uint32_t row, uint32_t column) {
    uint32_t hash = (row * SIGNATURE_SIZE + column + 1) * 0x9E3779B1u;
    hash = (hash ^ hash >> 15) * 0x85EBCA6Bu;
    return (hash ^ hash >> 13) * 0xC2B2AE35u >> 31 ? 1 : -1;
}

static void add_skin_signatures(arena *memory, const deformation *motion, float *signatures) {
    const lod_source *source = motion->source;
    const float norm = 1 / sqrtf(SIGNATURE_SIZE * LOD_POSE_COUNT);
    typedef struct projection {
        float columns[4][SIGNATURE_SIZE];
    } projection;
    projection *projections = ALLOC(memory, projection, source->mesh->skinning.bindings.count);
    for (uint32_t row = 0; row < 3 * LOD_POSE_COUNT; row++)
        for (uint32_t i = 0; i < SIGNATURE_SIZE; i++) {
            float factor = random_sign(row, i) * norm;
            for (uint32_t j = 0; j < source->mesh->skinning.bindings.count; j++)
                for (int c = 0; c < 4; c++)
                    projections[j].columns[c][i] +=
                        factor * motion->joints[j].m[row % 3][c][row / 3];
        }
    for (size_t point = 0; point < source->point_count; point++) {
        const influences *skin_of = get_influences(source->mesh, source->point_vertices[point]);
        kiln_vec3 p = source->full.vertices[source->point_vertices[point]].position;
        for (int k = 0; k < KILN_MAX_INFLUENCES && skin_of->weights[k]; k++) {
            const projection *joint = &projections[skin_of->joints[k]];
            for (size_t i = 0; i < SIGNATURE_SIZE; i++)
                signatures[point * SIGNATURE_SIZE + i] +=
                    (joint->columns[0][i] * p.x + joint->columns[1][i] * p.y +
                     joint->columns[2][i] * p.z + joint->columns[3][i]) *
                    ((float)skin_of->weights[k] / UINT16_MAX);
        }
    }
}

static void add_morph_signatures(const deformation *motion, float *signatures) {
    const lod_source *source = motion->source;
    const uint32_t *ranges = source->mesh->streams[KILN_ATTRIBUTE_DELTAS];
    for (size_t point = 0; point < source->point_count; point++) {
        const uint32_t *range = ranges + (size_t)2 * source->point_vertices[point];
        for (uint32_t d = range[0]; d < range[0] + range[1]; d++) {
            const kiln_delta *delta = &source->mesh->deltas.items[d];
            kiln_vec2 weights = motion->target_ranges[delta->target];
            kiln_vec3 offset = kiln_scale(decode_delta(source, delta),
                                          kiln_max(-weights.x, weights.y) / sqrtf(SIGNATURE_SIZE));
            uint32_t row = 3 * ((uint32_t)LOD_POSE_COUNT + delta->target);
            for (uint32_t i = 0; i < SIGNATURE_SIZE; i++)
                signatures[point * SIGNATURE_SIZE + i] +=
                    kiln_dot(offset, kiln_v3(random_sign(row, i), random_sign(row + 1, i),
                                             random_sign(row + 2, i)));
        }
    }
}

float *compute_motion_signatures(arena *memory, const deformation *motion) {
    if (!is_deformed(motion)) return NULL;
    float *signatures = ALLOC(memory, float, (size_t)motion->source->point_count *SIGNATURE_SIZE);
    if (motion->joints) add_skin_signatures(memory, motion, signatures);
    if (motion->target_ranges) add_morph_signatures(motion, signatures);
    return signatures;
}
