// Loads a material's GLSL with its includes, and checks it with glslangValidator.
#include "pipeline/kinds/model/material_shader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/program.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/os/files.h"
#include "runtime/shaders/source.h"

#include <stdlib.h>
#include <string.h>

typedef struct shader {
    string_list files; // in #line directives, their numbers start at MAX_SHADER_FILES
    LIST(char) text;
    const char *folder;  // temporary
    string_list command; // the compiler, and then the files in `folder`
} shader;

static void add_text(job *work, shader *s, const char *text, size_t length) {
    APPEND(work->memory, s->text, text, length);
}

static void add_line_directive(job *work, shader *s, uint32_t line, uint32_t file) {
    const char *mark = string_format(work->memory, "#line %u\n",
                                     (MAX_SHADER_FILES + file) * LINES_FOR_EACH_FILE + line);
    add_text(work, s, mark, strlen(mark));
}

// Returns the path in an #include line, or NULL for any other line.
static const char *parse_include(job *work, const source_text *source, const char *line) {
    const char *at = line + strspn(line, " \t");
    if (!string_starts_with(at, "#include")) return NULL;
    at += strlen("#include") + strspn(at + strlen("#include"), " \t");
    size_t length = *at == '"' ? strcspn(at + 1, "\"\n") : 0;
    if (length == 0 || at[length + 1] != '"')
        job_fail(work, DIAG_SYNTAX_ERROR, text_location(source, at),
                 "expected a file's name in quotes");
    return yaml_path(work, &(yaml_value){.where = text_location(source, at),
                                         .scalar = string_copy_part(work->memory, at + 1, length)});
}

// Appends a file and its includes. Each file is added only once, so include cycles are harmless.
static void add_file(job *work, shader *s, const char *path) {
    EACH(const char *, seen, s->files) {
        if (string_equal(file_canonical_path(work, *seen), file_canonical_path(work, path))) return;
    }
    uint32_t number = APPEND(work->memory, s->files, &path, 1), line = 1;
    source_text source =
        text_decode(work, work->memory, path, file_read(work, work->memory, path), NULL);
    add_line_directive(work, s, line, number);
    for (const char *at = source.start; at < source.end; at += strcspn(at, "\n") + 1, line++) {
        const char *included = parse_include(work, &source, at);
        if (line == LINES_FOR_EACH_FILE)
            job_fail(work, DIAG_LIMIT_EXCEEDED, text_location(&source, at),
                     "a shader's file may have at most %d lines", LINES_FOR_EACH_FILE - 1);
        if (included) add_file(work, s, included);
        // Some drivers refuse other characters even in comments.
        for (const char *letter = at; !included && *letter && *letter != '\n'; letter++)
            add_text(work, s, (unsigned char)*letter < 0x80 ? letter : "?", 1);
        add_text(work, s, "\n", 1);
        if (included || string_starts_with(at + strspn(at, " \t"), "#e"))
            add_line_directive(work, s, line + 1, number);
    }
}

// Writes one complete shader stage, with the material's code in it, for the compiler to check.
static void write_stage(job *work, shader *s, feature_set features, bool is_vertex) {
    shader_source source;
    kiln_assemble_shader(kiln_shader_files,
                         (shader_variant){PROGRAM_SURFACE, features, s->text.items}, is_vertex,
                         &source);
    bytes *pieces = ALLOC(work->memory, bytes, (size_t)source.count);
    for (int i = 0; i < source.count; i++)
        pieces[i] = (bytes){(const uint8_t *)source.pieces[i], (size_t)source.lengths[i]};
    const char *path = string_format(work->memory, "%s/%u.%s", s->folder, s->command.count,
                                     is_vertex ? "vert" : "frag");
    PUSH(work->memory, s->command, path);
    file_write(work, path, pieces, (size_t)source.count);
}

// Compiles a representative set of shader variants, and fails the job at the first error.
static void compile(job *work, void *context) {
    shader *s = context;
    const feature_set *sets;
    for (size_t i = kiln_get_covering_features(PROGRAM_SURFACE, &sets); i-- > 0;) {
        write_stage(work, s, sets[i], true);
        write_stage(work, s, sets[i], false);
    }
    bool passed;
    const char *output = run_program_with_status(work, s->command, &passed),
               *error = strstr(output, "ERROR: ");
    if (passed) return;
    char *rest = (char *)(error ? error + strlen("ERROR: ") : output);
    unsigned long number = strtoul(rest + strspn(rest, "0:"), &rest, 10);
    unsigned long file = number / LINES_FOR_EACH_FILE - MAX_SHADER_FILES,
                  line = number % LINES_FOR_EACH_FILE;
    rest += strspn(rest, ": ");
    // An error in Kiln's own code means a name clash, or a hook with the wrong signature.
    bool is_in_user_file = file < s->files.count;
    job_fail(work, DIAG_SHADER_ERROR,
             (source_location){.path = s->files.items[is_in_user_file ? file : 0],
                               .line = is_in_user_file ? (uint32_t)line : 0,
                               .column = is_in_user_file},
             "%s%.*s", is_in_user_file ? "" : "this does not fit into Kiln's shader: ",
             (int)strcspn(rest, "\n"), rest);
}

static void check_shader(job *work, shader *s) {
    char folder[OS_PATH_SIZE];
    int error = os_make_temporary_folder(folder);
    if (error)
        job_fail(work, DIAG_CANNOT_WRITE, in_file(s->files.items[0]),
                 "cannot make %s, to check the shader in: %s", folder, strerror(error));
    s->folder = string_copy(work->memory, folder);
    PUSH(work->memory, s->command, "glslangValidator");
    bool passed = job_run(work, compile, s);
    for (uint32_t i = 1; i < s->command.count; i++) os_delete(OS_CWD, s->command.items[i]);
    os_delete_folder(OS_CWD, folder);
    if (!passed) job_abort(work);
}

const char *read_material_shader(job *work, const yaml_value *name, bool check) {
    shader s = {0};
    add_file(work, &s, yaml_path(work, name));
    add_text(work, &s, "", 1);
    if (!strstr(s.text.items, "void change_vertex") && !strstr(s.text.items, "void change_surface"))
        job_fail(work, DIAG_SHADER_ERROR, name->where,
                 "this shader has neither `void change_vertex` nor `void change_surface`");
    if (check) check_shader(work, &s);
    return s.text.items;
}
