// A YAML document in which every value knows the bytes that it came from.
#ifndef VIEWER_YAML_TREE_H
#define VIEWER_YAML_TREE_H

#include "base/text.h"

struct yaml_item {
    enum { SCALAR, ALIAS, LIST, MAP } kind;
    string text;       // of a scalar, or the name of an alias
    size_t start, end; // an item in block style ends with the last thing in it
    size_t line;       // from 1
    size_t column;     // from 0
    bool is_flow, has_anchor;
    vector<yaml_item> items; // a map's keys and values by turns

    bool is_nothing() const { return kind == SCALAR && start == end; }
};

// Text with no document in it gives a nothing. Bad syntax is thrown, with its line.
yaml_item parse_yaml(const string &text);

// A step from a map or a list to something in it.
struct yaml_step {
    string key;
    bool is_name = false;    // a name must match exactly; a keyword in either case
    size_t index = SIZE_MAX; // into a list, in place of a key
};
using yaml_path = vector<yaml_step>;

// Null if there is none. In a map, the value's key is the item just before it.
const yaml_item *find_member(const yaml_item &parent, const yaml_step &step);
const yaml_item *find_path(const yaml_item &root, const yaml_path &path);

#endif
