// Changes one value in YAML text while preserving its comments and formatting.
#ifndef VIEWER_YAML_EDIT_H
#define VIEWER_YAML_EDIT_H

#include "sidecar/yaml_tree.h"

// Returns `text` with the value at `path` set to `value`, which is one line of YAML. Missing maps
// are created in the style of their parent. The result is parsed again as a check, and the function
// throws viewer_error if anything else changed.
string set_yaml_value(const string &text, const yaml_path &path, const string &value);

#endif
