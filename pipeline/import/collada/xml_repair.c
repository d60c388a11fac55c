// Repairs the mistakes of exporters that print XML without escaping their strings.
#include "pipeline/import/collada/xml.h"

#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

static bool starts_valid_reference(const char *at) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (string_starts_with(at, entities[i])) return true;
    if (at[1] != '#') return false;
    char *end;
    long code = strtol(at + 2 + (at[2] == 'x'), &end, at[2] == 'x' ? 16 : 10);
    return *end == ';' && (code >= ' ' || code == '\t' || code == '\n' || code == '\r');
}

// Returns the end of the comment or CDATA section that starts at `at`, or NULL if none does.
static const char *skip_literal_section(const char *at) {
    const char *terminator = string_starts_with(at, "<!--")        ? "-->"
                             : string_starts_with(at, "<![CDATA[") ? "]]>"
                                                                   : NULL;
    if (!terminator) return NULL;
    const char *end = strstr(at + 4, terminator);
    return end ? end + 3 : at + strlen(at);
}

source_text xml_repair(arena *memory, source_text input) {
    byte_list out = {0};
    bool in_tag = false;
    char quote = 0;
    for (const char *at = input.start; *at;) {
        const char *end = *at == '<' && !in_tag ? skip_literal_section(at) : NULL;
        if (end) {
            // A comment may not contain "--".
            uint32_t first = APPEND(memory, out, at, (size_t)(end - at));
            for (uint32_t i = first + 4; at[2] == '-' && i + 3 < out.count; i++)
                if (out.items[i] == '-') out.items[i] = ' ';
            at = end;
            continue;
        }
        char c = *at;
        const char *escape = c == '&' && !starts_valid_reference(at)      ? "&amp;"
                             : c == '<' && quote                          ? "&lt;"
                             : (uint8_t)c < ' ' && c != '\n' && c != '\t' ? " "
                                                                          : NULL;
        APPEND(memory, out, escape ? escape : at, escape ? strlen(escape) : 1);
        if (quote) {
            if (c == quote) quote = 0;
        } else if (in_tag && (c == '"' || c == '\'')) {
            quote = c;
        } else if (c == '<' || c == '>') {
            in_tag = c == '<';
        }
        at++;
    }
    PUSH(memory, out, 0);
    const char *start = (const char *)out.items;
    return (source_text){input.path, start, start + out.count - 1};
}
