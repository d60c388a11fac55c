// Beginning and ending rounds, and what games ask of one.
#include "session.h"

float seconds_since(const game_round *round, uint32_t step, float blend) {
    return kiln_max((float)(round->steps - step) - 1 + blend, 0) * KILN_STEP_SECONDS;
}

float random_between(game_round *round, float low, float high) {
    round->random = round->random * 6364136223846793005u + 1442695040888963407u;
    return low + (high - low) * (float)(round->random >> 40) / 0x1p24f;
}

kiln_vec3 random_direction(game_round *round) {
    float y = random_between(round, -1, 1), angle = random_between(round, 0, FULL_TURN),
          radius = sqrtf(1 - y * y);
    return kiln_v3(radius * cosf(angle), y, radius * sinf(angle));
}

kiln_loaded_asset asset_property(const game_round *round, const kiln_entity *entity,
                                 const char *name) {
    return kiln_stage_asset(round->stage, kiln_property_link(round->scene, entity, name));
}

void end_round(session *s) {
    if (s->state && s->which->end) s->which->end(s->state);
    s->round.allocator.release(s->round.allocator.context, s->state);
    kiln_stage_close(s->round.stage);
    s->state = NULL;
    s->round.stage = NULL;
}

bool begin_round(session *s, bool is_backdrop, kiln_error *error) {
    game_round *round = &s->round;
    end_round(s);
    s->bytes_between_rounds = s->bytes_held;
    if (!s->bytes_before_play) s->bytes_before_play = s->bytes_held;
    s->result = (standing){0};
    s->steps_since_verdict = round->steps = 0;
    s->round.is_backdrop = is_backdrop;
    // The round behind the title leaves the seeds of the real ones alone.
    round->random = 0x9E3779B97F4A7C15u * (is_backdrop ? 0 : (uint64_t)s->flags.seed + s->rounds++);
    kiln_asset_source source = kiln_library_source(s->library);
    round->stage = kiln_stage_open(round->scene,
                                   &(kiln_stage_options){.renderer = round->renderer,
                                                         .mixer = round->mixer,
                                                         .source = &source,
                                                         .allocator = round->allocator,
                                                         .spare_bodies = 1024},
                                   error);
    if (!round->stage) return false;
    const kiln_asset *music = asset_property(round, round->rules, "music").asset;
    kiln_play_sound(round->mixer, &(kiln_voice_options){.sound = music,
                                                        .group = KILN_GROUP_MUSIC,
                                                        .loop = true,
                                                        .priority = 100,
                                                        .fade_in = 1});
    s->state = round->allocator.allocate(round->allocator.context, s->which->state_size);
    if (!s->state) snprintf(error->message, sizeof error->message, "out of memory");
    return s->state && s->which->begin(s->state, round, error);
}
