#include "pipeline/cook/kinds.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>

// Whether `path` ends with one of `suffixes`, which are separated by "|" and may be NULL.
static bool has_suffix(const char *path, const char *suffixes) {
    size_t path_length = strlen(path);
    for (const char *suffix = suffixes; suffix && *suffix;) {
        size_t length = strcspn(suffix, "|");
        if (length <= path_length && string_part_is(suffix, length, path + path_length - length))
            return true;
        suffix += length + (suffix[length] == '|');
    }
    return false;
}

static const asset_kind *recognize(const char *path, bytes content) {
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++)
        if ((*kind)->recognize && (*kind)->recognize(path, content)) return *kind;
    return NULL;
}

source_match match_source_name(const char *path) {
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++) {
        if (has_suffix(path, (*kind)->suffixes)) return (source_match){*kind, SOURCE_ASSET};
        if (has_suffix(path, (*kind)->companion_suffixes))
            return (source_match){*kind, SOURCE_COMPANION};
    }
    const asset_kind *kind = recognize(path, (bytes){0});
    return (source_match){kind, kind ? SOURCE_OPTIONAL : SOURCE_NONE};
}

const asset_kind *find_source_kind(job *work, const char *path) {
    const asset_kind *kind = match_source_name(path).kind;
    if (kind) return kind;
    arena *scratch = arena_begin(work->memory);
    kind = recognize(path, file_read(work, scratch, path));
    arena_end(scratch);
    return kind ? kind : ASSET_KINDS[0];
}

string_list filter_extra_sources(const asset_kind *kind, string_list sources) {
    bool are_suitable = kind->extra_sources == EXTRA_SOURCES_APPEND ||
                        (kind->extra_sources == EXTRA_SOURCES_REPLACE && sources.count &&
                         match_source_name(sources.items[0]).kind == kind);
    return are_suitable ? sources : (string_list){0};
}

const asset_kind *find_blob_kind(const kiln_asset *asset) {
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++)
        for (int i = 0; i < MAX_BLOB_KINDS; i++)
            if ((*kind)->blob_kinds[i] == asset->header->kind) return *kind;
    return NULL;
}

const export_format *find_export_format(const char *path) {
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++) {
        for (int i = 0; i < MAX_EXPORT_FORMATS; i++) {
            const export_format *format = &(*kind)->export_formats[i];
            if (format->extensions &&
                parse_choice(path_extension(path), format->extensions) != KILN_NONE)
                return format;
        }
    }
    return NULL;
}

const char *list_export_extensions(arena *memory) {
    string_list names = {0};
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++) {
        for (int i = 0; i < MAX_EXPORT_FORMATS && (*kind)->export_formats[i].extensions; i++) {
            char *rest = string_copy(memory, (*kind)->export_formats[i].extensions);
            while (rest) PUSH(memory, names, string_split(&rest, '|'));
        }
    }
    if (names.count == 0) return "";
    return string_format(memory, ".%s or .%s",
                         string_join(memory, names.items, names.count - 1, ", ."),
                         names.items[names.count - 1]);
}
