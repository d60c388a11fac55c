// A menu's pages, values and texts, as the game sees them.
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

static float nearest_allowed(const kiln_menu_item *item, float value) {
    if (!(value < item->max_value)) return isnan(value) ? item->initial : item->max_value;
    double steps = round(((double)kiln_max(value, item->min_value) - item->min_value) / item->step);
    return kiln_min((float)(round((item->min_value + steps * item->step) * 1e4) / 1e4),
                    item->max_value);
}

static void hold_value(kiln_menu *menu, size_t index, float value) {
    const kiln_menu_item *item = &menu->asset->menu_items.items[index];
    menu->items[index].value = value = nearest_allowed(item, value);
    // The square makes equal moves of the slider sound about equal.
    if (item->volume && menu->options.mixer)
        kiln_group_set_volume(menu->options.mixer, item->volume - 1, value * value);
}

bool kiln_menu_change(kiln_menu *menu, uint32_t item, float value) {
    const kiln_menu_item *record = &menu->asset->menu_items.items[item];
    if (nearest_allowed(record, value) == menu->items[item].value) return false;
    kiln_menu_set_value(menu, kiln_string(menu->asset, record->name), value);
    return true;
}

void kiln_menu_set_value(kiln_menu *menu, const char *setting, float value) {
    for (size_t i = 0; i < menu->asset->menu_items.count; i++) {
        if (!has_value(&menu->asset->menu_items.items[i]) || !is_named(menu, i, setting)) continue;
        hold_value(menu, i, value);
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

static bool start_items(kiln_menu *menu, kiln_error *error) {
    const kiln_settings *settings = menu->options.settings;
    for (size_t i = 0; i < menu->asset->menu_items.count; i++) {
        const kiln_menu_item *item = &menu->asset->menu_items.items[i];
        const char *name = kiln_string(menu->asset, item->name);
        if (has_value(item))
            hold_value(menu, i,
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
    if (start_items(menu, error)) return menu;
    kiln_menu_destroy(menu);
    return NULL;
}

void kiln_menu_destroy(kiln_menu *menu) {
    if (menu) kiln_release(menu->options.allocator, menu);
}

void kiln_menu_enter(kiln_menu *menu, uint32_t page) {
    menu->waiting = 0;
    menu->grabbed = KILN_NONE;
    // Going to a page that is already on the way here is going back to it.
    for (uint32_t i = 0; i < menu->depth; i++)
        if (menu->visits[i].page == page) {
            menu->depth = i + 1;
            return;
        }
    if (menu->depth < DEEPEST_MENU) menu->depth++;
    const kiln_menu_page *record = &menu->asset->menu_pages.items[page];
    menu_visit *visit = &menu->visits[menu->depth - 1];
    *visit = (menu_visit){page, KILN_NONE, record->first_item};
    for (uint32_t i = record->first_item + record->item_count; i-- > record->first_item;)
        if (takes_focus(menu, i)) visit->focus = i;
}

bool kiln_menu_open(kiln_menu *menu, const char *page, kiln_error *error) {
    kiln_nearest nearest = {.wanted = page};
    for (uint32_t i = 0; i < menu->asset->menu_pages.count; i++) {
        const char *name = kiln_string(menu->asset, menu->asset->menu_pages.items[i].name);
        kiln_nearest_offer(&nearest, name);
        if (strcmp(name, page) != 0) continue;
        kiln_menu_close(menu);
        kiln_menu_enter(menu, i);
        return true;
    }
    return kiln_fail(error, KILN_ERROR_NOT_FOUND, "no page is called \"%s\"; %s", page,
                     kiln_nearest_text(&nearest));
}

void kiln_menu_close(kiln_menu *menu) {
    menu->depth = 0;
    memset(menu->held_for, 0, sizeof menu->held_for);
}

const char *kiln_menu_current(const kiln_menu *menu) {
    return menu->depth ? kiln_string(menu->asset, current_page(menu)->name) : NULL;
}

bool kiln_menu_event_is_command(kiln_menu_event event, const char *command) {
    return event.type == KILN_MENU_COMMAND && strcmp(event.name, command) == 0;
}

void kiln_menu_enable(kiln_menu *menu, const char *name, bool enabled) {
    for (size_t i = 0; i < menu->asset->menu_items.count; i++)
        if (is_named(menu, i, name)) menu->items[i].disabled = !enabled;
}

static bool has_blank(const kiln_asset *asset, const char *name) {
    char blank[KILN_MAX_MENU_NAME + 3];
    if (snprintf(blank, sizeof blank, "{%s}", name) >= (int)sizeof blank) return false;
    for (size_t at = 0; at < asset->strings.count; at += strlen(asset->strings.items + at) + 1)
        if (strstr(asset->strings.items + at, blank)) return true;
    return false;
}

bool kiln_menu_set_variable(kiln_menu *menu, const char *name, const char *text) {
    menu_fill *fill = menu->fills;
    while (fill < menu->fills + menu->fill_count && strcmp(fill->name, name) != 0) fill++;
    if (fill == menu->fills + menu->fill_count) {
        if (menu->fill_count == MAX_FILLS || !has_blank(menu->asset, name)) return false;
        snprintf(menu->fills[menu->fill_count++].name, sizeof fill->name, "%s", name);
    }
    size_t length = strlen(text);
    if (length >= FILL_SIZE)
        for (length = FILL_SIZE - 1; length && (text[length] & 0xc0) == 0x80;) length--;
    snprintf(fill->text, FILL_SIZE, "%.*s", (int)length, text);
    return true;
}
