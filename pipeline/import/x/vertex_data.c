// DeclData and FVFData: Direct3D 9 vertex buffers, written as DWORDs.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"

// D3DDECLTYPE and D3DDECLUSAGE.
enum { TYPE_FLOAT1, TYPE_FLOAT2, TYPE_FLOAT3, TYPE_FLOAT4, TYPE_COLOR, TYPE_COUNT = 17 };
enum {
    USAGE_POSITION = 0,
    USAGE_NORMAL = 3,
    USAGE_POINT_SIZE = 4,
    USAGE_TEXCOORD = 5,
    USAGE_TANGENT = 6,
    USAGE_BINORMAL = 7,
    USAGE_COLOR = 10
};

typedef struct vertex_element {
    uint32_t type, usage;
} vertex_element;

typedef LIST(vertex_element) vertex_layout;

static uint32_t dword_count(uint32_t type) {
    static const uint8_t dwords[TYPE_COUNT] = {1, 2, 3, 4, 1, 1, 1, 2, 1, 1, 2, 1, 2, 1, 1, 1, 2};
    return type < TYPE_COUNT ? dwords[type] : 0;
}

static kiln_vec4 unpack_element(const uint32_t *dwords, uint32_t type) {
    if (type == TYPE_COLOR)
        return (kiln_vec4){(float)(*dwords >> 16 & 255) / 255, (float)(*dwords >> 8 & 255) / 255,
                           (float)(*dwords & 255) / 255, (float)(*dwords >> 24) / 255};
    float values[4] = {0, 0, 0, 1};
    for (uint32_t i = 0; i <= type; i++) values[i] = read_f32(dwords + i);
    return (kiln_vec4){values[0], values[1], values[2], values[3]};
}

// Copies one vertex element into the mesh. Tangents are skipped: these predate MikkTSpace, so Kiln
// generates its own.
static void read_element(x_cursor *cursor, scene_mesh *mesh, vertex_element e,
                         const uint32_t *dwords, size_t stride) {
    job *work = cursor->document->work;
    if (e.usage == USAGE_POSITION || e.usage == USAGE_TANGENT || e.usage == USAGE_BINORMAL) return;
    if ((e.usage != USAGE_NORMAL && e.usage != USAGE_TEXCOORD && e.usage != USAGE_COLOR) ||
        (e.usage == USAGE_COLOR && mesh->colors)) {
        job_warn(work, DIAG_IGNORED_FEATURE, mesh->where, "\"%s\" has %s, which is left out",
                 mesh->name,
                 e.usage == USAGE_COLOR
                     ? "a second colour set"
                     : string_format(work->memory, "vertex data of usage %u", e.usage));
        return;
    }
    if (e.type > TYPE_COLOR) {
        job_warn(work, DIAG_IGNORED_FEATURE, mesh->where,
                 "\"%s\" has vertex data of packed type %u, which is left out", mesh->name, e.type);
        return;
    }
    kiln_vec2 *uvs = e.usage == USAGE_TEXCOORD ? x_add_uv_set(cursor, mesh) : NULL;
    kiln_vec3 *normals = NULL;
    kiln_vec4 *colors = NULL;
    if (e.usage == USAGE_NORMAL && !mesh->normals)
        normals = mesh->normals = ALLOC(work->memory, kiln_vec3, mesh->corner_count);
    if (e.usage == USAGE_COLOR && !mesh->colors)
        colors = mesh->colors = ALLOC(work->memory, kiln_vec4, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        kiln_vec4 value = unpack_element(dwords + mesh->corners[i] * stride, e.type);
        if (uvs) uvs[i] = (kiln_vec2){value.x, value.y};
        if (normals) normals[i] = kiln_v3(value.x, value.y, value.z);
        if (colors) colors[i] = value;
    }
}

static void read_buffer(x_cursor *cursor, scene_mesh *mesh, vertex_layout elements) {
    size_t stride = 0;
    EACH(const vertex_element, e, elements) {
        stride += dword_count(e->type);
    }
    uint32_t count = x_read_count(cursor, 1);
    if (count != stride * mesh->point_count) {
        job_warn(cursor->document->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
                 "the %s of \"%s\" does not match its %u vertices, and is left out", cursor->part,
                 mesh->name, mesh->point_count);
        x_mark_reported(cursor->document, cursor->object);
        return;
    }
    uint32_t *dwords = ALLOC(cursor->document->scratch, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) dwords[i] = x_read_integer(cursor);
    EACH(const vertex_element, e, elements) {
        read_element(cursor, mesh, *e, dwords, stride);
        dwords += dword_count(e->type);
    }
}

void x_read_declared_data(x_cursor *cursor, scene_mesh *mesh) {
    vertex_layout elements = {0};
    for (uint32_t left = x_read_count(cursor, 4); left > 0; left--) {
        uint32_t fields[4]; // type, method, usage, usage index
        for (int i = 0; i < 4; i++) fields[i] = x_read_integer(cursor);
        PUSH(cursor->document->scratch, elements, (vertex_element){fields[0], fields[2]});
    }
    read_buffer(cursor, mesh, elements);
}

void x_read_fvf_data(x_cursor *cursor, scene_mesh *mesh) {
    static const struct {
        uint32_t bit;
        vertex_element e;
    } fixed[] = {{0x02, {TYPE_FLOAT3, USAGE_POSITION}},
                 {0x10, {TYPE_FLOAT3, USAGE_NORMAL}},
                 {0x20, {TYPE_FLOAT1, USAGE_POINT_SIZE}},
                 {0x40, {TYPE_COLOR, USAGE_COLOR}},
                 {0x80, {TYPE_COLOR, USAGE_COLOR}}};
    static const uint32_t coordinate_types[4] = {TYPE_FLOAT2, TYPE_FLOAT3, TYPE_FLOAT4,
                                                 TYPE_FLOAT1};
    arena *scratch = cursor->document->scratch;
    uint32_t code = x_read_integer(cursor);
    vertex_layout elements = {0};
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        if (code & fixed[i].bit) PUSH(scratch, elements, fixed[i].e);
    for (uint32_t set = 0; set < (code >> 8 & 15) && set < 8; set++)
        PUSH(scratch, elements,
             (vertex_element){coordinate_types[code >> (16 + 2 * set) & 3], USAGE_TEXCOORD});
    read_buffer(cursor, mesh, elements);
}
