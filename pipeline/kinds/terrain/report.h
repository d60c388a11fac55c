// What `kiln inspect` prints for a terrain.
#ifndef PIPELINE_TERRAIN_REPORT_H
#define PIPELINE_TERRAIN_REPORT_H

#include "pipeline/report/report.h"

void report_terrain(const kiln_asset *asset, json_t *report);

#endif
