// Content hashes: 128 bits of XXH3. They resist accidents, not forgery.
#ifndef PIPELINE_DIGEST_H
#define PIPELINE_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Zero stands for no content at all, which differs from empty content.
typedef struct digest {
    uint64_t low, high;
} digest;

digest digest_of(const void *data, size_t size);

// Extends the hash `so_far` with more data. The boundaries between the parts affect the result.
digest digest_add(digest so_far, const void *data, size_t size);
digest digest_add_string(digest so_far, const char *string);

static inline bool digest_equal(digest a, digest b) { return a.low == b.low && a.high == b.high; }

#endif
