// Computes the rectangles of a menu page's panel, title and items.
#include "runtime/interface/menu.h"

#include <string.h>

#define MARGIN 32.0f

static float item_height(const kiln_menu *menu, uint32_t item) {
    const kiln_menu_style *style = menu->asset->menu_style.items;
    return style->row_height +
           (float)(menu->asset->menu_items.items[item].lines - 1) * 1.25f * style->text_size;
}

menu_layout kiln_lay_out_menu(const kiln_menu *menu, kiln_vec2 frame) {
    const kiln_menu_style *style = menu->asset->menu_style.items;
    const kiln_menu_page *page = current_page(menu);
    if (!(frame.x > 0 && frame.y > 0)) frame = (kiln_vec2){1280, KILN_MENU_HEIGHT};
    float scale = kiln_min(frame.y / KILN_MENU_HEIGHT, frame.x / (page->width + 2 * MARGIN));
    float title = page->title ? 1.25f * style->title_size + style->padding / 2 : 0;
    float available = frame.y / scale - 2 * (MARGIN + style->padding) - title, used = 0;

    menu_layout layout = {.scale = scale, .top = menu->page_stack[menu->depth - 1].top};
    for (layout.end = layout.top; layout.end < page->first_item + page->item_count; layout.end++) {
        if (layout.end > layout.top && used + item_height(menu, layout.end) > available) break;
        used += item_height(menu, layout.end);
    }
    while (layout.top > page->first_item && used + item_height(menu, layout.top - 1) <= available)
        used += item_height(menu, --layout.top);
    // A page that scrolls keeps one height.
    if (layout.end - layout.top < page->item_count) used = kiln_max(available, used);

    float padding = style->padding * scale, margin = MARGIN * scale;
    kiln_rect *panel = &layout.panel;
    panel->width = roundf(page->width * scale);
    panel->height = roundf((title + used) * scale + 2 * padding);
    panel->x = roundf(margin + (frame.x - 2 * margin - panel->width) * page->anchor.x);
    panel->y = roundf(margin + (frame.y - 2 * margin - panel->height) * page->anchor.y);
    layout.title = (kiln_rect){panel->x + padding, panel->y + padding, panel->width - 2 * padding,
                               1.25f * style->title_size * scale};
    layout.list = (kiln_rect){layout.title.x, layout.title.y + title * scale, layout.title.width,
                              used * scale};
    return layout;
}

kiln_rect kiln_menu_row(const kiln_menu *menu, const menu_layout *layout, uint32_t item) {
    kiln_rect row = layout->list;
    for (uint32_t i = layout->top; i < item; i++) row.y += item_height(menu, i) * layout->scale;
    row.height = item_height(menu, item) * layout->scale;
    return row;
}

kiln_rect kiln_menu_field(kiln_rect row) {
    return (kiln_rect){row.x + row.width * 0.45f, row.y, row.width * 0.55f - row.height * 0.35f,
                       row.height};
}

kiln_rect kiln_menu_track(kiln_rect row) {
    kiln_rect field = kiln_menu_field(row);
    field.width = kiln_max(field.width - 1.6f * row.height, 1);
    return field;
}

kiln_rect kiln_menu_item_area(const kiln_menu *menu, const char *name, uint32_t width,
                              uint32_t height) {
    if (!menu->depth) return (kiln_rect){0};
    menu_layout layout = kiln_lay_out_menu(menu, (kiln_vec2){(float)width, (float)height});
    for (uint32_t i = layout.top; i < layout.end; i++) {
        const kiln_menu_item *item = &menu->asset->menu_items.items[i];
        if (strcmp(kiln_string(menu->asset, item->name), name) == 0 ||
            strcmp(kiln_string(menu->asset, item->text), name) == 0)
            return kiln_menu_row(menu, &layout, i);
    }
    return (kiln_rect){0};
}
