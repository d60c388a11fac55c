// Finds the material libraries of an OBJ file, and its materials in them.
#include "pipeline/import/obj/reader.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>

static const char *library_path(const obj_materials *materials, const char *name) {
    arena *memory = materials->source->work->memory;
    return path_join(memory, path_folder(memory, materials->source->path),
                     path_from_any_system(memory, name));
}

// Looks for a library where its name says, and then beside the OBJ file in any letter case.
static const char *find_library(const obj_materials *materials, const char *name) {
    job *work = materials->source->work;
    const char *path = library_path(materials, name);
    if (file_exists(work, path)) return path;
    const char *folder = path_folder(work->memory, materials->source->path);
    string_list names = folder_match(work, folder, path_name(path));
    EACH(const char *, found, names) {
        const char *beside = path_join(work->memory, folder, *found);
        if (string_equal_ignore_case(*found, path_name(path)) && file_exists(work, beside))
            return beside;
    }
    return NULL;
}

static void load_library(obj_materials *materials, const char *path) {
    const import_source *source = materials->source;
    uint32_t count = (uint32_t)materials->libraries.count;
    if (hash_table_add_name(&materials->libraries, path, count) != count) return;
    materials->has_library = true;
    obj_read_mtl(materials, path, file_read_or_empty(source->work, source->scratch, path));
}

// Splits a list of names. A name in quotes may have spaces, and so may one that ends in ".mtl".
static string_list split_names(arena *memory, const char *at) {
    string_list names = {0};
    while (*at && (*at != '#' || names.count == 0)) {
        bool is_quoted = *at == '"';
        const char *start = at + is_quoted, *end = start + strcspn(start, is_quoted ? "\"" : " \t");
        for (const char *next = end; !is_quoted && next - start < 1024;) {
            if (next - start >= 4 && string_part_is(next - 4, 4, ".mtl")) {
                end = next;
                break;
            }
            if (!*next) break;
            next += 1 + strcspn(next + 1, " \t");
        }
        if (end > start)
            PUSH(memory, names, string_copy_part(memory, start, (size_t)(end - start)));
        at = end + (*end == '"');
        at += strspn(at, " \t");
    }
    return names;
}

void obj_load_libraries(obj_materials *materials, const char *arguments, source_location where) {
    const import_source *source = materials->source;
    char *line = obj_rest_of_line(source->scratch, arguments);
    string_list names = split_names(source->scratch, line);
    const char *path = names.count > 1 ? find_library(materials, line) : NULL;
    if (path) {
        load_library(materials, path);
        return;
    }
    EACH(const char *, name, names) {
        path = find_library(materials, *name);
        // A model and its library are often renamed together, without a change to the text.
        if (!path && names.count == 1)
            path = find_library(materials, string_format(source->scratch, "%s.mtl",
                                                         path_stem(source->scratch, source->path)));
        if (path) {
            load_library(materials, path);
            continue;
        }
        materials->lacks_library = true;
        job_warn(source->work, DIAG_FILE_NOT_FOUND, where,
                 "the material library %s is missing, so its materials are plain",
                 library_path(materials, *name));
    }
}

uint32_t obj_use_material(obj_materials *materials, const char *name, const source_text *text,
                          const char *at) {
    uint32_t index = hash_table_find_name(&materials->indices, name);
    if (index != KILN_NONE || !*name) return index;
    job *work = materials->source->work;
    // Blender writes these two for faces that have no material.
    bool is_placeholder = string_equal(name, "(null)") || string_equal(name, "None");
    if (materials->has_library && !materials->lacks_library && !is_placeholder)
        job_warn(work, DIAG_BROKEN_REFERENCE,
                 text_location_from(text, at, &materials->ignored->mark),
                 "no material library defines \"%s\", so the material is plain", name);
    // The name stays, so that a sidecar can describe the material.
    PUSH(work->memory, materials->model->materials,
         scene_material_make(string_copy(work->memory, name)));
    return hash_table_add_name(&materials->indices, name, materials->model->materials.count - 1);
}
