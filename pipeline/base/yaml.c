#include "pipeline/base/yaml.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "runtime/core/nearest.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 64, MAX_ALIASED_VALUES = 1000000 };

// A value with a YAML anchor (&name), and the size that it would have with all of its aliases
// expanded.
typedef struct anchored_value {
    yaml_value value;
    uint64_t value_count;
    uint32_t height; // levels of nesting below it
} anchored_value;

// Builds the tree from libyaml's event stream. libyaml's own document loader is not used, because
// it takes cubic time on deeply nested input.
typedef struct yaml_reader {
    const char *path;
    source_text input;
    yaml_parser_t parser;
    yaml_event_t event;
    hash_table anchors; // maps a name to an index in `anchored`
    LIST(anchored_value) anchored;
    uint64_t written_count, aliased_count; // values in the text, and values added by aliases
    uint32_t max_depth;                    // within the value that is being read
    yaml_value root;
} yaml_reader;

static source_location mark_location(const yaml_reader *reader, yaml_mark_t mark) {
    return (source_location){
        .path = reader->path, .line = (uint32_t)mark.line + 1, .column = (uint32_t)mark.column + 1};
}

// Returns a hint to append to a syntax error on `line` (counted from 0), or "". It covers mistakes
// that are invisible in an editor, or that libyaml's message does not explain.
static const char *syntax_error_hint(const yaml_reader *reader, size_t line) {
    const char *start = reader->input.start;
    for (const char *end; line > 0 && (end = strchr(start, '\n')); line--) start = end + 1;
    size_t length = strcspn(start, "\n");
    if (start[strspn(start, " ")] == '\t') return "; indent with spaces, not tabs";
    if (memory_find(start, length, "\xC2\xA0", 2)) return "; this line has a no-break space";
    if (string_starts_with(start, "```")) return "; remove this fence, which is Markdown's";
    if (memchr(start, '*', length)) return "; a pattern that starts with * needs quotes";
    // A no-break space after a colon starts a multi-line key, so the error is on a later line.
    if (memory_find(reader->input.start, (size_t)(start - reader->input.start), ":\xC2\xA0", 3))
        return "; an earlier line has a no-break space after its colon";
    return "";
}

// Advances to the next parser event and returns its type. Fails the job on a syntax error.
static yaml_event_type_t next_event(job *work, yaml_reader *reader) {
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event)) return reader->event.type;
    bool is_encoding_error = reader->parser.error == YAML_READER_ERROR;
    const char *context = reader->parser.context, *problem = reader->parser.problem;
    job_fail(work, DIAG_SYNTAX_ERROR,
             is_encoding_error ? text_location(&reader->input,
                                               reader->input.start + reader->parser.problem_offset)
                               : mark_location(reader, reader->parser.problem_mark),
             "bad YAML: %s%s%s%s", problem ? problem : "out of memory", context ? " " : "",
             context ? context : "",
             is_encoding_error ? "" : syntax_error_hint(reader, reader->parser.problem_mark.line));
}

static yaml_value read_value(job *work, yaml_reader *reader, uint32_t depth);

// Reads the members of the list or map `value`, up to its end event.
static void read_members(job *work, yaml_reader *reader, yaml_value *value, uint32_t depth) {
    hash_table keys = {.memory = work->memory};
    while (next_event(work, reader) !=
           (value->kind == VALUE_MAP ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT)) {
        yaml_value member = read_value(work, reader, depth + 1);
        if (value->kind == VALUE_MAP) {
            yaml_value key = member;
            if (hash_table_add_name(&keys, yaml_string(work, &key), value->members.count) !=
                value->members.count)
                job_fail(work, DIAG_CONFLICTING_KEYS, key.where, "\"%s\" appears twice in this map",
                         key.scalar);
            next_event(work, reader);
            member = read_value(work, reader, depth + 1);
            member.key = key.scalar;
            member.key_where = key.where;
        }
        PUSH(work->memory, value->members, member);
    }
}

// Records that nesting has reached `depth`, and fails the job if that is over the limit.
static void track_depth(job *work, yaml_reader *reader, source_location where, uint32_t depth) {
    if (depth > MAX_DEPTH)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where, "values are nested over %d deep", MAX_DEPTH);
    if (depth > reader->max_depth) reader->max_depth = depth;
}

// Resolves an alias (*name). It shares the anchored value, but code that walks the tree visits that
// value once for each alias, so the expanded size is limited (the "billion laughs" attack).
static yaml_value read_alias(job *work, yaml_reader *reader, source_location where,
                             uint32_t depth) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    uint32_t index = hash_table_find_name(&reader->anchors, name);
    if (index == KILN_NONE)
        job_fail(work, DIAG_UNKNOWN_NAME, where,
                 "no anchor is named \"%s\"; a pattern that starts with * needs quotes", name);
    const anchored_value *found = &reader->anchored.items[index];
    track_depth(work, reader, where, depth + found->height);
    reader->aliased_count += found->value_count;
    if (reader->aliased_count > MAX_ALIASED_VALUES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where, "aliases expand to over %d values",
                 MAX_ALIASED_VALUES);
    return found->value;
}

// Reads the value that starts at the current event, with all of its members.
static yaml_value read_value(job *work, yaml_reader *reader, uint32_t depth) {
    const yaml_event_t *event = &reader->event;
    yaml_value value = {.where = mark_location(reader, event->start_mark), .scalar = ""};
    if (event->type == YAML_ALIAS_EVENT) return read_alias(work, reader, value.where, depth);
    uint64_t count_before = reader->written_count++ + reader->aliased_count;
    uint32_t outer_max_depth = reader->max_depth;
    reader->max_depth = 0;
    track_depth(work, reader, value.where, depth);
    value.kind = event->type == YAML_SCALAR_EVENT          ? VALUE_SCALAR
                 : event->type == YAML_MAPPING_START_EVENT ? VALUE_MAP
                                                           : VALUE_LIST;
    const yaml_char_t *anchor = value.kind == VALUE_SCALAR ? event->data.scalar.anchor
                                : value.kind == VALUE_MAP  ? event->data.mapping_start.anchor
                                                           : event->data.sequence_start.anchor;
    const char *name = anchor ? string_copy(work->memory, (const char *)anchor) : NULL;
    if (value.kind == VALUE_SCALAR)
        value.scalar = string_copy(work->memory, (const char *)event->data.scalar.value);
    else
        read_members(work, reader, &value, depth);
    value.content_hash = digest_add_string((digest){.low = value.kind}, value.scalar);
    EACH(const yaml_value, member, value.members) {
        value.content_hash =
            digest_add(digest_add_string(value.content_hash, member->key ? member->key : ""),
                       &member->content_hash, sizeof member->content_hash);
    }
    if (name) {
        uint32_t index = hash_table_add_name(&reader->anchors, name, reader->anchored.count);
        if (index == reader->anchored.count) APPEND(work->memory, reader->anchored, NULL, 1);
        reader->anchored.items[index] =
            (anchored_value){value, reader->written_count + reader->aliased_count - count_before,
                             reader->max_depth - depth};
    }
    track_depth(work, reader, value.where, outer_max_depth);
    return value;
}

static void read_document(job *work, void *context) {
    yaml_reader *reader = context;
    next_event(work, reader);
    if (next_event(work, reader) == YAML_STREAM_END_EVENT) return;
    next_event(work, reader);
    reader->root = read_value(work, reader, 0);
    next_event(work, reader);
    if (next_event(work, reader) != YAML_STREAM_END_EVENT)
        job_fail(work, DIAG_SYNTAX_ERROR, mark_location(reader, reader->event.start_mark),
                 "a second document starts here, and a file may have only one");
}

yaml_value yaml_read(job *work, const char *path) {
    yaml_reader reader = {.path = string_copy(work->memory, path),
                          .anchors = {.memory = work->memory}};
    reader.root = (yaml_value){.kind = VALUE_MAP, .where = in_file(reader.path), .scalar = ""};
    bytes file = file_read_or_empty(work, work->memory, path);
    reader.input = text_decode(work, work->memory, reader.path, file, NULL);
    if (!yaml_parser_initialize(&reader.parser))
        job_fail(work, DIAG_OUT_OF_MEMORY, in_file(path), "out of memory");
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)reader.input.start,
                                 (size_t)(reader.input.end - reader.input.start));
    bool succeeded = job_run(work, read_document, &reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    if (!succeeded) job_abort(work);
    return reader.root;
}

// Fails the job with "expected ... for KEY, but found ...".
static _Noreturn void fail_expecting(job *work, const yaml_value *value, const char *expected) {
    const char *found = value->kind == VALUE_LIST  ? "a list"
                        : value->kind == VALUE_MAP ? "a map"
                        : *value->scalar ? string_format(work->memory, "\"%.80s\"", value->scalar)
                                         : "nothing";
    job_fail(work, DIAG_INVALID_VALUE, value->where, "expected %s%s%s, but found %s", expected,
             value->key ? " for " : "", value->key ? value->key : "", found);
}

const yaml_value *yaml_expect(job *work, const yaml_value *value, value_kind kind) {
    static const char *const names[] = {"one value", "a list", "a map of keys and values"};
    bool is_blank = value->kind == VALUE_SCALAR && !*value->scalar;
    if (value->kind != kind && !is_blank) fail_expecting(work, value, names[kind]);
    return value;
}

const char *yaml_string(job *work, const yaml_value *value) {
    if (value->kind != VALUE_SCALAR || !*value->scalar) fail_expecting(work, value, "one value");
    return value->scalar;
}

double yaml_number(job *work, const yaml_value *value, double min, double max) {
    double number = 0;
    const char *end = text_read_number(value->scalar, &number);
    if (!end || *end || !(number >= min && number <= max))
        fail_expecting(work, value,
                       string_format(work->memory, "a number from %g to %g", min, max));
    return number;
}

bool parse_bool(const char *text, bool *value) {
    uint32_t index = parse_choice(text, "false|true|no|yes|off|on");
    *value = index % 2 == 1;
    return index != KILN_NONE;
}

bool yaml_bool(job *work, const yaml_value *value) {
    bool result;
    if (!parse_bool(value->scalar, &result)) fail_expecting(work, value, "true or false");
    return result;
}

uint32_t parse_choice(const char *text, const char *choices) {
    for (uint32_t index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (string_part_is(choices, length, text)) return index;
        if (!choices[length]) return KILN_NONE;
        choices += length + 1;
    }
}

uint32_t yaml_choice(job *work, const yaml_value *value, const char *choices) {
    uint32_t index = parse_choice(value->scalar, choices);
    if (index == KILN_NONE) fail_expecting(work, value, choices);
    return index;
}

const char *nearest_choice(arena *memory, const char *text, const char *choices) {
    kiln_nearest nearest = {.wanted = text};
    for (char *rest = string_copy(memory, choices); rest;)
        kiln_nearest_offer(&nearest, string_split(&rest, '|'));
    return string_format(memory, "the nearest is \"%s\"", nearest.names[0]);
}

void yaml_fail_unknown(job *work, const yaml_value *member, const char *known_keys) {
    job_fail(work, DIAG_UNKNOWN_KEY, member->key_where, "unknown key \"%s\"; %s", member->key,
             nearest_choice(work->memory, member->key, known_keys));
}

void yaml_check_version(job *work, const yaml_value *member) {
    if (yaml_number(work, member, 1, 1e9) != 1)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, member->where,
                 "version %s needs a later release of Kiln than " KILN_VERSION, member->scalar);
}
