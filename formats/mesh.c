// Validates meshes: their vertex streams, LODs, submeshes and shadow-volume meshes.
#include "formats/validate.h"

#include "formats/largest.h"

uint32_t kiln_vertex_format_size(kiln_vertex_format format) {
    switch (format) {
    case KILN_VERTEX_FLOAT3: return 12;
    case KILN_VERTEX_FLOAT2:
    case KILN_VERTEX_UNORM16X4:
    case KILN_VERTEX_UINT16X4:
    case KILN_VERTEX_UINT32X2: return 8;
    case KILN_VERTEX_UNORM16X2:
    case KILN_VERTEX_UNORM8X4:
    case KILN_VERTEX_OCTAHEDRAL16:
    case KILN_VERTEX_SNORM10X3_2: return 4;
    default: return 0;
    }
}

// Whether every value is below `limit`. The loop has no early exit, so that it is vectorised.
static bool all_below_16(const uint16_t *values, size_t count, uint32_t limit) {
    if (limit > UINT16_MAX) return true;
    uint16_t outside = 0;
    for (size_t i = 0; i < count; i++) outside |= (uint16_t)(values[i] >= (uint16_t)limit);
    return !outside;
}

static bool all_below_32(const uint32_t *values, size_t count, uint32_t limit) {
    kiln_largest largest = kiln_largest_words(values, count);
    for (size_t i = 0; i < 4 && i < count; i++)
        if (largest.of[i] >= limit) return false;
    return true;
}

static bool is_valid_stream_format(const kiln_mesh *mesh, kiln_attribute attribute,
                                   uint32_t format) {
    bool absent = format == KILN_VERTEX_ABSENT, skinned = mesh->binding_count > 0;
    bool has_eight_joints =
        skinned && mesh->streams[KILN_ATTRIBUTE_JOINTS1].format != KILN_VERTEX_ABSENT;
    switch (attribute) {
    case KILN_ATTRIBUTE_POSITION:
        return format == KILN_VERTEX_UNORM16X4 || format == KILN_VERTEX_FLOAT3;
    case KILN_ATTRIBUTE_NORMAL: return format == KILN_VERTEX_OCTAHEDRAL16;
    case KILN_ATTRIBUTE_TANGENT: return absent || format == KILN_VERTEX_SNORM10X3_2;
    case KILN_ATTRIBUTE_COLOR: return absent || format == KILN_VERTEX_UNORM8X4;
    case KILN_ATTRIBUTE_JOINTS0: return skinned ? format == KILN_VERTEX_UINT16X4 : absent;
    case KILN_ATTRIBUTE_JOINTS1: return has_eight_joints ? format == KILN_VERTEX_UINT16X4 : absent;
    case KILN_ATTRIBUTE_WEIGHTS0: return skinned ? format == KILN_VERTEX_UNORM16X4 : absent;
    case KILN_ATTRIBUTE_WEIGHTS1:
        return has_eight_joints ? format == KILN_VERTEX_UNORM16X4 : absent;
    case KILN_ATTRIBUTE_DELTAS: return mesh->target_count ? format == KILN_VERTEX_UINT32X2 : absent;
    case KILN_ATTRIBUTE_DUAL_QUATERNION:
        return absent || (skinned && format == KILN_VERTEX_UNORM16X2);
    default: return absent || format == KILN_VERTEX_UNORM16X2 || format == KILN_VERTEX_FLOAT2;
    }
}

// Where the previous record's data ended in each shared array. consume_range checks that the next
// range is in bounds and starts no earlier, and then advances this.
typedef struct used_ranges {
    uint64_t vertex_bytes, index_bytes, lods, parts, deltas;
} used_ranges;

// `ranges` holds the first index and the count of each vertex's morph deltas. Checks those ranges,
// and that each delta belongs to one of the mesh's morph targets.
static bool has_valid_deltas(const kiln_asset *asset, const kiln_mesh *mesh, const uint32_t *ranges,
                             used_ranges *used) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        uint32_t first = ranges[2 * v], count = ranges[2 * v + 1];
        if (!consume_range(&used->deltas, first, count, asset->deltas.count)) return false;
        for (uint32_t i = 0; i < count; i++)
            if (asset->deltas.items[first + i].target >= mesh->target_count) return false;
    }
    return true;
}

static bool check_streams(const kiln_asset *asset, size_t index, used_ranges *used,
                          kiln_error *error) {
    const kiln_mesh *mesh = &asset->meshes.items[index];
    for (kiln_attribute attribute = 0; attribute < KILN_ATTRIBUTE_COUNT; attribute++) {
        kiln_stream stream = mesh->streams[attribute];
        REQUIRE(is_valid_stream_format(mesh, attribute, stream.format),
                "stream %u of mesh %zu has the wrong format", attribute, index);
        if (stream.format == KILN_VERTEX_ABSENT) continue;
        uint64_t size = (uint64_t)mesh->vertex_count * kiln_vertex_format_size(stream.format);
        REQUIRE(
            stream.offset % KILN_STREAM_ALIGNMENT == 0 &&
                consume_range(&used->vertex_bytes, stream.offset, size, asset->vertex_data.count),
            "stream %u of mesh %zu is misplaced", attribute, index);
        const void *data = asset->vertex_data.items + stream.offset;
        if (stream.format == KILN_VERTEX_UINT16X4)
            REQUIRE(all_below_16(data, (size_t)mesh->vertex_count * 4, mesh->binding_count),
                    "a vertex of mesh %zu refers to no joint", index);
        if (attribute == KILN_ATTRIBUTE_DELTAS)
            REQUIRE(has_valid_deltas(asset, mesh, data, used),
                    "a vertex of mesh %zu refers to no morph target", index);
    }
    return true;
}

// Checks a LOD's parts (its submeshes), and that every index in them refers to a vertex.
static bool check_lod(const kiln_asset *asset, const kiln_mesh *mesh, uint32_t index,
                      used_ranges *used, kiln_error *error) {
    const kiln_lod *lod = &asset->lods.items[index];
    REQUIRE(consume_range(&used->parts, lod->first_part, lod->part_count, asset->parts.count) &&
                FINITE(lod->error),
            "LOD %u has bad parts or a bad error", index);
    uint32_t vertex_count = mesh->vertex_count;
    if (asset->lod_details.count) {
        const kiln_lod_detail *detail = &asset->lod_details.items[index];
        REQUIRE(detail->vertex_count > 0 && detail->vertex_count <= vertex_count &&
                    FINITE(detail->distance),
                "LOD %u has a bad vertex count or distance", index);
        vertex_count = detail->vertex_count;
    }
    uint64_t triangles = 0;
    for (uint32_t p = lod->first_part; p < lod->first_part + lod->part_count; p++) {
        const kiln_part *part = &asset->parts.items[p];
        REQUIRE(part->material < asset->materials.count, "part %u refers to no material", p);
        REQUIRE(part->index_count > 0 && part->index_count % 3 == 0 &&
                    part->index_offset % mesh->index_size == 0 &&
                    consume_range(&used->index_bytes, part->index_offset,
                                  (uint64_t)part->index_count * mesh->index_size,
                                  asset->index_data.count),
                "the indices of part %u are misplaced", p);
        const void *indices = asset->index_data.items + part->index_offset;
        REQUIRE(mesh->index_size == 2 ? all_below_16(indices, part->index_count, vertex_count)
                                      : all_below_32(indices, part->index_count, vertex_count),
                "an index of part %u refers to no vertex", p);
        triangles += part->index_count / 3;
    }
    REQUIRE(triangles == lod->triangle_count, "LOD %u miscounts its triangles", index);
    return true;
}

static bool check_mesh(const kiln_asset *asset, size_t index, used_ranges *used,
                       kiln_error *error) {
    const kiln_mesh *mesh = &asset->meshes.items[index];
    REQUIRE(is_text(asset, mesh->name) && mesh->vertex_count > 0 &&
                (mesh->index_size == 2 || mesh->index_size == 4) &&
                FINITE_FLOAT_RANGE(mesh, bounds, reserved) && FINITE(mesh->uv_ranges),
            "mesh %zu has a bad name, size or range", index);
    REQUIRE(mesh->lod_count > 0 &&
                consume_range(&used->lods, mesh->first_lod, mesh->lod_count, asset->lods.count) &&
                in_range(mesh->first_binding, mesh->binding_count, asset->bindings.count) &&
                in_range(mesh->first_target, mesh->target_count, asset->morph_targets.count),
            "mesh %zu refers to LODs, bindings or morph targets that are not there", index);
    if (!check_streams(asset, index, used, error)) return false;
    for (uint32_t i = 0; i < mesh->lod_count; i++)
        if (!check_lod(asset, mesh, mesh->first_lod + i, used, error)) return false;
    return true;
}

// Checks the meshes from which stencil shadow volumes are extruded. Their faces refer to the render
// mesh's vertices, and their indices refer to the corners of those faces.
static bool check_shadows(const kiln_asset *asset, kiln_error *error) {
    uint64_t meshes = 0, faces = 0, indices = 0;
    for (size_t i = 0; i < asset->shadows.count; i++) {
        const kiln_shadow_mesh *shadow = &asset->shadows.items[i];
        REQUIRE(consume_range(&meshes, shadow->mesh, 1, asset->meshes.count) &&
                    FINITE(shadow->error) && shadow->face_count > 0 &&
                    shadow->face_count <= UINT32_MAX / 3 && shadow->drawn_count > 0 &&
                    shadow->drawn_count <= shadow->index_count && shadow->drawn_count % 3 == 0 &&
                    shadow->index_count % 3 == 0 &&
                    consume_range(&faces, shadow->first_face, shadow->face_count,
                                  asset->shadow_faces.count) &&
                    consume_range(&indices, shadow->first_index, shadow->index_count,
                                  asset->shadow_indices.count),
                "shadow mesh %zu is misplaced", i);
        // The reserved word of a face is zero, so it passes as a vertex.
        const void *corners = asset->shadow_faces.items + shadow->first_face;
        REQUIRE(all_below_32(corners, (size_t)shadow->face_count * 4,
                             asset->meshes.items[shadow->mesh].vertex_count) &&
                    all_below_32(asset->shadow_indices.items + shadow->first_index,
                                 shadow->index_count, shadow->face_count * 3),
                "shadow mesh %zu refers to no vertex", i);
    }
    return true;
}

bool kiln_validate_meshes(const kiln_asset *asset, kiln_error *error) {
    REQUIRE(asset->lod_details.count == 0 || asset->lod_details.count == asset->lods.count,
            "the LODs and their details differ in number");
    used_ranges used = {0};
    for (size_t i = 0; i < asset->meshes.count; i++)
        if (!check_mesh(asset, i, &used, error)) return false;
    return check_shadows(asset, error);
}
