// Helpers that the benchmark programs share.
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

// Checks the argument count against the usage text `operands`, and runs `body` in a job.
int run_benchmark(int argc, char **argv, const char *operands,
                  void (*body)(job *work, char **operands)) {
    int operand_count = 1;
    for (const char *cursor = operands; *cursor; cursor++) operand_count += *cursor == ' ';
    if (argc != 1 + operand_count) {
        fprintf(stderr, "usage: %s %s\n", argv[0], operands);
        return 2;
    }
    job work;
    job_begin(&work, argv[1], 1);
    bool succeeded = job_run(&work, call_body, &(program){body, argv + 1});
    if (!succeeded) job_print_diagnostics(&work, stderr);
    job_end(&work);
    return !succeeded;
}

double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void report(const char *name, double value) { printf("%s %.9g\n", name, value); }

const kiln_asset *open_asset(job *work, const char *path, const kiln_open_options *options) {
    kiln_error error;
    const kiln_asset *asset = kiln_open(path, options, &error);
    if (!asset) job_fail(work, DIAG_INVALID_BLOB, in_file(path), "%s", error.message);
    return asset;
}

// Returns a uniform number in [0, 1) from a 64-bit linear congruential generator.
double next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-53;
}
