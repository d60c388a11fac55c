// Validates asset names, so that none can refer to a file outside its folder.
#include <kiln/format/pack.h>

#include <string.h>

// A valid name is a relative path within the length limit. It has no backslash, and no part of it
// is empty, "." or "..".
bool kiln_is_asset_name(const char *name) {
    size_t start = 0;
    for (size_t at = 0; at <= KILN_MAX_NAME_LENGTH && name[at] != '\\'; at++) {
        if (name[at] && name[at] != '/') continue;
        if (at - start <= 2 && strncmp(name + start, "..", at - start) == 0) return false;
        if (!name[at]) return true;
        start = at + 1;
    }
    return false;
}
