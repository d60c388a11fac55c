// A hash table from byte strings to indices. Nothing iterates over one, so its order never leaks.
#ifndef PIPELINE_HASH_TABLE_H
#define PIPELINE_HASH_TABLE_H

#include "pipeline/base/arena.h"

#include <kiln/format/types.h>

// Start with `memory` set and the rest zeroed. The table copies its keys.
typedef struct hash_table {
    arena *memory;
    struct hash_table_entry *entries;
    size_t count, capacity;
} hash_table;

// The key's value, or KILN_NONE.
uint32_t hash_table_find(const hash_table *map, const void *key, size_t size);

// Gives the key `value` unless it has one already, and returns the one that it ends up with.
uint32_t hash_table_add(hash_table *map, const void *key, size_t size, uint32_t value);

uint32_t hash_table_find_name(const hash_table *map, const char *name);
uint32_t hash_table_add_name(hash_table *map, const char *name, uint32_t value);

#endif
