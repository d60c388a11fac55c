// Objectives, the score and the verdict.
#include "crypt.h"

void load_quest(crypt *c) {
    quest *q = &c->quest;
    EACH_ENTITY(e, c, "objective", q->objectives) {
        q->objectives.items[q->objectives.count++] =
            (objective){text_of(c, e, "text"), position_of(c, e), signals_of(c, e, "done-by"),
                        number_of(c, e, "seconds", 0)};
    }
    if (q->objectives.count == 0) complain(c, "the level has no objective");
    q->chain_seconds = kiln_max(number_of(c, c->round->rules, "chain-seconds", 4), STEP);
    q->longest_chain = count_of(c, c->round->rules, "longest-chain", 1);
    announce(&q->news, c->round, GOLD, text_of(c, c->round->rules, "title"), "%s",
             text_of(c, c->round->rules, "text"));
}

bool has_happened(const crypt *c, signals all) { return (c->quest.given & all) == all; }

const objective *current_objective(const crypt *c) {
    const quest *q = &c->quest;
    return q->current < q->objectives.count ? &q->objectives.items[q->current] : NULL;
}

void count_kill(crypt *c, uint32_t score) {
    quest *q = &c->quest;
    q->kills++;
    q->chain += q->chain < q->longest_chain;
    q->chain_left = q->chain_seconds;
    q->last_award = score * q->chain;
    q->score += q->last_award;
}

void notify(crypt *c, const char *text) {
    c->quest.notice = text;
    c->quest.notice_left = 2.5f;
}

static void win(crypt *c, standing *result) {
    const kiln_entity *rules = c->round->rules;
    quest *q = &c->quest;
    float seconds = (float)c->round->steps * STEP,
          spare = kiln_max(number_of(c, rules, "par-seconds", 0) - seconds, 0);
    q->score +=
        (uint32_t)kiln_clamp(spare * number_of(c, rules, "score-a-second", 0) +
                                 c->player.health * number_of(c, rules, "score-a-health", 0),
                             0, 1e9f);
    result->verdict = WON;
    snprintf(result->summary, sizeof result->summary, "Out in %d:%02d, with %u of %u relics.",
             (int)seconds / 60, (int)seconds % 60, q->relics, q->all_relics);
}

static void advance(crypt *c) {
    quest *q = &c->quest;
    const objective *before = current_objective(c), *goal;
    while ((goal = current_objective(c)) && has_happened(c, goal->done_by)) q->current++;
    if (!goal) return;
    q->seconds_spent = goal == before ? q->seconds_spent + STEP : 0;
    if (goal != before) announce(&q->news, c->round, GOLD, goal->text, "%s", "");
    lead_to(&c->plan, &q->route, goal->position);
}

void step_quest(crypt *c, standing *result) {
    quest *q = &c->quest;
    q->notice_left = kiln_max(q->notice_left - STEP, 0);
    q->chain_left = kiln_max(q->chain_left - STEP, 0);
    if (q->chain_left == 0) q->chain = 0;
    if (result->verdict != PLAYING) return;
    advance(c);
    const objective *goal = current_objective(c);
    bool is_timed = goal && goal->seconds > 0,
         is_late = is_timed && q->seconds_spent >= goal->seconds;
    // The ground shakes harder as time runs out.
    if (is_timed)
        c->player.shake =
            kiln_max(c->player.shake, 0.25f + 0.3f * q->seconds_spent / goal->seconds);
    if (is_late) c->player.health = c->player.least_health = 0;
    if (!goal) {
        win(c, result);
    } else if (c->player.health <= 0) {
        result->verdict = LOST;
        snprintf(result->summary, sizeof result->summary, "%s, with %u of %u monsters slain.",
                 is_late ? "Buried" : "Fallen", q->kills, c->monsters.count);
    }
    result->score = q->score;
}
