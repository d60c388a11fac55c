// Helpers for the functions that turn a blob's records into JSON.
#ifndef PIPELINE_REPORT_RECORDS_H
#define PIPELINE_REPORT_RECORDS_H

#include "pipeline/report/report.h"

// A field that consists of floats, as an array.
#define NUMBERS(field) report_numbers(&(field), sizeof(field) / (sizeof(float)))
#define FLAGS(flags, ...)                                                                          \
    report_flags(flags, (const char *const[]){__VA_ARGS__},                                        \
                 COUNT_OF(((const char *const[]){__VA_ARGS__})))
#define INTEGER(value) json_integer((json_int_t)(value))

// Describes the record at `index` in one of the asset's views, or returns NULL to leave it out.
typedef json_t *record_describer(const kiln_asset *asset, size_t index);

// Returns an array that describes a range of records.
static inline json_t *report_range(const kiln_asset *asset, size_t first, size_t count,
                                   record_describer *describe) {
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

// Adds an array that describes a whole view. `asset` and `report` must be in scope.
#define ADD_LIST(key, view, describe)                                                              \
    json_object_set_new(report, key, report_range(asset, 0, asset->view.count, describe))

// Each of these adds its arrays to `report`.
void report_materials_and_nodes(const kiln_asset *asset, json_t *report); // with cameras and lights
void report_custom_data(const kiln_asset *asset, json_t *report);
void report_textures(const kiln_asset *asset, json_t *report);
void report_sections(const kiln_asset *asset, json_t *report);

#endif
