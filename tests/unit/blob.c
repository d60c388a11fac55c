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

// Cooks a model with a skin, a morph, a texture, and a clip with root motion and an event. Tests
// damage `copy`, and restore it from `original`.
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
    test_blob sample = {.original = cook_test_scene(work, &model, &options)};
    sample.size = sample.original->header->size;
    sample.copy = arena_copy(work->memory, sample.original->header, sample.size, 1);
    return sample;
}

static void restore(test_blob *sample) {
    memcpy(sample->copy, sample->original->header, sample->size);
}

static kiln_section *section_table(test_blob *sample) {
    return (kiln_section *)(sample->copy + sizeof(kiln_header));
}

static void update_checksums(test_blob *sample) {
    kiln_header *header = (kiln_header *)sample->copy;
    header->checksum = kiln_header_checksum(header, section_table(sample));
}

static bool opens(test_blob *sample, bool verify) {
    kiln_asset *asset = kiln_open_memory(sample->copy, sample->size,
                                         &(kiln_open_options){.verify = verify}, &sample->error);
    kiln_close(asset);
    return asset;
}

TEST(verify_notices_any_changed_byte) {
    test_blob sample = make_test_blob(work);
    assert_true(opens(&sample, true));
    for (size_t at = 0; at < sample.size; at++) {
        sample.copy[at] ^= (uint8_t)(1 << at % 8);
        assert_false(opens(&sample, true));
        sample.copy[at] ^= (uint8_t)(1 << at % 8);
    }
}

TEST(a_truncated_blob_is_rejected) {
    test_blob sample = make_test_blob(work);
    for (size_t size = 0; size < sample.size; size += size < 2048 ? 1 : 61) {
        void *cut = arena_copy(work->memory, sample.copy, size, 1);
        assert_null(kiln_open_memory(cut, size, NULL, &sample.error));
        arena_free(work->memory, cut);
    }
    assert_non_null(strstr(sample.error.message, "its header says"));
}

// The sanitized build is what makes an out-of-bounds read fail here.
TEST(whatever_opens_is_safe_to_use) {
    static const uint32_t values[] = {0,          1,          3,          255,       4000,
                                      0x7FFFFFFF, 0x7F800000, 0xFFFFFFFE, 0xFFFFFFFF};
    test_blob sample = make_test_blob(work);
    rng source = {2};
    int opened = 0;
    for (int round = 0; round < 8000; round++) {
        restore(&sample);
        const kiln_section *section =
            &sample.original->sections
                 .items[random_below(&source, (uint32_t)sample.original->sections.count)];
        bool in_table = round % 8 == 0;
        size_t at =
            in_table ? (size_t)((const uint8_t *)section - (const uint8_t *)sample.original->header)
                     : section->offset;
        at += (size_t)4 *
              random_below(&source, (uint32_t)(in_table ? sizeof *section : section->size) / 4);
        memcpy(sample.copy + at, &values[random_below(&source, COUNT_OF(values))], 4);
        update_checksums(&sample);
        kiln_asset *asset = kiln_open_memory(sample.copy, sample.size, NULL, NULL);
        if (asset) use_asset(work, asset);
        opened += asset != NULL;
        kiln_close(asset);
    }
    assert_in_range(opened, 2000, 7000);
}

TEST(a_tree_with_a_cycle_or_a_stray_link_is_refused) {
    test_blob sample = make_test_blob(work);
    kiln_cell *cells = (kiln_cell *)(sample.copy + ((const uint8_t *)sample.original->cells.items -
                                                    (const uint8_t *)sample.original->header));
    assert_true(sample.original->cells.count > 2);
    for (int damage = 0; damage < 3; damage++) {
        restore(&sample);
        if (damage == 0) cells[1].first_cell = 0;
        if (damage == 1) cells[0].first_cell = 1000;
        if (damage == 2) cells[sample.original->cells.count - 1].children[0] = KILN_CHILD_CELL;
        assert_false(opens(&sample, false));
        assert_non_null(strstr(sample.error.message, "out of range"));
    }
}

TEST(a_collision_mesh_that_is_left_out_is_neither_checked_nor_hit) {
    test_blob sample = make_test_blob(work);
    kiln_bounds bounds = sample.original->model.items->bounds;
    kiln_segment through = {bounds.max, sample.original->points.items[0]};
    through.to = kiln_lerp(through.from, through.to, 2);
    assert_true(kiln_raycast(sample.original, &through, NULL));
    size_t at = (size_t)((const uint8_t *)sample.original->triangles.items -
                         (const uint8_t *)sample.original->header);
    memset(sample.copy + at, 0xFF, sizeof(kiln_triangle));
    assert_false(opens(&sample, false));
    kiln_asset *drawn = kiln_open_memory(
        sample.copy, sample.size, &(kiln_open_options){.no_collision_mesh = true}, &sample.error);
    assert_non_null(drawn);
    assert_int_equal(drawn->meshes.count, sample.original->meshes.count);
    assert_false(kiln_raycast(drawn, &through, NULL));
    kiln_close(drawn);
}

TEST(an_unknown_section_is_skipped_unless_it_is_required) {
    test_blob sample = make_test_blob(work);
    kiln_section *section = section_table(&sample);
    while (section->type != KILN_FOURCC('C', 'A', 'P', 'S')) section++;
    *section = (kiln_section){KILN_FOURCC('N', 'E', 'W', '!'),
                              1,
                              0,
                              {3, 4},
                              0,
                              section->offset,
                              section->size,
                              section->checksum};
    update_checksums(&sample);
    assert_true(opens(&sample, true));
    section->flags = KILN_SECTION_REQUIRED;
    update_checksums(&sample);
    assert_false(opens(&sample, false));
    assert_int_equal(sample.error.code, KILN_ERROR_TOO_NEW);
    assert_non_null(strstr(sample.error.message, "section NEW! version 1 needs Kiln 3.4"));
}

static void *fail_allocation(void *context, size_t size) {
    *(size_t *)context += size;
    return NULL;
}

TEST(opening_takes_one_small_allocation) {
    test_blob sample = make_test_blob(work);
    size_t asked = 0;
    assert_null(kiln_open_memory(sample.copy, sample.size,
                                 &(kiln_open_options){.allocator = {fail_allocation, NULL, &asked}},
                                 &sample.error));
    assert_int_equal(sample.error.code, KILN_ERROR_MEMORY);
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
