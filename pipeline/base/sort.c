#include "pipeline/base/sort.h"

#include <stdlib.h>

int compare_indices(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void sort_indices(uint32_t *indices, size_t count) {
    if (count) qsort(indices, count, sizeof *indices, compare_indices);
}
