// HUD drawing helpers. Coordinates are virtual units with the origin at the top left. The frame is
// always 720 units high, so one layout suits any resolution. Colours are 0xRRGGBBAA.
#ifndef GAME_HUD_H
#define GAME_HUD_H

#include "shell.h"

typedef struct hud_context {
    const game_context *context;
    const kiln_frame *frame;
    float pixels_per_unit;
    float width, height;
    kiln_vec2 centre;
} hud_context;

hud_context make_hud(const game_context *context, const kiln_frame *frame);

// Draws printf-formatted text. It gets a drop shadow unless the style has an outline.
PRINTF_FORMAT(5, 6)
void hud_text(const hud_context *hud, float x, float y, kiln_text_style style, const char *format,
              ...);
void hud_sprite(const hud_context *hud, kiln_sprite sprite);
void hud_bar(const hud_context *hud, kiln_bar bar);
void hud_line(const hud_context *hud, kiln_vec2 from, kiln_vec2 to, float width, uint32_t color);
// Draws a line between each pair of `ends`, with a black outline for contrast.
void hud_outlined_lines(const hud_context *hud, const kiln_vec2 *ends, int line_count, float width,
                        uint32_t color);
void hud_disc(const hud_context *hud, kiln_vec2 centre, float radius, uint32_t color);

// Returns the point at `distance` from `centre`. HUD angles are radians clockwise from the top.
kiln_vec2 hud_polar_point(kiln_vec2 centre, float angle, float distance);
// Draws the part of a ring between two angles. A whole ring runs from 0 to TWO_PI.
void hud_arc(const hud_context *hud, kiln_vec2 centre, float radius, float from, float to,
             float width, uint32_t color);

// Draws a crosshair of four lines from `gap` out to `radius`, as a + or, if `diagonal`, as an X.
void hud_cross(const hud_context *hud, kiln_vec2 centre, float gap, float radius, bool diagonal,
               uint32_t color);

// Tints the edges of the frame, for example on damage. `strength` is from 0 to 1.
void hud_vignette(const hud_context *hud, uint32_t color, float strength);

// Projects a world point to HUD coordinates. Returns false if it is off screen or behind the
// camera.
bool hud_project(const hud_context *hud, kiln_vec3 point, kiln_vec2 *screen_position);

// Returns the screen direction of a world point, clockwise from the top of the frame.
float hud_angle_to(const hud_context *hud, kiln_vec3 point);

// A target marker. All fields after `color` are optional.
typedef struct marker {
    kiln_vec3 position;
    float radius; // metres
    uint32_t color;
    const char *label;
    float health;   // from 0 to 1; 0 hides the health bar
    bool has_arrow; // point to it with an arrow when it is off screen
} marker;

// Draws brackets around an object in the world, or an arrow toward it if it is off screen.
void hud_marker(const hud_context *hud, const marker *target);

// A message that is shown for a few seconds. A zeroed banner shows nothing.
typedef struct banner {
    char title[48], detail[96];
    uint32_t color, start_step;
} banner;

// Starts showing a banner. `detail` is a printf format.
PRINTF_FORMAT(5, 6)
void show_banner(banner *message, const game_context *context, uint32_t color, const char *title,
                 const char *detail, ...);
void hud_banner(const hud_context *hud, const banner *message);

// Returns the name of the control that is bound to an action, such as "Left shift".
kiln_control_text binding_label(const game_context *context, uint32_t action);

#endif
