// Helpers that the benchmark programs share. Each program prints `name value` lines, and a repeated
// name is another run.
#ifndef TESTS_BENCH_SUPPORT_H
#define TESTS_BENCH_SUPPORT_H

#include "pipeline/base/open_blob.h"

// Calls `body` with the operands in a job of one thread, and returns the exit status.
int run_benchmark(int argc, char **argv, const char *operands,
                  void (*body)(job *work, char **operands));

// Returns the process's CPU time. For one thread, that is the wall-clock time on an idle machine.
double cpu_seconds(void);

void report(const char *name, double value);

// Opens a blob or fails the job. The asset stays open until the program exits.
const kiln_asset *open_asset(job *work, const char *path, const kiln_open_options *options);

// Returns a uniform random number in [0, 1).
double next_random(uint64_t *state);

#endif
