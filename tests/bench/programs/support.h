// What the measuring programs share. Each prints lines of a name and a number, and a name that
// comes again is another run.
#ifndef TESTS_BENCH_SUPPORT_H
#define TESTS_BENCH_SUPPORT_H

#include "pipeline/base/open_blob.h"

// Calls `body` with the operands in a job of one thread, and returns the exit status.
int run_benchmark(int count, char **words, const char *operands,
                  void (*body)(job *work, char **operands));

// Processor time. For one thread it is what a clock shows on an idle machine.
double seconds_used(void);

void report(const char *name, double value);

// It stays open until the program ends.
const kiln_asset *open_asset(job *work, const char *path, const kiln_open_options *options);

// From 0 up to 1.
double next_random(uint64_t *state);

#endif
