// The sources that are neither models nor images. Each is known by the end of its name.
#ifndef PIPELINE_KINDS_H
#define PIPELINE_KINDS_H

#include "pipeline/cook/options.h"
#include "pipeline/write/blob.h"

typedef blob source_cooker(job *work, const char *path, const cook_options *options);

source_cooker cook_effect, cook_font, cook_scene_definition, cook_menu, cook_sound, cook_terrain;

// NULL for any other file.
source_cooker *cooker_for(const char *path);

#endif
