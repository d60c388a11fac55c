// Banner messages, which fade in and out near the top of the screen, and labels for input hints.
#include "hud.h"

#include <stdarg.h>

void show_banner(banner *message, const game_context *context, uint32_t color, const char *title,
                 const char *detail, ...) {
    *message = (banner){.color = color, .start_step = context->steps};
    snprintf(message->title, sizeof message->title, "%s", title);
    va_list args;
    va_start(args, detail);
    vsnprintf(message->detail, sizeof message->detail, detail, args);
    va_end(args);
}

void hud_banner(const hud_context *hud, const banner *message) {
    const float seconds_shown = 4;
    float age = seconds_since(hud->context, message->start_step, 1),
          opacity = kiln_min(kiln_min(age * 6, 1), (seconds_shown - age) * 2);
    if (!*message->title || opacity <= 0) return;
    kiln_text_style style = {.size = 38,
                             .color = kiln_fade_color(message->color, opacity),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = hud->width - 40,
                             .letter_spacing = 2,
                             .outline = 2};
    hud_text(hud, hud->centre.x, 112, style, "%s", message->title);
    style.size = 21, style.letter_spacing = 0, style.color = kiln_fade_color(0xffffffff, opacity);
    hud_text(hud, hud->centre.x, 162, style, "%s", message->detail);
}

kiln_control_text binding_label(const game_context *context, uint32_t action) {
    return kiln_control_label(context->input, kiln_get_binding(context->input, action, 0));
}
