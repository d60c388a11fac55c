// Allocates through a kiln_allocator, or through malloc if it is zeroed.
#include "runtime/core/allocator.h"

#include "formats/fail.h"

#include <stdlib.h>
#include <string.h>

void *kiln_allocate(const kiln_allocator *allocator, size_t size, kiln_error *error) {
    if (size == 0) size = 1;
    void *memory =
        allocator->allocate ? allocator->allocate(allocator->context, size) : malloc(size);
    if (memory) return memset(memory, 0, size);
    kiln_fail(error, KILN_ERROR_MEMORY, "out of memory, for %zu bytes", size);
    return NULL;
}

void kiln_release(kiln_allocator allocator, void *memory) {
    if (!allocator.allocate)
        free(memory);
    else if (memory && allocator.release)
        allocator.release(allocator.context, memory);
}
