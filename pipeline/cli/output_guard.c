// Decides whether an existing file may be replaced by an output.
#include "pipeline/cli/output_guard.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/ignored_files.h"
#include "pipeline/build/own_files.h"
#include "pipeline/cook/kinds.h"

#include <string.h>

// Whether a file of this name could be an artist's work, or something that a source refers to.
static bool has_source_name(const char *path) {
    return match_source_name(path).role != SOURCE_NONE || find_export_format(path) ||
           is_unreadable_art(path) ||
           parse_choice(path_extension(path), "mtl|yaml|yml|glsl") != KILN_NONE;
}

static bool has_content(bytes file, const bytes *pieces, size_t piece_count) {
    size_t at = 0;
    for (size_t i = 0; i < piece_count; at += pieces[i++].size)
        if (pieces[i].size > file.size - at ||
            (pieces[i].size && memcmp(file.data + at, pieces[i].data, pieces[i].size) != 0))
            return false;
    return at == file.size;
}

static void check_output(job *work, const char *path, const bytes *pieces, size_t piece_count) {
    os_file_info info = os_stat(path);
    if (info.kind != OS_REGULAR) return;
    EACH(const dependency, input, work->dependencies) {
        if (!input->pattern && input->found && file_is_same(input->path, path))
            job_fail(work, DIAG_OUTPUT_IS_SOURCE, in_file(path),
                     "this is one of the sources, so it cannot be an output; choose another name, "
                     "or replace it with --force");
    }
    if (info.size == 0 || !has_source_name(path)) return;
    arena *scratch = arena_begin(work->memory);
    bytes file;
    if (file_load(scratch, path, &file) != 0 ||
        !(has_content(file, pieces, piece_count) || is_own_file(scratch, path, file)))
        job_fail(work, DIAG_OUTPUT_IS_SOURCE, in_file(path),
                 "this file looks like a source, and is not as Kiln wrote it, so it is left alone; "
                 "choose another output, or replace it with --force");
    arena_end(scratch);
}

static void allow_output(job *work, const char *path, const bytes *pieces, size_t piece_count) {
    (void)work, (void)path, (void)pieces, (void)piece_count;
}

static void mark_output(job *work, const char *path) {
    bytes file = {0};
    // check_output asks about the content only of a file that is named like a source.
    if (has_source_name(path)) file_load(work->memory, path, &file);
    mark_own_file(path, file);
    arena_free(work->memory, (void *)file.data);
}

void guard_outputs(job *work, const arguments *args) {
    static const output_guard CHECKED = {check_output, mark_output},
                              FORCED = {allow_output, mark_output};
    work->output_guard = flag_value(args, "force") ? &FORCED : &CHECKED;
}
