#include "pipeline/build/result.h"

#include "pipeline/base/string.h"

#include <kiln/format/pack.h>

static void write_dependency(wire_writer *out, const dependency *needed) {
    wire_put_number(out, needed->kind << 1 | needed->found);
    wire_put_string(out, needed->path);
    if (needed->kind == DEPENDS_ON_SEARCH) wire_put_string(out, needed->pattern);
    if (needed->found) wire_put(out, &needed->content, sizeof needed->content);
    wire_put(out, &needed->stamp, sizeof needed->stamp);
}

static dependency read_dependency(wire_reader *in) {
    uint64_t head = wire_get_number(in);
    in->is_sound &= head >> 1 < DEPENDENCY_KIND_COUNT;
    dependency needed = {.kind = (dependency_kind)(head >> 1), .found = head & 1};
    needed.path = wire_get_string(in);
    if (needed.kind == DEPENDS_ON_SEARCH) needed.pattern = wire_get_string(in);
    if (needed.found) wire_get(in, &needed.content, sizeof needed.content);
    wire_get(in, &needed.stamp, sizeof needed.stamp);
    return needed;
}

static void write_diagnostic(wire_writer *out, const diagnostic *said) {
    wire_put_number(out, said->severity);
    wire_put_string(out, diagnostic_code_name(said->code));
    wire_put_string(out, said->where.path);
    wire_put_number(out, said->where.line);
    wire_put_number(out, said->where.column);
    wire_put_number(out, said->where.has_offset);
    wire_put_number(out, said->where.offset);
    wire_put_string(out, said->message);
}

static diagnostic read_diagnostic(wire_reader *in) {
    diagnostic said = {.severity = (diagnostic_severity)wire_get_number(in)};
    said.code = diagnostic_code_find(wire_get_string(in));
    in->is_sound &= said.severity <= SEVERITY_ERROR && said.code < DIAG_CODE_COUNT;
    said.where.path = wire_get_string(in);
    said.where.line = (uint32_t)wire_get_number(in);
    said.where.column = (uint32_t)wire_get_number(in);
    said.where.has_offset = wire_get_number(in);
    said.where.offset = wire_get_number(in);
    said.message = wire_get_string(in);
    return said;
}

static artifact read_artifact(wire_reader *in) {
    artifact blob = {.name = wire_get_string(in)};
    in->is_sound &= kiln_is_asset_name(blob.name);
    wire_get(in, &blob.content, sizeof blob.content);
    wire_get(in, &blob.stamp, sizeof blob.stamp);
    return blob;
}

void result_write(wire_writer *out, const result *made) {
    wire_put_number(out, made->failed);
    wire_put_number(out, made->run);
    wire_put_number(out, made->dependencies.count);
    EACH(const dependency, needed, made->dependencies) {
        write_dependency(out, needed);
    }
    wire_put_number(out, made->artifacts.count);
    EACH(const artifact, blob, made->artifacts) {
        wire_put_string(out, blob->name);
        wire_put(out, &blob->content, sizeof blob->content);
        wire_put(out, &blob->stamp, sizeof blob->stamp);
    }
    wire_put_number(out, made->diagnostics.count);
    EACH(const diagnostic, said, made->diagnostics) {
        write_diagnostic(out, said);
    }
}

// A build holds one of these lists for each asset, so they get no room to spare.
#define READ_LIST(list, read_item)                                                                 \
    do {                                                                                           \
        (list).count = (list).capacity = wire_get_count(in);                                       \
        if ((list).count)                                                                          \
            (list).items = arena_resize(memory, NULL, (list).count, sizeof *(list).items);         \
        for (uint32_t i = 0; i < (list).count; i++) (list).items[i] = read_item(in);               \
    } while (0)

result result_read(wire_reader *in, arena *memory) {
    result made = {.failed = wire_get_number(in)};
    made.run = wire_get_number(in);
    READ_LIST(made.dependencies, read_dependency);
    READ_LIST(made.artifacts, read_artifact);
    READ_LIST(made.diagnostics, read_diagnostic);
    return made;
}

void result_fail(arena *memory, result *made, const char *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = string_format_list(memory, format, arguments);
    va_end(arguments);
    made->failed = true;
    PUSH(memory, made->diagnostics,
         (diagnostic){SEVERITY_ERROR, DIAG_UNCLASSIFIED, in_file(path), message});
}
