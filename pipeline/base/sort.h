// Sorting arrays of indices.
#ifndef PIPELINE_SORT_H
#define PIPELINE_SORT_H

#include <stddef.h>
#include <stdint.h>

// Compares two uint32_t values, for qsort and bsearch.
int compare_indices(const void *a, const void *b);

// `indices` may be NULL if `count` is 0.
void sort_indices(uint32_t *indices, size_t count);

#endif
