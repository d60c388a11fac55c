// An inverted index of patterns. A path can match a pattern only if it contains all of the
// pattern's literal text. So each pattern is filed under one short piece of that text, the piece
// that the fewest patterns have, and a path is tried against the patterns that are filed under its
// pieces.
#include "pipeline/build/rule_index.h"

#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_KEY_LENGTH = sizeof(uint64_t) };

typedef LIST(uint64_t) key_list;

typedef struct bucket {
    uint32_t pattern_count; // of all that contain the key
    index_list rules;       // those that are filed under it
} bucket;

struct rule_index {
    rule_set set;
    hash_table bucket_by_key;
    LIST(bucket) buckets;
    index_list unfiled;   // rules that have no pattern, or a pattern with no literal text
    uint32_t key_lengths; // bit N is set if a pattern is filed under a key of N bytes
};

// A key is up to eight bytes of text in lower case, with the first in the lowest byte.
static uint64_t add_to_key(uint64_t key, size_t position, char letter) {
    return key | (uint64_t)(uint8_t)ascii_lower(letter) << 8 * position;
}

static void find_pattern_keys(arena *memory, const char *pattern, key_list *keys) {
    keys->count = 0;
    if (string_starts_with(pattern, "./")) pattern++;
    while (*pattern) {
        size_t length = strcspn(pattern, "*?[/"),
               key_length = length < MAX_KEY_LENGTH ? length : MAX_KEY_LENGTH;
        for (size_t start = 0; length && start + key_length <= length; start++) {
            uint64_t key = 0;
            for (size_t i = 0; i < key_length; i++) key = add_to_key(key, i, pattern[start + i]);
            PUSH(memory, *keys, key);
        }
        pattern += length;
        // What follows a bracket may be inside a character class.
        pattern += *pattern == '[' ? strcspn(pattern, "/") : *pattern != '\0';
    }
}

static bucket *get_bucket(arena *memory, rule_index *index, uint64_t key) {
    uint32_t at = hash_table_add(&index->bucket_by_key, &key, sizeof key, index->buckets.count);
    if (at == index->buckets.count) PUSH(memory, index->buckets, (bucket){0});
    return &index->buckets.items[at];
}

static void file_pattern(arena *memory, rule_index *index, key_list keys, uint32_t rule_number) {
    if (!keys.count) {
        PUSH(memory, index->unfiled, rule_number);
        return;
    }
    uint64_t rarest = keys.items[0];
    EACH(const uint64_t, key, keys) {
        uint32_t count = get_bucket(memory, index, *key)->pattern_count;
        if (count < get_bucket(memory, index, rarest)->pattern_count) rarest = *key;
    }
    index_list *rules = &get_bucket(memory, index, rarest)->rules;
    PUSH(memory, *rules, rule_number);
    uint32_t length = 0;
    for (; rarest; rarest >>= 8) length++;
    index->key_lengths |= 1u << length;
}

const rule_index *rule_index_build(arena *memory, const rule_set *set) {
    rule_index *index = ALLOC(memory, rule_index, 1);
    *index = (rule_index){*set, .bucket_by_key = {.memory = memory}};
    key_list keys = {0};
    EACH(const rule, each, set->rules) {
        EACH(const char *, pattern, each->patterns) {
            find_pattern_keys(memory, *pattern, &keys);
            for (uint32_t i = 0; i < keys.count; i++)
                get_bucket(memory, index, keys.items[i])->pattern_count++;
        }
    }
    for (uint32_t i = 0; i < set->rules.count; i++) {
        if (!set->rules.items[i].match) PUSH(memory, index->unfiled, i);
        EACH(const char *, pattern, set->rules.items[i].patterns) {
            find_pattern_keys(memory, *pattern, &keys);
            file_pattern(memory, index, keys, i);
        }
    }
    return index;
}

static int compare_indices(const void *left, const void *right) {
    uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

void rule_index_find(const rule_index *index, const char *path, arena *memory,
                     index_list *matches) {
    uint32_t first = APPEND(memory, *matches, index->unfiled.items, index->unfiled.count);
    for (const char *start = path; index->key_lengths && *start; start++) {
        uint64_t key = 0;
        for (size_t i = 0; i < MAX_KEY_LENGTH && start[i] && start[i] != '/'; i++) {
            key = add_to_key(key, i, start[i]);
            if (!(index->key_lengths >> (i + 1) & 1)) continue;
            uint32_t at = hash_table_find(&index->bucket_by_key, &key, sizeof key);
            if (at == KILN_NONE) continue;
            const index_list *rules = &index->buckets.items[at].rules;
            APPEND(memory, *matches, rules->items, rules->count);
        }
    }
    uint32_t *candidates = matches->items + first, count = matches->count - first, last = KILN_NONE;
    qsort(candidates, count, sizeof *candidates, compare_indices);
    matches->count = first;
    for (uint32_t i = 0; i < count; i++) {
        if (candidates[i] == last) continue;
        last = candidates[i];
        if (rule_matches(&index->set.rules.items[last], path))
            matches->items[matches->count++] = last;
    }
}

bool rule_index_skips(job *work, const rule_index *index, const char *path) {
    index_list matches = {0};
    rule_index_find(index, path, work->memory, &matches);
    bool is_skipped = false;
    EACH(const uint32_t, number, matches) {
        EACH(const yaml_value, member, index->set.rules.items[*number].settings->members) {
            if (string_equal(member->key, "skip")) is_skipped = yaml_bool(work, member);
        }
    }
    arena_free(work->memory, matches.items);
    return is_skipped;
}
