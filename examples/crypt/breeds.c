// What all monsters of one kind share.
#include "crypt.h"

const char *const BEHAVIOUR_NAMES[] = {"idle", "sight", "assault", "attack", "pain", "death"};

static uint32_t find_clip(crypt *c, const breed *kind, const char *name) {
    kiln_error error;
    uint32_t clip = kiln_find_clip(kind->model.asset, name, &error);
    if (clip == KILN_NONE) complain(c, "in the breed \"%s\", %s", kind->name, error.message);
    return clip;
}

static void read_attacks(crypt *c, const kiln_entity *e, breed *kind) {
    for (uint32_t i = 0; i < COUNT_OF(kind->attacks.items); i++) {
        const char *with = text_of(c, e, member("attacks", i, "weapon").text);
        if (!*with) return;
        kind->attacks.items[kind->attacks.count++] =
            (attack){.with = find_weapon(c, with),
                     .clip = find_clip(c, kind, text_of(c, e, member("attacks", i, "clip").text)),
                     .within = number_of(c, e, member("attacks", i, "within").text, 2),
                     .lunge = number_of(c, e, member("attacks", i, "lunge").text, 0),
                     .pace = number_of(c, e, member("attacks", i, "pace").text, 1),
                     .muzzle = vector_of(c, e, member("attacks", i, "muzzle").text)};
    }
}

static void read_holds(crypt *c, const kiln_entity *e, breed *kind) {
    for (uint32_t i = 0; i < COUNT_OF(kind->holds.items); i++) {
        const char *joint = text_of(c, e, member("holds", i, "joint").text);
        if (!*joint) return;
        held_item *item = &kind->holds.items[kind->holds.count++];
        item->model = model_of(c, e, member("holds", i, "model").text);
        kiln_error error;
        if (!kiln_attach(kind->model.asset, joint, NULL, &item->grip, &error))
            complain(c, "in the breed \"%s\", %s", kind->name, error.message);
    }
}

void load_breeds(crypt *c) {
    static const char *const clips[] = {
        [IDLE] = "idle", [SIGHT] = "sight", [ASSAULT] = "run", [PAIN] = "pain", [DEATH] = "death"};
    const game_round *round = c->round;
    EACH_ENTITY(e, c, "breed", c->breeds) {
        breed kind = {.name = name_of(c, e),
                      .title = text_of(c, e, "title"),
                      .model = model_of(c, e, "model"),
                      .wound = asset_property(round, e, "wound"),
                      .embers = asset_property(round, e, "embers"),
                      .wound_sound = asset_property(round, e, "wound-sound"),
                      .step_sound = asset_property(round, e, "step-sound"),
                      .cries = {[SIGHT] = asset_property(round, e, "sight-sound"),
                                [PAIN] = asset_property(round, e, "pain-sound"),
                                [DEATH] = asset_property(round, e, "death-sound")},
                      .score = count_of(c, e, "score", 0),
                      .scale = kiln_max(number_of(c, e, "scale", 1), 0.1f),
                      .health = kiln_max(number_of(c, e, "health", 50), 1),
                      .poise = number_of(c, e, "poise", 0),
                      .speed = number_of(c, e, "speed", 3),
                      .stride = kiln_max(number_of(c, e, "stride", 3), 0.1f),
                      .keeps_away = number_of(c, e, "keeps-away", 0),
                      .tint = tint_of(c, e)};
        if (!kind.model.asset) return;
        kind.weak_joint = kiln_find_node(kind.model.asset, text_of(c, e, "weak-joint"), NULL);
        for (int state = 0; state < BEHAVIOUR_COUNT; state++)
            if (clips[state]) kind.clips[state] = find_clip(c, &kind, clips[state]);
        read_attacks(c, e, &kind);
        read_holds(c, e, &kind);
        c->breeds.items[c->breeds.count++] = kind;
    }
}

static breed *find_breed(crypt *c, word name) {
    EACH(breed, known, c->breeds) {
        if (is_word(name, known->name)) return known;
    }
    complain(c, "no breed is named \"%.*s\"", name.length, name.start);
    return NULL;
}

// The nth name takes the place of the choice so far once in n times, which gives all an even
// chance.
breed *choose_breed(crypt *c, const char *names) {
    breed *chosen = NULL;
    float seen = 0;
    for (word name = {.start = names}; next_word(&name);) {
        breed *kind = find_breed(c, name);
        if (random_between(c->round, 0, ++seen) < 1) chosen = kind;
    }
    if (!chosen) complain(c, "a monster needs a `breed`");
    return chosen;
}
