// Writes entities: a type name and free-form properties that a game reads from a node.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/text.h"

#include <string.h>

enum { MAX_PROPERTIES = 1 << 22 };

static bool parse_float(const yaml_value *value, float *number) {
    double exact;
    const char *end = value->kind == VALUE_SCALAR ? text_read_number(value->scalar, &exact) : NULL;
    if (!end || *end || !(fabs(exact) < 3e38)) return false;
    *number = (float)exact;
    return true;
}

// Fills in a property's numbers if the scalar is a number, a boolean or a "#rrggbb" colour.
static void read_scalar(job *work, const yaml_value *value, kiln_property *property) {
    const char *text = value->scalar;
    size_t digits = *text == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    bool boolean;
    if (parse_float(value, property->numbers)) {
        property->number_count = 1;
    } else if (parse_bool(text, &boolean)) {
        property->numbers[property->number_count++] = boolean;
    } else if ((digits == 6 || digits == 8) && !text[digits + 1]) {
        kiln_vec4 color = yaml_color(work, value, 1);
        memcpy(property->numbers, &color, sizeof color);
        property->number_count = 4;
    }
}

// Fills in a property's numbers if the list holds only numbers, and at most four.
static void read_short_list(const yaml_value *list, kiln_property *property) {
    float numbers[4] = {0};
    if (list->members.count > COUNT_OF(numbers)) return;
    for (uint32_t i = 0; i < list->members.count; i++)
        if (!parse_float(&list->members.items[i], &numbers[i])) return;
    memcpy(property->numbers, numbers, sizeof numbers);
    property->number_count = list->members.count;
}

// Writes a property, and then its members under flattened names such as `loot.0.weight`. A value of
// the form `{asset: PATH}` becomes a link to that asset.
static void add_property(scene_cooker *cooker, const char *name, const yaml_value *value) {
    job *work = cooker->work;
    const yaml_value *asset = value->members.count == 1 ? yaml_member(value, "asset") : NULL;
    if (cooker->out.asset.properties.count == MAX_PROPERTIES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, value->where, "the scene has over %d properties",
                 MAX_PROPERTIES);
    kiln_property property = {.name = blob_string(&cooker->out, name),
                              .link = asset ? link_asset(cooker, asset, 0) : KILN_NONE};
    property.text = asset ? cooker->out.asset.links.items[property.link].name
                          : blob_string(&cooker->out, value->scalar);
    if (value->kind == VALUE_SCALAR) read_scalar(work, value, &property);
    if (value->kind == VALUE_LIST) read_short_list(value, &property);
    BLOB_ADD(&cooker->out, properties, &property, 1);
    for (uint32_t i = 0; !asset && i < value->members.count; i++) {
        const yaml_value *member = &value->members.items[i];
        char *member_name = member->key ? string_format(work->memory, "%s.%s", name, member->key)
                                        : string_format(work->memory, "%s.%u", name, i);
        add_property(cooker, member_name, member);
        arena_free(work->memory, member_name);
    }
}

void add_entity(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    const yaml_value *type = yaml_member(keys, "entity"),
                     *properties = yaml_member(keys, "properties");
    if (!type && !properties) return;
    kiln_entity entity = {node,
                          blob_string(&cooker->out, type ? yaml_string(cooker->work, type) : ""),
                          (uint32_t)cooker->out.asset.properties.count, 0};
    for (uint32_t i = 0;
         properties && i < yaml_expect(cooker->work, properties, VALUE_MAP)->members.count; i++)
        add_property(cooker, properties->members.items[i].key, &properties->members.items[i]);
    entity.property_count = (uint32_t)cooker->out.asset.properties.count - entity.first_property;
    BLOB_ADD(&cooker->out, entities, &entity, 1);
}
