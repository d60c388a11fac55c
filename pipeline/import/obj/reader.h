// The reader of Wavefront OBJ files and their MTL material libraries: what its files share.
#ifndef PIPELINE_OBJ_READER_H
#define PIPELINE_OBJ_READER_H

#include "pipeline/import/ignored.h"
#include "pipeline/import/scanner.h"

// One line of an OBJ or MTL file, with its continuation lines.
typedef struct obj_statement {
    const char *keyword; // not terminated
    size_t keyword_length;
    const char *arguments;
} obj_statement;

// Reads the statement at `*at`, skipping blank lines and comments, and advances `*at` past it.
// Returns false at the end of the text.
bool obj_next_statement(const char **at, obj_statement *statement);

// Compares in any letter case.
bool obj_keyword_is(const obj_statement *statement, const char *keyword);

// Whether the keyword is in a list that is separated by spaces.
bool obj_keyword_is_among(const obj_statement *statement, const char *keywords);

const char *obj_skip_blanks(const char *at); // and line continuations
bool obj_is_line_end(const char *at);        // or the start of a comment
size_t obj_word_length(const char *at);

// Returns the word at `at` in backquotes, for a message.
const char *obj_quote_word(arena *memory, const char *at);

// Parses a whole word as a number. Returns the start of the next word, or NULL.
const char *obj_read_number(const char *at, double *value);

// Copies the rest of the line, without blanks at either end.
char *obj_rest_of_line(arena *memory, const char *at);

// Removes the double quotes around a name, in place.
char *obj_unquote(char *name);

// The materials of an OBJ file's libraries.
typedef struct obj_materials {
    const import_source *source;
    scene *model;
    ignored_features *ignored;
    hash_table indices;   // in the scene, by name
    hash_table libraries; // the paths that have been loaded
    bool has_library, lacks_library;
} obj_materials;

// Loads the libraries that an `mtllib` statement names.
void obj_load_libraries(obj_materials *materials, const char *arguments, source_location where);

// Adds the materials of one library to the scene.
void obj_read_mtl(obj_materials *materials, const char *path, bytes content);

// Returns the material that a `usemtl` statement names, or KILN_NONE for the default.
uint32_t obj_use_material(obj_materials *materials, const char *name, const source_text *text,
                          const char *at);

// Reads a map statement's options and file name. Returns false if it names no file.
bool obj_read_map(obj_materials *materials, const source_text *text, const obj_statement *statement,
                  scene_texture *image, kiln_map *map, float *bump_scale);

enum { OBJ_POSITIONS, OBJ_UVS, OBJ_NORMALS, OBJ_LIST_COUNT };

// The `v`, `vt` and `vn` lists.
typedef struct obj_vertices {
    LIST(vec3) lists[OBJ_LIST_COUNT];
    LIST(kiln_vec4) colors; // of positions, as far as the last that has one
} obj_vertices;

typedef struct obj_corner {
    uint32_t indices[OBJ_LIST_COUNT]; // KILN_NONE where it has none
} obj_corner;

typedef struct obj_face {
    uint32_t end, material;
    uint32_t smoothing; // the group: 0 for none, and KILN_NONE before the first `s`
} obj_face;

// An object, or a group in one.
typedef struct obj_group {
    uint32_t node;
    source_location where;
    LIST(obj_corner) corners;
    LIST(obj_face) faces;
    bool has_indices[OBJ_LIST_COUNT], has_smoothing;
} obj_group;

typedef LIST(obj_group) obj_group_list;

// Adds a mesh and an instance to the scene for each group that has faces.
void obj_build_meshes(const import_source *source, scene *model, const obj_vertices *vertices,
                      obj_group_list groups);

#endif
