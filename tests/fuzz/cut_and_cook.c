// usage: cut-and-cook FILE [SOURCE...]
//
// Truncates FILE to every shorter length, and cooks the sources, or else FILE. Prints a letter for
// each length: r if it is refused, w if there is a new warning, s if the blob is the same as that
// of the whole file, and d if it differs.
#include "tests/fuzz/targets/targets.h"

#include "pipeline/cook/cook.h"

#include <stdlib.h>

typedef struct truncation {
    const char *path;
    string_list sources;
    bytes content;
    uint64_t checksum;
} truncation;

static void write_and_cook(job *work, void *context) {
    truncation *cut = context;
    file_write(work, cut->path, &cut->content, 1);
    cut->checksum = cook_in_memory(work, &(cook_request){.sources = cut->sources}).header->checksum;
}

// Cooks one truncation in a job of its own, and returns its letter.
static int outcome_of(truncation cut, const truncation *whole, uint32_t warnings_of_whole) {
    job work;
    job_begin(&work, cut.path, 1);
    int outcome = !run_or_abort_on_bug(&work, write_and_cook, &cut) ? 'r'
                  : work.diagnostics.count > warnings_of_whole      ? 'w'
                  : cut.checksum == whole->checksum                 ? 's'
                                                                    : 'd';
    job_end(&work);
    return outcome;
}

static void cook_every_truncation(job *work, void *context) {
    truncation *whole = context;
    whole->content = file_read(work, work->memory, whole->path);
    write_and_cook(work, whole);
    truncation cut = *whole;
    for (cut.content.size = 0; cut.content.size < whole->content.size; cut.content.size++)
        putchar(outcome_of(cut, whole, work->diagnostics.count));
    file_write(work, whole->path, &whole->content, 1);
}

int main(int count, const char **args) {
    if (count < 2) return 2;
    uint32_t first = count > 2 ? 2 : 1, sources = (uint32_t)count - first;
    truncation whole = {.path = args[1], .sources = {args + first, sources, sources}};
    job work;
    job_begin(&work, whole.path, 1);
    bool succeeded = job_run(&work, cook_every_truncation, &whole);
    job_print_diagnostics(&work, stderr);
    job_end(&work);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
