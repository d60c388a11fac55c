#include "pipeline/base/table.h"

#include "formats/container.h"

#include <string.h>

typedef struct table_entry {
    const void *key; // NULL in a free entry
    size_t size;
    uint32_t hash, value;
} table_entry;

static table_entry *entry_for(const table *map, const void *key, size_t size, uint32_t hash) {
    for (size_t at = hash;; at++) {
        table_entry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->key) return entry;
        if (entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0)
            return entry;
    }
}

static void grow(table *map) {
    table larger = *map;
    larger.capacity = map->capacity ? 2 * map->capacity : 16;
    larger.entries = TAKE(map->memory, table_entry, larger.capacity);
    for (size_t i = 0; i < map->capacity; i++) {
        const table_entry *entry = &map->entries[i];
        if (entry->key) *entry_for(&larger, entry->key, entry->size, entry->hash) = *entry;
    }
    arena_release(map->memory, map->entries);
    *map = larger;
}

uint32_t table_find(const table *map, const void *key, size_t size) {
    if (map->count == 0) return KILN_NONE;
    const table_entry *entry = entry_for(map, key, size, (uint32_t)kiln_checksum(key, size));
    return entry->key ? entry->value : KILN_NONE;
}

uint32_t table_add(table *map, const void *key, size_t size, uint32_t value) {
    if (2 * map->count >= map->capacity) grow(map);
    uint32_t hash = (uint32_t)kiln_checksum(key, size);
    table_entry *entry = entry_for(map, key, size, hash);
    if (!entry->key) {
        *entry = (table_entry){arena_copy(map->memory, key, size, 1), size, hash, value};
        map->count++;
    }
    return entry->value;
}

uint32_t table_find_name(const table *map, const char *name) {
    return table_find(map, name, strlen(name));
}

uint32_t table_add_name(table *map, const char *name, uint32_t value) {
    return table_add(map, name, strlen(name), value);
}
