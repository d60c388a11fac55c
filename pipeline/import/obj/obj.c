// The entry point of the OBJ reader. A first pass reads the vertices and the material libraries,
// and a second the faces, which may refer to anything in the file.
#include "pipeline/import/obj/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

typedef struct obj_reader {
    const import_source *source;
    job *work;
    arena *scratch;
    scene *model;
    source_text text;
    text_mark mark;
    ignored_features ignored;
    obj_vertices vertices;
    obj_materials materials;
    hash_table group_indices; // by parent node and name
    obj_group_list groups;

    // The state of the second pass.
    uint32_t counts_so_far[OBJ_LIST_COUNT]; // for negative indices
    const char *object_name, *group_name;
    uint32_t group, material, smoothing;
    uint32_t dropped_count; // points and lines
} obj_reader;

static _Noreturn void fail_expecting(const obj_reader *r, const char *at, const char *expected) {
    job_fail(r->work, DIAG_SYNTAX_ERROR, text_location(&r->text, at), "expected %s, but found %s",
             expected, *at == '\n' ? "the end of the line" : describe_text(r->scratch, at));
}

// Returns the list that a statement adds to, or OBJ_LIST_COUNT.
static int find_list(const obj_statement *statement) {
    if (ascii_lower(*statement->keyword) != 'v' || statement->keyword_length > 2)
        return OBJ_LIST_COUNT;
    if (statement->keyword_length == 1) return OBJ_POSITIONS;
    char second = ascii_lower(statement->keyword[1]);
    return second == 't' ? OBJ_UVS : second == 'n' ? OBJ_NORMALS : OBJ_LIST_COUNT;
}

// A position may be followed by a weight, which only curves use, or by a colour and its alpha.
static void read_vector(obj_reader *r, const char *at, int list) {
    double numbers[7] = {[6] = 1};
    size_t count = 0, min_count = list == OBJ_UVS ? 1 : 3;
    for (; count < COUNT_OF(numbers) && (count < min_count || !obj_is_line_end(at)); count++) {
        double value = 0;
        const char *next = obj_read_number(at, &value);
        if (!next && count >= (list == OBJ_UVS ? 2 : 3)) break;
        if (!next || (list == OBJ_POSITIONS && !(fabs(value) <= FLT_MAX)))
            fail_expecting(r, at, "a finite number");
        numbers[count] = value;
        at = next;
    }
    if (!obj_is_line_end(at) || count == 5)
        ignored_add_in_text(&r->ignored, &r->text, at, "further data after a vertex");
    obj_vertices *vertices = &r->vertices;
    PUSH(r->scratch, vertices->lists[list], (vec3){numbers[0], numbers[1], numbers[2]});
    if (list != OBJ_POSITIONS || count < 6) return;
    while (vertices->colors.count < vertices->lists[list].count)
        PUSH(r->scratch, vertices->colors, (kiln_vec4){1, 1, 1, 1});
    LAST(vertices->colors) =
        (kiln_vec4){(float)numbers[3], (float)numbers[4], (float)numbers[5], (float)numbers[6]};
}

// Some scanners write colours from 0 to 255.
static void normalize_colors(obj_vertices *vertices) {
    bool exceeds_one = false, are_bytes = true;
    EACH(const kiln_vec4, color, vertices->colors) {
        const float channels[3] = {color->x, color->y, color->z};
        for (int i = 0; i < 3; i++) {
            exceeds_one |= channels[i] > 2;
            are_bytes &= channels[i] == floorf(channels[i]) && channels[i] <= 255;
        }
    }
    if (!exceeds_one || !are_bytes) return;
    EACH(kiln_vec4, c, vertices->colors) {
        *c = (kiln_vec4){c->x / 255, c->y / 255, c->z / 255, c->w > 1 ? c->w / 255 : c->w};
    }
}

static uint32_t find_or_add_group(obj_reader *r, const char *name, uint32_t parent,
                                  const char *at) {
    const char *key = string_format(r->scratch, "%u %s", parent, name);
    uint32_t index = hash_table_add_name(&r->group_indices, key, r->groups.count);
    if (index < r->groups.count) return index;
    obj_group added = {.node = scene_add_node(r->work, r->model, name, parent, TRANSFORM_IDENTITY),
                       .where = text_location_from(&r->text, at, &r->mark)};
    source_tree_add(r->source, parent ? 2 : 1, "node", name, added.where);
    return APPEND(r->scratch, r->groups, &added, 1);
}

// Exporters name groups that never get a face, so a node is made only at the first face.
static obj_group *get_current_group(obj_reader *r, const char *at) {
    if (r->group == KILN_NONE) {
        const char *object = r->object_name, *group = r->group_name;
        if (*object || !*group)
            r->group = find_or_add_group(r, *object ? object : "defaultobject", 0, at);
        if (*group && !string_equal(group, object))
            r->group =
                find_or_add_group(r, group, *object ? r->groups.items[r->group].node : 0, at);
    }
    return &r->groups.items[r->group];
}

static const char *read_corner(const obj_reader *r, const char *at, obj_corner *result) {
    static const char *const names[OBJ_LIST_COUNT] = {"vertices", "texture coordinates", "normals"};
    *result = (obj_corner){{KILN_NONE, KILN_NONE, KILN_NONE}};
    for (int list = 0; list < OBJ_LIST_COUNT && (list == 0 || *at == '/'); list++) {
        at += list > 0;
        double index;
        const char *end = text_read_number(at, &index);
        if (!end && list == OBJ_POSITIONS) fail_expecting(r, at, "the index of a vertex");
        if (!end) continue;
        double count = index < 0 ? r->counts_so_far[list] : r->vertices.lists[list].count;
        if (!(fabs(index) >= 1 && fabs(index) <= count))
            job_fail(r->work, DIAG_INVALID_DATA, text_location(&r->text, at),
                     "index %.0f is out of range: there are %.0f %s", index, count, names[list]);
        if (index != floor(index)) fail_expecting(r, at, "a whole number");
        result->indices[list] = (uint32_t)(index < 0 ? count + index : index - 1);
        at = end;
    }
    return at;
}

static void read_face(obj_reader *r, const obj_statement *statement) {
    obj_group *group = get_current_group(r, statement->keyword);
    const char *at = statement->arguments;
    for (int count = 0; !obj_is_line_end(at) || count < 3; count++) {
        obj_corner corner;
        at = obj_skip_blanks(read_corner(r, at, &corner));
        PUSH(r->scratch, group->corners, corner);
        for (int list = 0; list < OBJ_LIST_COUNT; list++)
            group->has_indices[list] |= corner.indices[list] != KILN_NONE;
    }
    group->has_smoothing |= r->smoothing != KILN_NONE;
    PUSH(r->scratch, group->faces, (obj_face){group->corners.count, r->material, r->smoothing});
}

static uint32_t read_smoothing(const obj_reader *r, const char *at) {
    double number = 0;
    size_t length = strcspn(at, " \t\n#");
    if (length == 0 || string_part_is(at, length, "off") || string_part_is(at, length, "null"))
        return 0;
    if (string_part_is(at, length, "on")) return 1;
    if (!text_read_number(at, &number) || !(fabs(number) <= UINT32_MAX))
        fail_expecting(r, at, "a smoothing group or \"off\"");
    // 3ds Max writes its masks of 32 bits, with a sign or without.
    uint32_t group = (uint32_t)(int64_t)number;
    return group == KILN_NONE ? group - 1 : group;
}

static void report_unread(obj_reader *r, const obj_statement *statement) {
    // Settings of Wavefront's own renderer, and the details of free-form geometry.
    static const char harmless[] = "mtllib mg bevel c_interp d_interp lod ctech stech vp cstype "
                                   "deg bmat step curv2 parm trim hole scrv sp end con";
    if (obj_keyword_is_among(statement, harmless)) return;
    if (obj_keyword_is(statement, "call"))
        job_fail(r->work, DIAG_UNSUPPORTED_FEATURE, text_location(&r->text, statement->keyword),
                 "`call` includes another file; export the model as one file");
    ignored_add_in_text(&r->ignored, &r->text, statement->keyword,
                        obj_keyword_is_among(statement, "curv surf")
                            ? "a free-form curve or surface"
                            : obj_quote_word(r->scratch, statement->keyword));
}

static void read_element(obj_reader *r, const obj_statement *statement) {
    const char *arguments = statement->arguments;
    int list = find_list(statement);
    if (list < OBJ_LIST_COUNT) {
        r->counts_so_far[list]++;
    } else if (obj_keyword_is(statement, "f") || obj_keyword_is(statement, "fo")) {
        read_face(r, statement);
    } else if (obj_keyword_is(statement, "s")) {
        r->smoothing = read_smoothing(r, arguments);
    } else if (obj_keyword_is(statement, "usemtl")) {
        const char *name = obj_unquote(obj_rest_of_line(r->scratch, arguments));
        r->material = obj_use_material(&r->materials, name, &r->text, arguments);
    } else if (obj_keyword_is(statement, "o")) {
        r->object_name = obj_rest_of_line(r->scratch, arguments);
        r->group_name = "";
        r->group = KILN_NONE;
    } else if (obj_keyword_is(statement, "g")) {
        r->group_name = obj_rest_of_line(r->scratch, arguments);
        r->group = KILN_NONE;
    } else if (obj_keyword_is_among(statement, "p l")) {
        r->dropped_count++;
    } else {
        report_unread(r, statement);
    }
}

// ZBrush writes its vertex colours in comments.
static void report_polypaint(obj_reader *r) {
    const char *found = strstr(r->text.start, "\n#MRGB ");
    if (found) ignored_add_in_text(&r->ignored, &r->text, found + 1, "ZBrush's `#MRGB` polypaint");
}

scene import_obj(const import_source *source) {
    job *work = source->work;
    scene model = scene_make(source->path);
    model.format = "OBJ";
    const hash_table empty = {.memory = source->scratch};
    obj_reader r = {.source = source,
                    .work = work,
                    .scratch = source->scratch,
                    .model = &model,
                    .text = scanner_open(source, 0),
                    .ignored = ignored_features_make(source->scratch),
                    .group_indices = empty,
                    .object_name = "",
                    .group_name = "",
                    .group = KILN_NONE,
                    .material = KILN_NONE,
                    .smoothing = KILN_NONE};
    r.materials = (obj_materials){source, &model, &r.ignored, empty, empty, false, false};
    const char *root = utf8_repair(work->memory, path_name(model.path));
    scene_add_node(work, &model, root, KILN_NONE, TRANSFORM_IDENTITY);
    source_tree_add(source, 0, "node", root, in_file(model.path));

    obj_statement statement;
    for (const char *at = r.text.start; obj_next_statement(&at, &statement);) {
        int list = find_list(&statement);
        if (list < OBJ_LIST_COUNT)
            read_vector(&r, statement.arguments, list);
        else if (obj_keyword_is(&statement, "mtllib"))
            obj_load_libraries(&r.materials, statement.arguments,
                               text_location_from(&r.text, statement.keyword, &r.mark));
    }
    normalize_colors(&r.vertices);
    for (const char *at = r.text.start; obj_next_statement(&at, &statement);)
        read_element(&r, &statement);
    if (r.dropped_count)
        job_warn(work, DIAG_POINTS_AND_LINES, in_file(model.path),
                 "%u points and lines are left out", r.dropped_count);
    report_polypaint(&r);
    ignored_report(work, &r.ignored);
    obj_build_meshes(source, &model, &r.vertices, r.groups);
    return model;
}
