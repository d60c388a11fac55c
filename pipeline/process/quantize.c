#include "pipeline/process/quantize.h"

#include <string.h>

// A UV set that spans more tiles than this is stored as floats. In 16 bits it would lose over an
// eighth of a texel on a 4096 texture.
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
        bool fits_16_bits = span.x <= MAX_UV_SPAN && span.y <= MAX_UV_SPAN;
        record->streams[KILN_ATTRIBUTE_UV0 + set].format =
            fits_16_bits ? KILN_VERTEX_UNORM16X2 : KILN_VERTEX_FLOAT2;
        record->uv_ranges[set] = fits_16_bits
                                     ? (kiln_uv_range){{used.min.x + 0.0f, used.min.y + 0.0f},
                                                       {span.x / UINT16_MAX, span.y / UINT16_MAX}}
                                     : (kiln_uv_range){{0, 0}, {1, 1}};
    }
}

// Quantizes -1 to 1 as a signed normalized integer. meshoptimizer's quantizers are C++ only.
static uint32_t quantize_snorm(float value, int bits) {
    float scaled = kiln_clamp(value, -1, 1) * (float)((1 << (bits - 1)) - 1);
    return (uint32_t)(int32_t)(scaled + copysignf(0.5f, scaled)) & ((1u << bits) - 1);
}

static uint32_t round_clamped(float steps, float max) {
    return (uint32_t)(kiln_clamp(steps, 0, max) + 0.5f);
}

// Packs a unit vector as two 16-bit numbers, by octahedral encoding.
static uint32_t encode_octahedral(kiln_vec3 n) {
    float sum = fabsf(n.x) + fabsf(n.y) + fabsf(n.z), x = n.x / sum, y = n.y / sum;
    if (n.z >= 0) return quantize_snorm(x, 16) | quantize_snorm(y, 16) << 16;
    return quantize_snorm(copysignf(1 - fabsf(y), x), 16) |
           quantize_snorm(copysignf(1 - fabsf(x), y), 16) << 16;
}

static uint32_t quantize_uv(float value, float offset, float step) {
    return step > 0 ? round_clamped((value - offset) / step, UINT16_MAX) : 0;
}

uint32_t *pack_corner(const scene_mesh *mesh, const kiln_mesh *record, uint32_t corner,
                      uint32_t *words) {
    *words++ = encode_octahedral(mesh->normals[corner]);
    if (mesh->tangents) {
        kiln_vec4 t = mesh->tangents[corner];
        *words++ = quantize_snorm(t.x, 10) | quantize_snorm(t.y, 10) << 10 |
                   quantize_snorm(t.z, 10) << 20 | quantize_snorm(t.w, 2) << 30;
    }
    if (mesh->colors) {
        kiln_vec4 c = mesh->colors[corner];
        *words++ = round_clamped(c.x * 255, 255) | round_clamped(c.y * 255, 255) << 8 |
                   round_clamped(c.z * 255, 255) << 16 | round_clamped(c.w * 255, 255) << 24;
    }
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) {
        if (!mesh->uvs[set]) continue;
        kiln_vec2 uv = {mesh->uvs[set][corner].x + 0.0f, mesh->uvs[set][corner].y + 0.0f};
        kiln_uv_range range = record->uv_ranges[set];
        if (record->streams[KILN_ATTRIBUTE_UV0 + set].format == KILN_VERTEX_FLOAT2) {
            memcpy(words, &uv, sizeof uv);
            words += 2;
        } else {
            *words++ = quantize_uv(uv.x, range.offset.x, range.step.x) |
                       quantize_uv(uv.y, range.offset.y, range.step.y) << 16;
        }
    }
    return words;
}

// Returns the step of the 16-bit position grid. It is a power of two, and the grid passes through
// the origin, so round coordinates stay exact, decoding is exact, and modular pieces meet without
// cracks.
static double grid_step(kiln_bounds bounds) {
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    double longest = kiln_max(size.x, kiln_max(size.y, size.z));
    double furthest = kiln_max(kiln_length(bounds.min), kiln_length(bounds.max));
    int exponent;
    frexp(fmax(fmax(longest / (UINT16_MAX - 2), furthest * 0x1p-23), 1e-30), &exponent);
    return ldexp(1, exponent);
}

// Returns whether over 1% of the triangles are too small for the grid, as a ring on a giant would
// be.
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

static kiln_vec3 count_grid_steps(const kiln_mesh *record, kiln_vec3 position) {
    kiln_vec3 steps =
        kiln_scale(kiln_subtract(position, record->position_offset), 1 / record->position_step);
    return kiln_v3(floorf(steps.x + 0.5f), floorf(steps.y + 0.5f), floorf(steps.z + 0.5f));
}

kiln_vec3 round_position(const kiln_mesh *record, kiln_vec3 position) {
    kiln_vec3 min = record->bounds.min, max = record->bounds.max;
    position = kiln_v3(kiln_clamp(position.x, min.x, max.x), kiln_clamp(position.y, min.y, max.y),
                       kiln_clamp(position.z, min.z, max.z));
    if (record->streams[KILN_ATTRIBUTE_POSITION].format == KILN_VERTEX_FLOAT3) return position;
    return kiln_add_scaled(record->position_offset, count_grid_steps(record, position),
                           record->position_step);
}

void store_position_and_normal(cooked_mesh *mesh, size_t vertex, kiln_vec3 position,
                               kiln_vec3 normal) {
    mesh->positions[vertex] = position;
    mesh->normals[vertex] = normal;
    ((uint32_t *)mesh->streams[KILN_ATTRIBUTE_NORMAL])[vertex] = encode_octahedral(normal);
    if (mesh->record.streams[KILN_ATTRIBUTE_POSITION].format == KILN_VERTEX_FLOAT3) {
        ((kiln_vec3 *)mesh->streams[KILN_ATTRIBUTE_POSITION])[vertex] = position;
        return;
    }
    kiln_vec3 steps = count_grid_steps(&mesh->record, position);
    uint16_t *stored = (uint16_t *)mesh->streams[KILN_ATTRIBUTE_POSITION] + 4 * vertex;
    for (int axis = 0; axis < 3; axis++) stored[axis] = (uint16_t)kiln_component(steps, axis);
}
