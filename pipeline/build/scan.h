// Finding every file in a tree.
#ifndef PIPELINE_SCAN_H
#define PIPELINE_SCAN_H

#include "pipeline/base/job.h"

// Paths from `root`, sorted by their bytes. Names that start with a dot, and the folders in
// `excluded`, are skipped. Links are followed, but never round a loop or twice to one folder.
// A folder that cannot be read fails the job, since its files must not be taken for deleted.
string_list scan_tree(job *work, const char *root, string_list excluded);

// Warns of names that would be one file on Windows or macOS.
void warn_of_case_collisions(job *work, const char *root, string_list names);

#endif
