// Draws a menu: first all its rectangles and then all its text, which makes two sprite batches.
#include "runtime/interface/menu.h"

#include "runtime/interface/typeface.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 2048 };

typedef struct menu_painter {
    const kiln_menu *menu;
    const kiln_menu_style *style;
    const kiln_typeface *face;
    menu_layout layout;
    uint32_t focus;
} menu_painter;

// Replaces each {name} with its variable's text, or with nothing if the variable is not set.
static const char *expand_variables(const kiln_menu *menu, kiln_text source, char text[TEXT_SIZE]) {
    size_t length = 0;
    for (const char *at = kiln_string(menu->asset, source);
         *at && length + VARIABLE_SIZE < TEXT_SIZE;) {
        bool is_doubled = (*at == '{' || *at == '}') && at[1] == *at;
        const char *close = *at == '{' && !is_doubled ? strchr(at, '}') : NULL;
        if (!close) {
            text[length++] = *at;
            at += 1 + is_doubled;
            continue;
        }
        size_t size = (size_t)(close - at - 1);
        for (const menu_variable *variable = menu->variables;
             variable < menu->variables + menu->variable_count; variable++)
            if (strlen(variable->name) == size && strncmp(variable->name, at + 1, size) == 0)
                length += (size_t)snprintf(text + length, VARIABLE_SIZE, "%s", variable->text);
        at = close + 1;
    }
    text[length] = '\0';
    return text;
}

static void draw_rounded_rect(const menu_painter *p, kiln_rect area, uint32_t color, float radius) {
    kiln_draw_panel(p->face->renderer,
                    &(kiln_panel){.area = area, .color = color, .corner_radius = radius});
}

static void draw_disc(const menu_painter *p, float x, float y, float radius, uint32_t color) {
    draw_rounded_rect(p, (kiln_rect){x - radius, y - radius, 2 * radius, 2 * radius}, color,
                      radius);
}

static void draw_arrow(const menu_painter *p, float tip, float y, float depth, uint32_t color) {
    float length = fabsf(depth) * 1.414f, width = length / 4;
    for (int arm = -1; arm <= 1; arm += 2)
        kiln_draw_sprite(
            p->face->renderer,
            &(kiln_sprite){.area = {tip + (depth - length - width) / 2,
                                    y + ((float)arm * depth - width) / 2, length + width, width},
                           .angle = (float)arm * 0.7854f,
                           .corner_radius = width / 2,
                           .color = color});
}

static void draw_item_shapes(const menu_painter *p, uint32_t index) {
    const kiln_menu_item *item = &p->menu->asset->menu_items.items[index];
    kiln_rect row = kiln_menu_row(p->menu, &p->layout, index), field = kiln_menu_field(row);
    float unit = row.height / 10, middle = row.y + 5 * unit, right = field.x + field.width;
    float value = p->menu->items[index].value, opacity = p->menu->items[index].disabled ? 0.35f : 1;
    uint32_t accent = kiln_fade_color(p->style->accent_color, opacity),
             knob = kiln_fade_color(p->style->text_color, opacity),
             track_color = kiln_fade_color(p->style->text_color, 0.18f * opacity);
    if (index == p->focus)
        draw_rounded_rect(p, (kiln_rect){row.x, row.y + unit / 2, row.width, 9 * unit},
                          kiln_fade_color(accent, p->menu->rebind_steps_left ? 0.34f : 0.18f),
                          p->style->corner_radius * p->layout.scale * 0.6f);
    if (item->type == KILN_ITEM_TOGGLE) {
        draw_rounded_rect(
            p, (kiln_rect){right - 10 * unit, middle - 2.6f * unit, 10 * unit, 5.2f * unit},
            value > 0 ? accent : track_color, 2.6f * unit);
        draw_disc(p, right - (value > 0 ? 2.6f : 7.4f) * unit, middle, 2 * unit, knob);
    } else if (item->type == KILN_ITEM_SLIDER) {
        kiln_rect track = kiln_menu_track(row);
        float part =
            (value - item->min_value) / kiln_max(item->max_value - item->min_value, item->step);
        kiln_draw_bar(p->face->renderer,
                      &(kiln_bar){.area = {track.x, middle - 0.7f * unit, track.width, 1.4f * unit},
                                  .value = part,
                                  .color = accent,
                                  .track_color = track_color,
                                  .corner_radius = unit});
        draw_disc(p, track.x + part * track.width, middle, 1.9f * unit, knob);
    } else if (item->type == KILN_ITEM_CHOICE) {
        uint32_t color = index == p->focus ? accent : p->style->dim_color;
        draw_arrow(p, field.x + unit / 2, middle, 1.4f * unit, color);
        draw_arrow(p, right - unit / 2, middle, -1.4f * unit, color);
    }
}

// Writes the labels of the action's first keyboard or mouse binding and first gamepad binding.
static void describe_binding(const kiln_menu *menu, uint32_t item, char text[TEXT_SIZE]) {
    kiln_control first[2] = {0};
    for (uint32_t slot = KILN_MAX_BINDINGS; slot-- > 0;) {
        kiln_control control =
            kiln_get_binding(menu->options.input, menu->items[item].action, slot);
        first[control >= KILN_CONTROL_PAD_A] = control;
    }
    snprintf(text, TEXT_SIZE, "%s%s%s", kiln_control_label(menu->options.input, first[0]).text,
             first[0] && first[1]   ? "  /  "
             : first[0] || first[1] ? ""
                                    : "Not set",
             kiln_control_label(menu->options.input, first[1]).text);
}

static void draw_value_text(const menu_painter *p, uint32_t index, kiln_rect row,
                            kiln_text_style style) {
    const kiln_menu_item *item = &p->menu->asset->menu_items.items[index];
    kiln_rect field = kiln_menu_field(row);
    float value = p->menu->items[index].value, x = field.x + field.width;
    char text[TEXT_SIZE] = "";
    style.size *= 0.85f, style.align_x = KILN_ALIGN_END, style.fit_width = field.width;
    if (index != p->focus) style.color = p->style->dim_color;
    if (item->type == KILN_ITEM_SLIDER) {
        bool percent = item->flags & KILN_ITEM_PERCENT;
        snprintf(text, sizeof text, percent ? "%.0f%%" : "%g", percent ? 100 * value : value);
        style.fit_width = 1.3f * row.height;
    } else if (item->type == KILN_ITEM_CHOICE) {
        uint32_t choice = item->first_choice + (uint32_t)value;
        expand_variables(p->menu, p->menu->asset->menu_choices.items[choice].text, text);
        style.align_x = KILN_ALIGN_CENTRE, style.fit_width -= row.height, x -= field.width / 2;
    } else if (item->type == KILN_ITEM_BINDING && p->menu->rebind_steps_left && index == p->focus) {
        snprintf(text, sizeof text, "Press a key or button (%u)",
                 (p->menu->rebind_steps_left + 59) / 60);
    } else if (item->type == KILN_ITEM_BINDING) {
        describe_binding(p->menu, index, text);
    }
    kiln_draw_text(p->face, text, x, row.y + row.height / 2, &style);
}

static void draw_item_text(const menu_painter *p, uint32_t index) {
    const kiln_menu_item *item = &p->menu->asset->menu_items.items[index];
    kiln_rect row = kiln_menu_row(p->menu, &p->layout, index);
    float inset = 0.35f * p->style->row_height * p->layout.scale, x = row.x + row.width / 2;
    char text[TEXT_SIZE];
    expand_variables(p->menu, item->text, text);
    kiln_text_style style = {.size = p->style->text_size * p->layout.scale,
                             .color =
                                 index == p->focus ? p->style->accent_color : p->style->text_color,
                             .align_x = KILN_ALIGN_CENTRE,
                             .align_y = KILN_ALIGN_CENTRE,
                             .fit_width = row.width - 2 * inset};
    if (p->menu->items[index].disabled) style.color = kiln_fade_color(p->style->text_color, 0.35f);
    if (item->type == KILN_ITEM_LABEL) {
        style.color = p->style->dim_color, style.size *= 0.9f;
        if (item->lines > 1) style.wrap_width = style.fit_width;
        for (int i = 0; i < 12 && kiln_measure_text(p->face, text, &style).height > row.height; i++)
            style.size *= 0.9f;
    } else if (item->type != KILN_ITEM_BUTTON) {
        draw_value_text(p, index, row, style);
        x = row.x + inset, style.align_x = KILN_ALIGN_START;
        style.fit_width = row.width * (item->type == KILN_ITEM_TOGGLE ? 0.8f : 0.45f) - 2 * inset;
    }
    kiln_draw_text(p->face, text, x, row.y + row.height / 2, &style);
}

static void draw_scroll_bar(const menu_painter *p, const kiln_menu_page *page) {
    const menu_layout *layout = &p->layout;
    if (layout->end - layout->top == page->item_count) return;
    float width = 4 * layout->scale, item_height = layout->list.height / (float)page->item_count;
    draw_rounded_rect(
        p,
        (kiln_rect){layout->panel.x + layout->panel.width - 3.5f * width,
                    layout->list.y + item_height * (float)(layout->top - page->first_item), width,
                    item_height * (float)(layout->end - layout->top)},
        kiln_fade_color(p->style->text_color, 0.3f), width / 2);
}

void kiln_menu_draw(const kiln_menu *menu, const kiln_typeface *face, uint32_t width,
                    uint32_t height) {
    if (!menu->depth) return;
    const kiln_menu_page *page = current_page(menu);
    const menu_painter p = {menu, menu->asset->menu_style.items, face,
                            kiln_lay_out_menu(menu, (kiln_vec2){(float)width, (float)height}),
                            menu->page_stack[menu->depth - 1].focus};
    draw_rounded_rect(&p, (kiln_rect){0, 0, (float)width, (float)height}, p.style->backdrop_color,
                      0);
    draw_rounded_rect(&p, p.layout.panel, p.style->panel_color,
                      p.style->corner_radius * p.layout.scale);
    draw_scroll_bar(&p, page);
    for (uint32_t i = p.layout.top; i < p.layout.end; i++) draw_item_shapes(&p, i);
    for (uint32_t i = p.layout.top; i < p.layout.end; i++) draw_item_text(&p, i);
    char text[TEXT_SIZE];
    kiln_rect title = p.layout.title;
    kiln_draw_text(face, expand_variables(menu, page->title, text), title.x + title.width / 2,
                   title.y + title.height / 2,
                   &(kiln_text_style){.size = p.style->title_size * p.layout.scale,
                                      .color = p.style->title_color,
                                      .align_x = KILN_ALIGN_CENTRE,
                                      .align_y = KILN_ALIGN_CENTRE,
                                      .fit_width = title.width});
}
