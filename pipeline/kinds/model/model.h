// Cooks a model that has been imported.
#ifndef PIPELINE_MODEL_H
#define PIPELINE_MODEL_H

#include "pipeline/kinds/model/options.h"

// The scene must have been through scene_convert.
blob cook_model(job *work, scene *model, const model_options *options);

#endif
