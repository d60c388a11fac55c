// Pickups, which the player collects by walking up to them. One with no model is a trigger.
#include "game.h"

void load_pickups(game_state *game) {
    EACH_ENTITY(e, game, "pickup", game->pickups) {
        pickup *item = &game->pickups.items[game->pickups.count++];
        *item = (pickup){.position = entity_position(game, e),
                         .light = read_vector(game, e, "light"),
                         .effect = get_asset_property(game->context, e, "effect"),
                         .sound = get_asset_property(game->context, e, "sound"),
                         .tint = read_tint(game, e),
                         .text = read_text(game, e, "text"),
                         .scale = read_number(game, e, "scale", 1),
                         .range = read_number(game, e, "reach", 1.3f),
                         .health = read_number(game, e, "health", 0),
                         .bombs = read_count(game, e, "bombs", 0),
                         .score = read_count(game, e, "score", 0),
                         .required_signals = read_signals(game, e, "needs"),
                         .raised_signals = read_signals(game, e, "gives"),
                         .is_relic = read_number(game, e, "relic", 0) > 0};
        if (*read_text(game, e, "model")) item->model = read_model(game, e, "model");
        game->quest.total_relics += item->is_relic;
    }
}

// Returns true if the pickup is available and would not be wasted on full health or ammunition.
bool can_collect(const game_state *game, const pickup *item) {
    const player *p = &game->player;
    return !item->is_taken && are_signals_raised(game, item->required_signals) &&
           !(item->health > 0 && p->health >= p->max_health) &&
           !(item->bombs > 0 && p->bombs >= p->max_bombs);
}

void update_pickups(game_state *game) {
    player *p = &game->player;
    EACH(pickup, item, game->pickups) {
        if (p->health <= 0 || !can_collect(game, item) ||
            kiln_distance(item->position, p->body.position) > item->range)
            continue;
        item->is_taken = true;
        p->health = kiln_min(p->health + item->health, p->max_health);
        p->bombs = p->bombs + item->bombs < p->max_bombs ? p->bombs + item->bombs : p->max_bombs;
        game->quest.score += item->score;
        game->quest.relics += item->is_relic;
        game->quest.raised_signals |= item->raised_signals;
        play_sound(game->context, item->sound, 1);
        show_notice(game, item->text);
    }
}

// Draws a continuous effect, aged by one lifetime so that it starts already warmed up.
void draw_looping_effect(const game_state *game, kiln_loaded_asset effect,
                         const kiln_affine *transform, uint32_t seed, float blend) {
    if (!effect.gpu) return;
    float age = kiln_effect_seconds(effect.asset) + seconds_since(game->context, 0, blend);
    kiln_draw_effect(
        game->context->renderer,
        &(kiln_effect_desc){.asset = effect.gpu, .world = transform, .age = age, .seed = seed});
}

void draw_pickups(game_state *game, float blend) {
    EACH(const pickup, item, game->pickups) {
        if (item->is_taken || !item->model.gpu || !is_potentially_visible(game, item->position))
            continue;
        uint32_t index = (uint32_t)(item - game->pickups.items);
        float phase = 1.8f * seconds_since(game->context, 0, blend) + (float)index;
        kiln_affine transform = upright_transform(
            kiln_add_scaled(item->position, UP, 0.35f + 0.08f * sinf(phase)), phase, item->scale);
        kiln_draw(
            game->context->renderer,
            &(kiln_draw_desc){.asset = item->model.gpu, .world = &transform, .tint = item->tint});
        draw_looping_effect(game, item->effect, &transform, index, blend);
        kiln_draw_light(game->context->renderer,
                        &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                           .position = kiln_add_scaled(item->position, UP, 1.9f),
                                           .color = item->light,
                                           .range = 7});
    }
}
