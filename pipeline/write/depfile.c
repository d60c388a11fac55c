// Writes a Make rule that lists the files that a cook read.
#include "pipeline/write/depfile.h"

#include "pipeline/base/file.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/os/files.h"

#include <string.h>

// A `%` makes a pattern of a target, and is plain in a prerequisite, where Make would keep a
// backslash.
static void add_path(job *work, byte_list *out, const char *path, bool is_target) {
    if (strpbrk(path, "\n\r"))
        job_fail(work, DIAG_INVALID_DEPFILE_PATH, in_file(path),
                 "a depfile cannot hold a name with a line break");
    for (const char *at = path; *at; at++) {
        // Backslashes are plain, except before a character that is itself escaped.
        char after = at[strspn(at, "\\")];
        if (after && strchr(is_target ? " \t#:%" : " \t#:", after)) PUSH(work->memory, *out, '\\');
        if (*at == '$') PUSH(work->memory, *out, '$');
        // Make would read these as a recipe, an assignment or a change of list, and has no sure way
        // to escape them. It does match a wildcard.
        PUSH(work->memory, *out, strchr(";=|", *at) ? '?' : (uint8_t)*at);
    }
}

void write_depfile(job *work, const char *path, const char *target) {
    byte_list rule = {0}, empty_rules = {0};
    hash_table listed = {.memory = work->memory};
    char working_folder[OS_PATH_SIZE];
    const char *base =
        *target == '/' && os_real_path(".", working_folder) == 0 ? working_folder : "";
    add_path(work, &rule, target, true);
    PUSH(work->memory, rule, ':');
    for (uint32_t i = 0; i < work->dependencies.count; i++) {
        dependency file = work->dependencies.items[i];
        if (file.pattern || !file.found || hash_table_add_name(&listed, file.path, i) != i)
            continue;
        file.path = path_join(work->memory, base, file.path);
        APPEND(work->memory, rule, " \\\n  ", 5);
        add_path(work, &rule, file.path, false);
        // With a rule of its own, a texture that has been deleted does not stop Make.
        if (listed.count == 1) continue;
        add_path(work, &empty_rules, file.path, true);
        APPEND(work->memory, empty_rules, ":\n", 2);
    }
    PUSH(work->memory, rule, '\n');
    file_write(work, path,
               (bytes[]){{rule.items, rule.count}, {empty_rules.items, empty_rules.count}}, 2);
}
