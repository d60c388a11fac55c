// HUD markers for objects in the world: brackets, health bars and off-screen arrows.
#include "hud.h"

// Projects a world point to HUD coordinates, and returns whether it is on screen.
bool hud_project(const hud_context *hud, kiln_vec3 point, kiln_vec2 *screen_position) {
    if (!kiln_frame_project(hud->frame, point, screen_position)) return false;
    *screen_position = (kiln_vec2){screen_position->x / hud->pixels_per_unit,
                                   screen_position->y / hud->pixels_per_unit};
    return kiln_rect_contains((kiln_rect){0, 0, hud->width, hud->height}, *screen_position);
}

// Returns the screen direction of a world point, clockwise from the top.
float hud_angle_to(const hud_context *hud, kiln_vec3 point) {
    kiln_view_matrices matrices = kiln_get_view_matrices(&hud->frame->view, 1);
    const float *m = matrices.to_view;
    return atan2f(kiln_dot(kiln_v3(m[0], m[4], m[8]), point) + m[12],
                  kiln_dot(kiln_v3(m[1], m[5], m[9]), point) + m[13]);
}

static void draw_label(const hud_context *hud, const marker *target, kiln_vec2 screen_position) {
    if (!target->label) return;
    kiln_text_style style = {.size = 17,
                             .color = target->color | 0xffffff00,
                             .outline = 1.5f,
                             .align_x = KILN_ALIGN_CENTRE,
                             .align_y = KILN_ALIGN_CENTRE};
    hud_text(hud, screen_position.x, screen_position.y, style, "%s", target->label);
}

static void draw_arrow(const hud_context *hud, const marker *target) {
    float angle = hud_angle_to(hud, target->position), distance = 0.39f * hud->height;
    kiln_vec2 tip = hud_polar_point(hud->centre, angle, distance);
    kiln_vec2 ends[] = {tip, hud_polar_point(tip, angle + 2.5f, 14), tip,
                        hud_polar_point(tip, angle - 2.5f, 14)};
    hud_outlined_lines(hud, ends, 2, 3.5f, target->color);
    draw_label(hud, target, hud_polar_point(tip, angle, -30 - 48 * fabsf(sinf(angle))));
}

// Draws corner brackets sized to the target's projected radius, or an arrow if it is off screen.
void hud_marker(const hud_context *hud, const marker *target) {
    const kiln_view *view = &hud->frame->view;
    kiln_vec2 centre;
    if (!hud_project(hud, target->position, &centre)) {
        if (target->has_arrow) draw_arrow(hud, target);
        return;
    }
    float fov = view->vertical_fov > 0 ? view->vertical_fov : TWO_PI / 9,
          half_view_height = kiln_distance(view->eye, target->position) * tanf(fov / 2),
          half_size = kiln_clamp(target->radius / half_view_height * hud->centre.y, 9, 150),
          arm = kiln_min(half_size / 2, 14);
    for (int i = 0; i < 4; i++) {
        float x = i & 1 ? 1 : -1, y = i & 2 ? 1 : -1;
        kiln_vec2 corner = {centre.x + x * half_size, centre.y + y * half_size};
        kiln_vec2 ends[] = {
            corner, {corner.x - x * arm, corner.y}, corner, {corner.x, corner.y - y * arm}};
        hud_outlined_lines(hud, ends, 2, 2, target->color);
    }
    float bar = kiln_clamp(half_size, 14, 50);
    if (target->health > 0)
        hud_bar(hud, (kiln_bar){.area = {centre.x - bar, centre.y - half_size - 11, 2 * bar, 5},
                                .value = target->health,
                                .color = target->color});
    draw_label(hud, target, (kiln_vec2){centre.x, centre.y + half_size + 14});
}
