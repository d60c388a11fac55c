// Gathering clips from several sources, and the artist's controls over them.
#ifndef PIPELINE_EDIT_H
#define PIPELINE_EDIT_H

#include "pipeline/scene/scene.h"

// Adds the clips of `source` to `model`, matching nodes and morphs by name. Both are in Kiln's
// space.
void adopt_clips(job *work, scene *model, const scene *source);

// The lists are applied in this order. A PATTERN is as for string_matches.
typedef struct clip_edits {
    string_list splits;      // NAME=[CLIP:]FIRST-LAST, in the source's frames
    string_list renames;     // OLD=NEW
    string_list events;      // CLIP:NAME@FRAME
    string_list additive;    // PATTERN
    string_list root_motion; // PATTERN
    string_list keep;        // PATTERN; with none, all are kept
    const char *root_joint;  // NULL to find it
    string_list optional;    // those of the strings above, by address, that may name no clip
} clip_edits;

// Fails the job if an edit is malformed or names nothing. Leaves every clip with a name of its own.
void edit_clips(job *work, scene *model, const clip_edits *edits);

// Moves the travel of a joint over the ground, and its turning about +Y, into a track of their own.
// With KILN_NONE, the joint is the highest one that the clip moves.
void extract_root_motion(job *work, const scene *model, scene_clip *clip, uint32_t joint);

#endif
