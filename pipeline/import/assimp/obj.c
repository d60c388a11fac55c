// assimp ignores an OBJ file's smoothing groups, passes over a bad line, and refuses a file without
// saying where. So it reads only the materials.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/import/scanner.h"

#include <float.h>
#include <string.h>

enum { POSITIONS, COORDINATES, NORMALS, LIST_COUNT };

typedef struct corner {
    uint32_t indices[LIST_COUNT]; // KILN_NONE where it has none
} corner;

typedef struct face {
    uint32_t end, material;
    uint32_t smoothing; // 0 for none, and KILN_NONE before the file has said
} face;

// An object, or a group in one.
typedef struct part {
    uint32_t node;
    source_location where;
    LIST(corner) corners;
    LIST(face) faces;
    bool has[LIST_COUNT], has_smoothing;
} part;

typedef struct obj {
    assimp_reader *reader;
    source_text input;
    text_mark mark;
    LIST(kiln_vec3) vectors[LIST_COUNT];
    LIST(vec3) precise_positions;
    LIST(kiln_vec4) colors; // of positions, as far as the last that has one
    byte_list materials;    // a file for assimp, which uses each of them
    hash_table material_places, part_places;
    LIST(part) parts;

    uint32_t so_far[LIST_COUNT];
    const char *object, *group;
    uint32_t current, material, smoothing, left_out;
} obj;

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (at[0] == '\\' && at[1] == '\n')
            at += 2;
        else if (*at == ' ' || *at == '\t')
            at++;
        else
            return at;
    }
}

static bool ends_line(const char *at) { return !*at || *at == '\n' || *at == '#'; }

static const char *rest_of_line(arena *memory, const char *at) {
    at = skip_blanks(at);
    size_t length = strcspn(at, "\n");
    while (length > 0 && (at[length - 1] == ' ' || at[length - 1] == '\t')) length--;
    return string_copy_part(memory, at, length);
}

static _Noreturn void fail_expecting(const obj *o, const char *at, const char *expected) {
    job_fail(o->reader->work, DIAG_UNCLASSIFIED, text_location(&o->input, at),
             "expected %s, but found %s", expected,
             *at == '\n' ? "the end of the line" : describe_text(o->reader->scratch, at));
}

static int list_named(const char *keyword, size_t length) {
    static const char *const keywords[LIST_COUNT] = {"v", "vt", "vn"};
    int list = 0;
    while (list < LIST_COUNT && !string_part_is(keyword, length, keywords[list])) list++;
    return list;
}

// A position may go on with a colour, and its alpha.
static void read_vector(obj *o, const char *at, int list) {
    arena *scratch = o->reader->scratch;
    float numbers[7] = {[6] = 1};
    double precise[7] = {0};
    size_t count = 0;
    for (; count < COUNT_OF(numbers); count++) {
        double value = 0;
        at = skip_blanks(at);
        const char *end = text_read_number(at, &value);
        if (!end && count >= (list == COORDINATES ? 1 : 3)) break;
        if (!end || (list == POSITIONS && !(fabs(value) <= FLT_MAX)))
            fail_expecting(o, at, "a finite number");
        numbers[count] = (float)value;
        precise[count] = value;
        at = end;
    }
    PUSH(scratch, o->vectors[list], kiln_v3(numbers[0], numbers[1], numbers[2]));
    if (list == POSITIONS)
        PUSH(scratch, o->precise_positions, (vec3){precise[0], precise[1], precise[2]});
    if (list != POSITIONS || count < 6) return;
    while (o->colors.count < o->vectors[list].count)
        PUSH(scratch, o->colors, (kiln_vec4){1, 1, 1, 1});
    LAST(o->colors) = (kiln_vec4){numbers[3], numbers[4], numbers[5], numbers[6]};
}

static void read_definition(obj *o, const char *keyword, size_t length) {
    arena *scratch = o->reader->scratch;
    int list = list_named(keyword, length);
    if (list < LIST_COUNT) {
        read_vector(o, keyword + length, list);
        return;
    }
    bool is_use = string_part_is(keyword, length, "usemtl");
    if (!is_use && !string_part_is(keyword, length, "mtllib")) return;
    const char *line = string_format(scratch, is_use ? "usemtl %s\nf 1 2 3\n" : "mtllib %s\n",
                                     rest_of_line(scratch, keyword + length));
    uint32_t known = (uint32_t)o->material_places.count;
    if (hash_table_add_name(&o->material_places, line, known) == known)
        APPEND(scratch, o->materials, line, strlen(line));
}

static uint32_t find_part(obj *o, const char *name, uint32_t parent, const char *at) {
    assimp_reader *reader = o->reader;
    const char *key = string_format(reader->scratch, "%u %s", parent, name);
    uint32_t index = hash_table_add_name(&o->part_places, key, o->parts.count);
    if (index < o->parts.count) return index;
    part added = {.node = scene_add_node(reader->work, reader->model,
                                         string_copy(reader->work->memory, name), parent,
                                         TRANSFORM_IDENTITY),
                  .where = text_location_from(&o->input, at, &o->mark)};
    source_tree_add(reader->source, parent ? 2 : 1, "node", name, added.where);
    return APPEND(reader->scratch, o->parts, &added, 1);
}

// Exporters name groups that never get a face, so a node is made only for the first.
static part *current_part(obj *o, const char *at) {
    if (o->current == KILN_NONE) {
        if (*o->object || !*o->group)
            o->current = find_part(o, *o->object ? o->object : "defaultobject", 0, at);
        if (*o->group && !string_equal(o->group, o->object))
            o->current =
                find_part(o, o->group, *o->object ? o->parts.items[o->current].node : 0, at);
    }
    return &o->parts.items[o->current];
}

static const char *read_corner(const obj *o, const char *at, corner *result) {
    static const char *const names[LIST_COUNT] = {"vertices", "texture coordinates", "normals"};
    *result = (corner){{KILN_NONE, KILN_NONE, KILN_NONE}};
    for (int list = 0; list < LIST_COUNT && (list == 0 || *at == '/'); list++) {
        at += list > 0;
        double index;
        const char *end = text_read_number(at, &index);
        if (!end && list == POSITIONS) fail_expecting(o, at, "the index of a vertex");
        if (!end) continue;
        double count = index < 0 ? o->so_far[list] : o->vectors[list].count;
        if (!(fabs(index) >= 1 && fabs(index) <= count))
            job_fail(o->reader->work, DIAG_UNCLASSIFIED, text_location(&o->input, at),
                     "index %.0f is out of range: there are %.0f %s", index, count, names[list]);
        result->indices[list] = (uint32_t)(index < 0 ? count + index : index - 1);
        at = end;
    }
    return at;
}

static void read_face(obj *o, const char *keyword) {
    part *p = current_part(o, keyword);
    const char *at = skip_blanks(keyword + 1);
    for (int count = 0; !ends_line(at) || count < 3; count++) {
        corner read;
        at = skip_blanks(read_corner(o, at, &read));
        PUSH(o->reader->scratch, p->corners, read);
        for (int list = 0; list < LIST_COUNT; list++)
            p->has[list] |= read.indices[list] != KILN_NONE;
    }
    p->has_smoothing |= o->smoothing != KILN_NONE;
    PUSH(o->reader->scratch, p->faces, (face){p->corners.count, o->material, o->smoothing});
}

static uint32_t read_smoothing(const obj *o, const char *at) {
    double number = 0;
    size_t length = strcspn(at, " \t\n#");
    if (length == 0 || string_part_is(at, length, "off") || string_part_is(at, length, "null"))
        return 0;
    if (string_part_is(at, length, "on")) return 1;
    if (!text_read_number(at, &number) || !(fabs(number) <= UINT32_MAX))
        fail_expecting(o, at, "a smoothing group or \"off\"");
    // 3ds Max writes its masks of 32 bits, with a sign or without.
    uint32_t group = (uint32_t)(int64_t)number;
    return group == KILN_NONE ? group - 1 : group;
}

static void read_element(obj *o, const char *keyword, size_t length) {
    arena *scratch = o->reader->scratch;
    const char *rest = skip_blanks(keyword + length);
    int list = list_named(keyword, length);
    if (list < LIST_COUNT) {
        o->so_far[list]++;
    } else if (string_part_is(keyword, length, "f")) {
        read_face(o, keyword);
    } else if (string_part_is(keyword, length, "s")) {
        o->smoothing = read_smoothing(o, rest);
    } else if (string_part_is(keyword, length, "usemtl")) {
        o->material = hash_table_find_name(&o->material_places, rest_of_line(scratch, rest));
    } else if (string_part_is(keyword, length, "o")) {
        o->object = rest_of_line(scratch, rest), o->group = "", o->current = KILN_NONE;
    } else if (string_part_is(keyword, length, "g")) {
        o->group = rest_of_line(scratch, rest), o->current = KILN_NONE;
    } else {
        static const char *const others[] = {"p", "l", "curv", "surf"};
        for (size_t i = 0; i < COUNT_OF(others); i++)
            o->left_out += string_part_is(keyword, length, others[i]);
    }
}

static void read_lines(obj *o, void (*read)(obj *o, const char *keyword, size_t length)) {
    for (const char *at = o->input.start; *at; at += strcspn(at, "\n"), at += *at != '\0') {
        at = skip_blanks(at);
        read(o, at, strcspn(at, " \t\n"));
    }
}

static void read_materials(obj *o) {
    assimp_reader *reader = o->reader;
    o->material_places = (hash_table){.memory = reader->scratch};
    if (!o->materials.count) return;
    const char *text = string_format(reader->scratch, "v 0 0 0\nv 1 0 0\nv 0 1 0\n%.*sf 1 2 3\n",
                                     (int)o->materials.count, (const char *)o->materials.items);
    reader->imported = assimp_load(reader->source, (bytes){(const uint8_t *)text, strlen(text)});
    if (!reader->imported) assimp_fail(reader->source, in_file(reader->source->path));
    assimp_read_materials(reader);
    for (uint32_t i = 0; i < reader->model->materials.count; i++)
        hash_table_add_name(&o->material_places, reader->model->materials.items[i].name, i);
}

// A mesh has 32 smoothing groups, and a file any number. So each group gets points of its own.
typedef struct point {
    uint32_t position, smoothing;
    uint32_t previous; // the last point made of the same position, plus 1
} point;

// `latest` has the last point made of each position, plus 1. It is left zeroed, as it came.
static void make_points(const obj *o, const part *p, scene_mesh *mesh, uint32_t *latest) {
    arena *scratch = o->reader->scratch;
    LIST(point) points = {0};
    RESERVE(scratch, points, 3);
    for (uint32_t f = 0, c = 0; f < p->faces.count; f++) {
        uint32_t smoothing = p->has[NORMALS] ? 0 : p->faces.items[f].smoothing;
        for (; c < p->faces.items[f].end; c++) {
            uint32_t position = p->corners.items[c].indices[POSITIONS], found = latest[position];
            while (found && points.items[found - 1].smoothing != smoothing)
                found = points.items[found - 1].previous;
            if (!found) {
                PUSH(scratch, points, (point){position, smoothing, latest[position]});
                found = latest[position] = points.count;
            }
            mesh->corners[c] = found - 1;
        }
    }
    mesh->point_count = points.count;
    mesh->points = ALLOC(o->reader->work->memory, kiln_vec3, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        scene_mesh_set_point(o->reader->work, mesh, i,
                             o->precise_positions.items[points.items[i].position]);
        latest[points.items[i].position] = 0;
    }
    arena_free(scratch, points.items);
}

static scene_mesh make_mesh(const obj *o, const part *p, uint32_t *latest) {
    job *work = o->reader->work;
    scene_mesh mesh = {.name = o->reader->model->nodes.items[p->node].name,
                       .where = p->where,
                       .corner_count = p->corners.count,
                       .face_count = p->faces.count};
    scene_mesh_allocate(work, &mesh);
    make_points(o, p, &mesh, latest);
    if (p->has_smoothing && !p->has[NORMALS])
        mesh.face_groups = ALLOC(work->memory, uint32_t, mesh.face_count);
    for (uint32_t i = 0; i < mesh.face_count; i++) {
        face f = p->faces.items[i];
        mesh.face_starts[i + 1] = f.end;
        mesh.face_materials[i] = f.material;
        if (mesh.face_groups) mesh.face_groups[i] = f.smoothing != 0 && f.smoothing != KILN_NONE;
    }
    if (p->has[COORDINATES]) mesh.uvs[0] = ALLOC(work->memory, kiln_vec2, mesh.corner_count);
    if (p->has[NORMALS]) mesh.normals = ALLOC(work->memory, kiln_vec3, mesh.corner_count);
    if (o->colors.count) mesh.colors = ALLOC(work->memory, kiln_vec4, mesh.corner_count);
    for (uint32_t i = 0; i < mesh.corner_count; i++) {
        const uint32_t *index = p->corners.items[i].indices;
        if (mesh.uvs[0] && index[COORDINATES] != KILN_NONE) {
            kiln_vec3 uv = o->vectors[COORDINATES].items[index[COORDINATES]];
            mesh.uvs[0][i] = (kiln_vec2){uv.x, 1 - uv.y};
        }
        if (mesh.normals && index[NORMALS] != KILN_NONE)
            mesh.normals[i] = o->vectors[NORMALS].items[index[NORMALS]];
        if (mesh.colors)
            mesh.colors[i] = index[POSITIONS] < o->colors.count ? o->colors.items[index[POSITIONS]]
                                                                : (kiln_vec4){1, 1, 1, 1};
    }
    return mesh;
}

void assimp_read_obj(assimp_reader *reader) {
    job *work = reader->work;
    scene *model = reader->model;
    obj o = {.reader = reader,
             .input = scanner_open(reader->source, 0),
             .material_places = {.memory = reader->scratch},
             .part_places = {.memory = reader->scratch},
             .object = "",
             .group = "",
             .current = KILN_NONE,
             .material = KILN_NONE,
             .smoothing = KILN_NONE};
    const char *root = utf8_repair(work->memory, path_name(model->path));
    scene_add_node(work, model, root, KILN_NONE, TRANSFORM_IDENTITY);
    source_tree_add(reader->source, 0, "node", root, in_file(model->path));
    read_lines(&o, read_definition);
    read_materials(&o);
    read_lines(&o, read_element);
    if (o.left_out)
        job_warn(work, DIAG_UNCLASSIFIED, in_file(model->path),
                 "%u points, lines, curves and free-form surfaces are left out", o.left_out);
    uint32_t *latest = ALLOC(reader->scratch, uint32_t, o.vectors[POSITIONS].count);
    EACH(const part, p, o.parts) {
        if (!p->faces.count) continue;
        PUSH(work->memory, model->instances,
             (kiln_instance){.node = p->node, .mesh = model->meshes.count});
        PUSH(work->memory, model->meshes, make_mesh(&o, p, latest));
    }
}
