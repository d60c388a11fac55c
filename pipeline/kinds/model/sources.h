// Loads a model and its clip files as one scene, in Kiln's space.
#ifndef PIPELINE_SOURCES_H
#define PIPELINE_SOURCES_H

#include "pipeline/import/import.h"
#include "pipeline/kinds/model/options.h"

// The first path is the model. `tree` gets that file's own structure, and may be NULL.
scene load_sources(job *work, string_list paths, const model_options *options, source_tree *tree);

#endif
