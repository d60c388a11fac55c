// Converts glTF extras to custom properties.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"

#include <errno.h>
#include <stdlib.h>

typedef struct extras_reader {
    gltf_reader *reader;
    const json_t *owner; // the object that has the extras
} extras_reader;

static void warn(const extras_reader *extras, const char *problem, const char *name) {
    gltf_warn(extras->reader->document, DIAG_IGNORED_FEATURE, extras->owner, "extras",
              "has a property, \"%s\", %s", name, problem);
}

static void read_big_integer(const extras_reader *extras, const char *digits,
                             scene_property *property) {
    errno = 0;
    property->type = KILN_VALUE_INT;
    property->integer = strtoll(digits, NULL, 10);
    if (errno == 0) return;
    errno = 0;
    property->type = KILN_VALUE_UINT;
    property->unsigned_integer = strtoull(digits, NULL, 10);
    if (errno == 0 && *digits != '-') return;
    text_read_number(digits, &property->number);
    property->type = isfinite(property->number) ? KILN_VALUE_FLOAT : KILN_VALUE_NULL;
    warn(extras, "that is a whole number of over 64 bits, so it is not exact", property->name);
}

static scene_property read_value(const extras_reader *extras, const char *name, json_t *value,
                                 uint32_t depth);

static void read_children(const extras_reader *extras, json_t *value, uint32_t depth,
                          scene_property *property) {
    arena *memory = extras->reader->work->memory;
    if (depth == KILN_MAX_VALUE_DEPTH) {
        warn(extras, "that is nested too deeply, so its content is left out", property->name);
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        PUSH(memory, property->children,
             read_value(extras, "", json_array_get(value, i), depth + 1));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        PUSH(memory, property->children,
             read_value(extras, json_object_iter_key(at), json_object_iter_value(at), depth + 1));
}

static scene_property read_value(const extras_reader *extras, const char *name, json_t *value,
                                 uint32_t depth) {
    arena *memory = extras->reader->work->memory;
    gltf_spend(extras->reader, 4 + (strlen(name) + json_string_length(value)) / 16);
    scene_property property = {.name = *name ? string_copy(memory, name) : ""};
    if (gltf_big_integer(value)) {
        read_big_integer(extras, gltf_big_integer(value), &property);
    } else if (json_is_string(value)) {
        property.type = KILN_VALUE_STRING;
        property.text = string_copy(memory, json_string_value(value));
        if (strlen(property.text) < json_string_length(value))
            warn(extras, "whose text is cut at a NUL character", name);
    } else if (json_is_real(value)) {
        property.type = KILN_VALUE_FLOAT;
        property.number = json_real_value(value);
    } else if (json_is_integer(value)) {
        property.type = KILN_VALUE_INT;
        property.integer = json_integer_value(value);
    } else if (json_is_boolean(value)) {
        property.type = KILN_VALUE_BOOL;
        property.integer = json_is_true(value);
    } else if (!json_is_null(value)) {
        property.type = json_is_array(value) ? KILN_VALUE_ARRAY : KILN_VALUE_OBJECT;
        read_children(extras, value, depth, &property);
    }
    return property;
}

static bool are_equal(const scene_property *a, const scene_property *b) {
    if (a->type != b->type || !string_equal(a->name, b->name) ||
        a->children.count != b->children.count)
        return false;
    for (uint32_t i = 0; i < a->children.count; i++)
        if (!are_equal(&a->children.items[i], &b->children.items[i])) return false;
    return a->type == KILN_VALUE_STRING ? string_equal(a->text, b->text) : a->integer == b->integer;
}

static void add_property(const extras_reader *extras, const hash_table *existing, const char *name,
                         json_t *value, scene_properties *properties) {
    scene_property property = read_value(extras, name, value, 1);
    uint32_t index = hash_table_find_name(existing, name);
    if (index == KILN_NONE)
        PUSH(extras->reader->work->memory, *properties, property);
    else if (!are_equal(&property, &properties->items[index]))
        warn(extras, "that is left out, because the same item already has one of that name", name);
}

void gltf_read_extras(gltf_reader *reader, const json_t *object, const char *reserved_name,
                      scene_properties *properties) {
    json_t *json = gltf_peek(object, "extras");
    if (!json) return;
    gltf_skip(reader->document, object, "extras");
    const extras_reader extras = {reader, object};
    hash_table existing = {.memory = arena_begin(reader->scratch)};
    gltf_spend(reader, properties->count);
    for (uint32_t i = 0; i < properties->count; i++)
        hash_table_add_name(&existing, properties->items[i].name, i);
    // Extras should be an object, but may be any value.
    if (!json_is_object(json)) add_property(&extras, &existing, "extras", json, properties);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *name = json_object_iter_key(at);
        if (!reserved_name || !string_equal(name, reserved_name))
            add_property(&extras, &existing, name, json_object_iter_value(at), properties);
    }
    arena_end(existing.memory);
}
