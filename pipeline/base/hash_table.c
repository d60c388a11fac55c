// A hash table with open addressing.
#include "pipeline/base/hash_table.h"

#include "formats/container.h"

#include <string.h>

typedef struct hash_table_entry {
    const void *key; // NULL in a free entry
    size_t size;
    uint32_t hash, value;
} hash_table_entry;

static hash_table_entry *entry_for(const hash_table *map, const void *key, size_t size,
                                   uint32_t hash) {
    for (size_t at = hash;; at++) {
        hash_table_entry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->key) return entry;
        if (entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0)
            return entry;
    }
}

static void grow(hash_table *map) {
    hash_table larger = *map;
    larger.capacity = map->capacity ? 2 * map->capacity : 16;
    larger.entries = ALLOC(map->memory, hash_table_entry, larger.capacity);
    for (size_t i = 0; i < map->capacity; i++) {
        const hash_table_entry *entry = &map->entries[i];
        if (entry->key) *entry_for(&larger, entry->key, entry->size, entry->hash) = *entry;
    }
    arena_free(map->memory, map->entries);
    *map = larger;
}

uint32_t hash_table_find(const hash_table *map, const void *key, size_t size) {
    if (map->count == 0) return KILN_NONE;
    const hash_table_entry *entry = entry_for(map, key, size, (uint32_t)kiln_checksum(key, size));
    return entry->key ? entry->value : KILN_NONE;
}

uint32_t hash_table_add(hash_table *map, const void *key, size_t size, uint32_t value) {
    if (2 * map->count >= map->capacity) grow(map);
    uint32_t hash = (uint32_t)kiln_checksum(key, size);
    hash_table_entry *entry = entry_for(map, key, size, hash);
    if (!entry->key) {
        *entry = (hash_table_entry){arena_copy(map->memory, key, size, 1), size, hash, value};
        map->count++;
    }
    return entry->value;
}

uint32_t hash_table_find_name(const hash_table *map, const char *name) {
    return hash_table_find(map, name, strlen(name));
}

uint32_t hash_table_add_name(hash_table *map, const char *name, uint32_t value) {
    return hash_table_add(map, name, strlen(name), value);
}
