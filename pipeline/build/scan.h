// Finding every file in a tree.
#ifndef PIPELINE_SCAN_H
#define PIPELINE_SCAN_H

#include "pipeline/base/job.h"

typedef struct scanned_folder {
    const char *path; // "" for the root
    uint64_t device, inode;
    bool is_empty;
} scanned_folder;

typedef LIST(scanned_folder) scanned_folder_list;

// Paths start from the root of the tree.
typedef struct tree_scan {
    string_list files;      // sorted by their bytes
    string_list dead_links; // those of `files` that lead nowhere
    scanned_folder_list folders;
} tree_scan;

// Names that start with a dot, and the folders in `excluded`, are skipped. Links are followed, but
// never round a loop or twice to one folder. A folder that cannot be read fails the job, since its
// files must not be taken for deleted.
tree_scan scan_tree(job *work, const char *root, string_list excluded);

// Warns of names that would be one file on Windows or macOS.
void warn_of_case_collisions(job *work, const char *root, string_list names);

#endif
