// Finds a fuzz target by name, and runs it on one input.
#include "tests/fuzz/targets/targets.h"

#include "pipeline/base/string.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

fuzz_target *fuzz_target_named(const char *name) {
    static const struct {
        const char *name;
        fuzz_target *run;
    } targets[] = {
        {"fbx", fuzz_fbx},   {"x", fuzz_x},         {"md5", fuzz_md5},
        {"obj", fuzz_obj},   {"mtl", fuzz_mtl},     {"dae", fuzz_dae},
        {"dds", fuzz_dds},   {"image", fuzz_image}, {"definition", fuzz_definition},
        {"blob", fuzz_blob}, {"pack", fuzz_pack},   {"gltf", fuzz_gltf},
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (string_equal(name, targets[i].name)) return targets[i].run;
    fprintf(stderr, "there is no target \"%s\"; the targets are:", name);
    for (size_t i = 0; i < COUNT_OF(targets); i++) fprintf(stderr, " %s", targets[i].name);
    fputc('\n', stderr);
    exit(2);
}

typedef struct trial {
    fuzz_target *target;
    bytes input;
} trial;

static void run_trial(job *work, void *context) {
    const trial *t = context;
    uint8_t *copy = ALLOC(work->memory, uint8_t, t->input.size + 1);
    if (t->input.size) memcpy(copy, t->input.data, t->input.size);
    t->target(work, (bytes){copy, t->input.size});
}

// Whether a failed job ended with an error that names a file and is not an internal error.
static bool has_user_error(const job *work) {
    if (work->out_of_memory || !work->diagnostics.count) return false;
    const diagnostic *last = &LAST(work->diagnostics);
    return last->severity == SEVERITY_ERROR && *last->where.path && *last->message &&
           !string_starts_with(last->message, "internal error");
}

// Runs `body` and returns whether it succeeded. Aborts, which the fuzzer reports as a crash, if it
// fails without a proper error.
bool run_or_abort_on_bug(job *work, void (*body)(job *work, void *context), void *context) {
    if (job_run(work, body, context)) return true;
    if (has_user_error(work)) return false;
    job_print_diagnostics(work, stderr);
    abort();
}

bool fuzz_one(fuzz_target *target, bytes input) {
    job work;
    job_begin(&work, "input", 1);
    bool accepted = run_or_abort_on_bug(&work, run_trial, &(trial){target, input});
    job_end(&work);
    return accepted;
}

// Whether the text may hold an absolute path, "..", or a backslash, and so name a file outside the
// working folder.
bool may_leave_folder(bytes text) {
    for (size_t i = 0; i < text.size; i++) {
        uint8_t here = text.data[i], before = i ? text.data[i - 1] : ' ';
        bool continues_a_path = isalnum(before) || before == '*' || before == '/';
        if ((here == '/' && !continues_a_path) || (here == '.' && before == '.') ||
            (here == '\\' && text.data[i + 1] != '\n'))
            return true;
    }
    return false;
}
