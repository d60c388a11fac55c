// Loading a model and its further clips as one scene, in Kiln's space.
#ifndef PIPELINE_SOURCES_H
#define PIPELINE_SOURCES_H

#include "pipeline/cook/options.h"
#include "pipeline/import/import.h"

// `first` is the content of paths[0], in `work->memory`, and is released. `tree` may be NULL.
scene load_sources(job *work, string_list paths, bytes first, const cook_options *options,
                   source_tree *tree);

#endif
