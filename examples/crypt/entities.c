// Reading the scene's entities.
#include "crypt.h"

#include <stdarg.h>
#include <string.h>

void complain(crypt *c, const char *format, ...) {
    if (*c->mistake.message) return;
    va_list values;
    va_start(values, format);
    vsnprintf(c->mistake.message, sizeof c->mistake.message, format, values);
    va_end(values);
}

void *take_memory(crypt *c, size_t size) {
    void *memory = c->round->allocator.allocate(c->round->allocator.context, size);
    if (!memory) complain(c, "out of memory");
    return memory;
}

void give_back(crypt *c, void *memory) {
    c->round->allocator.release(c->round->allocator.context, memory);
}

bool has_room_for(crypt *c, const char *type, size_t most) {
    size_t count = 0;
    for (const kiln_entity *e = NULL; (e = kiln_next_entity(c->round->scene, type, e));) count++;
    if (count > most) complain(c, "the level has over %zu entities of the type %s", most, type);
    return count <= most;
}

property_name member(const char *list, uint32_t index, const char *field) {
    property_name name;
    snprintf(name.text, sizeof name.text, "%s.%u%s%s", list, index, *field ? "." : "", field);
    return name;
}

float number_of(const crypt *c, const kiln_entity *entity, const char *name, float fallback) {
    return kiln_property_number(c->round->scene, entity, name, fallback);
}

uint32_t count_of(const crypt *c, const kiln_entity *entity, const char *name, float fallback) {
    return (uint32_t)kiln_clamp(number_of(c, entity, name, fallback), 0, 1e6f);
}

const char *text_of(const crypt *c, const kiln_entity *entity, const char *name) {
    return kiln_property_text(c->round->scene, entity, name, "");
}

kiln_vec3 vector_of(const crypt *c, const kiln_entity *entity, const char *name) {
    return kiln_property_vector(c->round->scene, entity, name, kiln_v3(0, 0, 0));
}

kiln_vec4 tint_of(const crypt *c, const kiln_entity *entity) {
    kiln_vec3 tint = kiln_property_vector(c->round->scene, entity, "tint", kiln_v3(1, 1, 1));
    return (kiln_vec4){tint.x, tint.y, tint.z, 1};
}

kiln_loaded_asset model_of(crypt *c, const kiln_entity *entity, const char *name) {
    kiln_loaded_asset model = asset_property(c->round, entity, name);
    if (model.asset && model.asset->model.count) return model;
    complain(c, "the `%s` of a %s must be {asset: MODEL}", name,
             kiln_string(c->round->scene, entity->type));
    return (kiln_loaded_asset){0};
}

bool next_word(word *last) {
    last->start += last->length;
    last->start += strspn(last->start, " ");
    last->length = (int)strcspn(last->start, " ");
    return last->length > 0;
}

static bool are_alike(word a, word b) {
    return a.length == b.length && memcmp(a.start, b.start, (size_t)a.length) == 0;
}

bool is_word(word given, const char *text) {
    return are_alike(given, (word){text, (int)strlen(text)});
}

static signals signal_named(crypt *c, word name) {
    uint32_t bit = 0;
    while (bit < c->signal_names.count && !are_alike(c->signal_names.items[bit], name)) bit++;
    if (bit == COUNT_OF(c->signal_names.items)) {
        complain(c, "the level has over %u signals", bit);
        return 0;
    }
    if (bit == c->signal_names.count) c->signal_names.items[c->signal_names.count++] = name;
    return 1u << bit;
}

signals signals_of(crypt *c, const kiln_entity *entity, const char *name) {
    signals all = 0;
    for (word each = {.start = text_of(c, entity, name)}; next_word(&each);)
        all |= signal_named(c, each);
    return all;
}

const char *name_of(const crypt *c, const kiln_entity *entity) {
    return kiln_string(c->round->scene, c->round->scene->nodes.items[entity->node].name);
}

kiln_vec3 position_of(const crypt *c, const kiln_entity *entity) {
    kiln_affine place = kiln_stage_world_transform(c->round->stage, entity->node);
    return kiln_affine_column(&place, 3);
}

float facing_of(const crypt *c, const kiln_entity *entity) {
    kiln_affine place = kiln_stage_world_transform(c->round->stage, entity->node);
    return yaw_of(kiln_affine_column(&place, 2));
}
