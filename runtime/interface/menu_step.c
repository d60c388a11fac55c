// Handles keyboard, mouse and gamepad input for a menu. These controls are fixed, so that rebinding
// cannot lock a player out.
#include "runtime/interface/menu.h"

enum { REPEAT_AFTER = 24, REPEAT_EVERY = 5, STEPS_TO_REBIND = 300 };
enum { RIGHT, LEFT, DOWN, UP };

static const kiln_menu_event NO_EVENT = {.name = ""};

#define PRESSED(name) kiln_control_pressed(menu->options.input, KILN_CONTROL_##name)

static open_page *top_of_stack(kiln_menu *menu) { return &menu->page_stack[menu->depth - 1]; }

static void play_sound(const kiln_menu *menu, const kiln_asset *sound) {
    if (menu->options.mixer)
        kiln_play_sound(menu->options.mixer,
                        &(kiln_voice_options){.sound = sound, .group = KILN_GROUP_INTERFACE});
}

// Implements key repeat. A control that was already held when the menu opened is ignored.
static bool is_pressed_or_repeating(kiln_menu *menu, int direction) {
    static const kiln_control controls[4][3] = {
        {KILN_CONTROL_RIGHT, KILN_CONTROL_PAD_RIGHT, KILN_CONTROL_LEFT_STICK_RIGHT},
        {KILN_CONTROL_LEFT, KILN_CONTROL_PAD_LEFT, KILN_CONTROL_LEFT_STICK_LEFT},
        {KILN_CONTROL_DOWN, KILN_CONTROL_PAD_DOWN, KILN_CONTROL_LEFT_STICK_DOWN},
        {KILN_CONTROL_UP, KILN_CONTROL_PAD_UP, KILN_CONTROL_LEFT_STICK_UP}};
    bool held = false, pressed = false;
    for (int i = 0; i < 3; i++) {
        held |= kiln_control_held(menu->options.input, controls[direction][i]);
        pressed |= kiln_control_pressed(menu->options.input, controls[direction][i]);
    }
    uint32_t *steps = &menu->held_steps[direction];
    *steps = pressed ? 1 : held && *steps ? *steps + 1 : 0;
    return pressed || (*steps > REPEAT_AFTER && (*steps - REPEAT_AFTER) % REPEAT_EVERY == 1);
}

static void scroll(kiln_menu *menu, kiln_vec2 frame, bool down) {
    const kiln_menu_page *page = current_page(menu);
    menu_layout layout = kiln_lay_out_menu(menu, frame);
    if (down && layout.end < page->first_item + page->item_count) layout.top++;
    if (!down && layout.top > page->first_item) layout.top--;
    top_of_stack(menu)->top = layout.top;
}

static void move_focus(kiln_menu *menu, kiln_vec2 frame, bool down) {
    const kiln_menu_page *page = current_page(menu);
    open_page *entry = top_of_stack(menu);
    uint32_t first = page->first_item, count = page->item_count, old = entry->focus;
    uint32_t at = old != KILN_NONE ? old - first : down ? count - 1 : 0;
    entry->focus = KILN_NONE;
    for (uint32_t i = 0; i < count && entry->focus == KILN_NONE; i++) {
        at = (at + (down ? 1 : count - 1)) % count;
        if (is_focusable(menu, first + at)) entry->focus = first + at;
    }
    if (entry->focus == old || entry->focus == KILN_NONE) {
        scroll(menu, frame, down); // a page of labels, such as the credits
        return;
    }
    play_sound(menu, menu->options.move_sound);
    // Scroll far enough to show the labels above the item too.
    uint32_t heading = entry->focus;
    while (heading > first && !is_focusable(menu, heading - 1)) heading--;
    if (heading < entry->top) entry->top = heading;
    while (kiln_lay_out_menu(menu, frame).end <= entry->focus) entry->top++;
}

static kiln_menu_event change_value(kiln_menu *menu, uint32_t item, float value) {
    if (!kiln_menu_change_value(menu, item, value)) return NO_EVENT;
    play_sound(menu, menu->options.move_sound);
    return (kiln_menu_event){
        .type = KILN_MENU_CHANGED,
        .value = menu->items[item].value,
        .name = kiln_string(menu->asset, menu->asset->menu_items.items[item].name)};
}

static kiln_menu_event step_value(kiln_menu *menu, uint32_t index, float direction) {
    const kiln_menu_item *item = &menu->asset->menu_items.items[index];
    if (item->type == KILN_ITEM_BUTTON || item->type == KILN_ITEM_BINDING) return NO_EVENT;
    float value = menu->items[index].value + direction * item->step;
    if (item->type != KILN_ITEM_SLIDER)
        value = value > item->max_value ? 0 : value < 0 ? item->max_value : value;
    return change_value(menu, index, value);
}

static kiln_menu_event command_event(const kiln_menu *menu, kiln_text name) {
    return (kiln_menu_event){.type = name ? KILN_MENU_COMMAND : KILN_MENU_NOTHING,
                             .name = kiln_string(menu->asset, name)};
}

static kiln_menu_event finish_rebinding(kiln_menu *menu, kiln_text action) {
    if (menu->options.settings) kiln_store_bindings(menu->options.input, menu->options.settings);
    return (kiln_menu_event){.type = KILN_MENU_REBOUND, .name = kiln_string(menu->asset, action)};
}

static kiln_menu_event go_back(kiln_menu *menu) {
    kiln_text instead = current_page(menu)->back_command;
    if (!instead && menu->depth > 1) menu->depth--;
    menu->pressed_item = KILN_NONE;
    return command_event(menu, instead);
}

static kiln_menu_event activate(kiln_menu *menu, uint32_t index) {
    const kiln_menu_item *item = &menu->asset->menu_items.items[index];
    if (item->type == KILN_ITEM_SLIDER) return NO_EVENT;
    if (item->type == KILN_ITEM_TOGGLE || item->type == KILN_ITEM_CHOICE)
        return step_value(menu, index, 1);
    play_sound(menu, menu->options.accept_sound);
    if (item->type == KILN_ITEM_BINDING) {
        menu->rebind_steps_left = STEPS_TO_REBIND;
        return NO_EVENT;
    }
    kiln_menu_event event = NO_EVENT;
    if (item->flags & KILN_ITEM_RESETS_BINDINGS) {
        kiln_reset_bindings(menu->options.input);
        event = finish_rebinding(menu, 0);
    }
    if (item->flags & KILN_ITEM_GOES_BACK) event = go_back(menu);
    if (item->page != KILN_NONE) kiln_menu_push_page(menu, item->page);
    if (item->flags & KILN_ITEM_CLOSES) kiln_menu_close(menu);
    return item->name ? command_event(menu, item->name) : event;
}

static kiln_menu_event capture_binding(kiln_menu *menu) {
    menu->rebind_steps_left =
        PRESSED(ESCAPE) || PRESSED(PAD_START) ? 0 : menu->rebind_steps_left - 1;
    uint32_t item = top_of_stack(menu)->focus;
    for (kiln_control control = 1; menu->rebind_steps_left && control < KILN_CONTROL_END;
         control++) {
        bool is_mouse_motion =
            control >= KILN_CONTROL_MOVE_LEFT && control <= KILN_CONTROL_MOVE_DOWN;
        if (is_mouse_motion || !kiln_control_pressed(menu->options.input, control)) continue;
        menu->rebind_steps_left = 0;
        kiln_rebind(menu->options.input, menu->items[item].action, control);
        play_sound(menu, menu->options.accept_sound);
        return finish_rebinding(menu, menu->asset->menu_items.items[item].name);
    }
    return NO_EVENT;
}

static kiln_menu_event drag_or_click_item(kiln_menu *menu, kiln_rect row, kiln_vec2 point) {
    uint32_t index = menu->pressed_item;
    const kiln_menu_item *item = &menu->asset->menu_items.items[index];
    bool held = kiln_control_held(menu->options.input, KILN_CONTROL_MOUSE_LEFT);
    kiln_rect track = kiln_menu_track(row), field = kiln_menu_field(row);
    bool on_label = PRESSED(MOUSE_LEFT) && point.x < track.x - row.height / 4;
    if (!held || (item->type == KILN_ITEM_SLIDER && on_label)) menu->pressed_item = KILN_NONE;
    if (item->type == KILN_ITEM_SLIDER && !on_label)
        return change_value(menu, index,
                            item->min_value + (item->max_value - item->min_value) *
                                                  (point.x - track.x) / track.width);
    if (held || !kiln_rect_contains(row, point)) return NO_EVENT;
    bool on_left_arrow = point.x >= field.x && point.x < field.x + field.width / 3;
    return item->type == KILN_ITEM_CHOICE && on_left_arrow ? step_value(menu, index, -1)
                                                           : activate(menu, index);
}

static kiln_menu_event handle_mouse(kiln_menu *menu, kiln_pointer pointer) {
    bool scrolled = PRESSED(WHEEL_UP) || PRESSED(WHEEL_DOWN), pressed = PRESSED(MOUSE_LEFT);
    if (scrolled) scroll(menu, pointer.frame_size, PRESSED(WHEEL_DOWN));
    menu_layout layout = kiln_lay_out_menu(menu, pointer.frame_size);
    open_page *entry = top_of_stack(menu);
    if (menu->pressed_item < layout.top || menu->pressed_item >= layout.end)
        menu->pressed_item = KILN_NONE;
    for (uint32_t i = layout.top; i < layout.end && menu->pressed_item == KILN_NONE; i++) {
        if (!(pointer.moved || pressed || scrolled) || !is_focusable(menu, i) ||
            !kiln_rect_contains(kiln_menu_row(menu, &layout, i), pointer.position))
            continue;
        if (entry->focus != i) play_sound(menu, menu->options.move_sound);
        entry->focus = i;
        if (pressed) menu->pressed_item = i;
    }
    if (menu->pressed_item == KILN_NONE) return NO_EVENT;
    return drag_or_click_item(menu, kiln_menu_row(menu, &layout, menu->pressed_item),
                              pointer.position);
}

kiln_menu_event kiln_menu_step(kiln_menu *menu) {
    if (!menu->depth) return NO_EVENT;
    if (menu->rebind_steps_left) return capture_binding(menu);
    kiln_pointer pointer = kiln_input_pointer(menu->options.input);
    uint32_t depth = menu->depth;
    kiln_menu_event event = handle_mouse(menu, pointer);
    if (event.type || menu->depth != depth || menu->rebind_steps_left ||
        menu->pressed_item != KILN_NONE)
        return event;

    bool pushed[4];
    for (int direction = 0; direction < 4; direction++)
        pushed[direction] = is_pressed_or_repeating(menu, direction);
    const uint32_t *focus = &top_of_stack(menu)->focus;
    bool must_move = *focus != KILN_NONE && !is_focusable(menu, *focus);
    if (pushed[DOWN] || pushed[UP] || PRESSED(TAB) || must_move)
        move_focus(menu, pointer.frame_size, !pushed[UP]);
    if (PRESSED(ESCAPE) || PRESSED(PAD_B) || PRESSED(PAD_START) || PRESSED(MOUSE_BACK))
        return go_back(menu);
    if (*focus == KILN_NONE) return NO_EVENT;
    if (PRESSED(ENTER) || PRESSED(KEYPAD_ENTER) || PRESSED(SPACE) || PRESSED(PAD_A))
        return activate(menu, *focus);
    return pushed[RIGHT] != pushed[LEFT] ? step_value(menu, *focus, pushed[RIGHT] ? 1 : -1)
                                         : NO_EVENT;
}
