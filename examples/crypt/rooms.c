// Rooms, and which of them can be seen. From the eye's room, each open doorway narrows the part of
// the screen through which the next may show.
#include "crypt.h"

void load_rooms(crypt *c) {
    EACH_ENTITY(e, c, "room", c->rooms) {
        kiln_vec3 size = vector_of(c, e, "size");
        kiln_affine place = kiln_stage_world_transform(c->round->stage, e->node);
        kiln_bounds own = {{-size.x / 2, 0, -size.z / 2}, {size.x / 2, size.y, size.z / 2}};
        c->rooms.items[c->rooms.count++] =
            (room){.node = e->node, .box = kiln_bounds_pad(kiln_affine_bounds(&place, own), 0.01f)};
    }
    if (c->rooms.count == 0) complain(c, "the level has no room");
}

room *room_at(crypt *c, kiln_vec3 point) {
    EACH(room, r, c->rooms) {
        if (point.x >= r->box.min.x && point.x <= r->box.max.x && point.z >= r->box.min.z &&
            point.z <= r->box.max.z)
            return r;
    }
    return NULL;
}

bool is_clear(const crypt *c, kiln_vec3 from, kiln_vec3 to) {
    return !kiln_world_cast_segment(c->world, &(kiln_segment){from, to},
                                    (kiln_filter){.mask = STONE | DOORS}, NULL);
}

// Pixels across the frame. Doorways are nearly as high as rooms, so their height is left out.
typedef struct span {
    float left, right;
} span;

static span narrow_to(const doorway *door, const kiln_frame *frame, span window) {
    const float half_width = 1.1f, height = 3.1f;
    span own = {INFINITY, -INFINITY};
    int behind = 0;
    for (int i = 0; i < 4; i++) {
        kiln_vec3 corner = kiln_v3(i & 1 ? half_width : -half_width, i & 2 ? height : 0, 0);
        kiln_vec2 pixel;
        if (kiln_frame_project(frame, kiln_affine_point(&door->place, corner), &pixel))
            own = (span){kiln_min(own.left, pixel.x), kiln_max(own.right, pixel.x)};
        else
            behind++;
    }
    // One that is partly behind the eye may reach any edge.
    if (behind > 0 && behind < 4) return window;
    return (span){kiln_max(own.left, window.left), kiln_min(own.right, window.right)};
}

// A room that is out of view is still entered, since its lamps shine into those that are not.
static void enter(crypt *c, const kiln_frame *frame, room *here, span window, float exposure,
                  uint64_t rooms_passed) {
    here->is_seen |= window.left < window.right;
    here->exposure = kiln_max(here->exposure, exposure);
    rooms_passed |= 1ull << (here - c->rooms.items);
    EACH(const doorway, door, c->doors) {
        room *next = door->sides[0] == here   ? door->sides[1]
                     : door->sides[1] == here ? door->sides[0]
                                              : NULL;
        if (next && door->openness > 0 && !(rooms_passed >> (next - c->rooms.items) & 1))
            enter(c, frame, next, narrow_to(door, frame, window), exposure * door->openness,
                  rooms_passed);
    }
}

void cull_rooms(crypt *c, const kiln_frame *frame) {
    room *here = room_at(c, frame->view.eye);
    EACH(room, r, c->rooms) r->exposure = r->is_seen = !here;
    if (here) enter(c, frame, here, (span){0, (float)frame->width}, 1, 0);
    EACH(const room, r, c->rooms) kiln_stage_set_hidden(c->round->stage, r->node, !r->is_seen);
}

// What stands in a doorway reaches into both rooms.
bool may_be_seen(crypt *c, kiln_vec3 point) {
    const float margin = 0.8f;
    EACH(const room, r, c->rooms) {
        if (r->is_seen && point.x > r->box.min.x - margin && point.x < r->box.max.x + margin &&
            point.z > r->box.min.z - margin && point.z < r->box.max.z + margin)
            return true;
    }
    return false;
}
