// Tests that the index of rules finds what trying every rule finds.
#include "tests/support/test.h"

#include "pipeline/base/string.h"
#include "pipeline/build/rule_index.h"

static const char *join_random_pieces(arena *memory, rng *source, const char *const *pieces,
                                      uint32_t piece_count) {
    const char *text = "";
    for (uint32_t left = 1 + random_below(source, 5); left; left--)
        text = string_format(memory, "%s%s", text, pieces[random_below(source, piece_count)]);
    return text;
}

TEST(the_index_agrees_with_brute_force) {
    // Paths are made of the first few, and patterns of all.
    enum { PATH_PIECES = 8 };
    static const char *const PIECES[] = {"a",  "B",  "crate_large", ".png", "x/",  "[ab]",
                                         "[",  "b/", "*",           "*",    "**/", "?",
                                         "./", "/",  "]",           "[!a]"};
    arena *memory = work->memory;
    rng source = {7};
    const yaml_value match = {0};
    rule_set set = {0};
    for (int i = 0; i < 400; i++) {
        rule added = {.match = i ? &match : NULL};
        for (int count = 0; i && count <= i % 2; count++)
            PUSH(memory, added.patterns,
                 join_random_pieces(memory, &source, PIECES, COUNT_OF(PIECES)));
        PUSH(memory, set.rules, added);
    }
    const rule_index *index = rule_index_build(memory, &set);
    uint32_t total = 0;
    for (int i = 0; i < 1000; i++) {
        const char *path = join_random_pieces(memory, &source, PIECES, PATH_PIECES);
        index_list found = {0}, wanted = {0};
        rule_index_find(index, path, memory, &found);
        for (uint32_t number = 0; number < set.rules.count; number++)
            if (rule_matches(&set.rules.items[number], path)) PUSH(memory, wanted, number);
        assert_int_equal(found.count, wanted.count);
        assert_memory_equal(found.items, wanted.items, wanted.count * sizeof *wanted.items);
        total += found.count;
    }
    assert_in_range(total, 5000, 200000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_index_agrees_with_brute_force)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
