// The rules of a round: raids, the boss, scoring, and the win and lose conditions.
#include "game.h"

void init_game_mode(game_state *game) {
    game->palace_health = game->config.palace.health;
    game->raid_timer = game->config.raids.first_delay;
    show_banner(&game->feedback.banner, game->context, GOLD, "Fell the towers",
                "Follow the red beacons, and keep the raiders from your palace");
}

// Returns the nearest standing tower, or else the boss, or NULL.
const enemy *next_objective(const game_state *game) {
    const enemy *goal = game->boss;
    float best_distance = INFINITY;
    EACH(const enemy, e, game->enemies) {
        if (!is_alive(e) || !e->type->is_tower) continue;
        float distance = kiln_distance(game->rider.current.position, e->position);
        if (distance < best_distance) best_distance = distance, goal = e;
    }
    return goal;
}

static void on_tower_destroyed(game_state *game, const enemy *tower) {
    banner *message = &game->feedback.banner;
    if (--game->towers_standing > 0) {
        show_banner(message, game->context, GOLD, "A tower falls", "%u to go",
                    game->towers_standing);
    } else if (game->config.boss_type) {
        show_banner(message, game->context, VIOLET, game->config.boss_type->title,
                    "Slay her, and the island is yours");
    }
    game->last_destroyed_tower = tower;
}

// Extends the combo, adds the enemy's score, and records a destroyed tower or boss.
void reward_kill(game_state *game, const enemy *e) {
    if (game->is_over) return;
    if (game->combo == 0 || game->combo < game->config.max_combo) game->combo++;
    game->combo_timer = game->config.combo_seconds;
    game->score += e->type->score * game->combo;
    game->stats.kills++;
    show_popup(game, kiln_add_scaled(e->position, UP, e->type->radius),
               (float)(e->type->score * game->combo), GOLD);
    if (e->type->is_tower) on_tower_destroyed(game, e);
    if (e == game->boss) game->boss = NULL, game->is_boss_dead = true;
}

// Damages the palace. If the rider is away, the first hit in 15 seconds shows a warning.
void damage_palace(game_state *game, float damage) {
    if (game->is_over) return;
    if (fade_since(game, game->feedback.palace_damage_step, 15) == 0 && !is_at_palace(game)) {
        show_banner(&game->feedback.banner, game->context, ORANGE, "The palace is under attack",
                    "Teleport home with %s", binding_label(game->context, TELEPORT).text);
        play_cue(game, &game->config.cues.warning, game->rider.current.position);
    }
    game->feedback.palace_damage_step = game->context->steps;
    game->palace_health = kiln_max(game->palace_health - damage, 0);
}

// Spawns raiders at a random standing tower. The group grows as towers are destroyed.
static void spawn_raid(game_state *game) {
    uint32_t skipped = (uint32_t)random_range(game->context, 0, (float)game->towers_standing);
    float destroyed = (float)(game->towers - game->towers_standing);
    int group_size = (int)kiln_clamp(
        game->config.raids.group_size + game->config.raids.growth * destroyed, 1, MAX_ENEMIES);
    EACH(const enemy, tower, game->enemies) {
        if (!is_alive(tower) || !tower->type->is_tower || skipped-- != 0) continue;
        for (int i = 0; i < group_size; i++) spawn_wyvern(game, game->config.raids.type, tower);
    }
    show_banner(&game->feedback.banner, game->context, ORANGE, "Raid",
                "%d %s flying for the palace", group_size,
                group_size == 1 ? "raider is" : "raiders are");
    play_cue(game, &game->config.cues.warning, game->rider.current.position);
}

static void win_round(game_state *game, round_result *result) {
    uint32_t seconds = game->context->steps / 60;
    float seconds_under_par = kiln_max(game->config.par_seconds - (float)seconds, 0);
    game->score += (uint32_t)kiln_clamp(seconds_under_par * game->config.score_per_second +
                                            game->palace_health * game->config.palace.score,
                                        0, 1e8f);
    result->outcome = WON;
    snprintf(result->summary, sizeof result->summary, "Won in %u:%02u, with %.0f%% of the palace.",
             seconds / 60, seconds % 60, 100 * game->palace_health / game->config.palace.health);
}

static void lose_round(game_state *game, round_result *result) {
    bool is_dead = game->rider.health <= 0;
    result->outcome = LOST;
    snprintf(result->summary, sizeof result->summary, "%s, with %u of %u towers felled.",
             is_dead ? "Shot down" : "The palace burned", game->towers - game->towers_standing,
             game->towers);
    play_cue(game, &game->config.cues.defeat,
             is_dead ? game->rider.current.position : game->config.palace.centre);
}

// Runs the combo and raid timers, spawns the boss after the last tower, and checks for a win or
// loss.
void update_game_mode(game_state *game, round_result *result) {
    if (game->is_over) return;
    if ((game->combo_timer -= STEP) <= 0) game->combo = 0;
    if (game->config.raids.type && game->towers_standing > 0 && (game->raid_timer -= STEP) <= 0) {
        game->raid_timer = game->config.raids.interval;
        spawn_raid(game);
    }
    bool awaits_boss = game->config.boss_type && game->last_destroyed_tower && !game->is_boss_dead;
    if (game->towers_standing == 0 && awaits_boss && !game->boss &&
        game->last_destroyed_tower->state == RUINED &&
        (game->boss = spawn_wyvern(game, game->config.boss_type, game->last_destroyed_tower)))
        play_cue(game, &game->config.boss_type->alarm, game->boss->position);

    if (game->rider.health <= 0 || game->palace_health <= 0)
        lose_round(game, result);
    else if (game->towers_standing == 0 && !awaits_boss)
        win_round(game, result);
    game->is_over = result->outcome != PLAYING;
    result->score = game->score;
}
