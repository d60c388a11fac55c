// Reads a <geometry>: its primitives, and the vertex attributes that their inputs name.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

#include <float.h>

enum { NORMAL, COLOR, TANGENT, BINORMAL, FIRST_UV, ATTRIBUTE_COUNT = FIRST_UV + KILN_MAX_UV_SETS };

typedef struct primitive_input {
    const collada_source *source; // NULL if the primitive lacks it
    uint32_t offset;
} primitive_input;

// A <p> or an <h>: for each corner, one index for each offset.
typedef struct corner_list {
    const xml_element *element;
    index_list indices;
    uint32_t count;
} corner_list;

typedef struct mesh_builder {
    collada_reader *reader;
    arena *scratch;
    collada_uv_sets uv_sets;
    index_list corners, face_ends, face_materials;
    LIST(kiln_vec4) attributes[ATTRIBUTE_COUNT]; // by corner, as far as the last that has a value
    uint32_t dropped_count;                      // points and lines

    // The primitive that is being read.
    primitive_input position, inputs[ATTRIBUTE_COUNT];
    uint32_t stride, material;
} mesh_builder;

static xml_element *find_mesh(xml_element *geometry) {
    xml_element *mesh = xml_child(geometry, "mesh");
    return mesh ? mesh : xml_child(geometry, "convex_mesh");
}

const collada_source *collada_read_positions(collada_reader *reader, xml_element *geometry) {
    xml_element *vertices = xml_child(find_mesh(geometry), "vertices");
    if (!vertices)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, geometry),
                 "geometry \"%s\" has no <vertices>", collada_name(geometry));
    const collada_source *positions = collada_read_input(reader, vertices, "POSITION", 3);
    collada_charge(reader, geometry, 3ULL * positions->count);
    for (uint32_t i = 0; i < positions->count; i++)
        if (!(vec3_length(collada_vector(positions, i)) <= FLT_MAX))
            job_fail(reader->work, DIAG_INVALID_DATA,
                     collada_location(reader, positions->array_element),
                     "position %u of \"%s\" is not finite", i, collada_name(geometry));
    return positions;
}

// Returns the attribute for a TEXCOORD input, or ATTRIBUTE_COUNT if the mesh has too many sets.
static uint32_t choose_uv_attribute(mesh_builder *b, const xml_element *input) {
    collada_uv_sets *sets = &b->uv_sets;
    uint32_t number = collada_count_attribute(b->reader, input, "set", KILN_NONE);
    for (uint32_t i = 0; i < sets->count; i++)
        if (!b->inputs[FIRST_UV + i].source && (sets->numbers[i] == number || number == KILN_NONE))
            return FIRST_UV + i;
    if (sets->count == KILN_MAX_UV_SETS) return ATTRIBUTE_COUNT;
    sets->numbers[sets->count] = number == KILN_NONE ? sets->count : number;
    return FIRST_UV + sets->count++;
}

static void add_input(mesh_builder *b, xml_element *input, uint32_t offset) {
    static const char *const semantics[] = {"NORMAL", "COLOR", "TEXTANGENT", "TEXBINORMAL"};
    const char *semantic = xml_attribute(input, "semantic");
    bool is_uv = string_equal(semantic, "TEXCOORD") || string_equal(semantic, "UV");
    uint32_t attribute = is_uv ? choose_uv_attribute(b, input) : ATTRIBUTE_COUNT;
    for (uint32_t i = 0; i < COUNT_OF(semantics); i++)
        if (string_equal(semantic, semantics[i])) attribute = i;
    if (attribute < ATTRIBUTE_COUNT && !b->inputs[attribute].source) {
        const collada_source *source = collada_read_source(b->reader, input, is_uv ? 2 : 3);
        if (source->count) b->inputs[attribute] = (primitive_input){source, offset};
        return;
    }
    // Other tangents are regenerated.
    if (string_ends_with_ignore_case(semantic, "TANGENT") ||
        string_ends_with_ignore_case(semantic, "BINORMAL") || string_equal(semantic, "POSITION"))
        return;
    collada_ignore(b->reader, input,
                   is_uv                ? "a UV set after the fourth"
                   : attribute == COLOR ? "a colour set after the first"
                                        : string_format(b->scratch, "the %s input", semantic));
}

static void read_inputs(mesh_builder *b, xml_element *primitive, xml_element *vertices) {
    for (int i = 0; i < ATTRIBUTE_COUNT; i++) b->inputs[i].source = NULL;
    b->stride = 1;
    b->position.offset = KILN_NONE;
    XML_EACH(input, primitive, "input") {
        uint32_t offset = collada_count_attribute(b->reader, input, "offset", 0);
        if (offset > UINT16_MAX)
            job_fail(b->reader->work, DIAG_LIMIT_EXCEEDED, collada_location(b->reader, input),
                     "the offset is %u, and the limit is %d", offset, UINT16_MAX);
        if (offset >= b->stride) b->stride = offset + 1;
        if (!string_equal(xml_attribute(input, "semantic"), "VERTEX")) {
            add_input(b, input, offset);
        } else if (b->position.offset == KILN_NONE) {
            b->position.offset = offset;
            XML_EACH(shared, vertices, "input") add_input(b, shared, offset);
        }
    }
}

static corner_list read_corner_list(mesh_builder *b, const xml_element *element) {
    corner_list list = {element, collada_read_indices(b->reader, b->scratch, element), 0};
    list.count = list.indices.count / b->stride;
    if (list.indices.count && b->position.offset == KILN_NONE)
        job_fail(b->reader->work, DIAG_INVALID_DATA, collada_location(b->reader, element->parent),
                 "<%s> has no VERTEX input", element->parent->tag);
    if (list.indices.count % b->stride)
        job_fail(b->reader->work, DIAG_INVALID_DATA, collada_location(b->reader, element),
                 "<%s> has %u indices, and each corner needs %u", element->tag, list.indices.count,
                 b->stride);
    return list;
}

// Returns a corner's index for an input. Maya writes -1 where a corner has no UV or colour.
static uint32_t get_index(mesh_builder *b, const corner_list *list, uint32_t corner,
                          const primitive_input *input) {
    size_t position = (size_t)corner * b->stride + input->offset;
    uint32_t index = list->indices.items[position];
    if (index >= input->source->count && (index != KILN_NONE || input == &b->position))
        collada_fail_index(b->reader, list->element, position, index, input->source);
    return index;
}

static kiln_vec4 default_value(int attribute) {
    return attribute == COLOR ? (kiln_vec4){1, 1, 1, 1} : (kiln_vec4){0};
}

static void pad_attribute(mesh_builder *b, int attribute) {
    while (b->attributes[attribute].count < b->corners.count)
        PUSH(b->scratch, b->attributes[attribute], default_value(attribute));
}

static void add_corner(mesh_builder *b, const corner_list *list, uint32_t corner) {
    PUSH(b->scratch, b->corners, get_index(b, list, corner, &b->position));
    for (int i = 0; i < ATTRIBUTE_COUNT; i++) {
        const collada_source *source = b->inputs[i].source;
        uint32_t index = source ? get_index(b, list, corner, &b->inputs[i]) : KILN_NONE;
        if (index == KILN_NONE) continue;
        pad_attribute(b, i);
        LAST(b->attributes[i]) = (kiln_vec4){
            (float)collada_value(source, index, 0), (float)collada_value(source, index, 1),
            i < FIRST_UV ? (float)collada_value(source, index, 2) : 0,
            i == COLOR && source->width >= 4 ? (float)collada_value(source, index, 3) : 1};
    }
}

static void end_face(mesh_builder *b) {
    PUSH(b->scratch, b->face_ends, b->corners.count);
    PUSH(b->scratch, b->face_materials, b->material);
}

static void add_polygon(mesh_builder *b, const corner_list *list, uint32_t first, uint32_t count) {
    if (count < 3) {
        b->dropped_count += count > 0;
        return;
    }
    for (uint32_t i = 0; i < count; i++) add_corner(b, list, first + i);
    end_face(b);
}

static void add_strip_or_fan(mesh_builder *b, const corner_list *list, bool is_fan) {
    for (uint32_t i = 0; i + 2 < list->count; i++) {
        uint32_t odd = is_fan ? 0 : i & 1;
        const uint32_t corners[3] = {is_fan ? 0 : i + odd, i + 1 - odd, i + 2};
        uint32_t points[3];
        for (int c = 0; c < 3; c++) points[c] = get_index(b, list, corners[c], &b->position);
        // Degenerate triangles only join one strip to the next.
        if (points[0] == points[1] || points[1] == points[2] || points[0] == points[2]) continue;
        for (int c = 0; c < 3; c++) add_corner(b, list, corners[c]);
        end_face(b);
    }
}

static void add_polygon_with_holes(mesh_builder *b, xml_element *polygon) {
    corner_list all = {.element = polygon};
    LIST(vec3) points = {0};
    index_list ring_ends = {0};
    for (xml_element *ring = xml_child(polygon, "p"); ring;
         ring = xml_next_child(polygon, xml_has_tag(ring, "h") ? ring : NULL, "h")) {
        corner_list list = read_corner_list(b, ring);
        for (uint32_t i = 0; i < list.count; i++) {
            PUSH(b->scratch, points,
                 collada_vector(b->position.source, get_index(b, &list, i, &b->position)));
            for (int a = 0; a < ATTRIBUTE_COUNT; a++)
                if (b->inputs[a].source) get_index(b, &list, i, &b->inputs[a]);
        }
        APPEND(b->scratch, all.indices, list.indices.items, list.indices.count);
        PUSH(b->scratch, ring_ends, points.count);
    }
    if (ring_ends.count == 0 || ring_ends.items[0] < 3) return;
    index_list order =
        collada_bridge_holes(b->reader, b->scratch, polygon, points.items, ring_ends);
    EACH(const uint32_t, corner, order) {
        add_corner(b, &all, *corner);
    }
    end_face(b);
}

static void add_polylist(mesh_builder *b, xml_element *primitive) {
    index_list sizes = collada_read_indices(b->reader, b->scratch, xml_child(primitive, "vcount"));
    corner_list list = read_corner_list(b, xml_child(primitive, "p"));
    uint64_t total = 0;
    EACH(const uint32_t, size, sizes) {
        total += *size;
    }
    if (total != list.count)
        job_fail(b->reader->work, DIAG_INVALID_DATA, collada_location(b->reader, primitive),
                 "<vcount> adds up to %llu corners, but <p> has %u", (unsigned long long)total,
                 list.count);
    for (uint32_t i = 0, first = 0; i < sizes.count; first += sizes.items[i++])
        add_polygon(b, &list, first, sizes.items[i]);
}

static void add_triangles(mesh_builder *b, const corner_list *list) {
    if (list->count % 3)
        job_fail(b->reader->work, DIAG_INVALID_DATA, collada_location(b->reader, list->element),
                 "<p> has %u corners, which is not a whole number of triangles", list->count);
    for (uint32_t first = 0; first < list->count; first += 3) add_polygon(b, list, first, 3);
}

static void read_primitive(mesh_builder *b, xml_element *primitive, xml_element *instance) {
    if (xml_has_tag(primitive, "lines") || xml_has_tag(primitive, "linestrips")) {
        b->dropped_count += collada_count_attribute(b->reader, primitive, "count", 1);
        xml_consume_tree(primitive);
        return;
    }
    bool is_fan = xml_has_tag(primitive, "trifans"), is_strip = xml_has_tag(primitive, "tristrips");
    bool is_polygons = xml_has_tag(primitive, "polygons");
    bool is_polylist = xml_has_tag(primitive, "polylist");
    if (!is_fan && !is_strip && !is_polygons && !is_polylist &&
        !xml_has_tag(primitive, "triangles"))
        return;
    read_inputs(b, primitive, xml_child(primitive->parent, "vertices"));
    b->material = collada_bind_material(b->reader, instance, xml_attribute(primitive, "material"),
                                        &b->uv_sets);
    if (is_polylist) {
        add_polylist(b, primitive);
        return;
    }
    uint32_t faces_before = b->face_ends.count;
    XML_EACH(p, primitive, "p") {
        corner_list list = read_corner_list(b, p);
        if (is_polygons)
            add_polygon(b, &list, 0, list.count);
        else if (is_fan || is_strip)
            add_strip_or_fan(b, &list, is_fan);
        else
            add_triangles(b, &list);
        arena_free(b->scratch, list.indices.items);
    }
    XML_EACH(polygon, primitive, "ph") add_polygon_with_holes(b, polygon);
    uint32_t found = b->face_ends.count - faces_before;
    if (xml_has_tag(primitive, "triangles") &&
        found < collada_count_attribute(b->reader, primitive, "count", 0))
        job_warn(b->reader->work, DIAG_INVALID_DATA, collada_location(b->reader, primitive),
                 "<triangles> has a count of %s, but holds %u", xml_attribute(primitive, "count"),
                 found);
}

static kiln_vec3 xyz(kiln_vec4 v) { return kiln_v3(v.x, v.y, v.z); }

static void copy_attributes(mesh_builder *b, scene_mesh *mesh) {
    arena *memory = b->reader->work->memory;
    uint32_t count = mesh->corner_count;
    const kiln_vec4 *values[ATTRIBUTE_COUNT];
    for (int i = 0; i < ATTRIBUTE_COUNT; i++) {
        if (b->attributes[i].count) pad_attribute(b, i);
        values[i] = b->attributes[i].items;
    }
    if (values[COLOR]) mesh->colors = COPY(memory, values[COLOR], count);
    for (uint32_t set = 0; set < b->uv_sets.count; set++) {
        const kiln_vec4 *uvs = values[FIRST_UV + set];
        if (uvs) mesh->uvs[set] = ALLOC(memory, kiln_vec2, count);
        for (uint32_t i = 0; uvs && i < count; i++)
            mesh->uvs[set][i] = (kiln_vec2){uvs[i].x, 1 - uvs[i].y};
    }
    if (!values[NORMAL]) return;
    mesh->normals = ALLOC(memory, kiln_vec3, count);
    for (uint32_t i = 0; i < count; i++) mesh->normals[i] = xyz(values[NORMAL][i]);
    if (!values[TANGENT] || !values[BINORMAL]) return;
    mesh->tangents = COPY(memory, values[TANGENT], count);
    for (uint32_t i = 0; i < count; i++) {
        kiln_vec3 right_handed = kiln_cross(mesh->normals[i], xyz(mesh->tangents[i]));
        mesh->tangents[i].w = kiln_dot(right_handed, xyz(values[BINORMAL][i])) < 0 ? -1.0f : 1.0f;
    }
}

scene_mesh collada_read_geometry(collada_reader *reader, xml_element *geometry,
                                 const collada_instance *instance) {
    scene_mesh mesh = {.name = reader->model->nodes.items[instance->node].name,
                       .where = collada_location(reader, geometry)};
    if (xml_child(geometry, "brep"))
        job_fail(reader->work, DIAG_UNSUPPORTED_FEATURE, mesh.where,
                 "\"%s\" is a B-rep solid; convert it to polygons", collada_name(geometry));
    xml_element *element = find_mesh(geometry);
    if (*xml_attribute(element, "convex_hull_of"))
        collada_ignore(reader, element, "the convex hull of another geometry");
    if (!element || !xml_descendant(element, "p")) return mesh;

    collada_charge(reader, geometry, (uint64_t)(geometry->end - geometry));
    mesh_builder b = {.reader = reader,
                      .scratch = arena_begin(reader->scratch),
                      .position = {.source = collada_read_positions(reader, geometry)}};
    XML_EACH_CHILD(primitive, element) read_primitive(&b, primitive, instance->element);
    if (b.dropped_count)
        job_warn(reader->work, DIAG_POINTS_AND_LINES, mesh.where,
                 "%u points and lines in \"%s\" are left out", b.dropped_count, mesh.name);

    mesh.point_count = b.position.source->count;
    mesh.corner_count = b.corners.count;
    mesh.face_count = b.face_ends.count;
    scene_mesh_allocate(reader->work, &mesh);
    for (uint32_t i = 0; i < mesh.point_count; i++)
        scene_mesh_set_point(reader->work, &mesh, i, collada_vector(b.position.source, i));
    for (uint32_t i = 0; i < b.corners.count; i++) mesh.corners[i] = b.corners.items[i];
    for (uint32_t i = 0; i < b.face_ends.count; i++) {
        mesh.face_starts[i + 1] = b.face_ends.items[i];
        mesh.face_materials[i] = b.face_materials.items[i];
    }
    copy_attributes(&b, &mesh);
    arena_end(b.scratch);
    return mesh;
}
