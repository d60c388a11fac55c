// What every C test shares: cmocka, a job for each test, and seeded random numbers.
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include "pipeline/base/job.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// Defines a test whose body has `job *work`. If the job fails, so does the test.
#define TEST(name)                                                                                 \
    static void name##_body(job *work);                                                            \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        run_as_job(name##_body);                                                                   \
    }                                                                                              \
    static void name##_body(__attribute__((unused)) job *work)

void run_as_job(void (*body)(job *work));

#define assert_near(got, want, tolerance) check_near(got, want, tolerance, #got, __FILE__, __LINE__)
void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line);

// Whether a warning or an error of the job holds `words`.
bool job_said(const job *work, const char *words);

// A path in the folder of outside test files, or NULL on a machine that lacks it. The folder is
// $KILN_CORPUS, or shared/corpus beside the checkout.
const char *corpus_path(job *work, const char *name);

typedef struct rng {
    uint64_t state;
} rng;

uint32_t random_below(rng *source, uint32_t limit);
double random_between(rng *source, double low, double high);

#endif
