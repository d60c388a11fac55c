// Sources in, blob out.
#ifndef PIPELINE_COOK_H
#define PIPELINE_COOK_H

#include "pipeline/cook/options.h"
#include "pipeline/write/blob.h"

// The sources are a model and files of clips for it, or an image, or a cubemap's six faces. With
// `strict`, a warning fails the job.
piece_list cook(job *work, string_list sources, const cook_options *options);

// The same, joined into one block of the job's memory and opened.
kiln_asset cook_in_memory(job *work, string_list sources, const cook_options *options);

kiln_asset open_pieces(job *work, piece_list pieces);

// The part of a cook that follows loading. The scene is in Kiln's space.
blob cook_scene(job *work, scene *model, const cook_options *options);

bool is_image_source(const char *path, bytes content);

#endif
