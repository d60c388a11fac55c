// The parts of a head-up display. Lengths are in units of which the frame is 720 high, from its top
// left, so that one layout suits any size. Colours are 0xRRGGBBAA.
#ifndef GAME_HUD_H
#define GAME_HUD_H

#include "shell.h"

typedef struct hud {
    const game_round *round;
    const kiln_frame *frame;
    float pixels; // in a unit
    float width, height;
    kiln_vec2 centre;
} hud;

hud hud_of(const game_round *round, const kiln_frame *frame);

// Formats as printf does. The text gets a shadow, unless the style has an outline.
__attribute__((format(printf, 5, 6))) void hud_text(const hud *h, float x, float y,
                                                    kiln_text_style style, const char *format, ...);
void hud_sprite(const hud *h, kiln_sprite sprite);
void hud_bar(const hud *h, kiln_bar bar);
void hud_line(const hud *h, kiln_vec2 from, kiln_vec2 to, float width, uint32_t color);
// Lines between each pair of `ends`, edged with black so that they show on anything.
void hud_strokes(const hud *h, const kiln_vec2 *ends, int pairs, float width, uint32_t color);
void hud_disc(const hud *h, kiln_vec2 centre, float radius, uint32_t color);

// Angles are radians clockwise from the top. A whole ring is from 0 to FULL_TURN.
kiln_vec2 hud_toward(kiln_vec2 centre, float angle, float distance);
void hud_arc(const hud *h, kiln_vec2 centre, float radius, float from, float to, float width,
             uint32_t color);

// Four strokes that point at a place, from `gap` out to `reach`: upright, or as an X.
void hud_cross(const hud *h, kiln_vec2 centre, float gap, float reach, bool slanted,
               uint32_t color);

// Tints the frame's edges, as for a wound. `strength` is from 0 to 1.
void hud_edges(const hud *h, uint32_t color, float strength);

// False if the point is behind the eye or out of the frame.
bool hud_project(const hud *h, kiln_vec3 point, kiln_vec2 *place);

// Which way to turn toward a point, clockwise from the top of the frame.
float hud_bearing(const hud *h, kiln_vec3 point);

// Zero is the default of every field but the first three.
typedef struct marker {
    kiln_vec3 position;
    float radius; // metres
    uint32_t color;
    const char *label;
    float health;   // from 0 to 1, for a bar; none
    bool has_arrow; // when it is out of sight
} marker;

// Brackets round something in the world, or an arrow toward it.
void hud_marker(const hud *h, const marker *what);

// A message that shows for a few seconds. Zeroed, there is none.
typedef struct banner {
    char title[48], detail[96];
    uint32_t color, first_step;
} banner;

// The detail is formatted as by printf.
__attribute__((format(printf, 5, 6))) void announce(banner *message, const game_round *round,
                                                    uint32_t color, const char *title,
                                                    const char *detail, ...);
void hud_banner(const hud *h, const banner *message);

// What the player presses for an action, such as "Left shift", for hints.
kiln_control_text control_for(const game_round *round, uint32_t action);

#endif
