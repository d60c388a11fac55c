// Arenas, each of which is a linked list of heap blocks.
#include "pipeline/base/arena.h"

#include "pipeline/base/job.h"
#include "pipeline/os/system.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct arena_block {
    alignas(max_align_t) struct arena_block *older;
    struct arena_block *newer;
    bool holds_arena;
} arena_block;

static arena_block *block_of(void *items) { return (arena_block *)items - 1; }

static _Noreturn void fail_out_of_memory(arena *memory) {
    memory->owner->out_of_memory = true;
    job_abort(memory->owner);
}

// Returns the size of the block, or aborts the job if it must not be allocated.
static size_t prepare_allocation(arena *memory, size_t count, size_t size) {
    // Any allocation can already fail the job, so it is also a safe place to cancel it.
    job_check_cancelled(memory->owner);
    if (size && count > (PTRDIFF_MAX - sizeof(arena_block)) / size) fail_out_of_memory(memory);
    return sizeof(arena_block) + count * size;
}

static void link_block(arena *memory, arena_block *block) {
    block->older = memory->newest;
    block->newer = NULL;
    if (block->older) block->older->newer = block;
    memory->newest = block;
}

static void unlink_block(arena *memory, arena_block *block) {
    if (block->older) block->older->newer = block->newer;
    if (block->newer) block->newer->older = block->older;
    if (memory->newest == block) memory->newest = block->older;
}

void *allocate_for_library(size_t size) {
    void *block = malloc(size);
    if (!block) abort();
    os_prefer_huge_pages(block, size);
    return block;
}

void *arena_alloc(arena *memory, size_t count, size_t size) {
    size_t bytes = prepare_allocation(memory, count, size);
    arena_block *block = calloc(1, bytes);
    if (!block) fail_out_of_memory(memory);
    os_prefer_huge_pages(block, bytes);
    link_block(memory, block);
    return block + 1;
}

void *arena_copy(arena *memory, const void *items, size_t count, size_t size) {
    void *copy = arena_resize(memory, NULL, count, size);
    if (count) memcpy(copy, items, count * size);
    return copy;
}

void *arena_resize(arena *memory, void *items, size_t count, size_t size) {
    size_t bytes = prepare_allocation(memory, count, size);
    arena_block *old = items ? block_of(items) : NULL;
    if (old) unlink_block(memory, old);
    arena_block *block = realloc(old, bytes);
    if (!block) {
        if (old) link_block(memory, old);
        fail_out_of_memory(memory);
    }
    os_prefer_huge_pages(block, bytes);
    block->holds_arena = false;
    link_block(memory, block);
    return block + 1;
}

void arena_free(arena *memory, void *items) {
    if (!items) return;
    unlink_block(memory, block_of(items));
    free(block_of(items));
}

arena *arena_begin(arena *parent) {
    arena *child = ALLOC(parent, arena, 1);
    *child = (arena){.owner = parent->owner, .parent = parent};
    block_of(child)->holds_arena = true;
    return child;
}

void arena_end(arena *scratch) {
    arena_clear(scratch);
    arena_free(scratch->parent, scratch);
}

void arena_clear(arena *memory) {
    arena_block *block = memory->newest;
    while (block) {
        arena_block *older = block->older;
        if (block->holds_arena) arena_clear((arena *)(block + 1));
        free(block);
        block = older;
    }
    memory->newest = NULL;
}

static void set_owner(arena *memory, struct job *owner) {
    memory->owner = owner;
    for (arena_block *block = memory->newest; block; block = block->older)
        if (block->holds_arena) set_owner((arena *)(block + 1), owner);
}

void arena_adopt(arena *to, arena *from) {
    while (from->newest) {
        arena_block *block = from->newest;
        unlink_block(from, block);
        link_block(to, block);
        if (!block->holds_arena) continue;
        arena *child = (arena *)(block + 1);
        child->parent = to;
        set_owner(child, to->owner);
    }
}
