// The getters of JSON members, and the report of the members that none of them consumed.
#include "pipeline/import/gltf/document.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"

#include <float.h>

static const void **find_slot(const address_set *set, const void *address) {
    for (uint64_t at = (uintptr_t)address * UINT64_C(0x9E3779B97F4A7C15) >> 32;; at++) {
        const void **slot = &set->slots[at & (set->capacity - 1)];
        if (!*slot || *slot == address) return slot;
    }
}

static void mark(gltf_document *document, const void *address) {
    address_set *set = &document->consumed;
    if (2 * set->count >= set->capacity) {
        address_set larger = {.count = set->count, .capacity = 4 * (set->capacity + !set->count)};
        larger.slots = ALLOC(document->scratch, const void *, larger.capacity);
        for (size_t i = 0; i < set->capacity; i++)
            if (set->slots[i]) *find_slot(&larger, set->slots[i]) = set->slots[i];
        arena_free(document->scratch, set->slots);
        *set = larger;
    }
    const void **slot = find_slot(set, address);
    set->count += !*slot;
    *slot = address;
}

static bool is_marked(const gltf_document *document, const void *address) {
    return document->consumed.count && *find_slot(&document->consumed, address);
}

// A member is identified by jansson's iterator, because true, false and null are shared values.
static void *find_member(const json_t *object, const char *key) {
    return json_object_iter_at((json_t *)object, key);
}

json_t *gltf_peek(const json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

// The report looks inside an object only if the object itself is marked, which this does not do.
void gltf_skip(gltf_document *document, const json_t *object, const char *key) {
    void *member = find_member(object, key);
    if (member) mark(document, member);
}

bool gltf_to_number(const json_t *value, double *number) {
    const char *digits = gltf_big_integer(value);
    if (digits) return text_read_number(digits, number) != NULL && isfinite(*number);
    if (json_is_number(value)) *number = json_number_value(value);
    return json_is_number(value);
}

double gltf_get_number(gltf_document *document, const json_t *object, const char *key,
                       double fallback) {
    void *member = find_member(object, key);
    double number = 0;
    if (!gltf_to_number(json_object_iter_value(member), &number)) return fallback;
    if (fabs(number) > FLT_MAX)
        gltf_fail(document, DIAG_INVALID_DATA, object, key, "is too large for a float");
    mark(document, member);
    return number;
}

bool gltf_get_bool(gltf_document *document, const json_t *object, const char *key, bool fallback) {
    const json_t *value = json_object_get(object, key);
    if (!json_is_boolean(value)) return fallback;
    gltf_skip(document, object, key);
    return json_is_true(value);
}

const char *gltf_get_string(gltf_document *document, const json_t *object, const char *key,
                            const char *fallback) {
    const char *text = json_string_value(json_object_get(object, key));
    if (text) gltf_skip(document, object, key);
    return text ? text : fallback;
}

const char *gltf_get_name(gltf_document *document, const json_t *object) {
    const char *name = gltf_get_string(document, object, "name", "");
    return *name ? string_copy(document->work->memory, name) : NULL;
}

bool gltf_get_numbers(gltf_document *document, const json_t *object, const char *key,
                      double *numbers, size_t count) {
    const json_t *array = json_object_get(object, key);
    if (!json_is_array(array) || json_array_size(array) != count) return false;
    for (size_t i = 0; i < count; i++) {
        double number = 0;
        if (!gltf_to_number(json_array_get(array, i), &number)) return false;
        if (fabs(number) > FLT_MAX)
            gltf_fail(document, DIAG_INVALID_DATA, object, key,
                      "has a number that is too large for a float");
    }
    for (size_t i = 0; i < count; i++) gltf_to_number(json_array_get(array, i), &numbers[i]);
    gltf_skip(document, object, key);
    return true;
}

static json_t *get_container(gltf_document *document, const json_t *object, const char *key,
                             json_type type) {
    void *member = find_member(object, key);
    json_t *value = json_object_iter_value(member);
    if (!value || json_is_null(value)) return NULL;
    if (json_typeof(value) != type)
        gltf_fail(document, DIAG_INVALID_DATA, object, key, "must be an %s",
                  type == JSON_OBJECT ? "object" : "array");
    mark(document, member);
    mark(document, value);
    return value;
}

json_t *gltf_get_object(gltf_document *document, const json_t *object, const char *key) {
    return get_container(document, object, key, JSON_OBJECT);
}

json_t *gltf_get_array(gltf_document *document, const json_t *object, const char *key) {
    return get_container(document, object, key, JSON_ARRAY);
}

json_t *gltf_get_extension(gltf_document *document, const json_t *object, const char *name) {
    return gltf_get_object(document, gltf_peek(object, "extensions"), name);
}

// Returns KILN_NONE unless the value is a whole number. JSON may spell one as 2.0 or 2e0.
static uint32_t to_uint(const json_t *value) {
    double number = json_is_number(value) ? json_number_value(value) : -1;
    return number >= 0 && number < KILN_NONE && number == floor(number) ? (uint32_t)number
                                                                        : KILN_NONE;
}

uint32_t gltf_get_uint(gltf_document *document, const json_t *object, const char *key,
                       uint32_t fallback) {
    void *member = find_member(object, key);
    const json_t *value = json_object_iter_value(member);
    if (!value || json_is_null(value)) return fallback;
    uint32_t number = to_uint(value);
    if (number == KILN_NONE)
        gltf_fail(document, DIAG_INVALID_DATA, object, key, "must be a whole number from 0 to %u",
                  KILN_NONE - 1);
    mark(document, member);
    return number;
}

uint32_t gltf_require_uint(gltf_document *document, const json_t *object, const char *key) {
    uint32_t number = gltf_get_uint(document, object, key, KILN_NONE);
    if (number == KILN_NONE) gltf_fail(document, DIAG_INVALID_DATA, object, key, "is missing");
    return number;
}

uint32_t gltf_get_index(gltf_document *document, const json_t *object, const char *key,
                        const json_t *array) {
    uint32_t index = gltf_get_uint(document, object, key, KILN_NONE);
    if (index != KILN_NONE && index >= json_array_size(array))
        gltf_fail(document, DIAG_INVALID_DATA, object, key,
                  "is %u, but the array that it refers to has %zu elements", index,
                  json_array_size(array));
    return index;
}

index_list gltf_get_indices(gltf_document *document, const json_t *object, const char *key,
                            const json_t *array) {
    const json_t *values = gltf_get_array(document, object, key);
    index_list indices = {0};
    for (size_t i = 0; i < json_array_size(values); i++) {
        PUSH(document->scratch, indices, to_uint(json_array_get(values, i)));
        if (LAST(indices) >= json_array_size(array))
            gltf_fail(document, DIAG_INVALID_DATA, object, key,
                      "has an element, number %zu, that is not an index below %zu", i,
                      json_array_size(array));
    }
    return indices;
}

json_t *gltf_visit(gltf_document *document, const json_t *array, size_t index) {
    json_t *element = json_array_get(array, index);
    if (!json_is_object(element))
        gltf_fail(document, DIAG_INVALID_DATA, array, NULL,
                  "has an element, number %zu, that is not an object", index);
    mark(document, element);
    return element;
}

json_t *gltf_follow(gltf_document *document, const json_t *object, const char *key,
                    const json_t *array) {
    uint32_t index = gltf_get_index(document, object, key, array);
    return index == KILN_NONE ? NULL : gltf_visit(document, array, index);
}

json_t *gltf_require(gltf_document *document, const json_t *object, const char *key,
                     const json_t *array) {
    json_t *element = gltf_follow(document, object, key, array);
    if (!element) gltf_fail(document, DIAG_INVALID_DATA, object, key, "is missing");
    return element;
}

// Unread members with the same key, within the same array of the root, share one warning.
typedef struct unread_group {
    const json_t *owner;
    const char *key, *item_name;
    size_t count;
} unread_group;

typedef struct unread_report {
    gltf_document *document;
    const char *root_key; // the member of the root that is being searched
    hash_table group_indices;
    LIST(unread_group) groups;
} unread_report;

// Returns whether an unread member cannot affect the result: it is metadata, or has no content.
static bool is_insignificant(const char *key, const json_t *value) {
    if (string_equal(key, "name") || string_starts_with(key, "KHR_xmp")) return true;
    if (json_is_object(value)) return string_equal(key, "extras") && json_object_size(value) == 0;
    return json_is_null(value) || (json_is_array(value) && json_array_size(value) == 0);
}

static void add_unread(unread_report *report, const json_t *owner, const char *key,
                       const char *item_name) {
    arena *scratch = report->document->scratch;
    char *group_name = string_format(scratch, "%s.%s", report->root_key, key);
    uint32_t index = hash_table_add_name(&report->group_indices, group_name, report->groups.count);
    if (index == report->groups.count)
        PUSH(scratch, report->groups, (unread_group){owner, key, item_name, 0});
    report->groups.items[index].count++;
    arena_free(scratch, group_name);
}

// `item_name` is the name of the nearest enclosing object that has one.
static void find_unread(unread_report *report, json_t *value, const char *item_name) {
    gltf_document *document = report->document;
    for (size_t i = 0; i < json_array_size(value); i++)
        if (is_marked(document, json_array_get(value, i)))
            find_unread(report, json_array_get(value, i), item_name);
    const char *name = json_string_value(json_object_get(value, "name"));
    if (name && *name) item_name = name;
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        const char *key = json_object_iter_key(at);
        json_t *member = json_object_iter_value(at);
        if (value == document->root) report->root_key = key;
        if (is_marked(document, member) ||
            (json_is_object(member) && string_equal(key, "extensions")))
            find_unread(report, member, item_name);
        else if (!is_marked(document, at) && !is_insignificant(key, member))
            add_unread(report, value, key, item_name);
    }
}

void gltf_report_unread(gltf_document *document) {
    arena *scratch = document->scratch;
    unread_report report = {.document = document, .group_indices = {.memory = scratch}};
    find_unread(&report, document->root, NULL);
    EACH(const unread_group, group, report.groups) {
        gltf_warn(document, DIAG_IGNORED_FEATURE, group->owner, group->key, "%sis left out%s",
                  group->item_name ? string_format(scratch, "of \"%s\" ", group->item_name) : "",
                  group->count > 1 ? string_format(scratch, ", like %zu more", group->count - 1)
                                   : "");
    }
}
