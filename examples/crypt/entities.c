// Helpers that read the properties of the scene's entities.
#include "game.h"

#include <stdarg.h>
#include <string.h>

// Records a loading error, unless there is one already.
void report_error(game_state *game, const char *format, ...) {
    if (*game->error.message) return;
    va_list args;
    va_start(args, format);
    vsnprintf(game->error.message, sizeof game->error.message, format, args);
    va_end(args);
}

void *game_alloc(game_state *game, size_t size) {
    void *memory = game->context->allocator.allocate(game->context->allocator.context, size);
    if (!memory) report_error(game, "out of memory");
    return memory;
}

void game_free(game_state *game, void *memory) {
    game->context->allocator.release(game->context->allocator.context, memory);
}

// Returns whether the scene has at most `capacity` entities of a type, and reports an error if not.
bool check_entity_limit(game_state *game, const char *type, size_t capacity) {
    size_t count = 0;
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(game->context->scene, type, e));)
        count++;
    if (count > capacity)
        report_error(game, "the level has over %zu entities of the type %s", capacity, type);
    return count <= capacity;
}

// Returns the property path "list.index.field".
property_name list_property(const char *list, uint32_t index, const char *field) {
    property_name name;
    snprintf(name.text, sizeof name.text, "%s.%u%s%s", list, index, *field ? "." : "", field);
    return name;
}

float read_number(const game_state *game, const kiln_entity *entity, const char *name,
                  float fallback) {
    return kiln_property_number(game->context->scene, entity, name, fallback);
}

uint32_t read_count(const game_state *game, const kiln_entity *entity, const char *name,
                    float fallback) {
    return (uint32_t)kiln_clamp(read_number(game, entity, name, fallback), 0, 1e6f);
}

const char *read_text(const game_state *game, const kiln_entity *entity, const char *name) {
    return kiln_property_text(game->context->scene, entity, name, "");
}

kiln_vec3 read_vector(const game_state *game, const kiln_entity *entity, const char *name) {
    return kiln_property_vector(game->context->scene, entity, name, kiln_v3(0, 0, 0));
}

kiln_vec4 read_tint(const game_state *game, const kiln_entity *entity) {
    kiln_vec3 tint = kiln_property_vector(game->context->scene, entity, "tint", kiln_v3(1, 1, 1));
    return (kiln_vec4){tint.x, tint.y, tint.z, 1};
}

kiln_loaded_asset read_model(game_state *game, const kiln_entity *entity, const char *name) {
    kiln_loaded_asset model = get_asset_property(game->context, entity, name);
    if (model.asset && model.asset->model.count) return model;
    report_error(game, "the `%s` of a %s must be {asset: MODEL}", name,
                 kiln_string(game->context->scene, entity->type));
    return (kiln_loaded_asset){0};
}

// Advances to the next space-separated token, and returns false at the end.
bool next_token(token *current) {
    current->start += current->length;
    current->start += strspn(current->start, " ");
    current->length = (int)strcspn(current->start, " ");
    return current->length > 0;
}

static bool tokens_equal(token a, token b) {
    return a.length == b.length && memcmp(a.start, b.start, (size_t)a.length) == 0;
}

bool token_equals(token name, const char *text) {
    return tokens_equal(name, (token){text, (int)strlen(text)});
}

// Returns the bit for a signal's name, and assigns the next free bit to a new name.
static signal_mask signal_bit(game_state *game, token name) {
    uint32_t bit = 0;
    while (bit < game->signal_names.count && !tokens_equal(game->signal_names.items[bit], name))
        bit++;
    if (bit == COUNT_OF(game->signal_names.items)) {
        report_error(game, "the level has over %u signals", bit);
        return 0;
    }
    if (bit == game->signal_names.count)
        game->signal_names.items[game->signal_names.count++] = name;
    return 1u << bit;
}

// Reads a property of space-separated signal names as a bit mask.
signal_mask read_signals(game_state *game, const kiln_entity *entity, const char *name) {
    signal_mask mask = 0;
    for (token signal_name = {.start = read_text(game, entity, name)}; next_token(&signal_name);)
        mask |= signal_bit(game, signal_name);
    return mask;
}

const char *entity_name(const game_state *game, const kiln_entity *entity) {
    return kiln_string(game->context->scene, game->context->scene->nodes.items[entity->node].name);
}

kiln_vec3 entity_position(const game_state *game, const kiln_entity *entity) {
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, entity->node);
    return kiln_affine_column(&transform, 3);
}

float entity_yaw(const game_state *game, const kiln_entity *entity) {
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, entity->node);
    return yaw_from_direction(kiln_affine_column(&transform, 2));
}
