// Prints the structure of a source file, as its importer found it.
#ifndef PIPELINE_REPORT_SOURCE_TREE_H
#define PIPELINE_REPORT_SOURCE_TREE_H

#include "pipeline/import/import.h"
#include "pipeline/report/report.h"

// Returns a JSON array, which the caller owns.
json_t *report_source_tree(const source_tree *tree);

// Prints an indented line for each entry, which starts with its line:column or its @byte.
void print_source_tree(const source_tree *tree, FILE *stream);

#endif
