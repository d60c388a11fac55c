// The options of one source, in SOURCE.yaml.
#ifndef VIEWER_SIDECAR_H
#define VIEWER_SIDECAR_H

#include "save/yaml_tree.h"

struct sidecar_setting {
    yaml_path path;
    string value;
};

inline string sidecar_of(const string &source) { return source + ".yaml"; }

// Empty if there is none, or it cannot be read. The cooker then says why.
yaml_item read_sidecar(const string &source);

// Where a material's value belongs. `material` may be a pass, such as "glaze$pass2".
yaml_path material_path(const string &material, const string &key);

// Saves all of them, or throws and leaves the file as it was.
void save_to_sidecar(const string &source, const vector<sidecar_setting> &settings);

#endif
