// Building and printing the output of `kiln inspect`. A report is a jansson value, which is printed
// either as JSON or as indented text.
#ifndef PIPELINE_REPORT_H
#define PIPELINE_REPORT_H

#include "formats/pack.h"
#include "pipeline/base/list.h"

#include <kiln/format/asset.h>

#include <jansson.h>
#include <stdio.h>

// The caller owns the result of each of these functions, and none of them fails the job.
json_t *report_pack(const kiln_pack *pack);

// Text that is not valid UTF-8 is repaired, and a number that is not finite becomes null.
json_t *report_text(const char *string);
json_t *report_number(double value);
json_t *report_numbers(const void *floats, size_t count);
json_t *report_index(uint32_t index); // null for KILN_NONE

// An array with the name of each bit that is set. `names` starts at the lowest bit.
json_t *report_flags(uint32_t flags, const char *const *names, size_t name_count);

void report_print_json(const json_t *report, FILE *stream);
void report_print_plain(const json_t *report, FILE *stream);

#endif
