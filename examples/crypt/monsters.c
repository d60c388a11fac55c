// The bodies of monsters: placing, moving, hitting and drawing them.
#include "crypt.h"

static void read_calls(crypt *c, const kiln_entity *e, monster *m) {
    for (uint32_t i = 0; i < COUNT_OF(m->calls.items); i++) {
        call each = {number_of(c, e, member("calls", i, "below").text, 0),
                     signals_of(c, e, member("calls", i, "gives").text)};
        if (each.gives) m->calls.items[m->calls.count++] = each;
    }
}

void load_monsters(crypt *c) {
    EACH_ENTITY(e, c, "monster", c->monsters) {
        breed *kind = choose_breed(c, text_of(c, e, "breed"));
        size_t pose_size = kind ? kiln_pose_size(kind->model.asset) : 0;
        char *memory = kind ? take_memory(c, 2 * pose_size) : NULL;
        if (!memory) return;
        monster *m = &c->monsters.items[c->monsters.count++];
        *m = (monster){.kind = kind,
                       .rises_on = signals_of(c, e, "rises-on"),
                       .gives = signals_of(c, e, "gives"),
                       .health = kind->health,
                       .body = kiln_character_make(position_of(c, e)),
                       .position_before = position_of(c, e),
                       .yaw = facing_of(c, e),
                       .pose_memory = memory,
                       .pose = kiln_pose_make(kind->model.asset, memory),
                       .scratch = kiln_pose_make(kind->model.asset, memory + pose_size)};
        // All have one capsule, whatever their size, so that one floor plan serves. They kick
        // crates aside and are not stopped by them.
        m->body.radius = 0.42f;
        m->body.step_height = STEP_UP;
        m->body.filter.mask = STONE | DOORS;
        read_calls(c, e, m);
        m->is_present = !m->rises_on;
        if (m->is_present) begin_behaviour(c, m, IDLE);
    }
}

void free_monsters(crypt *c) {
    EACH(monster, m, c->monsters) give_back(c, m->pose_memory);
}

bool is_alive(const monster *m) { return m->is_present && m->state != DEATH; }

kiln_vec3 chest_of(const monster *m) {
    return kiln_add_scaled(m->body.position, UP, 1.25f * m->kind->scale - m->depth);
}

float girth_of(const monster *m) { return 0.55f * m->kind->scale; }

// A velocity that takes it out of the other monsters and the player.
static kiln_vec3 jostle(const crypt *c, const monster *m) {
    const float firmness = 8;
    kiln_vec3 here = m->body.position;
    float overlap =
        girth_of(m) + 2 * c->player.body.radius - kiln_distance(here, c->player.body.position);
    kiln_vec3 sum = kiln_scale(level_way(c->player.body.position, here), 2 * kiln_max(overlap, 0));
    EACH(const monster, other, c->monsters) {
        if (other == m || !is_alive(other)) continue;
        overlap = girth_of(m) + girth_of(other) - kiln_distance(here, other->body.position);
        if (overlap > 0) sum = kiln_add_scaled(sum, level_way(other->body.position, here), overlap);
    }
    return kiln_scale(sum, firmness);
}

void move_monster(crypt *c, monster *m) {
    m->walk = kiln_lerp(m->walk, m->wish, 10 * STEP);
    m->shove = kiln_scale(m->shove, 1 - 6 * STEP);
    kiln_vec3 all = kiln_add(m->walk, m->shove);
    if (is_alive(m)) all = kiln_add(all, jostle(c, m));
    if (m->body.on_ground && kiln_length(all) < 0.05f) return;
    kiln_character_move(c->world, &m->body, all, 0, STEP);
    push_crates(c, &m->body, kiln_scale(all, 1.5f));
}

static kiln_affine pose_monster(monster *m, kiln_vec3 position) {
    kiln_crossfader_sample(m->kind->model.asset, &m->fader, &m->pose, &m->scratch);
    kiln_pose_resolve(m->kind->model.asset, &m->pose);
    return standing_at(kiln_add_scaled(position, UP, -m->depth), m->yaw, m->kind->scale);
}

// The limbs are hit where they are drawn. A near miss of the chest counts too, as players expect.
bool cast_at_monster(monster *m, const kiln_segment *segment, kiln_hit *hit) {
    kiln_vec3 chest = chest_of(m);
    float fraction = nearest_fraction(segment, chest);
    kiln_vec3 nearest = kiln_lerp(segment->from, segment->to, fraction);
    float miss = kiln_distance(nearest, chest);
    if (miss > 1.5f * m->kind->scale) return false;
    kiln_affine place = pose_monster(m, m->body.position);
    if (kiln_cast_hit_capsules(m->kind->model.asset, &m->pose, &place, segment, hit)) return true;
    *hit = (kiln_hit){.fraction = fraction,
                      .position = nearest,
                      .normal = level_way(segment->to, segment->from),
                      .node = 0};
    return miss < girth_of(m) && fraction < 1;
}

void draw_monsters(crypt *c, float blend) {
    EACH(monster, m, c->monsters) {
        if (!m->is_present || !may_be_seen(c, m->body.position)) continue;
        kiln_affine place = pose_monster(m, kiln_lerp(m->position_before, m->body.position, blend));
        kiln_vec4 own = m->kind->tint;
        float heat = m->state == DEATH ? kiln_max(1 - m->seconds / 2, 0.15f) : 1,
              flash = 4 * m->flash;
        kiln_draw(c->round->renderer,
                  &(kiln_draw_desc){.asset = m->kind->model.gpu,
                                    .pose = &m->pose,
                                    .world = &place,
                                    .tint = {own.x * heat + flash, own.y * heat + flash,
                                             own.z * heat + flash, 1}});
        EACH(const held_item, item, m->kind->holds) {
            kiln_affine grip = kiln_attachment_matrix(&item->grip, &m->pose, &place);
            // The volume of a finely made weapon would cost more than its owner's.
            kiln_draw(c->round->renderer,
                      &(kiln_draw_desc){.asset = item->model.gpu,
                                        .world = &grip,
                                        .casts_no_shadow = c->round->effects < KILN_QUALITY_HIGH});
        }
    }
}
