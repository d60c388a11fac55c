#include "session.h"

#include <stdlib.h>

// It stands before each block.
typedef union header {
    size_t size;
    max_align_t alignment;
} header;

static void *allocate(void *context, size_t size) {
    header *block = size < SIZE_MAX / 2 ? calloc(1, sizeof(header) + size) : NULL;
    if (!block) return NULL;
    *(size_t *)context += block->size = size;
    return block + 1;
}

static void release(void *context, void *memory) {
    if (!memory) return;
    header *block = (header *)memory - 1;
    *(size_t *)context -= block->size;
    free(block);
}

kiln_allocator counting_allocator(size_t *bytes_held) {
    return (kiln_allocator){allocate, release, bytes_held};
}
