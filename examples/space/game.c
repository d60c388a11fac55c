// Initialisation, the update order, scoring, and the win and lose conditions.
#include "game.h"

bool init_game(void *state, game_context *context, kiln_error *error) {
    game_state *game = state;
    game->context = context;
    game->world = kiln_stage_world(context->stage);
    if (!read_config(context, &game->config, error) || !load_stations(game, error)) return false;
    if (context->is_title_screen) return true;
    kiln_stage_set_enabled(context->stage, kiln_find_node(context->scene, "title", NULL), false);
    spawn_player(game);
    init_camera(game);
    game->feedback.since_hit_marker = game->feedback.since_award = INFINITY;
    show_banner(&game->feedback.banner, context, GOLD, "DESTROY THE STATIONS",
                "Shoot the crystal reactors on each rim, then get clear");
    return true;
}

float elapsed_seconds(const game_state *game) {
    return (float)game->context->steps * KILN_STEP_SECONDS;
}

// Extends the combo, and adds `score` times the combo.
void add_score(game_state *game, float score) {
    if (game->is_over) return;
    if ((float)game->combo < game->config.scoring.max_combo) game->combo++;
    game->combo_seconds = game->config.scoring.combo_seconds;
    uint32_t points = (uint32_t)score * game->combo;
    game->stats.score += points;
    game->feedback.since_award = 0;
    snprintf(game->feedback.award, sizeof game->feedback.award, "+%u", points);
}

// Spawns a cue's particle effect, light and sound. `drift` is the effect's velocity.
void play_cue(game_state *game, const cue *desc, kiln_vec3 position, kiln_vec3 drift, float scale) {
    spawn_effect(&game->feedback.effects, game->context,
                 &(one_shot_effect){.effect = desc->effect,
                                    .position = position,
                                    .drift = drift,
                                    .scale = scale,
                                    .flash = kiln_scale(desc->flash, scale * scale),
                                    .sound = desc->sound,
                                    .full_volume_distance = desc->full_volume_distance * scale});
}

// Advances the HUD timers, and eases the damage trails of the shield and hull bars.
static void update_feedback(game_state *game) {
    feedback *f = &game->feedback;
    const target *actor = &game->player.ship.actor;
    float catch_up = actor->since_hit > 0.5f ? damping_factor(4) : 0;
    f->since_hit_marker += KILN_STEP_SECONDS;
    f->since_award += KILN_STEP_SECONDS;
    f->shield_trail = kiln_max(
        game->player.shield, f->shield_trail + (game->player.shield - f->shield_trail) * catch_up);
    f->hull_trail =
        kiln_max(actor->health, f->hull_trail + (actor->health - f->hull_trail) * catch_up);
}

// Ends the round when the player is dead or every station is destroyed, and adds the victory bonus.
static void check_game_over(game_state *game, round_result *result) {
    const scoring *config = &game->config.scoring;
    uint32_t seconds = (uint32_t)elapsed_seconds(game),
             destroyed = game->stats.station_states[DESTROYED];
    float health = game->player.ship.actor.health;
    if (health <= 0) {
        result->outcome = LOST;
        snprintf(result->summary, sizeof result->summary,
                 "Shot down after %u:%02u, with %u of %u stations and %u fighters destroyed.",
                 seconds / 60, seconds % 60, destroyed, game->station_count, game->stats.kills);
    } else if (destroyed == game->station_count) {
        uint32_t bonus = (uint32_t)(kiln_max(config->par_seconds - (float)seconds, 0) *
                                        config->score_per_second +
                                    floorf(health) * config->score_per_hull);
        game->stats.score += bonus;
        result->outcome = WON;
        snprintf(result->summary, sizeof result->summary,
                 "Every station and %u fighters in %u:%02u. Bonus for time and hull: %u.",
                 game->stats.kills, seconds / 60, seconds % 60, bonus);
    }
    result->score = game->stats.score;
    game->is_over = result->outcome != PLAYING;
}

void update_game(void *state, round_result *result) {
    game_state *game = state;
    update_stations(game);
    update_player(game);
    update_waves(game);
    update_fighters(game);
    update_weapons(game);
    update_projectiles(game);
    update_pickups(game);
    update_camera(game);
    update_feedback(game);
    game->combo_seconds -= KILN_STEP_SECONDS;
    if (game->combo_seconds <= 0) game->combo = 0;
    if (!game->is_over) check_game_over(game, result);
}
