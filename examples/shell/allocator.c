// An allocator that counts live bytes, so that --report can show leaks.
#include "app.h"

#include <stdlib.h>

// Stored in front of each allocation.
typedef union block_header {
    size_t size;
    max_align_t alignment;
} block_header;

static void *allocate(void *context, size_t size) {
    block_header *block = size < SIZE_MAX / 2 ? calloc(1, sizeof(block_header) + size) : NULL;
    if (!block) return NULL;
    *(size_t *)context += block->size = size;
    return block + 1;
}

static void release(void *context, void *memory) {
    if (!memory) return;
    block_header *block = (block_header *)memory - 1;
    *(size_t *)context -= block->size;
    free(block);
}

kiln_allocator counting_allocator(size_t *allocated_bytes) {
    return (kiln_allocator){allocate, release, allocated_bytes};
}
