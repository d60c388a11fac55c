// Pointing at things in the world.
#include "hud.h"

bool hud_project(const hud *h, kiln_vec3 point, kiln_vec2 *place) {
    if (!kiln_frame_project(h->frame, point, place)) return false;
    *place = (kiln_vec2){place->x / h->pixels, place->y / h->pixels};
    return kiln_rect_contains((kiln_rect){0, 0, h->width, h->height}, *place);
}

float hud_bearing(const hud *h, kiln_vec3 point) {
    kiln_view_matrices matrices = kiln_get_view_matrices(&h->frame->view, 1);
    const float *m = matrices.to_view;
    return atan2f(kiln_dot(kiln_v3(m[0], m[4], m[8]), point) + m[12],
                  kiln_dot(kiln_v3(m[1], m[5], m[9]), point) + m[13]);
}

static void draw_label(const hud *h, const marker *what, kiln_vec2 place) {
    if (!what->label) return;
    kiln_text_style style = {.size = 17,
                             .color = what->color | 0xffffff00,
                             .outline = 1.5f,
                             .align_x = KILN_ALIGN_CENTRE,
                             .align_y = KILN_ALIGN_CENTRE};
    hud_text(h, place.x, place.y, style, "%s", what->label);
}

static void draw_arrow(const hud *h, const marker *what) {
    float angle = hud_bearing(h, what->position), distance = 0.39f * h->height;
    kiln_vec2 tip = hud_toward(h->centre, angle, distance);
    kiln_vec2 ends[] = {tip, hud_toward(tip, angle + 2.5f, 14), tip,
                        hud_toward(tip, angle - 2.5f, 14)};
    hud_strokes(h, ends, 2, 3.5f, what->color);
    draw_label(h, what, hud_toward(tip, angle, -30 - 48 * fabsf(sinf(angle))));
}

void hud_marker(const hud *h, const marker *what) {
    const kiln_view *view = &h->frame->view;
    kiln_vec2 at;
    if (!hud_project(h, what->position, &at)) {
        if (what->has_arrow) draw_arrow(h, what);
        return;
    }
    float fov = view->vertical_fov > 0 ? view->vertical_fov : FULL_TURN / 9,
          half_frame = kiln_distance(view->eye, what->position) * tanf(fov / 2),
          half = kiln_clamp(what->radius / half_frame * h->centre.y, 9, 150),
          arm = kiln_min(half / 2, 14);
    for (int i = 0; i < 4; i++) {
        float x = i & 1 ? 1 : -1, y = i & 2 ? 1 : -1;
        kiln_vec2 corner = {at.x + x * half, at.y + y * half};
        kiln_vec2 ends[] = {
            corner, {corner.x - x * arm, corner.y}, corner, {corner.x, corner.y - y * arm}};
        hud_strokes(h, ends, 2, 2, what->color);
    }
    float bar = kiln_clamp(half, 14, 50);
    if (what->health > 0)
        hud_bar(h, (kiln_bar){.area = {at.x - bar, at.y - half - 11, 2 * bar, 5},
                              .value = what->health,
                              .color = what->color});
    draw_label(h, what, (kiln_vec2){at.x, at.y + half + 14});
}
