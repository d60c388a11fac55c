// DeclData and FVFData: Direct3D 9 vertex buffers, written as DWORDs.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/little_endian.h"

// D3DDECLTYPE and D3DDECLUSAGE.
enum { TYPE_FLOAT1, TYPE_FLOAT2, TYPE_FLOAT3, TYPE_FLOAT4, TYPE_COLOR, TYPE_COUNT = 17 };
enum { USAGE_NORMAL = 3, USAGE_TEXCOORD = 5, USAGE_COLOR = 10, USAGE_OTHER = 99 };

typedef struct element {
    uint32_t type, usage;
} element;

typedef LIST(element) layout;

static uint32_t words_in(uint32_t type) {
    static const uint8_t words[TYPE_COUNT] = {1, 2, 3, 4, 1, 1, 1, 2, 1, 1, 2, 1, 2, 1, 1, 1, 2};
    return type < TYPE_COUNT ? words[type] : 0;
}

static kiln_vec4 unpack(const uint32_t *words, uint32_t type) {
    if (type == TYPE_COLOR)
        return (kiln_vec4){(float)(*words >> 16 & 255) / 255, (float)(*words >> 8 & 255) / 255,
                           (float)(*words & 255) / 255, (float)(*words >> 24) / 255};
    float values[4] = {0, 0, 0, 1};
    for (uint32_t i = 0; i <= type; i++) values[i] = read_f32(words + i);
    return (kiln_vec4){values[0], values[1], values[2], values[3]};
}

// Tangents are passed over: these predate MikkTSpace, and Kiln makes its own.
static void read_element(x_cursor *cursor, scene_mesh *mesh, element e, const uint32_t *words,
                         size_t stride) {
    job *work = cursor->document->work;
    if (e.usage != USAGE_NORMAL && e.usage != USAGE_TEXCOORD && e.usage != USAGE_COLOR) return;
    if (e.type > TYPE_COLOR) {
        job_warn(work, DIAG_UNCLASSIFIED, mesh->where,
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
        kiln_vec4 value = unpack(words + mesh->corners[i] * stride, e.type);
        if (uvs) uvs[i] = (kiln_vec2){value.x, value.y};
        if (normals) normals[i] = kiln_v3(value.x, value.y, value.z);
        if (colors) colors[i] = value;
    }
}

static void read_buffer(x_cursor *cursor, scene_mesh *mesh, layout elements) {
    size_t stride = 0;
    EACH(const element, e, elements) {
        stride += words_in(e->type);
    }
    uint32_t count = x_count(cursor, 1);
    if (count != stride * mesh->point_count) {
        job_warn(cursor->document->work, DIAG_UNCLASSIFIED, x_cursor_place(cursor),
                 "the %s of \"%s\" does not match its %u vertices, and is left out", cursor->part,
                 mesh->name, mesh->point_count);
        return;
    }
    uint32_t *words = ALLOC(cursor->document->scratch, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) words[i] = x_integer(cursor);
    EACH(const element, e, elements) {
        read_element(cursor, mesh, *e, words, stride);
        words += words_in(e->type);
    }
}

void x_read_declared_data(x_cursor *cursor, scene_mesh *mesh) {
    layout elements = {0};
    for (uint32_t left = x_count(cursor, 4); left > 0; left--) {
        uint32_t fields[4]; // type, method, usage, usage index
        for (int i = 0; i < 4; i++) fields[i] = x_integer(cursor);
        PUSH(cursor->document->scratch, elements, (element){fields[0], fields[2]});
    }
    read_buffer(cursor, mesh, elements);
}

void x_read_fvf_data(x_cursor *cursor, scene_mesh *mesh) {
    static const struct {
        uint32_t bit;
        element e;
    } fixed[] = {{0x02, {TYPE_FLOAT3, USAGE_OTHER}},
                 {0x10, {TYPE_FLOAT3, USAGE_NORMAL}},
                 {0x20, {TYPE_FLOAT1, USAGE_OTHER}},
                 {0x40, {TYPE_COLOR, USAGE_COLOR}},
                 {0x80, {TYPE_COLOR, USAGE_OTHER}}};
    static const uint32_t coordinate_types[4] = {TYPE_FLOAT2, TYPE_FLOAT3, TYPE_FLOAT4,
                                                 TYPE_FLOAT1};
    arena *scratch = cursor->document->scratch;
    uint32_t code = x_integer(cursor);
    layout elements = {0};
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        if (code & fixed[i].bit) PUSH(scratch, elements, fixed[i].e);
    for (uint32_t set = 0; set < (code >> 8 & 15) && set < 8; set++)
        PUSH(scratch, elements,
             (element){coordinate_types[code >> (16 + 2 * set) & 3], USAGE_TEXCOORD});
    read_buffer(cursor, mesh, elements);
}
