// Reports a model's custom properties, one row for each leaf value, and its custom attributes.
#include "pipeline/report/records.h"

#include <inttypes.h>

enum { MAX_PATH_SIZE = 1024 };

typedef struct property_reporter {
    const kiln_asset *asset;
    const kiln_property_set *set;
    json_t *rows;
    char path[MAX_PATH_SIZE]; // of the current value, as kiln_find_value takes it
} property_reporter;

static json_t *describe_value(const kiln_asset *asset, const kiln_value *value) {
    switch (value->type) {
    case KILN_VALUE_BOOL: return json_boolean(value->integer);
    case KILN_VALUE_INT: return json_integer(value->integer);
    // jansson has no unsigned integers.
    case KILN_VALUE_UINT: return json_sprintf("%" PRIu64, value->unsigned_integer);
    case KILN_VALUE_FLOAT: return report_number(value->number);
    case KILN_VALUE_STRING: return text_of(asset, value->text);
    case KILN_VALUE_ARRAY: return json_array();
    case KILN_VALUE_OBJECT: return json_object();
    default: return json_null();
    }
}

static void add_rows(property_reporter *reporter, const kiln_value *parent, size_t length) {
    static const char *const owners[] = {"model", "node", "mesh", "material", "clip"};
    const kiln_asset *asset = reporter->asset;
    char *end = reporter->path + length;
    size_t capacity = MAX_PATH_SIZE - length;
    for (uint32_t i = 0; i < parent->child_count; i++) {
        const kiln_value *value = &asset->values.items[parent->first_child + i];
        const char *dot = parent->depth ? "." : "";
        int added = parent->type == KILN_VALUE_ARRAY
                        ? snprintf(end, capacity, "%s%u", dot, i)
                        : snprintf(end, capacity, "%s%s", dot, kiln_string(asset, value->name));
        if (value->child_count)
            add_rows(reporter, value, length + ((size_t)added < capacity ? (size_t)added : 0));
        else
            json_array_append_new(reporter->rows,
                                  json_pack("{so so ss so}", "name", report_text(reporter->path),
                                            "value", describe_value(asset, value), "owner",
                                            owners[reporter->set->owner], "index",
                                            INTEGER(reporter->set->index)));
    }
}

static json_t *describe_attribute(const kiln_asset *asset, size_t index) {
    static const char *const types[] = {"float", "int32", "uint32"};
    const kiln_custom_attribute *attribute = &asset->custom_attributes.items[index];
    return json_pack("{so so ss so so}", "name", text_of(asset, attribute->name), "mesh",
                     INTEGER(attribute->mesh), "type", types[attribute->type], "components",
                     INTEGER(attribute->component_count), "offset", INTEGER(attribute->offset));
}

void report_custom_data(const kiln_asset *asset, json_t *report) {
    property_reporter reporter = {.asset = asset, .rows = json_array()};
    EACH(const kiln_property_set, set, asset->property_sets) {
        reporter.set = set;
        add_rows(&reporter, &asset->values.items[set->value], 0);
    }
    json_object_set_new(report, "custom_properties", reporter.rows);
    ADD_LIST("custom_attributes", custom_attributes, describe_attribute);
}
