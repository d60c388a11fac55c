#ifndef KILN_MENU_PRIVATE_H
#define KILN_MENU_PRIVATE_H

#include <kiln/math.h>
#include <kiln/menu.h>

enum { DEEPEST_MENU = 16, MAX_FILLS = 64, FILL_SIZE = 256 };

typedef struct menu_visit {
    uint32_t page;
    uint32_t focus; // an item, or KILN_NONE
    uint32_t top;   // the first item in sight
} menu_visit;

typedef struct menu_fill {
    char name[KILN_MAX_MENU_NAME + 1], text[FILL_SIZE];
} menu_fill;

typedef struct item_state {
    float value;
    uint32_t action;
    bool disabled;
} item_state;

struct kiln_menu {
    kiln_menu_options options;
    const kiln_asset *asset;
    menu_visit visits[DEEPEST_MENU];
    uint32_t depth;       // 0 while it is closed
    uint32_t held_for[4]; // steps, for right, left, down and up
    uint32_t waiting;     // steps left in which to press a control for the focused binding
    uint32_t grabbed;     // the item on which the mouse button went down, or KILN_NONE
    uint32_t fill_count;
    menu_fill fills[MAX_FILLS];
    item_state items[];
};

// It depends on no font, so the same input does the same whatever is drawn.
typedef struct menu_layout {
    float scale; // pixels for each unit of the definition
    kiln_rect panel, title, list;
    uint32_t top, end; // the items in sight
} menu_layout;

menu_layout kiln_lay_out_menu(const kiln_menu *menu, kiln_vec2 frame);

// `item` must be in sight.
kiln_rect kiln_menu_row(const kiln_menu *menu, const menu_layout *layout, uint32_t item);

// The part of a row that shows its value, and the part of that in which a slider slides.
kiln_rect kiln_menu_field(kiln_rect row);
kiln_rect kiln_menu_track(kiln_rect row);

static inline const kiln_menu_page *current_page(const kiln_menu *menu) {
    return &menu->asset->menu_pages.items[menu->visits[menu->depth - 1].page];
}

static inline bool takes_focus(const kiln_menu *menu, uint32_t item) {
    return menu->asset->menu_items.items[item].type != KILN_ITEM_LABEL &&
           !menu->items[item].disabled;
}

void kiln_menu_enter(kiln_menu *menu, uint32_t page);

// Rounds the value to one that the item can have, and passes it on. False if it had that already.
bool kiln_menu_change(kiln_menu *menu, uint32_t item, float value);

#endif
