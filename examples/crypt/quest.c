// Objectives, scoring, and the win and lose conditions.
#include "game.h"

void load_quest(game_state *game) {
    quest *q = &game->quest;
    EACH_ENTITY(e, game, "objective", q->objectives) {
        q->objectives.items[q->objectives.count++] =
            (objective){read_text(game, e, "text"), entity_position(game, e),
                        read_signals(game, e, "done-by"), read_number(game, e, "seconds", 0)};
    }
    if (q->objectives.count == 0) report_error(game, "the level has no objective");
    q->combo_seconds =
        kiln_max(read_number(game, game->context->game_entity, "chain-seconds", 4), STEP);
    q->max_combo = read_count(game, game->context->game_entity, "longest-chain", 1);
    show_banner(&q->banner, game->context, GOLD,
                read_text(game, game->context->game_entity, "title"), "%s",
                read_text(game, game->context->game_entity, "text"));
}

bool are_signals_raised(const game_state *game, signal_mask mask) {
    return (game->quest.raised_signals & mask) == mask;
}

const objective *current_objective(const game_state *game) {
    const quest *q = &game->quest;
    return q->current < q->objectives.count ? &q->objectives.items[q->current] : NULL;
}

// Extends the combo, and adds `score` times the combo.
void reward_kill(game_state *game, uint32_t score) {
    quest *q = &game->quest;
    q->kills++;
    q->combo += q->combo < q->max_combo;
    q->combo_timer = q->combo_seconds;
    q->last_award = score * q->combo;
    q->score += q->last_award;
}

void show_notice(game_state *game, const char *text) {
    game->quest.notice = text;
    game->quest.notice_left = 2.5f;
}

// Adds the bonus for time and health, and ends the round.
static void win_round(game_state *game, round_result *result) {
    const kiln_entity *game_entity = game->context->game_entity;
    quest *q = &game->quest;
    float seconds = (float)game->context->steps * STEP,
          seconds_under_par =
              kiln_max(read_number(game, game_entity, "par-seconds", 0) - seconds, 0);
    q->score += (uint32_t)kiln_clamp(
        seconds_under_par * read_number(game, game_entity, "score-a-second", 0) +
            game->player.health * read_number(game, game_entity, "score-a-health", 0),
        0, 1e9f);
    result->outcome = WON;
    snprintf(result->summary, sizeof result->summary, "Out in %d:%02d, with %u of %u relics.",
             (int)seconds / 60, (int)seconds % 60, q->relics, q->total_relics);
}

// Moves past completed objectives, announces a new one, and points the flow field at it.
static void advance_objective(game_state *game) {
    quest *q = &game->quest;
    const objective *previous = current_objective(game), *goal;
    while ((goal = current_objective(game)) && are_signals_raised(game, goal->done_by))
        q->current++;
    if (!goal) return;
    q->seconds_spent = goal == previous ? q->seconds_spent + STEP : 0;
    if (goal != previous) show_banner(&q->banner, game->context, GOLD, goal->text, "%s", "");
    update_flow_field(&game->grid, &q->field, goal->position);
}

void update_quest(game_state *game, round_result *result) {
    quest *q = &game->quest;
    q->notice_left = kiln_max(q->notice_left - STEP, 0);
    q->combo_timer = kiln_max(q->combo_timer - STEP, 0);
    if (q->combo_timer == 0) q->combo = 0;
    if (result->outcome != PLAYING) return;
    advance_objective(game);
    const objective *goal = current_objective(game);
    bool is_timed = goal && goal->seconds > 0,
         is_late = is_timed && q->seconds_spent >= goal->seconds;
    // The ground shakes harder as time runs out.
    if (is_timed)
        game->player.shake =
            kiln_max(game->player.shake, 0.25f + 0.3f * q->seconds_spent / goal->seconds);
    if (is_late) game->player.health = game->player.min_health = 0;
    if (!goal) {
        win_round(game, result);
    } else if (game->player.health <= 0) {
        result->outcome = LOST;
        snprintf(result->summary, sizeof result->summary, "%s, with %u of %u monsters slain.",
                 is_late ? "Buried" : "Fallen", q->kills, game->monsters.count);
    }
    result->score = q->score;
}
