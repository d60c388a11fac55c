// The private state and layout of kiln_menu.
#ifndef KILN_MENU_PRIVATE_H
#define KILN_MENU_PRIVATE_H

#include <kiln/math.h>
#include <kiln/menu.h>

enum { MAX_MENU_DEPTH = 16, MAX_VARIABLES = 64, VARIABLE_SIZE = 256 };

typedef struct open_page {
    uint32_t page;
    uint32_t focus; // an item, or KILN_NONE
    uint32_t top;   // the first visible item
} open_page;

typedef struct menu_variable {
    char name[KILN_MAX_MENU_NAME + 1], text[VARIABLE_SIZE];
} menu_variable;

typedef struct item_state {
    float value;
    uint32_t action;
    bool disabled;
} item_state;

struct kiln_menu {
    kiln_menu_options options;
    const kiln_asset *asset;
    open_page page_stack[MAX_MENU_DEPTH];
    uint32_t depth;             // 0 while it is closed
    uint32_t held_steps[4];     // for key repeat: right, left, down and up
    uint32_t rebind_steps_left; // nonzero while waiting for a control to bind
    uint32_t pressed_item;      // the item under a held mouse button, or KILN_NONE
    uint32_t variable_count;
    menu_variable variables[MAX_VARIABLES];
    item_state items[];
};

// The layout does not depend on the font, so a replay behaves the same with any font.
typedef struct menu_layout {
    float scale; // pixels for each unit of the definition
    kiln_rect panel, title, list;
    uint32_t top, end; // the range of visible items
} menu_layout;

menu_layout kiln_lay_out_menu(const kiln_menu *menu, kiln_vec2 frame);

// Returns the rectangle of an item, which must be visible.
kiln_rect kiln_menu_row(const kiln_menu *menu, const menu_layout *layout, uint32_t item);

// The part of a row that shows its value, and the part of that in which a slider slides.
kiln_rect kiln_menu_field(kiln_rect row);
kiln_rect kiln_menu_track(kiln_rect row);

static inline const kiln_menu_page *current_page(const kiln_menu *menu) {
    return &menu->asset->menu_pages.items[menu->page_stack[menu->depth - 1].page];
}

static inline bool is_focusable(const kiln_menu *menu, uint32_t item) {
    return menu->asset->menu_items.items[item].type != KILN_ITEM_LABEL &&
           !menu->items[item].disabled;
}

void kiln_menu_push_page(kiln_menu *menu, uint32_t page);

// Snaps and stores an item's value. Returns false if the value did not change.
bool kiln_menu_change_value(kiln_menu *menu, uint32_t item, float value);

#endif
