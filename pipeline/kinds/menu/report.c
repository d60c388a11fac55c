// Describes a cooked menu for `kiln inspect`.
#include "pipeline/kinds/menu/report.h"

static json_t *describe_item(const kiln_asset *asset, const kiln_menu_item *item) {
    static const char *const types[KILN_ITEM_TYPE_COUNT] = {"label",  "button", "toggle",
                                                            "slider", "choice", "binding"};
    json_t *result =
        json_pack("{ss so so}", "type", types[item->type], "text",
                  report_text(kiln_string(asset, item->text)), "name",
                  item->name ? report_text(kiln_string(asset, item->name)) : json_null());
    if (item->page != KILN_NONE)
        json_object_set_new(
            result, "page",
            report_text(kiln_string(asset, asset->menu_pages.items[item->page].name)));
    if (item->type >= KILN_ITEM_TOGGLE && item->type <= KILN_ITEM_CHOICE)
        json_object_update_new(result,
                               json_pack("{so sf}", "range", report_numbers(&item->min_value, 2),
                                         "default", item->initial));
    return result;
}

void report_menu(const kiln_asset *asset, json_t *report) {
    json_t *pages = json_array();
    EACH(const kiln_menu_page, page, asset->menu_pages) {
        json_t *items = json_array();
        for (uint32_t i = 0; i < page->item_count; i++)
            json_array_append_new(
                items, describe_item(asset, &asset->menu_items.items[page->first_item + i]));
        json_array_append_new(pages, json_pack("{so so so}", "name",
                                               report_text(kiln_string(asset, page->name)), "title",
                                               report_text(kiln_string(asset, page->title)),
                                               "items", items));
    }
    json_object_set_new(report, "pages", pages);
}
