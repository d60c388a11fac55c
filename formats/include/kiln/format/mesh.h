// Render meshes and their shadow-volume meshes, laid out as the GPU reads them.
#ifndef KILN_FORMAT_MESH_H
#define KILN_FORMAT_MESH_H

#include <kiln/format/types.h>

KILN_BEGIN_DECLS

enum {
    KILN_MAX_UV_SETS = 4,
    KILN_MAX_INFLUENCES = 8,
    KILN_MAX_STREAMS = 16,
    KILN_STREAM_ALIGNMENT = 16,
};

typedef enum kiln_attribute {
    KILN_ATTRIBUTE_POSITION, // UNORM16X4, to be scaled and offset, or FLOAT3
    KILN_ATTRIBUTE_NORMAL,   // OCTAHEDRAL16
    KILN_ATTRIBUTE_TANGENT,  // SNORM10X3_2; bitangent = w * cross(normal, tangent), up the image
    KILN_ATTRIBUTE_COLOR,    // UNORM8X4: sRGB, and linear alpha
    KILN_ATTRIBUTE_UV0,      // UNORM16X2, to be scaled and offset, or FLOAT2; v = 0 is the top row
    KILN_ATTRIBUTE_UV1,
    KILN_ATTRIBUTE_UV2,
    KILN_ATTRIBUTE_UV3,
    KILN_ATTRIBUTE_JOINTS0, // UINT16X4, counted from the mesh's first binding
    KILN_ATTRIBUTE_JOINTS1,
    KILN_ATTRIBUTE_WEIGHTS0, // UNORM16X4, heaviest first; a vertex's weights sum to exactly 1
    KILN_ATTRIBUTE_WEIGHTS1,
    KILN_ATTRIBUTE_DELTAS, // UINT32X2: the vertex's first kiln_delta, and how many it has
    // UNORM16X2. The first value blends from linear skinning (0) to dual-quaternion skinning (1),
    // and the second is zero.
    KILN_ATTRIBUTE_DUAL_QUATERNION,
    KILN_ATTRIBUTE_COUNT
} kiln_attribute;

typedef enum kiln_vertex_format {
    KILN_VERTEX_ABSENT,
    KILN_VERTEX_FLOAT2,
    KILN_VERTEX_FLOAT3,
    KILN_VERTEX_UNORM16X2,
    KILN_VERTEX_UNORM16X4,
    KILN_VERTEX_UINT16X4,
    KILN_VERTEX_UINT32X2,
    KILN_VERTEX_UNORM8X4,
    KILN_VERTEX_OCTAHEDRAL16,
    KILN_VERTEX_SNORM10X3_2,
    KILN_VERTEX_FORMAT_COUNT
} kiln_vertex_format;

// Returns the size in bytes of one vertex in a stream of this format, or 0 if it is absent or
// unknown.
uint32_t kiln_vertex_format_size(kiln_vertex_format format);

// One attribute of every vertex, tightly packed.
typedef struct kiln_stream {
    uint32_t format; // kiln_vertex_format
    uint32_t offset; // bytes into the vertex data
} kiln_stream;

// uv = offset + step * stored, where `stored` is the integer or the float in the stream.
typedef struct kiln_uv_range {
    kiln_vec2 offset, step;
} kiln_uv_range;

typedef struct kiln_mesh {
    kiln_text name;
    uint32_t vertex_count;
    uint32_t index_size; // 2 or 4 bytes
    uint32_t first_lod, lod_count;
    uint32_t first_binding, binding_count; // none for a rigid mesh
    KILN_RENAMED(uint32_t, first_target, first_shape);
    KILN_RENAMED(uint32_t, target_count, shape_count);
    kiln_bounds bounds;        // of the stored positions
    kiln_vec3 position_offset; // position = offset + step * stored, as for UVs
    float position_step;
    uint32_t reserved[13];
    kiln_uv_range uv_ranges[KILN_MAX_UV_SETS];
    kiln_stream streams[KILN_MAX_STREAMS]; // by kiln_attribute
} kiln_mesh;

// A level of detail (LOD). All LODs of a mesh share its vertices.
typedef struct kiln_lod {
    uint32_t first_part, part_count;
    uint32_t triangle_count;
    float error; // how far it differs from LOD 0 in any pose, in the mesh's units
} kiln_lod;

// More about a LOD. A blob has one of these for each of its LODs, or none at all.
typedef struct kiln_lod_detail {
    uint32_t vertex_count; // the LOD uses only this many of the mesh's first vertices
    float distance; // if not 0, the artist chose to use the LOD from here on; in the mesh's units
    uint32_t reserved[2];
} kiln_lod_detail;

// A submesh: a list of counter-clockwise triangles with one material.
typedef struct kiln_part {
    uint32_t material;
    uint32_t index_offset; // bytes into the index data
    uint32_t index_count;
    uint32_t reserved;
} kiln_part;

// The offset that one morph target applies to one vertex.
typedef struct kiln_delta {
    int16_t position[3];
    KILN_RENAMED(uint16_t, target, shape); // counted from the mesh's first
    int16_t normal[3];                     // in units of KILN_DELTA_NORMAL_STEP
    uint16_t reserved;
} kiln_delta;

#define KILN_DELTA_NORMAL_STEP (1.0f / 16383.0f)

// A closed mesh whose silhouette a vertex shader extrudes into a shadow volume. Its vertex 3f + c
// is corner c of face f, and uses that face's posed normal.
typedef struct kiln_shadow_mesh {
    uint32_t mesh;
    uint32_t first_face, face_count;
    uint32_t first_index, index_count;
    // The number of indices to draw: the faces, and a degenerate quad on every edge. The remaining
    // indices only close the mesh around each vertex, and never cover a pixel.
    uint32_t drawn_count;
    float error; // as kiln_lod.error
    uint32_t reserved;
} kiln_shadow_mesh;

typedef struct kiln_shadow_face {
    uint32_t vertices[3]; // of the render mesh
    uint32_t reserved;
} kiln_shadow_face;

static_assert(sizeof(kiln_mesh) == 320, "stored layout");
static_assert(sizeof(kiln_lod) == 16, "stored layout");
static_assert(sizeof(kiln_lod_detail) == 16, "stored layout");
static_assert(sizeof(kiln_part) == 16, "stored layout");
static_assert(sizeof(kiln_delta) == 16, "stored layout");
static_assert(sizeof(kiln_shadow_mesh) == 32, "stored layout");
static_assert(sizeof(kiln_shadow_face) == 16, "stored layout");

KILN_END_DECLS

#endif
