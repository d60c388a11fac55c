// Describing blobs and sources. A report is a jansson value, printed as JSON or laid out for
// people.
#ifndef PIPELINE_REPORT_H
#define PIPELINE_REPORT_H

#include "formats/pack.h"
#include "pipeline/import/import.h"

#include <jansson.h>

// The caller owns the result. None of them fails the job.
json_t *describe_blob(const kiln_asset *asset);
json_t *describe_pack(const kiln_pack *pack);
json_t *describe_source(const scene *model, const source_tree *tree);

// Each adds what a blob of its kind holds to `report`.
void describe_scene(const kiln_asset *asset, json_t *report);
void describe_effect(const kiln_asset *asset, json_t *report);
void describe_terrain(const kiln_asset *asset, json_t *report);
void describe_font(const kiln_asset *asset, json_t *report);
void describe_menu(const kiln_asset *asset, json_t *report);
void describe_sound(const kiln_asset *asset, json_t *report);

// Building blocks. Text that is not UTF-8 is mended, and a number that is not finite is null.
json_t *report_text(const char *string);
json_t *report_number(double value);
json_t *report_numbers(const void *floats, size_t count);
json_t *report_index(uint32_t index); // null for KILN_NONE

// The names of the bits that are set, of those listed from the lowest up.
json_t *report_flags(uint32_t flags, const char *const *names, size_t name_count);

void report_print_json(const json_t *report, FILE *stream);
void report_print_plain(const json_t *report, FILE *stream);

#endif
