// The character controller: collide-and-slide movement, with step climbing and ground snapping.
#include <kiln/character.h>

#include <kiln/math.h>

enum { MAX_PLANES = 4 };

typedef struct controller {
    const kiln_world *world;
    kiln_character *self;
    kiln_filter filter;
    float skin; // the gap kept from all surfaces, so that a sweep never starts in contact
    float min_ground_normal_y; // that of the steepest walkable slope
} controller;

kiln_character kiln_character_make(kiln_vec3 position) {
    return (kiln_character){.radius = 0.35f,
                            .height = 1.8f,
                            .step_height = 0.35f,
                            .max_slope = 0.8f,
                            .gravity = 9.81f,
                            .position = position};
}

static kiln_capsule capsule_at(const kiln_character *self, kiln_vec3 feet) {
    float top = kiln_max(self->height - self->radius, self->radius);
    return (kiln_capsule){
        {feet.x, feet.y + self->radius, feet.z}, {feet.x, feet.y + top, feet.z}, self->radius};
}

kiln_capsule kiln_character_capsule(const kiln_character *character) {
    return capsule_at(character, character->position);
}

static kiln_vec3 horizontal(kiln_vec3 v) { return kiln_v3(v.x, 0, v.z); }

// Moves `feet` until it hits something, and leaves the remainder in `move`. Returns whether it hit.
static bool sweep_move(const controller *m, kiln_vec3 *feet, kiln_vec3 *move, kiln_hit *hit) {
    float length = kiln_length(*move);
    if (length == 0) return false;
    // Sweep one skin width further, so that it also stops short of surfaces that it would nearly
    // touch.
    kiln_capsule capsule = capsule_at(m->self, *feet);
    kiln_vec3 direction = kiln_normalize(*move);
    bool has_hit = kiln_world_sweep(m->world, &capsule, kiln_scale(direction, length + m->skin),
                                    m->filter, hit);
    float travel = has_hit ? hit->fraction * (length + m->skin) -
                                 m->skin / kiln_max(-kiln_dot(hit->normal, direction), 0.05f)
                           : length;
    travel = kiln_clamp(travel, 0, length);
    *feet = kiln_add_scaled(*feet, direction, travel);
    *move = kiln_scale(direction, length - travel);
    return has_hit;
}

// Projects a move so that it enters none of the planes. The last plane is the one just hit.
static kiln_vec3 clip_move_to_planes(kiln_vec3 move, const kiln_vec3 *planes, int count) {
    const float bias = 1e-4f * kiln_length(move); // away from the plane, against rounding
    kiln_vec3 last = planes[count - 1];
    kiln_vec3 slid = kiln_add_scaled(move, last, bias - kiln_min(kiln_dot(move, last), 0));
    for (int i = 0; i + 1 < count; i++) {
        if (kiln_dot(slid, planes[i]) >= 0 || kiln_dot(last, planes[i]) > 0.999f) continue;
        kiln_vec3 crease = kiln_normalize(kiln_cross(last, planes[i]));
        slid = kiln_add_scaled(kiln_scale(crease, kiln_dot(move, crease)),
                               kiln_add(last, planes[i]), bias);
        for (int j = 0; j + 1 < count; j++)
            if (j != i && kiln_dot(slid, planes[j]) < -2 * bias) return kiln_v3(0, 0, 0);
        break;
    }
    return slid;
}

// Moves and slides along what it hits. If `walking`, it climbs walkable slopes at full horizontal
// speed, and treats steeper ones as vertical walls. Returns whether it hit a wall.
static bool slide(const controller *m, kiln_vec3 *feet, kiln_vec3 move, bool walking) {
    kiln_vec3 planes[MAX_PLANES], wanted = move;
    kiln_hit hit;
    int count = 0;
    for (int round = 0;
         round < 2 * MAX_PLANES && count < MAX_PLANES && sweep_move(m, feet, &move, &hit);
         round++) {
        kiln_vec3 n = hit.normal;
        if (walking && n.y >= m->min_ground_normal_y) {
            move.y = 1e-4f * kiln_length(move) - kiln_dot(horizontal(move), n) / n.y;
            continue;
        }
        if (walking && n.y < 0) move.y = 0;
        planes[count++] =
            walking && kiln_length(horizontal(n)) > 1e-3f ? kiln_normalize(horizontal(n)) : n;
        move = clip_move_to_planes(move, planes, count);
        if (kiln_dot(move, wanted) <= 0) break;
    }
    return count > 0;
}

// Returns whether the character can stand on a hit. On the edge of a step the contact normal is
// steep, so a short raycast just past the edge finds the true ground normal.
static bool is_walkable(const controller *m, kiln_vec3 feet, kiln_hit *hit) {
    if (hit->normal.y >= m->min_ground_normal_y) return true;
    if (hit->normal.y < 0.02f || hit->position.y - feet.y > m->self->step_height + m->skin)
        return false;
    kiln_vec3 past =
        kiln_add_scaled(hit->position, kiln_normalize(horizontal(hit->normal)), -m->skin);
    kiln_segment down = {{past.x, past.y + 4 * m->skin, past.z},
                         {past.x, past.y - 4 * m->skin, past.z}};
    kiln_hit top;
    if (!kiln_world_cast_segment(m->world, &down, m->filter, &top) ||
        top.normal.y < m->min_ground_normal_y)
        return false;
    hit->normal = top.normal;
    return true;
}

// Snaps `feet` down if there is walkable ground within `max_drop`, and returns whether there is.
static bool find_ground(const controller *m, kiln_vec3 *feet, float max_drop, kiln_hit *ground) {
    kiln_vec3 lowered = *feet, move = {0, -max_drop, 0};
    if (!sweep_move(m, &lowered, &move, ground) || !is_walkable(m, lowered, ground)) return false;
    *feet = lowered;
    return true;
}

static void walk_on_ground(const controller *m, kiln_vec3 move) {
    kiln_character *self = m->self;
    kiln_vec3 start = self->position, stepped = start, lift = {0, self->step_height + m->skin, 0};
    if (!slide(m, &self->position, move, true)) return;

    // Blocked: retry from one step height up, and keep that if it ends further on, on walkable
    // ground.
    kiln_hit hit;
    sweep_move(m, &stepped, &lift, &hit);
    slide(m, &stepped, move, true);
    if (!find_ground(m, &stepped, stepped.y - start.y + self->step_height, &hit)) return;
    bool further =
        kiln_dot(kiln_subtract(stepped, self->position), move) > 1e-3f * kiln_dot(move, move);
    if (further && hit.position.y - self->ground.position.y <= self->step_height + m->skin / 2)
        self->position = stepped;
}

static void fall(const controller *m, float seconds) {
    kiln_character *self = m->self;
    float start = self->position.y,
          rise = (self->velocity.y - self->gravity * seconds / 2) * seconds;
    self->velocity.y -= self->gravity * seconds;
    self->on_ground = rise <= 0 && find_ground(m, &self->position, m->skin - rise, &self->ground);
    if (self->on_ground || !slide(m, &self->position, kiln_v3(0, rise, 0), false)) return;
    float done = (self->position.y - start) / rise;
    if (rise > 0 && done < 0.5f) self->velocity.y = 0;
    if (rise > 0) return;
    // It may have slid onto walkable ground. It also counts as grounded when wedged between steep
    // faces, so that it can jump out.
    kiln_capsule capsule = kiln_character_capsule(self);
    self->on_ground = find_ground(m, &self->position, 2 * m->skin, &self->ground) ||
                      (done < 0.01f && -rise > m->skin &&
                       kiln_world_sweep(m->world, &capsule, kiln_v3(0, -self->radius, 0), m->filter,
                                        &self->ground));
}

// Pushes the character out of anything that overlaps it or is within half a skin width.
static void depenetrate(const controller *m) {
    for (int round = 0; round < 8; round++) {
        kiln_capsule capsule = kiln_character_capsule(m->self);
        capsule.radius += m->skin / 2;
        kiln_hit hit;
        if (!kiln_world_overlap_capsule(m->world, &capsule, m->filter, &hit, 1)) return;
        m->self->position =
            kiln_add_scaled(m->self->position, hit.normal, m->skin / 4 - hit.distance);
    }
}

static void follow_platform(controller m) {
    kiln_character *self = m.self;
    const kiln_collider *ground =
        self->on_ground ? kiln_world_collider(m.world, self->ground.body) : NULL;
    self->ground_turn = 0;
    if (!ground || !ground->asset) return;
    bool has_moved = false;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++)
            has_moved |= ground->to_model.m[r][c] != self->ground_to_model.m[r][c];
    if (!has_moved) return;

    kiln_affine change = kiln_affine_multiply(&ground->to_world, &self->ground_to_model);
    self->ground_turn = atan2f(change.m[0][2], change.m[2][2]);
    self->ground.position = kiln_affine_point(&change, self->ground.position);
    m.filter.ignored = self->ground.body;
    slide(&m, &self->position,
          kiln_subtract(kiln_affine_point(&change, self->position), self->position), false);
}

void kiln_character_move(const kiln_world *world, kiln_character *self, kiln_vec3 walk,
                         float jump_speed, float seconds) {
    kiln_vec3 move = kiln_scale(horizontal(walk), seconds);
    if (!(seconds > 0) || !kiln_is_finite(move) || !isfinite(jump_speed + seconds) ||
        !(self->radius > 0))
        return;
    const controller m = {world, self, self->filter, self->radius / 32,
                          cosf(kiln_clamp(self->max_slope, 0, 1.5f)) - 1e-4f};
    follow_platform(m);
    depenetrate(&m);
    kiln_vec3 start = self->position;

    if (self->on_ground && jump_speed > 0) {
        self->velocity.y = jump_speed;
        self->on_ground = false;
    }
    if (self->on_ground) {
        walk_on_ground(&m, move);
        // Snap to the ground when going down slopes and stairs, at any speed.
        float max_drop =
            self->step_height + m.skin +
            kiln_min(kiln_length(move), self->radius) * tanf(kiln_clamp(self->max_slope, 0, 1.5f));
        self->on_ground = find_ground(&m, &self->position, max_drop, &self->ground);
    } else {
        slide(&m, &self->position, move, true);
    }
    if (!self->on_ground) fall(&m, seconds);

    kiln_vec3 done = kiln_scale(kiln_subtract(self->position, start), 1 / seconds);
    self->velocity = kiln_v3(done.x, self->on_ground ? 0 : self->velocity.y, done.z);
    const kiln_collider *ground =
        self->on_ground ? kiln_world_collider(world, self->ground.body) : NULL;
    if (ground) self->ground_to_model = ground->to_model;
}
