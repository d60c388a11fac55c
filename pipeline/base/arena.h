// Memory by lifetime. An arena frees all that was taken from it at once, its child arenas too.
//
// Each allocation is a heap block of its own, so large arrays can grow in place or go back early,
// and sanitizers see their edges. An allocation never returns NULL: it fails the job instead.
// An arena belongs to one thread.
#ifndef PIPELINE_ARENA_H
#define PIPELINE_ARENA_H

#include "formats/compiler.h"

#include <stddef.h>

typedef struct arena {
    struct job *owner;
    struct arena_block *newest;
    struct arena *parent;
} arena;

// A child for scratch work. It goes with its parent if `arena_end` is never reached.
arena *arena_begin(arena *parent);
void arena_end(arena *scratch);
void arena_clear(arena *memory);

// Zeroed, and aligned as by malloc.
KILN_RETURNS_NONNULL void *arena_alloc(arena *memory, size_t count, size_t size);
KILN_RETURNS_NONNULL void *arena_copy(arena *memory, const void *items, size_t count, size_t size);

// As realloc: `items` is NULL or came from `memory`, and the added part is not zeroed.
KILN_RETURNS_NONNULL void *arena_resize(arena *memory, void *items, size_t count, size_t size);
void arena_free(arena *memory, void *items);

// Hands all that `from` holds to `to`.
void arena_adopt(arena *to, arena *from);

// For a library that takes an allocator, and has no way to fail. `free` gives it back.
void *allocate_for_library(size_t size);

#define ALLOC(memory, type, count) ((type *)arena_alloc(memory, count, sizeof(type)))
#define COPY(memory, items, count) arena_copy(memory, items, count, sizeof *(items))

#endif
