// Rooms and portal culling. Starting from the camera's room, each open doorway narrows the part of
// the screen in which the next room can be visible.
#include "game.h"

void load_rooms(game_state *game) {
    EACH_ENTITY(e, game, "room", game->rooms) {
        kiln_vec3 size = read_vector(game, e, "size");
        kiln_affine transform = kiln_stage_world_transform(game->context->stage, e->node);
        kiln_bounds bounds = {{-size.x / 2, 0, -size.z / 2}, {size.x / 2, size.y, size.z / 2}};
        game->rooms.items[game->rooms.count++] = (room){
            .node = e->node, .box = kiln_bounds_pad(kiln_affine_bounds(&transform, bounds), 0.01f)};
    }
    if (game->rooms.count == 0) report_error(game, "the level has no room");
}

room *room_at(game_state *game, kiln_vec3 point) {
    EACH(room, r, game->rooms) {
        if (point.x >= r->box.min.x && point.x <= r->box.max.x && point.z >= r->box.min.z &&
            point.z <= r->box.max.z)
            return r;
    }
    return NULL;
}

bool has_line_of_sight(const game_state *game, kiln_vec3 from, kiln_vec3 to) {
    return !kiln_world_cast_segment(game->world, &(kiln_segment){from, to},
                                    (kiln_filter){.mask = STONE | DOORS}, NULL);
}

// A horizontal range of pixels. Doorways are nearly as tall as rooms, so culling ignores height.
typedef struct span {
    float left, right;
} span;

// Returns the intersection of a span with a doorway's projection on screen.
static span clip_span_to_doorway(const doorway *door, const kiln_frame *frame, span visible_span) {
    const float half_width = 1.1f, height = 3.1f;
    span door_span = {INFINITY, -INFINITY};
    int behind = 0;
    for (int i = 0; i < 4; i++) {
        kiln_vec3 corner = kiln_v3(i & 1 ? half_width : -half_width, i & 2 ? height : 0, 0);
        kiln_vec2 pixel;
        if (kiln_frame_project(frame, kiln_affine_point(&door->transform, corner), &pixel))
            door_span =
                (span){kiln_min(door_span.left, pixel.x), kiln_max(door_span.right, pixel.x)};
        else
            behind++;
    }
    // A doorway that is partly behind the camera may extend to any edge of the screen.
    if (behind > 0 && behind < 4) return visible_span;
    return (span){kiln_max(door_span.left, visible_span.left),
                  kiln_min(door_span.right, visible_span.right)};
}

// Marks a room and recurses through its open doorways. Rooms that are out of view are visited too,
// since their lights can shine into visible ones.
static void visit_room(game_state *game, const kiln_frame *frame, room *current, span visible_span,
                       float light_factor, uint64_t visited) {
    current->is_visible |= visible_span.left < visible_span.right;
    current->light_factor = kiln_max(current->light_factor, light_factor);
    visited |= 1ull << (current - game->rooms.items);
    EACH(const doorway, door, game->doors) {
        room *next = door->sides[0] == current   ? door->sides[1]
                     : door->sides[1] == current ? door->sides[0]
                                                 : NULL;
        if (next && door->openness > 0 && !(visited >> (next - game->rooms.items) & 1))
            visit_room(game, frame, next, clip_span_to_doorway(door, frame, visible_span),
                       light_factor * door->openness, visited);
    }
}

// Hides the rooms that cannot be seen. If the camera is outside every room, all are drawn.
void cull_rooms(game_state *game, const kiln_frame *frame) {
    room *current = room_at(game, frame->view.eye);
    EACH(room, r, game->rooms) r->light_factor = r->is_visible = !current;
    if (current) visit_room(game, frame, current, (span){0, (float)frame->width}, 1, 0);
    EACH(const room, r, game->rooms)
        kiln_stage_set_hidden(game->context->stage, r->node, !r->is_visible);
}

// Returns true if a point is in or near a visible room. The margin covers objects in doorways.
bool is_potentially_visible(game_state *game, kiln_vec3 point) {
    const float margin = 0.8f;
    EACH(const room, r, game->rooms) {
        if (r->is_visible && point.x > r->box.min.x - margin && point.x < r->box.max.x + margin &&
            point.z > r->box.min.z - margin && point.z < r->box.max.z + margin)
            return true;
    }
    return false;
}
