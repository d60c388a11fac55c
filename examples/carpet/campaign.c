// The course of a round: raids, the finale, the score and the verdict.
#include "carpet.h"

void begin_campaign(siege *s) {
    s->palace_health = s->lore.palace.health;
    s->raid_in = s->lore.raids.first;
    announce(&s->show.banner, s->round, GOLD, "Fell the towers",
             "Follow the red beacons, and keep the raiders from your palace");
}

const enemy *next_goal(const siege *s) {
    const enemy *goal = s->boss;
    float least = INFINITY;
    EACH(const enemy, e, s->enemies) {
        if (!is_alive(e) || !e->breed->is_tower) continue;
        float distance = kiln_distance(s->rider.now.position, e->position);
        if (distance < least) least = distance, goal = e;
    }
    return goal;
}

static void note_fallen_tower(siege *s, const enemy *tower) {
    banner *message = &s->show.banner;
    if (--s->towers_standing > 0) {
        announce(message, s->round, GOLD, "A tower falls", "%u to go", s->towers_standing);
    } else if (s->lore.finale) {
        announce(message, s->round, VIOLET, s->lore.finale->title,
                 "Slay her, and the island is yours");
    }
    s->last_fallen = tower;
}

void reward_kill(siege *s, const enemy *e) {
    if (s->is_over) return;
    if (s->chain == 0 || s->chain < s->lore.longest_chain) s->chain++;
    s->chain_left = s->lore.chain_seconds;
    s->score += e->breed->score * s->chain;
    s->tally.kills++;
    pop_up(s, kiln_add_scaled(e->position, UP, e->breed->radius),
           (float)(e->breed->score * s->chain), GOLD);
    if (e->breed->is_tower) note_fallen_tower(s, e);
    if (e == s->boss) s->boss = NULL, s->is_boss_slain = true;
}

void hurt_palace(siege *s, float damage) {
    if (s->is_over) return;
    if (fading(s, s->show.besieged, 15) == 0 && !is_at_palace(s)) {
        announce(&s->show.banner, s->round, ORANGE, "The palace is under attack",
                 "Teleport home with %s", control_for(s->round, TELEPORT).text);
        play_cue(s, &s->lore.cues.warning, s->rider.now.position);
    }
    s->show.besieged = s->round->steps;
    s->palace_health = kiln_max(s->palace_health - damage, 0);
}

static void send_raid(siege *s) {
    uint32_t skipped = (uint32_t)random_between(s->round, 0, (float)s->towers_standing);
    float fallen = (float)(s->towers - s->towers_standing);
    int party =
        (int)kiln_clamp(s->lore.raids.party + s->lore.raids.growth * fallen, 1, MAX_ENEMIES);
    EACH(const enemy, tower, s->enemies) {
        if (!is_alive(tower) || !tower->breed->is_tower || skipped-- != 0) continue;
        for (int i = 0; i < party; i++) hatch_wyvern(s, s->lore.raids.breed, tower);
    }
    announce(&s->show.banner, s->round, ORANGE, "Raid", "%d %s flying for the palace", party,
             party == 1 ? "raider is" : "raiders are");
    play_cue(s, &s->lore.cues.warning, s->rider.now.position);
}

static void win(siege *s, standing *result) {
    uint32_t seconds = s->round->steps / 60;
    float early = kiln_max(s->lore.par - (float)seconds, 0);
    s->score += (uint32_t)kiln_clamp(
        early * s->lore.haste_score + s->palace_health * s->lore.palace.score, 0, 1e8f);
    result->verdict = WON;
    snprintf(result->summary, sizeof result->summary, "Won in %u:%02u, with %.0f%% of the palace.",
             seconds / 60, seconds % 60, 100 * s->palace_health / s->lore.palace.health);
}

static void lose(siege *s, standing *result) {
    bool is_slain = s->rider.health <= 0;
    result->verdict = LOST;
    snprintf(result->summary, sizeof result->summary, "%s, with %u of %u towers felled.",
             is_slain ? "Shot down" : "The palace burned", s->towers - s->towers_standing,
             s->towers);
    play_cue(s, &s->lore.cues.defeat, is_slain ? s->rider.now.position : s->lore.palace.heart);
}

void step_campaign(siege *s, standing *result) {
    if (s->is_over) return;
    if ((s->chain_left -= STEP) <= 0) s->chain = 0;
    if (s->lore.raids.breed && s->towers_standing > 0 && (s->raid_in -= STEP) <= 0) {
        s->raid_in = s->lore.raids.every;
        send_raid(s);
    }
    bool awaits_boss = s->lore.finale && s->last_fallen && !s->is_boss_slain;
    if (s->towers_standing == 0 && awaits_boss && !s->boss && s->last_fallen->state == RUINED &&
        (s->boss = hatch_wyvern(s, s->lore.finale, s->last_fallen)))
        play_cue(s, &s->lore.finale->alarm, s->boss->position);

    if (s->rider.health <= 0 || s->palace_health <= 0)
        lose(s, result);
    else if (s->towers_standing == 0 && !awaits_boss)
        win(s, result);
    s->is_over = result->verdict != PLAYING;
    result->score = s->score;
}
