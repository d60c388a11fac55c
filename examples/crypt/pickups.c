// Whatever is had by walking up to it. One with no model is a trigger.
#include "crypt.h"

void load_pickups(crypt *c) {
    EACH_ENTITY(e, c, "pickup", c->pickups) {
        pickup *item = &c->pickups.items[c->pickups.count++];
        *item = (pickup){.position = position_of(c, e),
                         .light = vector_of(c, e, "light"),
                         .effect = asset_property(c->round, e, "effect"),
                         .sound = asset_property(c->round, e, "sound"),
                         .tint = tint_of(c, e),
                         .text = text_of(c, e, "text"),
                         .scale = number_of(c, e, "scale", 1),
                         .reach = number_of(c, e, "reach", 1.3f),
                         .health = number_of(c, e, "health", 0),
                         .bombs = count_of(c, e, "bombs", 0),
                         .score = count_of(c, e, "score", 0),
                         .needs = signals_of(c, e, "needs"),
                         .gives = signals_of(c, e, "gives"),
                         .is_relic = number_of(c, e, "relic", 0) > 0};
        if (*text_of(c, e, "model")) item->model = model_of(c, e, "model");
        c->quest.all_relics += item->is_relic;
    }
}

// Supplies that would be wasted are left for later.
bool is_of_use(const crypt *c, const pickup *item) {
    const player *p = &c->player;
    return !item->is_taken && has_happened(c, item->needs) &&
           !(item->health > 0 && p->health >= p->most_health) &&
           !(item->bombs > 0 && p->bombs >= p->most_bombs);
}

void step_pickups(crypt *c) {
    player *p = &c->player;
    EACH(pickup, item, c->pickups) {
        if (p->health <= 0 || !is_of_use(c, item) ||
            kiln_distance(item->position, p->body.position) > item->reach)
            continue;
        item->is_taken = true;
        p->health = kiln_min(p->health + item->health, p->most_health);
        p->bombs = p->bombs + item->bombs < p->most_bombs ? p->bombs + item->bombs : p->most_bombs;
        c->quest.score += item->score;
        c->quest.relics += item->is_relic;
        c->quest.given |= item->gives;
        play_sound(c->round, item->sound, 1);
        notify(c, item->text);
    }
}

void draw_stream(const crypt *c, kiln_loaded_asset effect, const kiln_affine *place, uint32_t seed,
                 float blend) {
    if (!effect.gpu) return;
    float age = kiln_effect_seconds(effect.asset) + seconds_since(c->round, 0, blend);
    kiln_draw_effect(
        c->round->renderer,
        &(kiln_effect_desc){.asset = effect.gpu, .world = place, .age = age, .seed = seed});
}

void draw_pickups(crypt *c, float blend) {
    EACH(const pickup, item, c->pickups) {
        if (item->is_taken || !item->model.gpu || !may_be_seen(c, item->position)) continue;
        uint32_t index = (uint32_t)(item - c->pickups.items);
        float phase = 1.8f * seconds_since(c->round, 0, blend) + (float)index;
        kiln_affine place = standing_at(
            kiln_add_scaled(item->position, UP, 0.35f + 0.08f * sinf(phase)), phase, item->scale);
        kiln_draw(c->round->renderer,
                  &(kiln_draw_desc){.asset = item->model.gpu, .world = &place, .tint = item->tint});
        draw_stream(c, item->effect, &place, index, blend);
        kiln_draw_light(c->round->renderer,
                        &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                           .position = kiln_add_scaled(item->position, UP, 1.9f),
                                           .color = item->light,
                                           .range = 7});
    }
}
