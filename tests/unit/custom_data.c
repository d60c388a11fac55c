// Custom properties, from a scene through a blob to the runtime's functions.
#include "tests/support/test.h"

#include "formats/validate.h"
#include "pipeline/write/custom_data.h"

#include <kiln/custom_data.h>

// Returns a blob with three nodes, of which the second has properties.
static blob write_example(job *work) {
    scene_property loot[] = {{.name = "", .type = KILN_VALUE_STRING, .text = "key"},
                             {.name = "", .type = KILN_VALUE_FLOAT, .number = 2.5}};
    scene_property properties[] = {
        {.name = "id", .type = KILN_VALUE_UINT, .unsigned_integer = UINT64_MAX},
        {.name = "loot", .type = KILN_VALUE_ARRAY, .children = {loot, 2, 2}},
        {.name = "loot.count", .type = KILN_VALUE_INT, .integer = INT64_MIN},
        {.name = "whole", .type = KILN_VALUE_FLOAT, .number = 3}};
    scene model = scene_make("model");
    blob out = blob_begin(work, KILN_KIND_MODEL);
    for (int i = 0; i < 3; i++) {
        scene_add_node(work, &model, "node", KILN_NONE, TRANSFORM_IDENTITY);
        BLOB_ADD(&out, nodes, &(kiln_node){.parent = KILN_NONE}, 1);
    }
    model.nodes.items[1].properties = (scene_properties){properties, 4, 4};
    write_custom_data(&out, &model, NULL);
    return out;
}

TEST(values_are_found_by_path_and_converted_exactly) {
    blob out = write_example(work);
    const kiln_asset *asset = &out.asset;
    assert_null(kiln_custom_properties(asset, KILN_OWNER_NODE, 2));
    assert_null(kiln_custom_properties(asset, KILN_OWNER_MESH, 1));
    const kiln_value *set = kiln_custom_properties(asset, KILN_OWNER_NODE, 1);
    assert_true(kiln_value_uint(kiln_find_value(asset, set, "id"), 0) == UINT64_MAX);
    assert_true(kiln_value_int(kiln_find_value(asset, set, "id"), 7) == 7);
    assert_true(kiln_value_int(kiln_find_value(asset, set, "loot.count"), 0) == INT64_MIN);
    assert_true(kiln_value_uint(kiln_find_value(asset, set, "loot.count"), 7) == 7);
    assert_true(kiln_value_int(kiln_find_value(asset, set, "whole"), 0) == 3);
    assert_true(kiln_value_int(kiln_find_value(asset, set, "loot.1"), 7) == 7);
    assert_true(kiln_value_number(kiln_find_value(asset, set, "loot.1"), 0) == 2.5);
    assert_string_equal(kiln_value_string(asset, kiln_find_value(asset, set, "loot.0"), ""), "key");
    const char *const missing[] = {"", "i", "id.0", "loot.2", "loot.", "loot.1x", "loot.0.0"};
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        assert_null(kiln_find_value(asset, set, missing[i]));
}

TEST(cycles_and_bad_ranges_are_refused) {
    blob out = write_example(work);
    kiln_value *loot = (kiln_value *)&out.asset.values.items[2];
    assert_true(kiln_validate_custom_data(&out.asset, NULL));
    for (uint32_t first = 0; first < 9; first++) {
        loot->first_child = first;
        assert_true(kiln_validate_custom_data(&out.asset, NULL) == (first == 5));
    }
    loot->first_child = 5;
    ((kiln_property_set *)out.asset.property_sets.items)->index = 3;
    assert_false(kiln_validate_custom_data(&out.asset, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_found_by_path_and_converted_exactly),
        cmocka_unit_test(cycles_and_bad_ranges_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
