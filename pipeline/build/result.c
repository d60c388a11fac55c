// Serialises results for the cache, the history and the workers' replies.
#include "pipeline/build/result.h"

#include <kiln/format/pack.h>

static void write_dependency(serializer *out, const dependency *input) {
    serialize_number(out, input->kind << 1 | input->found);
    serialize_string(out, input->path);
    if (input->kind == DEPENDS_ON_SEARCH) serialize_string(out, input->pattern);
    if (input->found) serialize_bytes(out, &input->content, sizeof input->content);
    serialize_bytes(out, &input->stamp, sizeof input->stamp);
}

static dependency read_dependency(deserializer *in) {
    uint64_t head = deserialize_number(in);
    in->is_valid &= head >> 1 < DEPENDENCY_KIND_COUNT;
    dependency input = {.kind = (dependency_kind)(head >> 1), .found = head & 1};
    input.path = deserialize_string(in);
    if (input.kind == DEPENDS_ON_SEARCH) input.pattern = deserialize_string(in);
    if (input.found) deserialize_bytes(in, &input.content, sizeof input.content);
    deserialize_bytes(in, &input.stamp, sizeof input.stamp);
    return input;
}

static void write_diagnostic(serializer *out, const diagnostic *entry) {
    serialize_number(out, entry->severity);
    serialize_string(out, diagnostic_code_name(entry->code));
    serialize_string(out, entry->where.path);
    serialize_number(out, entry->where.line);
    serialize_number(out, entry->where.column);
    serialize_number(out, entry->where.has_offset);
    serialize_number(out, entry->where.offset);
    serialize_string(out, entry->message);
}

static void read_location_and_message(deserializer *in, diagnostic *entry) {
    entry->where.path = deserialize_string(in);
    entry->where.line = (uint32_t)deserialize_number(in);
    entry->where.column = (uint32_t)deserialize_number(in);
    entry->where.has_offset = deserialize_number(in);
    entry->where.offset = deserialize_number(in);
    entry->message = deserialize_string(in);
}

static diagnostic read_diagnostic(deserializer *in) {
    diagnostic entry = {.severity = (diagnostic_severity)deserialize_number(in)};
    entry.code = diagnostic_code_find(deserialize_string(in));
    in->is_valid &= entry.severity <= SEVERITY_ERROR && entry.code < DIAG_CODE_COUNT;
    read_location_and_message(in, &entry);
    return entry;
}

static artifact read_artifact(deserializer *in) {
    artifact blob = {.name = deserialize_string(in)};
    in->is_valid &= kiln_is_asset_name(blob.name);
    deserialize_bytes(in, &blob.content, sizeof blob.content);
    deserialize_bytes(in, &blob.stamp, sizeof blob.stamp);
    return blob;
}

void result_write(serializer *out, const build_result *result) {
    serialize_number(out, result->failed);
    serialize_number(out, result->run);
    serialize_number(out, result->dependencies.count);
    EACH(const dependency, input, result->dependencies) {
        write_dependency(out, input);
    }
    serialize_number(out, result->artifacts.count);
    EACH(const artifact, blob, result->artifacts) {
        serialize_string(out, blob->name);
        serialize_bytes(out, &blob->content, sizeof blob->content);
        serialize_bytes(out, &blob->stamp, sizeof blob->stamp);
    }
    EACH(const artifact, blob, result->artifacts) {
        serialize_number(out, blob->data.size);
    }
    serialize_number(out, result->diagnostics.count);
    EACH(const diagnostic, entry, result->diagnostics) {
        write_diagnostic(out, entry);
    }
}

// A build holds one of these lists for each asset, so they get no spare capacity.
#define READ_LIST(list, read_item)                                                                 \
    do {                                                                                           \
        (list).count = (list).capacity = deserialize_count(in);                                    \
        if ((list).count)                                                                          \
            (list).items = arena_resize(memory, NULL, (list).count, sizeof *(list).items);         \
        for (uint32_t i = 0; i < (list).count; i++) (list).items[i] = read_item(in);               \
    } while (0)

// Reads the fields that release 0.1 wrote in the same way.
static build_result read_common_part(deserializer *in, arena *memory) {
    build_result result = {.failed = deserialize_number(in)};
    result.run = deserialize_number(in);
    READ_LIST(result.dependencies, read_dependency);
    READ_LIST(result.artifacts, read_artifact);
    return result;
}

build_result result_read(deserializer *in, arena *memory) {
    build_result result = read_common_part(in, memory);
    EACH(artifact, blob, result.artifacts) {
        blob->data.size = (size_t)deserialize_number(in);
    }
    READ_LIST(result.diagnostics, read_diagnostic);
    return result;
}

build_result result_read_version_1(deserializer *in, arena *memory) {
    build_result result = read_common_part(in, memory);
    for (uint32_t left = deserialize_count(in); left; left--) {
        deserialize_number(in); // whether it is an error
        deserialize_number(in); // whether it is a note
        read_location_and_message(in, &(diagnostic){0});
    }
    return result;
}

bool result_has_code(const build_result *result, diagnostic_code code) {
    EACH(const diagnostic, entry, result->diagnostics) {
        if (entry->code == code) return true;
    }
    return false;
}

bool result_is_skipped(const build_result *result) {
    EACH(const diagnostic, entry, result->diagnostics) {
        if (entry->severity == SEVERITY_ERROR) return false;
    }
    return result->failed && result->diagnostics.count;
}

void result_fail(arena *memory, build_result *result, diagnostic_code code, const char *path,
                 const char *message) {
    result->failed = true;
    PUSH(memory, result->diagnostics, (diagnostic){SEVERITY_ERROR, code, in_file(path), message});
}
