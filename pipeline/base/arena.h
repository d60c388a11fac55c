// Arena allocation. An arena frees all of its allocations and child arenas at once.
//
// Each allocation is a heap block of its own, so large arrays can grow in place or be freed early,
// and sanitizers see their edges. An allocation never returns NULL: it fails the job instead,
// as it also does when the job is cancelled. An arena belongs to one thread.
#ifndef PIPELINE_ARENA_H
#define PIPELINE_ARENA_H

#include "formats/compiler.h"

#include <stddef.h>

typedef struct arena {
    struct job *owner;
    struct arena_block *newest;
    struct arena *parent;
} arena;

// A child for scratch work. It is freed with its parent if `arena_end` is never reached.
arena *arena_begin(arena *parent);
void arena_end(arena *scratch);
void arena_clear(arena *memory);

// Zeroed, and aligned as by malloc.
KILN_RETURNS_NONNULL void *arena_alloc(arena *memory, size_t count, size_t size);
KILN_RETURNS_NONNULL void *arena_copy(arena *memory, const void *items, size_t count, size_t size);

// As realloc: `items` is NULL or came from `memory`, and the added part is not zeroed.
KILN_RETURNS_NONNULL void *arena_resize(arena *memory, void *items, size_t count, size_t size);
void arena_free(arena *memory, void *items);

// Moves all the allocations of `from` to `to`.
void arena_adopt(arena *to, arena *from);

// For a library that takes an allocator, and has no way to fail. Release the block with `free`.
void *allocate_for_library(size_t size);

#define ALLOC(memory, type, count) ((type *)arena_alloc(memory, count, sizeof(type)))
#define COPY(memory, items, count) arena_copy(memory, items, count, sizeof *(items))

#endif
