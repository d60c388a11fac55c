// Telling the player things.
#include "hud.h"

#include <stdarg.h>

void announce(banner *message, const game_round *round, uint32_t color, const char *title,
              const char *detail, ...) {
    *message = (banner){.color = color, .first_step = round->steps};
    snprintf(message->title, sizeof message->title, "%s", title);
    va_list values;
    va_start(values, detail);
    vsnprintf(message->detail, sizeof message->detail, detail, values);
    va_end(values);
}

void hud_banner(const hud *h, const banner *message) {
    const float seconds_shown = 4;
    float age = seconds_since(h->round, message->first_step, 1),
          opacity = kiln_min(kiln_min(age * 6, 1), (seconds_shown - age) * 2);
    if (!*message->title || opacity <= 0) return;
    kiln_text_style style = {.size = 38,
                             .color = kiln_fade_color(message->color, opacity),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = h->width - 40,
                             .letter_spacing = 2,
                             .outline = 2};
    hud_text(h, h->centre.x, 112, style, "%s", message->title);
    style.size = 21, style.letter_spacing = 0, style.color = kiln_fade_color(0xffffffff, opacity);
    hud_text(h, h->centre.x, 162, style, "%s", message->detail);
}

kiln_control_text control_for(const game_round *round, uint32_t action) {
    return kiln_control_label(round->input, kiln_get_binding(round->input, action, 0));
}
