// Reads and updates a source's sidecar: the file SOURCE.yaml that holds its cook options.
#ifndef VIEWER_SIDECAR_H
#define VIEWER_SIDECAR_H

#include "sidecar/yaml_tree.h"

struct sidecar_setting {
    yaml_path path;
    string value;
};

inline string sidecar_path(const string &source) { return source + ".yaml"; }

// Returns the parsed sidecar. It is empty if the file is missing or invalid; the cooker reports
// why.
yaml_item read_sidecar(const string &source);

// Returns the YAML path of a material's key. `material` may name an extra pass, such as
// "glaze$pass2".
yaml_path material_path(const string &material, const string &key);

// Saves all the settings, or throws viewer_error and leaves the file unchanged.
void save_to_sidecar(const string &source, const vector<sidecar_setting> &settings);

#endif
