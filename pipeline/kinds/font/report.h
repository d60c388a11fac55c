// What `kiln inspect` prints for a font.
#ifndef PIPELINE_FONT_REPORT_H
#define PIPELINE_FONT_REPORT_H

#include "pipeline/report/report.h"

void report_font(const kiln_asset *asset, json_t *report);

#endif
