// Reading jansson's values. Whatever is missing reads as empty.
#ifndef VIEWER_JSON_H
#define VIEWER_JSON_H

#include "base/owner.h"

#include <jansson.h>

using json_owner = owner<json_t, json_delete>;

inline const char *text_in(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

inline size_t count_in(const json_t *object, const char *key) {
    return size_t(json_integer_value(json_object_get(object, key)));
}

#endif
