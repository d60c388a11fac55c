// Helpers for reading jansson values. A missing key reads as "" or 0.
#ifndef VIEWER_JSON_H
#define VIEWER_JSON_H

#include "base/unique_handle.h"

#include <jansson.h>

using json_handle = unique_handle<json_t, json_delete>;

inline const char *get_string(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

inline size_t get_size(const json_t *object, const char *key) {
    return size_t(json_integer_value(json_object_get(object, key)));
}

#endif
