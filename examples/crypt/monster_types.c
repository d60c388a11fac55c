// Loads monster types from the scene's "breed" entities: their models, clips, attacks and tuning.
#include "game.h"

const char *const AI_STATE_NAMES[] = {"idle", "sight", "assault", "attack", "pain", "death"};

static uint32_t find_clip(game_state *game, const monster_type *type, const char *name) {
    kiln_error error;
    uint32_t clip = kiln_find_clip(type->model.asset, name, &error);
    if (clip == KILN_NONE) report_error(game, "in the breed \"%s\", %s", type->name, error.message);
    return clip;
}

static void read_attacks(game_state *game, const kiln_entity *e, monster_type *type) {
    for (uint32_t i = 0; i < COUNT_OF(type->attacks.items); i++) {
        const char *weapon_name = read_text(game, e, list_property("attacks", i, "weapon").text);
        if (!*weapon_name) return;
        type->attacks.items[type->attacks.count++] = (attack){
            .source_weapon = find_weapon(game, weapon_name),
            .clip =
                find_clip(game, type, read_text(game, e, list_property("attacks", i, "clip").text)),
            .max_range = read_number(game, e, list_property("attacks", i, "within").text, 2),
            .lunge = read_number(game, e, list_property("attacks", i, "lunge").text, 0),
            .clip_speed = read_number(game, e, list_property("attacks", i, "pace").text, 1),
            .muzzle = read_vector(game, e, list_property("attacks", i, "muzzle").text)};
    }
}

static void read_held_items(game_state *game, const kiln_entity *e, monster_type *type) {
    for (uint32_t i = 0; i < COUNT_OF(type->held_items.items); i++) {
        const char *joint = read_text(game, e, list_property("holds", i, "joint").text);
        if (!*joint) return;
        held_item *item = &type->held_items.items[type->held_items.count++];
        item->model = read_model(game, e, list_property("holds", i, "model").text);
        kiln_error error;
        if (!kiln_attach(type->model.asset, joint, NULL, &item->grip, &error))
            report_error(game, "in the breed \"%s\", %s", type->name, error.message);
    }
}

void load_monster_types(game_state *game) {
    static const char *const clips[] = {
        [IDLE] = "idle", [SIGHT] = "sight", [ASSAULT] = "run", [PAIN] = "pain", [DEATH] = "death"};
    const game_context *context = game->context;
    EACH_ENTITY(e, game, "breed", game->monster_types) {
        monster_type type = {
            .name = entity_name(game, e),
            .title = read_text(game, e, "title"),
            .model = read_model(game, e, "model"),
            .hit_effect = get_asset_property(context, e, "wound"),
            .embers = get_asset_property(context, e, "embers"),
            .hit_sound = get_asset_property(context, e, "wound-sound"),
            .step_sound = get_asset_property(context, e, "step-sound"),
            .state_sounds = {[SIGHT] = get_asset_property(context, e, "sight-sound"),
                             [PAIN] = get_asset_property(context, e, "pain-sound"),
                             [DEATH] = get_asset_property(context, e, "death-sound")},
            .score = read_count(game, e, "score", 0),
            .scale = kiln_max(read_number(game, e, "scale", 1), 0.1f),
            .health = kiln_max(read_number(game, e, "health", 50), 1),
            .poise = read_number(game, e, "poise", 0),
            .speed = read_number(game, e, "speed", 3),
            .stride = kiln_max(read_number(game, e, "stride", 3), 0.1f),
            .preferred_range = read_number(game, e, "keeps-away", 0),
            .tint = read_tint(game, e)};
        if (!type.model.asset) return;
        bind_monster_clips(game, e, &type);
        type.weak_joint = kiln_find_node(type.model.asset, read_text(game, e, "weak-joint"), NULL);
        for (int state = 0; state < AI_STATE_COUNT; state++)
            if (clips[state]) type.clips[state] = find_clip(game, &type, clips[state]);
        read_monster_rig(game, e, &type);
        read_attacks(game, e, &type);
        read_held_items(game, e, &type);
        game->monster_types.items[game->monster_types.count++] = type;
    }
}

static monster_type *find_monster_type(game_state *game, token name) {
    EACH(monster_type, type, game->monster_types) {
        if (token_equals(name, type->name)) return type;
    }
    report_error(game, "no breed is named \"%.*s\"", name.length, name.start);
    return NULL;
}

// Picks one of the space-separated type names with equal probability, by reservoir sampling.
monster_type *choose_monster_type(game_state *game, const char *names) {
    monster_type *chosen = NULL;
    float name_count = 0;
    for (token name = {.start = names}; next_token(&name);) {
        monster_type *type = find_monster_type(game, name);
        if (random_range(game->context, 0, ++name_count) < 1) chosen = type;
    }
    if (!chosen) report_error(game, "a monster needs a `breed`");
    return chosen;
}
