// Menus: pages of items, and one style. Lengths are pixels of a frame KILN_MENU_HEIGHT high.
#ifndef KILN_FORMAT_MENU_H
#define KILN_FORMAT_MENU_H

#include <kiln/format/types.h>

enum { KILN_MENU_HEIGHT = 720, KILN_MAX_MENU_LINES = 32, KILN_MAX_MENU_NAME = 47 };

// Colours are 0xRRGGBBAA in sRGB.
typedef struct kiln_menu_style {
    float text_size, title_size, row_height, padding, corner_radius;
    uint32_t text_color, dim_color, title_color;
    uint32_t accent_color; // of the focused item, and of what is switched on
    uint32_t panel_color;
    uint32_t backdrop_color; // over the whole frame
    uint32_t reserved[13];
} kiln_menu_style;

typedef struct kiln_menu_page {
    kiln_text name, title;
    kiln_text back_command; // a command to send instead of going back
    uint32_t first_item, item_count;
    float width;
    kiln_vec2 anchor; // the panel's alignment within the frame, from 0 to 1
    uint32_t reserved[8];
} kiln_menu_page;

typedef enum kiln_menu_item_type {
    KILN_ITEM_LABEL,
    KILN_ITEM_BUTTON,
    KILN_ITEM_TOGGLE,
    KILN_ITEM_SLIDER,
    KILN_ITEM_CHOICE,
    KILN_ITEM_BINDING,
    KILN_ITEM_TYPE_COUNT
} kiln_menu_item_type;

enum {
    KILN_ITEM_GOES_BACK = 1 << 0,
    KILN_ITEM_CLOSES = 1 << 1,
    KILN_ITEM_RESETS_BINDINGS = 1 << 2,
    KILN_ITEM_PERCENT = 1 << 3, // a slider shows its value times 100
};

typedef struct kiln_menu_item {
    uint32_t type; // kiln_menu_item_type
    uint32_t flags;
    kiln_text text;  // in which {name} is filled in by the game
    kiln_text name;  // a button's command, a binding's action, or the others' setting
    uint32_t page;   // that a button opens, or KILN_NONE
    uint32_t lines;  // the height of a label; 1 for the others
    uint32_t volume; // 1 + the kiln_sound_group that a slider sets, or 0
    uint32_t first_choice, choice_count;
    // The value's range. A toggle's value is 0 or 1, and a choice's is an index.
    KILN_RENAMED(float, min_value, least);
    KILN_RENAMED(float, max_value, most);
    float step;
    float initial;
    uint32_t reserved[3];
} kiln_menu_item;

typedef struct kiln_menu_choice {
    kiln_text text;
    uint32_t reserved;
} kiln_menu_choice;

static_assert(sizeof(kiln_menu_style) == 96, "stored layout");
static_assert(sizeof(kiln_menu_page) == 64, "stored layout");
static_assert(sizeof(kiln_menu_item) == 64, "stored layout");
static_assert(sizeof(kiln_menu_choice) == 8, "stored layout");

#endif
