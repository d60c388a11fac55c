// What the describers of a blob's records share.
#ifndef PIPELINE_REPORT_RECORDS_H
#define PIPELINE_REPORT_RECORDS_H

#include "pipeline/report/report.h"

#define NUMBERS(field) report_numbers(&(field), sizeof(field) / (sizeof(float)))
#define FLAGS(flags, ...)                                                                          \
    report_flags(flags, (const char *const[]){__VA_ARGS__},                                        \
                 COUNT_OF(((const char *const[]){__VA_ARGS__})))
#define INTEGER(value) json_integer((json_int_t)(value))

typedef json_t *describer(const kiln_asset *asset, size_t index);

// Those of a range that `describe` has something for.
static inline json_t *list(const kiln_asset *asset, size_t first, size_t count,
                           describer *describe) {
    json_t *array = json_array();
    for (size_t i = first; i < first + count; i++) json_array_append_new(array, describe(asset, i));
    return array;
}

static inline json_t *text_of(const kiln_asset *asset, kiln_text name) {
    return report_text(kiln_string(asset, name));
}
static inline json_t *node_name(const kiln_asset *asset, uint32_t node) {
    return text_of(asset, asset->nodes.items[node].name);
}

static inline json_t *describe_bounds(kiln_bounds bounds) {
    return json_pack("{so so}", "min", NUMBERS(bounds.min), "max", NUMBERS(bounds.max));
}

#define ADD_LIST(key, view, describe)                                                              \
    json_object_set_new(report, key, list(asset, 0, asset->view.count, describe))

#endif
