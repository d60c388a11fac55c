// Which options have a bearing on which sources.
#ifndef PIPELINE_RELEVANCE_H
#define PIPELINE_RELEVANCE_H

#include "pipeline/cli/arguments.h"

typedef enum source_kind {
    SOURCE_MODEL,
    SOURCE_IMAGE,
    SOURCE_FONT,
    SOURCE_SOUND,
    SOURCE_SCENE,      // which passes its options on to all that it uses
    SOURCE_DEFINITION, // any other YAML file, such as a terrain
    SOURCE_COOKED,     // a blob or a pack, which is only inspected
} source_kind;

// Fails as wrong usage for an option on the command line that could have no effect. Rules and
// sidecars are not held to this, since one rule may cover sources of every kind.
void refuse_idle_options(job *work, arguments *given, source_kind kind);

#endif
