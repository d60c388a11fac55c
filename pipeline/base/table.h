// A hash table from byte strings to indices. Nothing iterates over one, so its order never leaks.
#ifndef PIPELINE_TABLE_H
#define PIPELINE_TABLE_H

#include "pipeline/base/arena.h"

#include <kiln/format/types.h>

// Start with `memory` set and the rest zeroed. The table copies its keys.
typedef struct table {
    arena *memory;
    struct table_entry *entries;
    size_t count, capacity;
} table;

// The key's value, or KILN_NONE.
uint32_t table_find(const table *map, const void *key, size_t size);

// Gives the key `value` unless it has one already, and returns the one that it ends up with.
uint32_t table_add(table *map, const void *key, size_t size, uint32_t value);

uint32_t table_find_name(const table *map, const char *name);
uint32_t table_add_name(table *map, const char *name, uint32_t value);

#endif
