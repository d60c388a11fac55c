// What `kiln inspect` prints for a model.
#ifndef PIPELINE_MODEL_REPORT_H
#define PIPELINE_MODEL_REPORT_H

#include "pipeline/report/report.h"
#include "pipeline/scene/scene.h"

// Adds the contents of a model blob to `report`.
void report_model(const kiln_asset *asset, json_t *report);

// Describes a model source as its importer read it. The caller owns the result.
json_t *report_imported_model(const scene *model);

#endif
