// Companion maps: images beside a material's colour map that belong to it by a naming convention,
// although the model does not refer to them.
#ifndef PIPELINE_COMPANIONS_H
#define PIPELINE_COMPANIONS_H

#include "pipeline/kinds/model/options.h"

// Fills empty slots with STEM_normal, STEM_glow and the like, from `folder`. Doom 3's specular (_s)
// and height (_h) suffixes count only for an md5 shader.
void add_suffix_companions(job *work, scene_material *material, const char *folder,
                           const char *stem, bool is_md5_shader);

// If the colour map is named as Substance Painter, Poly Haven or ambientCG name theirs, fills empty
// slots with the other maps of its texture set, and notes which it used.
void add_texture_set(job *work, scene_material *material, const model_options *options);

#endif
