#include "pipeline/process/quantize.h"

#include <string.h>

// A set that spans more tiles than this would lose over an eighth of a texel at 4096 in 16 bits.
static const float MAX_UV_SPAN = 4;

void choose_corner_formats(const scene_mesh *mesh, kiln_mesh *record) {
    record->streams[KILN_ATTRIBUTE_NORMAL].format = KILN_VERTEX_OCTAHEDRAL16;
    if (mesh->tangents) record->streams[KILN_ATTRIBUTE_TANGENT].format = KILN_VERTEX_SNORM10X3_2;
    if (mesh->colors) record->streams[KILN_ATTRIBUTE_COLOR].format = KILN_VERTEX_UNORM8X4;
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) {
        if (!mesh->uvs[set]) continue;
        kiln_bounds used = kiln_bounds_empty();
        for (uint32_t i = 0; i < mesh->corner_count; i++)
            used = kiln_bounds_include(used, kiln_v3(mesh->uvs[set][i].x, mesh->uvs[set][i].y, 0));
        kiln_vec3 span = kiln_subtract(used.max, used.min);
        bool packs = span.x <= MAX_UV_SPAN && span.y <= MAX_UV_SPAN;
        record->streams[KILN_ATTRIBUTE_UV0 + set].format =
            packs ? KILN_VERTEX_UNORM16X2 : KILN_VERTEX_FLOAT2;
        record->uv_ranges[set] = packs ? (kiln_uv_range){{used.min.x + 0.0f, used.min.y + 0.0f},
                                                         {span.x / UINT16_MAX, span.y / UINT16_MAX}}
                                       : (kiln_uv_range){{0, 0}, {1, 1}};
    }
}

// meshoptimizer's quantizers are C++ templates and inline functions, out of C's reach.
static uint32_t signed_bits(float value, int bits) {
    float scaled = kiln_clamp(value, -1, 1) * (float)((1 << (bits - 1)) - 1);
    return (uint32_t)(int32_t)(scaled + copysignf(0.5f, scaled)) & ((1u << bits) - 1);
}

static uint32_t unsigned_steps(float steps, float most) {
    return (uint32_t)(kiln_clamp(steps, 0, most) + 0.5f);
}

static uint32_t fold_octahedron(kiln_vec3 n) {
    float sum = fabsf(n.x) + fabsf(n.y) + fabsf(n.z), x = n.x / sum, y = n.y / sum;
    if (n.z >= 0) return signed_bits(x, 16) | signed_bits(y, 16) << 16;
    return signed_bits(copysignf(1 - fabsf(y), x), 16) | signed_bits(copysignf(1 - fabsf(x), y), 16)
                                                             << 16;
}

static uint32_t uv_steps(float value, float offset, float step) {
    return step > 0 ? unsigned_steps((value - offset) / step, UINT16_MAX) : 0;
}

uint32_t *pack_corner(const scene_mesh *mesh, const kiln_mesh *record, uint32_t corner,
                      uint32_t *words) {
    *words++ = fold_octahedron(mesh->normals[corner]);
    if (mesh->tangents) {
        kiln_vec4 t = mesh->tangents[corner];
        *words++ = signed_bits(t.x, 10) | signed_bits(t.y, 10) << 10 | signed_bits(t.z, 10) << 20 |
                   signed_bits(t.w, 2) << 30;
    }
    if (mesh->colors) {
        kiln_vec4 c = mesh->colors[corner];
        *words++ = unsigned_steps(c.x * 255, 255) | unsigned_steps(c.y * 255, 255) << 8 |
                   unsigned_steps(c.z * 255, 255) << 16 | unsigned_steps(c.w * 255, 255) << 24;
    }
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) {
        if (!mesh->uvs[set]) continue;
        kiln_vec2 uv = {mesh->uvs[set][corner].x + 0.0f, mesh->uvs[set][corner].y + 0.0f};
        kiln_uv_range range = record->uv_ranges[set];
        if (record->streams[KILN_ATTRIBUTE_UV0 + set].format == KILN_VERTEX_FLOAT2) {
            memcpy(words, &uv, sizeof uv);
            words += 2;
        } else {
            *words++ = uv_steps(uv.x, range.offset.x, range.step.x) |
                       uv_steps(uv.y, range.offset.y, range.step.y) << 16;
        }
    }
    return words;
}

// The step is a power of two, and the grid passes through the origin. So round coordinates stay
// exact, decoding does not round, and modular pieces that meet still meet.
static double grid_step(kiln_bounds bounds) {
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    double longest = kiln_max(size.x, kiln_max(size.y, size.z));
    double furthest = kiln_max(kiln_length(bounds.min), kiln_length(bounds.max));
    int exponent;
    frexp(fmax(fmax(longest / (UINT16_MAX - 2), furthest * 0x1p-23), 1e-30), &exponent);
    return ldexp(1, exponent);
}

// Whether a real part of the mesh is finer than the grid, as a ring on a giant is.
static bool has_fine_detail(const cooked_mesh *mesh, double step) {
    const cooked_lod *lod = mesh->lods.items;
    uint32_t fine = 0;
    for (uint32_t i = 0; i < lod->index_count; i += 3) {
        const uint32_t *t = lod->indices + i;
        fine += kiln_distance(mesh->positions[t[0]], mesh->positions[t[1]]) < 8 * step &&
                kiln_distance(mesh->positions[t[0]], mesh->positions[t[2]]) < 8 * step;
    }
    return fine > lod->index_count / 3 / 100;
}

void quantize_positions(job *work, const scene_mesh *source, double allowed_error,
                        cooked_mesh *mesh) {
    kiln_mesh *record = &mesh->record;
    mesh->positions = ALLOC(work->memory, kiln_vec3, record->vertex_count);
    record->bounds = kiln_bounds_empty();
    for (uint32_t v = 0; v < record->vertex_count; v++) {
        mesh->positions[v] = source->points[mesh->points[v]];
        record->bounds = kiln_bounds_include(record->bounds, mesh->positions[v]);
    }
    double step = grid_step(record->bounds);
    if (step / 2 > allowed_error || has_fine_detail(mesh, step)) {
        record->streams[KILN_ATTRIBUTE_POSITION].format = KILN_VERTEX_FLOAT3;
        record->position_step = 1;
        mesh->streams[KILN_ATTRIBUTE_POSITION] = mesh->positions;
        return;
    }

    vec3 low = vec3_scale(widen(record->bounds.min), 1 / step);
    low = (vec3){floor(low.x), floor(low.y), floor(low.z)};
    record->streams[KILN_ATTRIBUTE_POSITION].format = KILN_VERTEX_UNORM16X4;
    record->position_step = (float)step;
    record->position_offset = narrow(vec3_scale(low, step));
    record->bounds = kiln_bounds_empty();
    uint16_t *stored = mesh->streams[KILN_ATTRIBUTE_POSITION] =
        ALLOC(work->memory, uint16_t, (size_t)4 * record->vertex_count);
    for (uint32_t v = 0; v < record->vertex_count; v++, stored += 4) {
        vec3 steps = vec3_subtract(vec3_scale(widen(mesh->positions[v]), 1 / step), low);
        stored[0] = (uint16_t)(steps.x + 0.5);
        stored[1] = (uint16_t)(steps.y + 0.5);
        stored[2] = (uint16_t)(steps.z + 0.5);
        mesh->positions[v] =
            kiln_add_scaled(record->position_offset, kiln_v3(stored[0], stored[1], stored[2]),
                            record->position_step);
        record->bounds = kiln_bounds_include(record->bounds, mesh->positions[v]);
    }
}
