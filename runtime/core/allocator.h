// Calling a kiln_allocator, or its default.
#ifndef KILN_ALLOCATOR_H
#define KILN_ALLOCATOR_H

#include <kiln/asset.h>

// Zeroed memory, or NULL and an error.
void *kiln_allocate(const kiln_allocator *allocator, size_t size, kiln_error *error);
void kiln_release(kiln_allocator allocator, void *memory);

#endif
