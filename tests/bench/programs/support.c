#include "tests/bench/programs/support.h"

#include <time.h>

typedef struct program {
    void (*body)(job *work, char **operands);
    char **operands;
} program;

static void call_body(job *work, void *context) {
    const program *self = context;
    self->body(work, self->operands);
}

int run_benchmark(int count, char **words, const char *operands,
                  void (*body)(job *work, char **operands)) {
    int wanted = 1;
    for (const char *at = operands; *at; at++) wanted += *at == ' ';
    if (count != 1 + wanted) {
        fprintf(stderr, "usage: %s %s\n", words[0], operands);
        return 2;
    }
    job work;
    job_begin(&work, words[1], 1);
    bool succeeded = job_run(&work, call_body, &(program){body, words + 1});
    if (!succeeded) job_print_diagnostics(&work, stderr);
    job_end(&work);
    return !succeeded;
}

double seconds_used(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void report(const char *name, double value) { printf("%s %.9g\n", name, value); }

const kiln_asset *open_asset(job *work, const char *path, const kiln_open_options *options) {
    kiln_error error;
    const kiln_asset *asset = kiln_open(path, options, &error);
    if (!asset) job_fail(work, DIAG_UNCLASSIFIED, in_file(path), "%s", error.message);
    return asset;
}

double next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-53;
}
