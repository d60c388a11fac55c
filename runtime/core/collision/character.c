#include <kiln/character.h>

#include <kiln/math.h>

enum { MAX_PLANES = 4 };

typedef struct mover {
    const kiln_world *world;
    kiln_character *self;
    kiln_filter filter;
    float skin;     // the gap that it keeps from everything, so that a slide starts clear
    float least_up; // the y of the steepest normal that it can stand on
} mover;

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

static kiln_vec3 level(kiln_vec3 v) { return kiln_v3(v.x, 0, v.z); }

// Goes as far as it can, and leaves in `move` what it could not do. Returns whether it met
// anything.
static bool advance(const mover *m, kiln_vec3 *feet, kiln_vec3 *move, kiln_hit *hit) {
    float length = kiln_length(*move);
    if (length == 0) return false;
    // It looks a skin further, so that it also stops short of what it would all but touch.
    kiln_capsule capsule = capsule_at(m->self, *feet);
    kiln_vec3 way = kiln_normalize(*move);
    bool met =
        kiln_world_sweep(m->world, &capsule, kiln_scale(way, length + m->skin), m->filter, hit);
    float free = met ? hit->fraction * (length + m->skin) -
                           m->skin / kiln_max(-kiln_dot(hit->normal, way), 0.05f)
                     : length;
    free = kiln_clamp(free, 0, length);
    *feet = kiln_add_scaled(*feet, way, free);
    *move = kiln_scale(way, length - free);
    return met;
}

// What is left of a move that must not enter any of the planes, the last of which it has just met.
static kiln_vec3 deflect(kiln_vec3 move, const kiln_vec3 *planes, int count) {
    const float lean = 1e-4f * kiln_length(move); // away from the plane, against rounding
    kiln_vec3 last = planes[count - 1];
    kiln_vec3 slid = kiln_add_scaled(move, last, lean - kiln_min(kiln_dot(move, last), 0));
    for (int i = 0; i + 1 < count; i++) {
        if (kiln_dot(slid, planes[i]) >= 0 || kiln_dot(last, planes[i]) > 0.999f) continue;
        kiln_vec3 crease = kiln_normalize(kiln_cross(last, planes[i]));
        slid = kiln_add_scaled(kiln_scale(crease, kiln_dot(move, crease)),
                               kiln_add(last, planes[i]), lean);
        for (int j = 0; j + 1 < count; j++)
            if (j != i && kiln_dot(slid, planes[j]) < -2 * lean) return kiln_v3(0, 0, 0);
        break;
    }
    return slid;
}

// Walking, it goes up a gentle slope at full speed over the ground, and takes anything steeper for
// an upright wall. Returns whether it met such a wall.
static bool slide(const mover *m, kiln_vec3 *feet, kiln_vec3 move, bool walking) {
    kiln_vec3 planes[MAX_PLANES], wanted = move;
    kiln_hit hit;
    int count = 0;
    for (int round = 0;
         round < 2 * MAX_PLANES && count < MAX_PLANES && advance(m, feet, &move, &hit); round++) {
        kiln_vec3 n = hit.normal;
        if (walking && n.y >= m->least_up) {
            move.y = 1e-4f * kiln_length(move) - kiln_dot(level(move), n) / n.y;
            continue;
        }
        if (walking && n.y < 0) move.y = 0;
        planes[count++] = walking && kiln_length(level(n)) > 1e-3f ? kiln_normalize(level(n)) : n;
        move = deflect(move, planes, count);
        if (kiln_dot(move, wanted) <= 0) break;
    }
    return count > 0;
}

// On the edge of a step the capsule's own normal is steep, so the ground just past the edge
// decides.
static bool is_footing(const mover *m, kiln_vec3 feet, kiln_hit *hit) {
    if (hit->normal.y >= m->least_up) return true;
    if (hit->normal.y < 0.02f || hit->position.y - feet.y > m->self->step_height + m->skin)
        return false;
    kiln_vec3 past = kiln_add_scaled(hit->position, kiln_normalize(level(hit->normal)), -m->skin);
    kiln_segment down = {{past.x, past.y + 4 * m->skin, past.z},
                         {past.x, past.y - 4 * m->skin, past.z}};
    kiln_hit top;
    if (!kiln_world_cast_segment(m->world, &down, m->filter, &top) || top.normal.y < m->least_up)
        return false;
    hit->normal = top.normal;
    return true;
}

// Moves `feet` down only if there is footing within reach.
static bool find_ground(const mover *m, kiln_vec3 *feet, float reach, kiln_hit *ground) {
    kiln_vec3 lowered = *feet, move = {0, -reach, 0};
    if (!advance(m, &lowered, &move, ground) || !is_footing(m, lowered, ground)) return false;
    *feet = lowered;
    return true;
}

static void walk_on_ground(const mover *m, kiln_vec3 move) {
    kiln_character *self = m->self;
    kiln_vec3 start = self->position, stepped = start, lift = {0, self->step_height + m->skin, 0};
    if (!slide(m, &self->position, move, true)) return;

    // Blocked: try again from a step higher, and keep that if it gets further onto sound footing.
    kiln_hit hit;
    advance(m, &stepped, &lift, &hit);
    slide(m, &stepped, move, true);
    if (!find_ground(m, &stepped, stepped.y - start.y + self->step_height, &hit)) return;
    bool further =
        kiln_dot(kiln_subtract(stepped, self->position), move) > 1e-3f * kiln_dot(move, move);
    if (further && hit.position.y - self->ground.position.y <= self->step_height + m->skin / 2)
        self->position = stepped;
}

static void fall(const mover *m, float seconds) {
    kiln_character *self = m->self;
    float start = self->position.y,
          rise = (self->velocity.y - self->gravity * seconds / 2) * seconds;
    self->velocity.y -= self->gravity * seconds;
    self->on_ground = rise <= 0 && find_ground(m, &self->position, m->skin - rise, &self->ground);
    if (self->on_ground || !slide(m, &self->position, kiln_v3(0, rise, 0), false)) return;
    float done = (self->position.y - start) / rise;
    if (rise > 0 && done < 0.5f) self->velocity.y = 0;
    if (rise > 0) return;
    // It may have slid down onto footing. Wedged between steep faces it stands too, so that it can
    // jump out.
    kiln_capsule capsule = kiln_character_capsule(self);
    self->on_ground = find_ground(m, &self->position, 2 * m->skin, &self->ground) ||
                      (done < 0.01f && -rise > m->skin &&
                       kiln_world_sweep(m->world, &capsule, kiln_v3(0, -self->radius, 0), m->filter,
                                        &self->ground));
}

// Out of whatever has moved into it, or come within half a skin.
static void push_out(const mover *m) {
    for (int round = 0; round < 8; round++) {
        kiln_capsule capsule = kiln_character_capsule(m->self);
        capsule.radius += m->skin / 2;
        kiln_hit hit;
        if (!kiln_world_overlap_capsule(m->world, &capsule, m->filter, &hit, 1)) return;
        m->self->position =
            kiln_add_scaled(m->self->position, hit.normal, m->skin / 4 - hit.distance);
    }
}

static void ride(mover m) {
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
    kiln_vec3 move = kiln_scale(level(walk), seconds);
    if (!(seconds > 0) || !kiln_is_finite(move) || !isfinite(jump_speed + seconds) ||
        !(self->radius > 0))
        return;
    const mover m = {world, self, self->filter, self->radius / 32,
                     cosf(kiln_clamp(self->max_slope, 0, 1.5f)) - 1e-4f};
    ride(m);
    push_out(&m);
    kiln_vec3 start = self->position;

    if (self->on_ground && jump_speed > 0) {
        self->velocity.y = jump_speed;
        self->on_ground = false;
    }
    if (self->on_ground) {
        walk_on_ground(&m, move);
        // Down a slope or a stair it keeps its feet, however fast it goes.
        float reach =
            self->step_height + m.skin +
            kiln_min(kiln_length(move), self->radius) * tanf(kiln_clamp(self->max_slope, 0, 1.5f));
        self->on_ground = find_ground(&m, &self->position, reach, &self->ground);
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
