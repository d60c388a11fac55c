// Decodes, morphs and skins vertices on the CPU.
#include <kiln/mesh.h>

#include "runtime/core/dual_quaternion.h"

#include <kiln/math.h>

const void *kiln_mesh_stream(const kiln_asset *asset, const kiln_mesh *mesh,
                             kiln_attribute attribute) {
    kiln_stream stream = mesh->streams[attribute];
    return stream.format == KILN_VERTEX_ABSENT ? NULL : asset->vertex_data.items + stream.offset;
}

uint32_t kiln_part_vertex(const kiln_asset *asset, const kiln_mesh *mesh, const kiln_part *part,
                          uint32_t index) {
    const void *indices = asset->index_data.items + part->index_offset;
    return mesh->index_size == 2 ? ((const uint16_t *)indices)[index]
                                 : ((const uint32_t *)indices)[index];
}

const kiln_shadow_mesh *kiln_mesh_shadow(const kiln_asset *asset, uint32_t mesh) {
    size_t low = 0, high = asset->shadows.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (asset->shadows.items[middle].mesh == mesh) return &asset->shadows.items[middle];
        if (asset->shadows.items[middle].mesh < mesh)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

uint32_t kiln_mesh_lod_vertex_count(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t lod) {
    return asset->lod_details.count ? asset->lod_details.items[mesh->first_lod + lod].vertex_count
                                    : mesh->vertex_count;
}

static uint32_t find_coarsest_lod(const kiln_asset *asset, const kiln_mesh *mesh, float max_error,
                                  float distance) {
    uint32_t lod = 0;
    for (; lod + 1 < mesh->lod_count; lod++) {
        size_t next = (size_t)mesh->first_lod + lod + 1;
        float start = asset->lod_details.count ? asset->lod_details.items[next].distance : 0;
        if (!(start > 0 ? distance >= start : asset->lods.items[next].error < max_error)) break;
    }
    return lod;
}

uint32_t kiln_mesh_select_lod(const kiln_asset *asset, const kiln_mesh *mesh, float max_error,
                              float distance, uint32_t previous) {
    const float hysteresis = 0.8f;
    uint32_t coarsest = find_coarsest_lod(asset, mesh, max_error, distance);
    if (previous >= coarsest) return coarsest;
    uint32_t finest = find_coarsest_lod(asset, mesh, max_error * hysteresis, distance * hysteresis);
    return previous > finest ? previous : finest;
}

static kiln_vec3 read_position(const kiln_asset *asset, const kiln_mesh *mesh, size_t vertex) {
    kiln_stream stream = mesh->streams[KILN_ATTRIBUTE_POSITION];
    const void *data = asset->vertex_data.items + stream.offset;
    kiln_vec3 stored;
    if (stream.format == KILN_VERTEX_FLOAT3) {
        stored = ((const kiln_vec3 *)data)[vertex];
    } else {
        const uint16_t *steps = (const uint16_t *)data + 4 * vertex;
        stored = kiln_v3(steps[0], steps[1], steps[2]);
    }
    return kiln_add_scaled(mesh->position_offset, stored, mesh->position_step);
}

static kiln_vec3 decode_octahedral(const int16_t stored[2]) {
    float x = (float)stored[0] / INT16_MAX, y = (float)stored[1] / INT16_MAX;
    float z = 1 - fabsf(x) - fabsf(y), fold = kiln_max(-z, 0);
    return kiln_normalize(kiln_v3(x - copysignf(fold, x), y - copysignf(fold, y), z));
}

static float signed_ten_bits(uint32_t bits) { return (float)((int)((bits & 1023) ^ 512) - 512); }

static kiln_vec4 unpack_tangent(uint32_t bits) {
    kiln_vec3 t = kiln_normalize(
        kiln_v3(signed_ten_bits(bits), signed_ten_bits(bits >> 10), signed_ten_bits(bits >> 20)));
    return (kiln_vec4){t.x, t.y, t.z, bits >> 31 ? -1.0f : 1.0f};
}

static kiln_vec2 read_uv(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t set,
                         size_t vertex) {
    const void *data = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_UV0 + set);
    if (!data) return (kiln_vec2){0, 0};
    kiln_vec2 stored;
    if (mesh->streams[KILN_ATTRIBUTE_UV0 + set].format == KILN_VERTEX_FLOAT2) {
        stored = ((const kiln_vec2 *)data)[vertex];
    } else {
        const uint16_t *steps = (const uint16_t *)data + 2 * vertex;
        stored = (kiln_vec2){steps[0], steps[1]};
    }
    kiln_uv_range range = mesh->uv_ranges[set];
    return (kiln_vec2){range.offset.x + range.step.x * stored.x,
                       range.offset.y + range.step.y * stored.y};
}

static void read_influences(const kiln_asset *asset, const kiln_mesh *mesh, size_t vertex,
                            kiln_vertex *unpacked) {
    for (uint32_t set = 0; set < KILN_MAX_INFLUENCES / 4; set++) {
        const uint16_t *joints = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_JOINTS0 + set);
        const uint16_t *weights = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_WEIGHTS0 + set);
        for (uint32_t i = 0; i < 4; i++) {
            unpacked->joints[4 * set + i] = joints ? joints[4 * vertex + i] : 0;
            unpacked->weights[4 * set + i] =
                weights ? (float)weights[4 * vertex + i] / UINT16_MAX : 0;
        }
    }
}

kiln_vertex kiln_mesh_vertex(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t vertex) {
    kiln_vertex unpacked = {.position = read_position(asset, mesh, vertex), .color = {1, 1, 1, 1}};
    const void *normals = asset->vertex_data.items + mesh->streams[KILN_ATTRIBUTE_NORMAL].offset;
    unpacked.normal = decode_octahedral((const int16_t *)normals + (size_t)2 * vertex);
    const uint32_t *tangents = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_TANGENT);
    if (tangents) unpacked.tangent = unpack_tangent(tangents[vertex]);
    const uint8_t *colors = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_COLOR);
    if (colors) {
        const uint8_t *c = colors + (size_t)4 * vertex;
        unpacked.color =
            (kiln_vec4){(float)c[0] / 255, (float)c[1] / 255, (float)c[2] / 255, (float)c[3] / 255};
    }
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS; set++)
        unpacked.uvs[set] = read_uv(asset, mesh, set, vertex);
    read_influences(asset, mesh, vertex, &unpacked);
    return unpacked;
}

static void apply_morph_targets(const kiln_asset *asset, const kiln_mesh *mesh,
                                const kiln_pose *pose, size_t vertex, kiln_vertex *unpacked) {
    const uint32_t *ranges = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_DELTAS);
    for (uint32_t i = 0; ranges && i < ranges[2 * vertex + 1]; i++) {
        const kiln_delta *delta = &asset->deltas.items[ranges[2 * vertex] + i];
        const kiln_morph_target *target =
            &asset->morph_targets.items[mesh->first_target + delta->target];
        float weight = kiln_morph_target_weight(target, pose->morphs[target->morph]);
        const int16_t *p = delta->position, *n = delta->normal;
        unpacked->position = kiln_add_scaled(unpacked->position, kiln_v3(p[0], p[1], p[2]),
                                             weight * target->position_step);
        unpacked->normal = kiln_add_scaled(unpacked->normal, kiln_v3(n[0], n[1], n[2]),
                                           weight * KILN_DELTA_NORMAL_STEP);
    }
}

// A direct-mapped cache of the rotations of a mesh's joints, which are slow to compute.
enum { CACHED_ROTATIONS = 64 };
typedef struct rotation_cache {
    uint32_t tags[CACHED_ROTATIONS]; // 1 + the joint, or 0 for an empty slot
    kiln_quat rotations[CACHED_ROTATIONS];
} rotation_cache;

// `cache` may be NULL.
static kiln_quat get_rotation(const kiln_affine *matrices, uint32_t joint, rotation_cache *cache) {
    if (!cache) return kiln_skin_rotation(&matrices[joint]);
    uint32_t slot = joint % CACHED_ROTATIONS;
    if (cache->tags[slot] != joint + 1) {
        cache->tags[slot] = joint + 1;
        cache->rotations[slot] = kiln_skin_rotation(&matrices[joint]);
    }
    return cache->rotations[slot];
}

static float read_dual_quaternion_blend(const kiln_asset *asset, const kiln_mesh *mesh,
                                        size_t vertex) {
    const uint16_t *blends = kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_DUAL_QUATERNION);
    return blends ? (float)blends[2 * vertex] / UINT16_MAX : 0;
}

static kiln_affine dual_quaternion_matrix(const kiln_asset *asset, const kiln_mesh *mesh,
                                          const kiln_pose *pose, const kiln_vertex *vertex,
                                          float blend, rotation_cache *cache) {
    const kiln_affine *matrices = pose->skin + mesh->first_binding;
    kiln_influence joints[KILN_MAX_INFLUENCES];
    uint32_t count = 0;
    for (; count < KILN_MAX_INFLUENCES && vertex->weights[count] > 0; count++) {
        uint32_t joint = vertex->joints[count];
        joints[count] = (kiln_influence){&matrices[joint], get_rotation(matrices, joint, cache),
                                         asset->bindings.items[mesh->first_binding + joint].pivot,
                                         vertex->weights[count]};
    }
    return kiln_blend_dual_quaternions(joints, count, blend);
}

static kiln_affine linear_matrix(const kiln_mesh *mesh, const kiln_instance *instance,
                                 const kiln_pose *pose, const kiln_vertex *vertex) {
    if (mesh->binding_count == 0) return pose->model[instance->node];
    kiln_affine sum = {0};
    for (int i = 0; i < KILN_MAX_INFLUENCES && vertex->weights[i] > 0; i++) {
        const kiln_affine *joint = &pose->skin[mesh->first_binding + vertex->joints[i]];
        for (int r = 0; r < 3; r++)
            for (int c = 0; c < 4; c++) sum.m[r][c] += joint->m[r][c] * vertex->weights[i];
    }
    return sum;
}

kiln_vertex kiln_posed_vertex(const kiln_asset *asset, const kiln_instance *instance,
                              const kiln_pose *pose, uint32_t vertex) {
    const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
    kiln_vertex posed = kiln_mesh_vertex(asset, mesh, vertex);
    apply_morph_targets(asset, mesh, pose, vertex, &posed);
    float blend = read_dual_quaternion_blend(asset, mesh, vertex);
    kiln_affine matrix = blend > 0 ? dual_quaternion_matrix(asset, mesh, pose, &posed, blend, NULL)
                                   : linear_matrix(mesh, instance, pose, &posed);
    posed.position = kiln_affine_point(&matrix, posed.position);
    // A surface that is scaled to nothing has no normal, so it keeps the one that it had.
    kiln_vec3 normal = kiln_affine_normal(&matrix, posed.normal);
    if (kiln_dot(normal, normal) > 0) posed.normal = normal;
    kiln_vec3 t = kiln_v3(posed.tangent.x, posed.tangent.y, posed.tangent.z);
    t = kiln_normalize(kiln_affine_vector(&matrix, t));
    float handedness = kiln_affine_determinant(&matrix) < 0 ? -posed.tangent.w : posed.tangent.w;
    posed.tangent = (kiln_vec4){t.x, t.y, t.z, handedness};
    return posed;
}

void kiln_posed_positions(const kiln_asset *asset, const kiln_instance *instance,
                          const kiln_pose *pose, kiln_vec3 *positions) {
    const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
    kiln_vertex vertex = {0};
    rotation_cache cache = {0};
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        vertex.position = read_position(asset, mesh, v);
        if (mesh->binding_count) read_influences(asset, mesh, v, &vertex);
        apply_morph_targets(asset, mesh, pose, v, &vertex);
        float blend = read_dual_quaternion_blend(asset, mesh, v);
        kiln_affine matrix = blend > 0
                                 ? dual_quaternion_matrix(asset, mesh, pose, &vertex, blend, &cache)
                                 : linear_matrix(mesh, instance, pose, &vertex);
        positions[v] = kiln_affine_point(&matrix, vertex.position);
    }
}

bool kiln_instance_is_mirrored(const kiln_asset *asset, const kiln_instance *instance,
                               const kiln_pose *pose) {
    const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
    const kiln_affine *matrix =
        mesh->binding_count ? &pose->skin[mesh->first_binding] : &pose->model[instance->node];
    return kiln_affine_determinant(matrix) < 0;
}
