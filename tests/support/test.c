// What every C test shares: running a test as a job, assertions, and seeded random numbers.
#include "tests/support/test.h"

#include "pipeline/base/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct test_body {
    void (*run)(job *work);
} test_body;

static void call_body(job *work, void *context) { ((test_body *)context)->run(work); }

void run_as_job(void (*body)(job *work)) {
    // Static, because a failed or skipped test jumps past the end of this function.
    static job work;
    job_end(&work);
    job_begin(&work, "test", 0);
    if (job_run(&work, call_body, &(test_body){body})) return;
    job_print_diagnostics(&work, stderr);
    fail();
}

void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line) {
    if (fabs(got - want) <= tolerance) return;
    print_error("%s is %.9g, not %.9g within %.3g\n", what, got, want, tolerance);
    _fail(file, line);
}

// Whether any warning or error of the job contains `words`.
bool job_said(const job *work, const char *words) {
    EACH(const diagnostic, said, work->diagnostics) {
        if (strstr(said->message, words)) return true;
    }
    return false;
}

// Returns the path of a file in the corpus of third-party test files, or NULL if it is not there.
const char *corpus_path(job *work, const char *name) {
    const char *folder = getenv("KILN_CORPUS");
    const char *path =
        path_join(work->memory, folder ? folder : PROJECT_FOLDER "/../shared/corpus", name);
    return access(path, R_OK) == 0 ? path : NULL;
}

// A 64-bit linear congruential generator, of which only the high half is used.
static uint32_t random_bits(rng *source) {
    source->state = source->state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(source->state >> 32);
}

uint32_t random_below(rng *source, uint32_t limit) {
    return (uint32_t)((uint64_t)random_bits(source) * limit >> 32);
}

double random_between(rng *source, double low, double high) {
    return low + (high - low) * (random_bits(source) / 4294967296.0);
}
