#include "pipeline/process/topology.h"

#include "formats/compiler.h"

#include <stdlib.h>
#include <string.h>

static uint32_t hash_words(const uint32_t *words, size_t count) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = ((hash << 23 | hash >> 41) ^ words[i]) * 0x9E3779B97F4A7C15u;
    return (uint32_t)(hash >> 32);
}

// Uses an open-addressing hash table. `ids` holds the hashes at first, so that slots can be
// prefetched.
weld_map weld(arena *memory, const void *items, size_t count, size_t size) {
    enum { PREFETCH_DISTANCE = 16 };
    size_t words = size / 4, capacity = 16;
    while (capacity < count + count / 4) capacity *= 2;
    const uint32_t *all = items;
    uint32_t *slots = ALLOC(memory, uint32_t, capacity); // an item's index plus 1, or 0 if empty
    weld_map result = {.ids = ALLOC(memory, uint32_t, count)};
    for (size_t i = 0; i < count; i++) result.ids[i] = hash_words(all + i * words, words);
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            KILN_PREFETCH(&slots[result.ids[i + PREFETCH_DISTANCE] & (capacity - 1)]);
        size_t at = result.ids[i] & (capacity - 1);
        while (slots[at] && memcmp(all + (slots[at] - 1) * words, all + i * words, size) != 0)
            at = (at + 1) & (capacity - 1);
        result.ids[i] = slots[at] ? result.ids[slots[at] - 1] : result.count++;
        if (!slots[at]) slots[at] = (uint32_t)i + 1;
    }
    arena_free(memory, slots);
    return result;
}

uint32_t *weld_firsts(arena *memory, weld_map welded, size_t item_count) {
    uint32_t *firsts = ALLOC(memory, uint32_t, welded.count);
    for (size_t i = item_count; i-- > 0;) firsts[welded.ids[i]] = (uint32_t)i;
    return firsts;
}

uint32_t *next_corners(arena *memory, const uint32_t *face_starts, size_t face_count) {
    uint32_t *next =
        ALLOC(memory, uint32_t, face_starts ? face_starts[face_count] : 3 * face_count);
    for (uint32_t face = 0; face < face_count; face++) {
        uint32_t first = face_starts ? face_starts[face] : 3 * face;
        uint32_t end = face_starts ? face_starts[face + 1] : first + 3;
        for (uint32_t corner = first; corner < end; corner++)
            next[corner] = corner + 1 < end ? corner + 1 : first;
    }
    return next;
}

buckets bucket_sort(arena *memory, const uint32_t *keys, size_t count, uint32_t key_count) {
    buckets result = {ALLOC(memory, uint32_t, count),
                      ALLOC(memory, uint32_t, (size_t)key_count + 2)};
    for (size_t i = 0; i < count; i++) result.starts[keys[i] + 2]++;
    for (size_t key = 2; key < (size_t)key_count + 2; key++)
        result.starts[key] += result.starts[key - 1];
    for (size_t i = 0; i < count; i++) result.items[result.starts[keys[i] + 1]++] = (uint32_t)i;
    return result;
}

static int compare_words(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

// Uses insertion sort for short arrays, which are the usual case.
static void sort_words(uint64_t *words, size_t count) {
    if (count > 32) {
        qsort(words, count, sizeof *words, compare_words);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint64_t word = words[i];
        size_t at = i;
        for (; at > 0 && words[at - 1] > word; at--) words[at] = words[at - 1];
        words[at] = word;
    }
}

// Pairs the sorted half-edges whose lower vertex is the same. Each is packed as its other vertex
// (high 32 bits), its direction (bit 31) and its corner.
static void pair_vertex_edges(const uint64_t *edges, size_t count, uint32_t *opposite) {
    const uint64_t direction = (uint64_t)1 << 31;
    for (size_t first = 0, end; first < count; first = end) {
        size_t first_reversed = first;
        for (end = first; end < count && edges[end] >> 32 == edges[first] >> 32; end++)
            first_reversed += !(edges[end] & direction);
        for (size_t out = first, back = first_reversed; out < first_reversed && back < end;
             out++, back++) {
            uint32_t a = (uint32_t)(edges[out] & (direction - 1)),
                     b = (uint32_t)(edges[back] & (direction - 1));
            opposite[a] = b;
            opposite[b] = a;
        }
    }
}

// Buckets the half-edges by their lower vertex, and then sorts and pairs each bucket.
uint32_t *pair_edges(arena *memory, const uint32_t *vertices, const uint32_t *next,
                     size_t corner_count, uint32_t vertex_count) {
    uint32_t *opposite = ALLOC(memory, uint32_t, corner_count);
    for (size_t i = 0; i < corner_count; i++)
        opposite[i] = vertices[i] < vertices[next[i]] ? vertices[i] : vertices[next[i]];
    arena *scratch = arena_begin(memory);
    buckets by_lower = bucket_sort(scratch, opposite, corner_count, vertex_count);
    memset(opposite, 0xFF, corner_count * sizeof *opposite);

    size_t largest_bucket = 0;
    for (uint32_t v = 0; v < vertex_count; v++)
        if (by_lower.starts[v + 1] - by_lower.starts[v] > largest_bucket)
            largest_bucket = by_lower.starts[v + 1] - by_lower.starts[v];
    uint64_t *edges = ALLOC(scratch, uint64_t, largest_bucket);
    for (uint32_t v = 0; v < vertex_count; v++) {
        size_t count = 0;
        for (uint32_t i = by_lower.starts[v]; i < by_lower.starts[v + 1]; i++) {
            uint32_t corner = by_lower.items[i], from = vertices[corner],
                     to = vertices[next[corner]];
            edges[count++] = (uint64_t)(from ^ to ^ v) << 32 | (uint64_t)(from != v) << 31 | corner;
        }
        sort_words(edges, count);
        pair_vertex_edges(edges, count, opposite);
    }
    arena_end(scratch);
    return opposite;
}

uint32_t *union_find_make(arena *memory, size_t count) {
    uint32_t *sets = ALLOC(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++) sets[i] = (uint32_t)i;
    return sets;
}

uint32_t union_find_root(uint32_t *sets, uint32_t member) {
    while (sets[member] != member) member = sets[member] = sets[sets[member]];
    return member;
}

void union_find_merge(uint32_t *sets, uint32_t a, uint32_t b) {
    a = union_find_root(sets, a);
    b = union_find_root(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}
