// Chooses which md5 clips in a folder a mesh must try, from one index of the folder's skeletons.
// Trying every clip on every mesh would be quadratic in the size of the folder.
#ifndef PIPELINE_MD5_FOLDER_H
#define PIPELINE_MD5_FOLDER_H

#include "pipeline/base/job.h"

// Returns the sorted names of the .md5anim files beside a mesh, without those that belong to
// another mesh: those that have exactly its skeleton, and not this mesh's.
//
// A job that shares a folder cache records one search as its dependency, which holds for as long as
// the returned names are the same. Any other job depends on every file that was read.
string_list md5_find_clips(job *work, const char *mesh_path, const char *codepage);

// Whether md5_find_clips recorded this dependency.
bool md5_is_clip_search(const dependency *input);

// Returns the dependency that md5_find_clips would record now. If the stamp still matches, no file
// is read.
dependency md5_observe_clips(struct folder_cache *cache, const dependency *recorded);

#endif
