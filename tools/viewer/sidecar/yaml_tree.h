// A YAML parse tree that records the byte range of every node, so that the text can be edited in
// place.
#ifndef VIEWER_YAML_TREE_H
#define VIEWER_YAML_TREE_H

#include "base/text.h"

struct yaml_item {
    enum { SCALAR, ALIAS, LIST, MAP } kind;
    string text;       // A scalar's value or an alias's name.
    size_t start, end; // Byte offsets. A block collection ends where its last child does.
    size_t line;       // Counts from 1.
    size_t column;     // Counts from 0.
    bool is_flow, has_anchor;
    vector<yaml_item> items; // In a map, keys and values alternate.

    // Returns true for an omitted value, as in "key:".
    bool is_null() const { return kind == SCALAR && start == end; }
};

// Parses one document. Empty text gives a null item. A syntax error throws viewer_error with its
// line.
yaml_item parse_yaml(const string &text);

// One step of a path: a map key or a list index.
struct yaml_step {
    string key;
    bool is_name = false;    // Names are case-sensitive, and keywords are not.
    size_t index = SIZE_MAX; // A list index, used instead of the key.
};
using yaml_path = vector<yaml_step>;

// Returns a child, or null. In a map, the key is the item just before the returned value.
const yaml_item *find_member(const yaml_item &parent, const yaml_step &step);
const yaml_item *find_path(const yaml_item &root, const yaml_path &path);

#endif
