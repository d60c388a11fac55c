// Validates menus: their style, pages and items.
#include "formats/validate.h"

static bool is_valid_length(float value, float min) { return value >= min && value <= 1e4f; }

// Checks an item's minimum, maximum, step and initial value. A choice's value is the index of one
// of its options.
static bool has_valid_range(const kiln_menu_item *item) {
    if (!FINITE_FLOAT_RANGE(item, min_value, reserved)) return false;
    if (item->type == KILN_ITEM_CHOICE &&
        !(item->choice_count > 0 && item->min_value == 0 && item->step == 1 &&
          (double)item->max_value == item->choice_count - 1))
        return false;
    return item->min_value >= -1e6f && item->min_value <= item->initial &&
           item->initial <= item->max_value && item->max_value <= 1e6f && item->step >= 1e-4f;
}

static bool validate_items(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->menu_items.count; i++) {
        const kiln_menu_item *item = &asset->menu_items.items[i];
        REQUIRE(item->type < KILN_ITEM_TYPE_COUNT && is_text(asset, item->text) &&
                    is_text(asset, item->name) && item->lines >= 1 &&
                    item->lines <= KILN_MAX_MENU_LINES && has_valid_range(item),
                "menu item %zu has a bad type, text or range", i);
        REQUIRE(none_or_below(item->page, asset->menu_pages.count) &&
                    in_range(item->first_choice, item->choice_count, asset->menu_choices.count),
                "menu item %zu refers to no page or choice", i);
    }
    for (size_t i = 0; i < asset->menu_choices.count; i++)
        REQUIRE(is_text(asset, asset->menu_choices.items[i].text), "choice %zu has no text", i);
    return true;
}

bool kiln_validate_menu(const kiln_asset *asset, kiln_error *error) {
    bool is_menu = asset->header->kind == KILN_KIND_MENU;
    REQUIRE(asset->menu_style.count == is_menu && (asset->menu_pages.count > 0) == is_menu &&
                (is_menu || asset->menu_items.count + asset->menu_choices.count == 0),
            "its menu sections do not match its kind");
    if (!is_menu) return true;
    const kiln_menu_style *style = asset->menu_style.items;
    REQUIRE(is_valid_length(style->text_size, 1) && is_valid_length(style->title_size, 1) &&
                is_valid_length(style->row_height, 1) && is_valid_length(style->padding, 0) &&
                is_valid_length(style->corner_radius, 0),
            "the menu's style has a bad length");
    uint64_t used = 0;
    for (size_t i = 0; i < asset->menu_pages.count; i++) {
        const kiln_menu_page *page = &asset->menu_pages.items[i];
        REQUIRE(
            is_text(asset, page->name) && is_text(asset, page->title) &&
                is_text(asset, page->back_command) && is_valid_length(page->width, 1) &&
                FINITE(page->anchor) &&
                consume_range(&used, page->first_item, page->item_count, asset->menu_items.count),
            "menu page %zu has a bad text, size or range of items", i);
    }
    return validate_items(asset, error);
}
