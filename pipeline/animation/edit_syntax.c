#include "pipeline/animation/edit_syntax.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <string.h>

static const char *copy_range(arena *memory, const char *start, const char *end) {
    return string_copy_part(memory, start, (size_t)(end - start));
}

bool parse_split(arena *memory, const char *text, parsed_edit *edit) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text) return false;
    const char *colon = strrchr(equals, ':');
    *edit = (parsed_edit){.clip = colon ? copy_range(memory, equals + 1, colon) : NULL,
                          .name = copy_range(memory, text, equals)};
    const char *dash = text_read_number((colon ? colon : equals) + 1, &edit->first);
    const char *end = dash && *dash == '-' ? text_read_number(dash + 1, &edit->last) : NULL;
    return end && !*end && edit->first <= edit->last;
}

bool parse_rename(arena *memory, const char *text, parsed_edit *edit) {
    const char *equals = strrchr(text, '=');
    if (!equals || !equals[1]) return false;
    *edit = (parsed_edit){.clip = copy_range(memory, text, equals), .name = equals + 1};
    return true;
}

bool parse_event(arena *memory, const char *text, parsed_edit *edit) {
    const char *at = strrchr(text, '@');
    const char *colon = NULL;
    for (const char *letter = text; at && letter < at; letter++)
        if (*letter == ':') colon = letter;
    if (!colon || at == colon + 1) return false;
    *edit = (parsed_edit){.clip = copy_range(memory, text, colon),
                          .name = copy_range(memory, colon + 1, at)};
    const char *end = text_read_number(at + 1, &edit->first);
    return end && !*end;
}
