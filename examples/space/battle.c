// The order of a step, the score and the verdict.
#include "battle.h"

bool begin_battle(void *state, game_round *round, kiln_error *error) {
    battle *b = state;
    b->round = round;
    b->world = kiln_stage_world(round->stage);
    if (!read_rules(round, &b->rules, error) || !begin_stations(b, error)) return false;
    if (round->is_backdrop) return true;
    kiln_stage_set_enabled(round->stage, kiln_find_node(round->scene, "title", NULL), false);
    begin_pilot(b);
    begin_camera(b);
    b->feedback.since_landed = b->feedback.since_award = INFINITY;
    announce(&b->feedback.banner, round, GOLD, "DESTROY THE STATIONS",
             "Shoot the crystal reactors on each rim, then get clear");
    return true;
}

float battle_seconds(const battle *b) { return (float)b->round->steps * KILN_STEP_SECONDS; }

void award(battle *b, float score) {
    if (b->is_decided) return;
    if ((float)b->chain < b->rules.scoring.most_chain) b->chain++;
    b->chain_seconds = b->rules.scoring.chain_seconds;
    uint32_t points = (uint32_t)score * b->chain;
    b->tally.score += points;
    b->feedback.since_award = 0;
    snprintf(b->feedback.award, sizeof b->feedback.award, "+%u", points);
}

void show_cue(battle *b, const cue *what, kiln_vec3 position, kiln_vec3 drift, float scale) {
    start_burst(&b->feedback.bursts, b->round,
                &(burst){.effect = what->effect,
                         .position = position,
                         .drift = drift,
                         .scale = scale,
                         .flash = kiln_scale(what->flash, scale * scale),
                         .sound = what->sound,
                         .loud_within = what->loud_within * scale});
}

static void age_feedback(battle *b) {
    feedback *f = &b->feedback;
    const target *hull = &b->pilot.craft.hull;
    float settling = hull->since_hit > 0.5f ? easing(4) : 0;
    f->since_landed += KILN_STEP_SECONDS;
    f->since_award += KILN_STEP_SECONDS;
    f->shield_trail =
        kiln_max(b->pilot.shield, f->shield_trail + (b->pilot.shield - f->shield_trail) * settling);
    f->hull_trail =
        kiln_max(hull->health, f->hull_trail + (hull->health - f->hull_trail) * settling);
}

static void decide(battle *b, standing *result) {
    const scoring *prizes = &b->rules.scoring;
    uint32_t seconds = (uint32_t)battle_seconds(b), destroyed = b->tally.station_states[DESTROYED];
    float hull = b->pilot.craft.hull.health;
    if (hull <= 0) {
        result->verdict = LOST;
        snprintf(result->summary, sizeof result->summary,
                 "Shot down after %u:%02u, with %u of %u stations and %u fighters destroyed.",
                 seconds / 60, seconds % 60, destroyed, b->station_count, b->tally.kills);
    } else if (destroyed == b->station_count) {
        uint32_t bonus =
            (uint32_t)(kiln_max(prizes->par_seconds - (float)seconds, 0) * prizes->second_score +
                       floorf(hull) * prizes->hull_score);
        b->tally.score += bonus;
        result->verdict = WON;
        snprintf(result->summary, sizeof result->summary,
                 "Every station and %u fighters in %u:%02u. Bonus for time and hull: %u.",
                 b->tally.kills, seconds / 60, seconds % 60, bonus);
    }
    result->score = b->tally.score;
    b->is_decided = result->verdict != PLAYING;
}

void step_battle(void *state, standing *result) {
    battle *b = state;
    step_stations(b);
    step_pilot(b);
    step_waves(b);
    step_fighters(b);
    step_gunnery(b);
    step_shots(b);
    step_pickups(b);
    step_camera(b);
    age_feedback(b);
    b->chain_seconds -= KILN_STEP_SECONDS;
    if (b->chain_seconds <= 0) b->chain = 0;
    if (!b->is_decided) decide(b, result);
}
