// A circular minimap that rotates with the rider. The island is rendered once from above into a
// render target, and each frame shows a part of that texture.
#include "game.h"

enum { MAP_RESOLUTION = 512 };
enum { MAP_LAYER = 1 << 1 }; // the scene puts the land and the palace on it
#define MAP_RANGE 230.0f     // metres from the middle of the map to its rim
#define RADIUS 88.0f

// Returns the width in metres that the texture covers, which fills the minimap wherever the rider
// is.
static float map_world_size(const game_state *game) {
    return 2 * (game->config.rider.bounds + MAP_RANGE + 20);
}

bool init_minimap(game_state *game, kiln_error *error) {
    return (game->feedback.map = kiln_create_render_target(game->context->renderer, MAP_RESOLUTION,
                                                           MAP_RESOLUTION, error));
}

// Renders the island with an orthographic view. In the texture +X points right and +Z points down.
static void render_map(game_state *game) {
    game->feedback.is_map_drawn = true;
    kiln_add_view(game->context->renderer, &(kiln_view){.eye = {0, game->config.rider.ceiling, 0},
                                                        .up = {0, 0, -1},
                                                        .height = map_world_size(game),
                                                        .hidden_layers = ~(uint32_t)MAP_LAYER,
                                                        .render_target = game->feedback.map});
}

// Draws a dot for a world position. One that is out of range is clamped to the rim or skipped.
static void draw_blip(const game_state *game, const hud_context *hud, kiln_vec2 centre,
                      kiln_vec3 position, float radius, uint32_t color, bool clamp_to_rim) {
    const rider_transform *view = &game->rider.current;
    kiln_vec3 offset = kiln_subtract(position, view->position);
    float distance = hypotf(offset.x, offset.z);
    if (distance > MAP_RANGE && !clamp_to_rim) return;
    kiln_vec2 screen = hud_polar_point(centre, view->yaw - atan2f(offset.x, offset.z),
                                       RADIUS * kiln_min(distance / MAP_RANGE, 1));
    hud_disc(hud, screen, radius + 1.5f, 0x140c20e0);
    hud_disc(hud, screen, radius, color);
}

void draw_minimap(game_state *game, const hud_context *hud) {
    if (!game->feedback.is_map_drawn) render_map(game);
    const rider_transform *view = &game->rider.current;
    kiln_vec2 centre = {hud->width - RADIUS - 26, RADIUS + 26};
    float width = map_world_size(game), uv_size = 2 * MAP_RANGE / width;
    hud_disc(hud, centre, RADIUS + 3, 0xd8a850ff);
    hud_sprite(hud, (kiln_sprite){
                        .area = {centre.x - RADIUS, centre.y - RADIUS, 2 * RADIUS, 2 * RADIUS},
                        .image = game->feedback.map,
                        .part = {0.5f + (view->position.x - MAP_RANGE) / width,
                                 0.5f + (view->position.z - MAP_RANGE) / width, uv_size, uv_size},
                        .angle = view->yaw + TWO_PI / 2,
                        .corner_radius = RADIUS});
    EACH(const orb, o, game->orbs) {
        if (o->seconds_left > 0) draw_blip(game, hud, centre, o->position, 1.5f, BLUE, false);
    }
    bool blinks =
        fade_since(game, game->feedback.palace_damage_step, 4) > 0 && game->context->steps / 15 % 2;
    draw_blip(game, hud, centre, game->config.palace.centre, 6.5f, blinks ? ORANGE : GREEN, true);
    EACH(const enemy, e, game->enemies) {
        if (!is_alive(e)) continue;
        bool is_major = e->type->is_tower || e->type->is_boss;
        draw_blip(game, hud, centre, e->position, is_major ? 5.5f : 2.5f, enemy_color(e),
                  is_major || is_raiding(e));
    }
    kiln_vec2 tip = {centre.x, centre.y - 7};
    hud_line(hud, tip, hud_polar_point(tip, 2.7f, 12), 3, WHITE);
    hud_line(hud, tip, hud_polar_point(tip, -2.7f, 12), 3, WHITE);
}
