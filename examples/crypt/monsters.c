// Monsters: spawning, movement, hit tests and drawing. Their AI is in monster_ai.c.
#include "game.h"

static void read_health_triggers(game_state *game, const kiln_entity *e, monster *m) {
    for (uint32_t i = 0; i < COUNT_OF(m->health_triggers.items); i++) {
        health_trigger trigger = {read_number(game, e, list_property("calls", i, "below").text, 0),
                                  read_signals(game, e, list_property("calls", i, "gives").text)};
        if (trigger.raised_signals) m->health_triggers.items[m->health_triggers.count++] = trigger;
    }
}

void load_monsters(game_state *game) {
    EACH_ENTITY(e, game, "monster", game->monsters) {
        monster_type *type = choose_monster_type(game, read_text(game, e, "breed"));
        size_t pose_size = type ? kiln_pose_size(type->model.asset) : 0;
        char *memory = type ? game_alloc(game, 3 * pose_size) : NULL;
        if (!memory) return;
        monster *m = &game->monsters.items[game->monsters.count++];
        *m = (monster){.type = type,
                       .spawn_signals = read_signals(game, e, "rises-on"),
                       .raised_signals = read_signals(game, e, "gives"),
                       .health = type->health,
                       .body = kiln_character_make(entity_position(game, e)),
                       .previous_position = entity_position(game, e),
                       .yaw = entity_yaw(game, e),
                       .gait = type->gait,
                       .feet = type->feet,
                       .pose_memory = memory,
                       .pose = kiln_pose_make(type->model.asset, memory),
                       .gait_pose = kiln_pose_make(type->model.asset, memory + pose_size),
                       .scratch = kiln_pose_make(type->model.asset, memory + 2 * pose_size)};
        // All monsters use the same capsule whatever their scale, so that one navigation grid
        // serves them all. They push crates aside and are not blocked by them.
        m->body.radius = 0.42f;
        m->body.step_height = STEP_HEIGHT;
        m->body.filter.mask = STONE | DOORS;
        read_health_triggers(game, e, m);
        m->is_present = !m->spawn_signals;
        if (m->is_present) set_state(game, m, IDLE);
    }
}

void free_monsters(game_state *game) {
    EACH(monster, m, game->monsters) game_free(game, m->pose_memory);
    EACH(monster_type, type, game->monster_types) kiln_close(type->bound_model);
}

bool is_alive(const monster *m) { return m->is_present && m->state != DEATH; }

kiln_vec3 chest_position(const monster *m) {
    return kiln_add_scaled(m->body.position, UP, 1.25f * m->type->scale - m->depth);
}

float monster_radius(const monster *m) { return 0.55f * m->type->scale; }

// Returns a velocity that pushes a monster out of the player and the other monsters.
static kiln_vec3 separation_velocity(const game_state *game, const monster *m) {
    const float stiffness = 8;
    kiln_vec3 position = m->body.position;
    float overlap = monster_radius(m) + 2 * game->player.body.radius -
                    kiln_distance(position, game->player.body.position);
    kiln_vec3 sum = kiln_scale(horizontal_direction(game->player.body.position, position),
                               2 * kiln_max(overlap, 0));
    EACH(const monster, other, game->monsters) {
        if (other == m || !is_alive(other)) continue;
        overlap = monster_radius(m) + monster_radius(other) -
                  kiln_distance(position, other->body.position);
        if (overlap > 0)
            sum =
                kiln_add_scaled(sum, horizontal_direction(other->body.position, position), overlap);
    }
    return kiln_scale(sum, stiffness);
}

// Moves the character controller by the sum of walking, knockback and separation.
void move_monster(game_state *game, monster *m) {
    m->walk_velocity = kiln_lerp(m->walk_velocity, m->desired_velocity, 10 * STEP);
    m->knockback = kiln_scale(m->knockback, 1 - 6 * STEP);
    kiln_vec3 velocity = kiln_add(m->walk_velocity, m->knockback);
    if (is_alive(m)) velocity = kiln_add(velocity, separation_velocity(game, m));
    if (m->body.on_ground && kiln_length(velocity) < 0.05f) return;
    kiln_character_move(game->world, &m->body, velocity, 0, STEP);
    push_crates(game, &m->body, kiln_scale(velocity, 1.5f));
}

// Tests a segment against the animated hit capsules. A near miss of the chest also counts as a hit,
// as players expect.
bool raycast_monster(const game_state *game, monster *m, const kiln_segment *segment,
                     kiln_hit *hit) {
    kiln_vec3 chest = chest_position(m);
    float fraction = closest_point_fraction(segment, chest);
    kiln_vec3 nearest = kiln_lerp(segment->from, segment->to, fraction);
    float miss = kiln_distance(nearest, chest);
    if (miss > 1.5f * m->type->scale) return false;
    kiln_affine transform = pose_monster(game, m, m->body.position);
    if (kiln_cast_hit_capsules(m->type->model.asset, &m->pose, &transform, segment, hit))
        return true;
    *hit = (kiln_hit){.fraction = fraction,
                      .position = nearest,
                      .normal = horizontal_direction(segment->to, segment->from),
                      .node = 0};
    return miss < monster_radius(m) && fraction < 1;
}

void draw_monsters(game_state *game, float blend) {
    EACH(monster, m, game->monsters) {
        if (!m->is_present || !is_potentially_visible(game, m->body.position)) continue;
        kiln_affine transform =
            pose_monster(game, m, kiln_lerp(m->previous_position, m->body.position, blend));
        kiln_vec4 tint = m->type->tint;
        float heat = m->state == DEATH ? kiln_max(1 - m->seconds / 2, 0.15f) : 1,
              flash = 4 * m->flash;
        kiln_draw(game->context->renderer,
                  &(kiln_draw_desc){.asset = m->type->model.gpu,
                                    .pose = &m->pose,
                                    .world = &transform,
                                    .tint = {tint.x * heat + flash, tint.y * heat + flash,
                                             tint.z * heat + flash, 1}});
        EACH(const held_item, item, m->type->held_items) {
            kiln_affine grip = kiln_attachment_matrix(&item->grip, &m->pose, &transform);
            // A detailed weapon's shadow volume would cost more than the monster's own.
            kiln_draw(
                game->context->renderer,
                &(kiln_draw_desc){.asset = item->model.gpu,
                                  .world = &grip,
                                  .casts_no_shadow = game->context->quality < KILN_QUALITY_HIGH});
        }
    }
}
