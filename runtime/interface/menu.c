// A menu's state: its page stack, item values and text variables.
#include "runtime/interface/menu.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/nearest.h"

#include <stdio.h>
#include <string.h>

static bool has_value(const kiln_menu_item *item) {
    return item->type >= KILN_ITEM_TOGGLE && item->type <= KILN_ITEM_CHOICE;
}

static bool is_named(const kiln_menu *menu, size_t item, const char *name) {
    return *name &&
           strcmp(kiln_string(menu->asset, menu->asset->menu_items.items[item].name), name) == 0;
}

// Clamps a value to the item's range and rounds it to the item's step.
static float snap_value(const kiln_menu_item *item, float value) {
    if (!(value < item->max_value)) return isnan(value) ? item->initial : item->max_value;
    double steps = round(((double)kiln_max(value, item->min_value) - item->min_value) / item->step);
    return kiln_min((float)(round((item->min_value + steps * item->step) * 1e4) / 1e4),
                    item->max_value);
}

static void apply_value(kiln_menu *menu, size_t index, float value) {
    const kiln_menu_item *item = &menu->asset->menu_items.items[index];
    menu->items[index].value = value = snap_value(item, value);
    // Squaring makes the slider roughly linear in perceived loudness.
    if (item->volume && menu->options.mixer)
        kiln_group_set_volume(menu->options.mixer, item->volume - 1, value * value);
}

bool kiln_menu_change_value(kiln_menu *menu, uint32_t item, float value) {
    const kiln_menu_item *record = &menu->asset->menu_items.items[item];
    if (snap_value(record, value) == menu->items[item].value) return false;
    kiln_menu_set_value(menu, kiln_string(menu->asset, record->name), value);
    return true;
}

void kiln_menu_set_value(kiln_menu *menu, const char *setting, float value) {
    for (size_t i = 0; i < menu->asset->menu_items.count; i++) {
        if (!has_value(&menu->asset->menu_items.items[i]) || !is_named(menu, i, setting)) continue;
        apply_value(menu, i, value);
        if (menu->options.settings)
            kiln_set_setting_number(menu->options.settings, setting, menu->items[i].value);
    }
}

float kiln_menu_value(const kiln_menu *menu, const char *setting) {
    for (size_t i = 0; i < menu->asset->menu_items.count; i++)
        if (has_value(&menu->asset->menu_items.items[i]) && is_named(menu, i, setting))
            return menu->items[i].value;
    return 0;
}

static bool init_items(kiln_menu *menu, kiln_error *error) {
    const kiln_settings *settings = menu->options.settings;
    for (size_t i = 0; i < menu->asset->menu_items.count; i++) {
        const kiln_menu_item *item = &menu->asset->menu_items.items[i];
        const char *name = kiln_string(menu->asset, item->name);
        if (has_value(item))
            apply_value(menu, i,
                        settings ? (float)kiln_setting_number(settings, name, item->initial)
                                 : item->initial);
        if (item->type != KILN_ITEM_BINDING) continue;
        menu->items[i].action = kiln_find_action(menu->options.input, name, error);
        if (menu->items[i].action == KILN_NONE) return false;
    }
    if (settings) kiln_load_bindings(menu->options.input, settings);
    return true;
}

kiln_menu *kiln_menu_create(const kiln_menu_options *options, kiln_error *error) {
    const kiln_asset *asset = options->definition;
    if (!asset || !asset->menu_style.count || !options->input) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "a menu needs a cooked menu and an input");
        return NULL;
    }
    kiln_menu *menu = kiln_allocate(
        &options->allocator, sizeof *menu + asset->menu_items.count * sizeof(item_state), error);
    if (!menu) return NULL;
    menu->options = *options;
    menu->asset = asset;
    if (init_items(menu, error)) return menu;
    kiln_menu_destroy(menu);
    return NULL;
}

void kiln_menu_destroy(kiln_menu *menu) {
    if (menu) kiln_release(menu->options.allocator, menu);
}

void kiln_menu_push_page(kiln_menu *menu, uint32_t page) {
    menu->rebind_steps_left = 0;
    menu->pressed_item = KILN_NONE;
    // If the page is already on the stack, pop back to it.
    for (uint32_t i = 0; i < menu->depth; i++)
        if (menu->page_stack[i].page == page) {
            menu->depth = i + 1;
            return;
        }
    if (menu->depth < MAX_MENU_DEPTH) menu->depth++;
    const kiln_menu_page *record = &menu->asset->menu_pages.items[page];
    open_page *entry = &menu->page_stack[menu->depth - 1];
    *entry = (open_page){page, KILN_NONE, record->first_item};
    for (uint32_t i = record->first_item + record->item_count; i-- > record->first_item;)
        if (is_focusable(menu, i)) entry->focus = i;
}

bool kiln_menu_open(kiln_menu *menu, const char *page, kiln_error *error) {
    kiln_nearest nearest = {.wanted = page};
    for (uint32_t i = 0; i < menu->asset->menu_pages.count; i++) {
        const char *name = kiln_string(menu->asset, menu->asset->menu_pages.items[i].name);
        kiln_nearest_offer(&nearest, name);
        if (strcmp(name, page) != 0) continue;
        kiln_menu_close(menu);
        kiln_menu_push_page(menu, i);
        return true;
    }
    return kiln_fail(error, KILN_ERROR_NOT_FOUND, "no page is called \"%s\"; %s", page,
                     kiln_nearest_text(&nearest));
}

void kiln_menu_close(kiln_menu *menu) {
    menu->depth = 0;
    memset(menu->held_steps, 0, sizeof menu->held_steps);
}

const char *kiln_menu_current(const kiln_menu *menu) {
    return menu->depth ? kiln_string(menu->asset, current_page(menu)->name) : NULL;
}

bool kiln_menu_event_is_command(kiln_menu_event event, const char *command_event) {
    return event.type == KILN_MENU_COMMAND && strcmp(event.name, command_event) == 0;
}

void kiln_menu_enable(kiln_menu *menu, const char *name, bool enabled) {
    for (size_t i = 0; i < menu->asset->menu_items.count; i++)
        if (is_named(menu, i, name)) menu->items[i].disabled = !enabled;
}

static bool has_placeholder(const kiln_asset *asset, const char *name) {
    char placeholder[KILN_MAX_MENU_NAME + 3];
    if (snprintf(placeholder, sizeof placeholder, "{%s}", name) >= (int)sizeof placeholder)
        return false;
    for (size_t at = 0; at < asset->strings.count; at += strlen(asset->strings.items + at) + 1)
        if (strstr(asset->strings.items + at, placeholder)) return true;
    return false;
}

bool kiln_menu_set_variable(kiln_menu *menu, const char *name, const char *text) {
    menu_variable *variable = menu->variables;
    while (variable < menu->variables + menu->variable_count && strcmp(variable->name, name) != 0)
        variable++;
    if (variable == menu->variables + menu->variable_count) {
        if (menu->variable_count == MAX_VARIABLES || !has_placeholder(menu->asset, name))
            return false;
        snprintf(menu->variables[menu->variable_count++].name, sizeof variable->name, "%s", name);
    }
    size_t length = strlen(text);
    if (length >= VARIABLE_SIZE)
        for (length = VARIABLE_SIZE - 1; length && (text[length] & 0xc0) == 0x80;) length--;
    snprintf(variable->text, VARIABLE_SIZE, "%.*s", (int)length, text);
    return true;
}
