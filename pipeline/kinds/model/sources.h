// Loads a model and its clip files as one scene, in metres with Y up.
#ifndef PIPELINE_SOURCES_H
#define PIPELINE_SOURCES_H

#include "pipeline/import/import.h"
#include "pipeline/kinds/model/options.h"

// The first path is the model. `tree` gets an outline of that file for `kiln inspect`, and may be
// NULL.
scene load_sources(job *work, string_list paths, const model_options *options, source_tree *tree);

#endif
