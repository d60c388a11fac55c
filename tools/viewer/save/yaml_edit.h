// Changing one value in YAML text, and no byte that need not change.
#ifndef VIEWER_YAML_EDIT_H
#define VIEWER_YAML_EDIT_H

#include "save/yaml_tree.h"

// `value` is YAML on one line. Maps on the way to it are made if need be, in the style of their
// surroundings. The result is read back, and it is a failure if it means anything else.
string set_yaml_value(const string &text, const yaml_path &path, const string &value);

#endif
