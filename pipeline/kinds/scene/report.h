// What `kiln inspect` prints for a scene.
#ifndef PIPELINE_SCENE_REPORT_H
#define PIPELINE_SCENE_REPORT_H

#include "pipeline/report/report.h"

void report_scene(const kiln_asset *asset, json_t *report);

#endif
