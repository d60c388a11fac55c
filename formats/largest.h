// Finds the maximum of a large array of indices, which is most of the work of opening a large blob.
#ifndef KILN_LARGEST_H
#define KILN_LARGEST_H

#include <stddef.h>
#include <stdint.h>

// The maximum of each of four interleaved fields: word i counts towards `of[i % 4]`.
typedef struct kiln_largest {
    uint32_t of[4];
} kiln_largest;

kiln_largest kiln_largest_words(const uint32_t *words, size_t count);

#endif
