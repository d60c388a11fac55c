// Tells sources that are out of reach from sources that were deleted.
#ifndef PIPELINE_ABSENT_SOURCES_H
#define PIPELINE_ABSENT_SOURCES_H

#include "pipeline/build/build.h"

// Fails the job if a link to a folder is dead, or if a folder that held assets has been replaced by
// an empty one, as the mount point of an unmounted share is. Warns of other dead links.
void check_for_absent_sources(job *work, const build_state *build);

// Saves the identity of each folder of the tree, for the next build's check.
void record_folders(job *work, const build_state *build);

// Whether that has been done before, which shows that a build has finished in the output folder.
bool has_recorded_folders(arena *memory, const build_state *build);

#endif
