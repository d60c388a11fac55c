// A round map that turns with the rider. The island is drawn from above once, into a canvas, and
// each frame shows a part of that.
#include "carpet.h"

enum { CANVAS_SIDE = 512 };
enum { MAP_LAYER = 1 << 1 }; // the scene puts the land and the palace on it
#define REACH 230.0f         // metres from the middle of the map to its rim
#define RADIUS 88.0f

// Wide enough for the whole map wherever the rider is.
static float surveyed_width(const siege *s) { return 2 * (s->lore.rider.bounds + REACH + 20); }

bool begin_minimap(siege *s, kiln_error *error) {
    return (s->show.map =
                kiln_create_render_target(s->round->renderer, CANVAS_SIDE, CANVAS_SIDE, error));
}

// +X is to the right of the canvas, and +Z is down it.
static void survey_island(siege *s) {
    s->show.is_map_drawn = true;
    kiln_add_view(s->round->renderer, &(kiln_view){.eye = {0, s->lore.rider.ceiling, 0},
                                                   .up = {0, 0, -1},
                                                   .height = surveyed_width(s),
                                                   .hidden_layers = ~(uint32_t)MAP_LAYER,
                                                   .render_target = s->show.map});
}

// What is beyond the map sits on its rim if it matters, and is otherwise left out.
static void draw_blip(const siege *s, const hud *h, kiln_vec2 centre, kiln_vec3 position,
                      float radius, uint32_t color, bool matters) {
    const bearing *b = &s->rider.now;
    kiln_vec3 offset = kiln_subtract(position, b->position);
    float distance = hypotf(offset.x, offset.z);
    if (distance > REACH && !matters) return;
    kiln_vec2 at = hud_toward(centre, b->yaw - atan2f(offset.x, offset.z),
                              RADIUS * kiln_min(distance / REACH, 1));
    hud_disc(h, at, radius + 1.5f, 0x140c20e0);
    hud_disc(h, at, radius, color);
}

void draw_minimap(siege *s, const hud *h) {
    if (!s->show.is_map_drawn) survey_island(s);
    const bearing *b = &s->rider.now;
    kiln_vec2 centre = {h->width - RADIUS - 26, RADIUS + 26};
    float width = surveyed_width(s), part = 2 * REACH / width;
    hud_disc(h, centre, RADIUS + 3, 0xd8a850ff);
    hud_sprite(h,
               (kiln_sprite){.area = {centre.x - RADIUS, centre.y - RADIUS, 2 * RADIUS, 2 * RADIUS},
                             .image = s->show.map,
                             .part = {0.5f + (b->position.x - REACH) / width,
                                      0.5f + (b->position.z - REACH) / width, part, part},
                             .angle = b->yaw + FULL_TURN / 2,
                             .corner_radius = RADIUS});
    EACH(const orb, o, s->orbs) {
        if (o->left > 0) draw_blip(s, h, centre, o->position, 1.5f, BLUE, false);
    }
    bool blinks = fading(s, s->show.besieged, 4) > 0 && s->round->steps / 15 % 2;
    draw_blip(s, h, centre, s->lore.palace.heart, 6.5f, blinks ? ORANGE : GREEN, true);
    EACH(const enemy, e, s->enemies) {
        if (!is_alive(e)) continue;
        bool is_great = e->breed->is_tower || e->breed->is_boss;
        draw_blip(s, h, centre, e->position, is_great ? 5.5f : 2.5f, color_of_enemy(e),
                  is_great || is_raiding(e));
    }
    kiln_vec2 tip = {centre.x, centre.y - 7};
    hud_line(h, tip, hud_toward(tip, 2.7f, 12), 3, WHITE);
    hud_line(h, tip, hud_toward(tip, -2.7f, 12), 3, WHITE);
}
