// Running a cooked menu. It keeps its values in the settings, rebinds keys and sets volumes itself.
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

// What these point to must outlast the menu. Only the first two are needed.
typedef struct kiln_menu_options {
    const kiln_asset *definition;
    kiln_input *input;
    kiln_settings *settings; // values and bindings are read from it now, and set in it later
    kiln_mixer *mixer;       // for sliders of volume, and for the sounds below
    const kiln_asset *move_sound, *accept_sound;
    kiln_allocator allocator;
    uint64_t reserved[6];
} kiln_menu_options;

// It starts closed. Fails if an item binds an action that the input lacks.
kiln_menu *kiln_menu_create(const kiln_menu_options *options, kiln_error *error);
void kiln_menu_destroy(kiln_menu *menu); // accepts NULL

// Shows a page, with nothing to go back to.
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

// Acts on the input's current step. It needs no drawing, so a run may skip that.
kiln_menu_event kiln_menu_step(kiln_menu *menu);
bool kiln_menu_event_is_command(kiln_menu_event event, const char *command);

// A toggle's 0 or 1, a slider's number or a choice's index. 0 if no item has that setting.
float kiln_menu_value(const kiln_menu *menu, const char *setting);
void kiln_menu_set_value(kiln_menu *menu, const char *setting, float value);

// Fills in {name} wherever it stands. The text is copied, up to 255 bytes. False if none has it.
bool kiln_menu_set_variable(kiln_menu *menu, const char *name, const char *text);

// Dims and passes over the items with that command, setting or action.
void kiln_menu_enable(kiln_menu *menu, const char *name, bool enabled);

// Where the current page shows the item with that name or text. Empty if it is not in sight.
kiln_rect kiln_menu_item_area(const kiln_menu *menu, const char *name, uint32_t width,
                              uint32_t height);

void kiln_menu_draw(const kiln_menu *menu, const kiln_typeface *face, uint32_t width,
                    uint32_t height);

KILN_END_DECLS

#endif
