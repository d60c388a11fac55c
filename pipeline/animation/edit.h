// The edits that options apply to clips.
#ifndef PIPELINE_EDIT_H
#define PIPELINE_EDIT_H

#include "pipeline/scene/scene.h"

// The lists are applied in this order. A PATTERN is as for string_matches.
typedef struct clip_edits {
    string_list splits;      // NAME=[CLIP:]FIRST-LAST, in the source's frames
    string_list renames;     // OLD=NEW
    string_list events;      // CLIP:NAME@FRAME
    string_list additive;    // PATTERN
    string_list root_motion; // PATTERN
    string_list keep;        // PATTERN; with none, all are kept
    const char *root_joint;  // NULL to detect it
    string_list optional;    // those strings above, compared by address, that need not match a clip
} clip_edits;

// Applies the edits, and makes clip names unique. Fails the job if an edit is malformed or matches
// no clip.
void edit_clips(job *work, scene *model, const clip_edits *edits);

// Extracts a joint's horizontal translation and its yaw (about +Y) into a root motion track. If
// `joint` is KILN_NONE, uses the animated joint nearest the root.
void extract_root_motion(job *work, const scene *model, scene_clip *clip, uint32_t joint);

#endif
