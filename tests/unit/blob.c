// Tests that a damaged blob gives an error, and never an out-of-bounds read.
#include "formats/container.h"
#include "tests/support/models.h"
#include "tests/support/use_asset.h"

#include <string.h>

typedef struct test_blob {
    const kiln_asset *original;
    uint8_t *copy;
    size_t size;
    kiln_error error;
} test_blob;

// With a skin, a morph, a texture, and a clip with root motion and an event.
static test_blob make_test_blob(job *work) {
    rng source = {1};
    scene model = make_skinned_bar(work, &source, 3, 6);
    add_random_clip(work, &source, &model, "wild");
    const char *event = "wild:step@1", *all = "*";
    edit_clips(work, &model, &(clip_edits){.events = {&event, 1, 1}, .root_motion = {&all, 1, 1}});
    model_options options = default_model_options();
    options.normal_map = PROJECT_FOLDER "/assets_src/blaster/blaster_normal.png";
    options.textures.settings.max_size = 8;
    options.octree.leaf_size = 2;
    test_blob s = {.original = cook_test_scene(work, &model, &options)};
    s.size = s.original->header->size;
    s.copy = arena_copy(work->memory, s.original->header, s.size, 1);
    return s;
}

static void restore(test_blob *s) { memcpy(s->copy, s->original->header, s->size); }

static kiln_section *section_table(test_blob *s) {
    return (kiln_section *)(s->copy + sizeof(kiln_header));
}

static void update_checksums(test_blob *s) {
    kiln_header *header = (kiln_header *)s->copy;
    header->checksum = kiln_header_checksum(header, section_table(s));
}

static bool opens(test_blob *s, bool verify) {
    kiln_asset *asset =
        kiln_open_memory(s->copy, s->size, &(kiln_open_options){.verify = verify}, &s->error);
    kiln_close(asset);
    return asset;
}

TEST(verify_notices_any_changed_byte) {
    test_blob s = make_test_blob(work);
    assert_true(opens(&s, true));
    for (size_t at = 0; at < s.size; at++) {
        s.copy[at] ^= (uint8_t)(1 << at % 8);
        assert_false(opens(&s, true));
        s.copy[at] ^= (uint8_t)(1 << at % 8);
    }
}

TEST(a_truncated_blob_is_rejected) {
    test_blob s = make_test_blob(work);
    for (size_t size = 0; size < s.size; size += size < 2048 ? 1 : 61) {
        void *cut = arena_copy(work->memory, s.copy, size, 1);
        assert_null(kiln_open_memory(cut, size, NULL, &s.error));
        arena_free(work->memory, cut);
    }
    assert_non_null(strstr(s.error.message, "its header says"));
}

// The sanitized build is what makes an out-of-bounds read fail here.
TEST(whatever_opens_is_safe_to_use) {
    static const uint32_t values[] = {0,          1,          3,          255,       4000,
                                      0x7FFFFFFF, 0x7F800000, 0xFFFFFFFE, 0xFFFFFFFF};
    test_blob s = make_test_blob(work);
    rng source = {2};
    int opened = 0;
    for (int round = 0; round < 8000; round++) {
        restore(&s);
        const kiln_section *section =
            &s.original->sections
                 .items[random_below(&source, (uint32_t)s.original->sections.count)];
        bool in_table = round % 8 == 0;
        size_t at = in_table
                        ? (size_t)((const uint8_t *)section - (const uint8_t *)s.original->header)
                        : section->offset;
        at += (size_t)4 *
              random_below(&source, (uint32_t)(in_table ? sizeof *section : section->size) / 4);
        memcpy(s.copy + at, &values[random_below(&source, COUNT_OF(values))], 4);
        update_checksums(&s);
        kiln_asset *asset = kiln_open_memory(s.copy, s.size, NULL, NULL);
        if (asset) use_asset(work, asset);
        opened += asset != NULL;
        kiln_close(asset);
    }
    assert_in_range(opened, 2000, 7000);
}

TEST(a_tree_with_a_cycle_or_a_stray_link_is_refused) {
    test_blob s = make_test_blob(work);
    kiln_cell *cells = (kiln_cell *)(s.copy + ((const uint8_t *)s.original->cells.items -
                                               (const uint8_t *)s.original->header));
    assert_true(s.original->cells.count > 2);
    for (int fault = 0; fault < 3; fault++) {
        restore(&s);
        if (fault == 0) cells[1].first_cell = 0;
        if (fault == 1) cells[0].first_cell = 1000;
        if (fault == 2) cells[s.original->cells.count - 1].children[0] = KILN_CHILD_CELL;
        assert_false(opens(&s, false));
        assert_non_null(strstr(s.error.message, "out of range"));
    }
}

TEST(a_collision_mesh_that_is_left_out_is_neither_checked_nor_hit) {
    test_blob s = make_test_blob(work);
    kiln_bounds bounds = s.original->model.items->bounds;
    kiln_segment through = {bounds.max, s.original->points.items[0]};
    through.to = kiln_lerp(through.from, through.to, 2);
    assert_true(kiln_raycast(s.original, &through, NULL));
    size_t at = (size_t)((const uint8_t *)s.original->triangles.items -
                         (const uint8_t *)s.original->header);
    memset(s.copy + at, 0xFF, sizeof(kiln_triangle));
    assert_false(opens(&s, false));
    kiln_asset *drawn =
        kiln_open_memory(s.copy, s.size, &(kiln_open_options){.no_collision_mesh = true}, &s.error);
    assert_non_null(drawn);
    assert_int_equal(drawn->meshes.count, s.original->meshes.count);
    assert_false(kiln_raycast(drawn, &through, NULL));
    kiln_close(drawn);
}

TEST(an_unknown_section_is_skipped_unless_it_is_required) {
    test_blob s = make_test_blob(work);
    kiln_section *section = section_table(&s);
    while (section->type != KILN_FOURCC('C', 'A', 'P', 'S')) section++;
    *section = (kiln_section){KILN_FOURCC('N', 'E', 'W', '!'),
                              1,
                              0,
                              {3, 4},
                              0,
                              section->offset,
                              section->size,
                              section->checksum};
    update_checksums(&s);
    assert_true(opens(&s, true));
    section->flags = KILN_SECTION_REQUIRED;
    update_checksums(&s);
    assert_false(opens(&s, false));
    assert_int_equal(s.error.code, KILN_ERROR_TOO_NEW);
    assert_non_null(strstr(s.error.message, "section NEW! version 1 needs Kiln 3.4"));
}

static void *fail_allocation(void *context, size_t size) {
    *(size_t *)context += size;
    return NULL;
}

TEST(opening_takes_one_small_allocation) {
    test_blob s = make_test_blob(work);
    size_t asked = 0;
    assert_null(kiln_open_memory(s.copy, s.size,
                                 &(kiln_open_options){.allocator = {fail_allocation, NULL, &asked}},
                                 &s.error));
    assert_int_equal(s.error.code, KILN_ERROR_MEMORY);
    // The views, and a few fields that are the same for every blob.
    assert_in_range(asked, sizeof(kiln_asset), sizeof(kiln_asset) + 64);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verify_notices_any_changed_byte),
        cmocka_unit_test(a_truncated_blob_is_rejected),
        cmocka_unit_test(whatever_opens_is_safe_to_use),
        cmocka_unit_test(a_tree_with_a_cycle_or_a_stray_link_is_refused),
        cmocka_unit_test(a_collision_mesh_that_is_left_out_is_neither_checked_nor_hit),
        cmocka_unit_test(an_unknown_section_is_skipped_unless_it_is_required),
        cmocka_unit_test(opening_takes_one_small_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
