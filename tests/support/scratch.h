// Files that last as long as a test program, and an allocator that counts.
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include "tests/support/models.h"

// A path in a folder that is removed when the program ends.
const char *scratch_path(job *work, const char *name);
const char *scratch_file(job *work, const char *name, const void *content, size_t size);
const char *scratch_text(job *work, const char *name, const char *text);

// Adds 1 to `*count` for each allocation.
kiln_allocator counting_allocator(size_t *count);

#endif
