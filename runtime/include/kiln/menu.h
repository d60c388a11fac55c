// Runs a cooked menu. The menu stores its values in the settings, rebinds keys and sets volumes.
//
//     kiln_input_step(input);
//     if (!kiln_menu_current(menu)) play_one_step();
//     else if (kiln_menu_event_is_command(kiln_menu_step(menu), "quit")) kiln_window_stop(window);
//     ...
//     kiln_menu_draw(menu, face, tick.width, tick.height);
#ifndef KILN_MENU_H
#define KILN_MENU_H

#include <kiln/input.h>
#include <kiln/interface.h>
#include <kiln/sound.h>

KILN_BEGIN_DECLS

typedef struct kiln_menu kiln_menu;

// Only `definition` and `input` are required. Everything pointed to must outlive the menu.
typedef struct kiln_menu_options {
    const kiln_asset *definition;
    kiln_input *input;
    kiln_settings *settings; // where values and bindings are loaded from and stored
    kiln_mixer *mixer;       // for volume sliders and the sounds below
    const kiln_asset *move_sound, *accept_sound;
    kiln_allocator allocator;
    uint64_t reserved[6];
} kiln_menu_options;

// Creates a closed menu. Fails if an item binds an action that the input does not have.
kiln_menu *kiln_menu_create(const kiln_menu_options *options, kiln_error *error);
void kiln_menu_destroy(kiln_menu *menu); // accepts NULL

// Opens a page, and clears the history of pages to go back to.
bool kiln_menu_open(kiln_menu *menu, const char *page, kiln_error *error);
void kiln_menu_close(kiln_menu *menu);
const char *kiln_menu_current(const kiln_menu *menu); // the page's name, or NULL if it is closed

typedef enum kiln_menu_event_type {
    KILN_MENU_NOTHING,
    KILN_MENU_COMMAND,
    KILN_MENU_CHANGED, // a setting
    KILN_MENU_REBOUND, // an action, or all of them if the name is empty
} kiln_menu_event_type;

typedef struct kiln_menu_event {
    kiln_menu_event_type type;
    float value;
    const char *name; // of the command, setting or action; never NULL
    uint64_t reserved[2];
} kiln_menu_event;

// Handles the input of the current step. It does not depend on the menu being drawn.
kiln_menu_event kiln_menu_step(kiln_menu *menu);
bool kiln_menu_event_is_command(kiln_menu_event event, const char *command);

// Returns a toggle's 0 or 1, a slider's value or a choice's index, or 0 for an unknown setting.
float kiln_menu_value(const kiln_menu *menu, const char *setting);
void kiln_menu_set_value(kiln_menu *menu, const char *setting, float value);

// Sets the text that replaces {name}, copying up to 255 bytes. Returns false if no text uses it.
bool kiln_menu_set_variable(kiln_menu *menu, const char *name, const char *text);

// Enables or disables the items with that command, setting or action. Disabled items are dimmed.
void kiln_menu_enable(kiln_menu *menu, const char *name, bool enabled);

// Returns the rectangle of the item with that name or text. It is empty if the item is not visible.
kiln_rect kiln_menu_item_area(const kiln_menu *menu, const char *name, uint32_t width,
                              uint32_t height);

// Queues the current page for a frame of this size. It draws nothing if the menu is closed.
void kiln_menu_draw(const kiln_menu *menu, const kiln_typeface *face, uint32_t width,
                    uint32_t height);

KILN_END_DECLS

#endif
