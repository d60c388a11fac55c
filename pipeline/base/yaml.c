#include "pipeline/base/yaml.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "runtime/core/nearest.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 64, MAX_ALIASED_VALUES = 1000000 };

// With the extent that it would have if every alias in it were written out.
typedef struct anchored_value {
    yaml_value value;
    uint64_t value_count;
    uint32_t height;
} anchored_value;

// Built from libyaml's events, since its own loader takes cubic time on hostile nesting.
typedef struct reader {
    const char *path;
    source_text input;
    yaml_parser_t parser;
    yaml_event_t event;
    hash_table anchors;
    LIST(anchored_value) anchored;
    uint64_t written_count, aliased_count;
    uint32_t deepest; // within the value that is being read
    yaml_value root;
} reader;

static source_location place_of(const reader *r, yaml_mark_t mark) {
    return (source_location){
        .path = r->path, .line = (uint32_t)mark.line + 1, .column = (uint32_t)mark.column + 1};
}

// For the mistakes that cannot be seen, or that libyaml's message does not explain.
static const char *hint_for_line(const reader *r, size_t line) {
    const char *start = r->input.start;
    for (const char *end; line > 0 && (end = strchr(start, '\n')); line--) start = end + 1;
    size_t length = strcspn(start, "\n");
    if (start[strspn(start, " ")] == '\t') return "; indent with spaces, not tabs";
    if (memory_find(start, length, "\xC2\xA0", 2)) return "; this line has a no-break space";
    if (string_starts_with(start, "```")) return "; remove this fence, which is Markdown's";
    if (memchr(start, '*', length)) return "; a pattern that starts with * needs quotes";
    // After a colon, one turns its line into the start of a long key, which fails on a later line.
    if (memory_find(r->input.start, (size_t)(start - r->input.start), ":\xC2\xA0", 3))
        return "; an earlier line has a no-break space after its colon";
    return "";
}

static yaml_event_type_t next_event(job *work, reader *r) {
    yaml_event_delete(&r->event);
    if (yaml_parser_parse(&r->parser, &r->event)) return r->event.type;
    bool in_bytes = r->parser.error == YAML_READER_ERROR;
    const char *context = r->parser.context, *problem = r->parser.problem;
    job_fail(work, DIAG_UNCLASSIFIED,
             in_bytes ? text_location(&r->input, r->input.start + r->parser.problem_offset)
                      : place_of(r, r->parser.problem_mark),
             "bad YAML: %s%s%s%s", problem ? problem : "out of memory", context ? " " : "",
             context ? context : "", in_bytes ? "" : hint_for_line(r, r->parser.problem_mark.line));
}

static yaml_value read_value(job *work, reader *r, uint32_t depth);

static void read_members(job *work, reader *r, yaml_value *value, uint32_t depth) {
    hash_table keys = {.memory = work->memory};
    while (next_event(work, r) !=
           (value->kind == VALUE_MAP ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT)) {
        yaml_value member = read_value(work, r, depth + 1);
        if (value->kind == VALUE_MAP) {
            yaml_value key = member;
            if (hash_table_add_name(&keys, yaml_string(work, &key), value->members.count) !=
                value->members.count)
                job_fail(work, DIAG_UNCLASSIFIED, key.where, "\"%s\" stands twice", key.scalar);
            next_event(work, r);
            member = read_value(work, r, depth + 1);
            member.key = key.scalar;
            member.key_where = key.where;
        }
        PUSH(work->memory, value->members, member);
    }
}

static void reach_depth(job *work, reader *r, source_location where, uint32_t depth) {
    if (depth > MAX_DEPTH)
        job_fail(work, DIAG_UNCLASSIFIED, where, "values are nested over %d deep", MAX_DEPTH);
    if (depth > r->deepest) r->deepest = depth;
}

// An alias shares its value, but whatever reads the tree walks it anew each time.
static yaml_value read_alias(job *work, reader *r, source_location where, uint32_t depth) {
    const char *name = (const char *)r->event.data.alias.anchor;
    uint32_t index = hash_table_find_name(&r->anchors, name);
    if (index == KILN_NONE)
        job_fail(work, DIAG_UNCLASSIFIED, where,
                 "no anchor is named \"%s\"; a pattern that starts with * needs quotes", name);
    const anchored_value *found = &r->anchored.items[index];
    reach_depth(work, r, where, depth + found->height);
    r->aliased_count += found->value_count;
    if (r->aliased_count > MAX_ALIASED_VALUES)
        job_fail(work, DIAG_UNCLASSIFIED, where, "with this one, aliases stand for over %d values",
                 MAX_ALIASED_VALUES);
    return found->value;
}

// The current event starts the value.
static yaml_value read_value(job *work, reader *r, uint32_t depth) {
    const yaml_event_t *event = &r->event;
    yaml_value value = {.where = place_of(r, event->start_mark), .scalar = ""};
    if (event->type == YAML_ALIAS_EVENT) return read_alias(work, r, value.where, depth);
    uint64_t count_before = r->written_count++ + r->aliased_count;
    uint32_t deepest_before = r->deepest;
    r->deepest = 0;
    reach_depth(work, r, value.where, depth);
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
        read_members(work, r, &value, depth);
    value.meaning = digest_add_string((digest){.low = value.kind}, value.scalar);
    EACH(const yaml_value, member, value.members) {
        value.meaning = digest_add(digest_add_string(value.meaning, member->key ? member->key : ""),
                                   &member->meaning, sizeof member->meaning);
    }
    if (name) {
        uint32_t index = hash_table_add_name(&r->anchors, name, r->anchored.count);
        if (index == r->anchored.count) APPEND(work->memory, r->anchored, NULL, 1);
        r->anchored.items[index] = (anchored_value){
            value, r->written_count + r->aliased_count - count_before, r->deepest - depth};
    }
    reach_depth(work, r, value.where, deepest_before);
    return value;
}

static void read_document(job *work, void *context) {
    reader *r = context;
    next_event(work, r);
    if (next_event(work, r) == YAML_STREAM_END_EVENT) return;
    next_event(work, r);
    r->root = read_value(work, r, 0);
    next_event(work, r);
    if (next_event(work, r) != YAML_STREAM_END_EVENT)
        job_fail(work, DIAG_UNCLASSIFIED, place_of(r, r->event.start_mark),
                 "a second document starts here, and a file may have only one");
}

yaml_value yaml_read(job *work, const char *path) {
    reader r = {.path = string_copy(work->memory, path), .anchors = {.memory = work->memory}};
    r.root = (yaml_value){.kind = VALUE_MAP, .where = in_file(r.path), .scalar = ""};
    bytes file = file_read_or_empty(work, work->memory, path);
    r.input = text_decode(work, work->memory, r.path, file, NULL);
    if (!yaml_parser_initialize(&r.parser))
        job_fail(work, DIAG_UNCLASSIFIED, in_file(path), "out of memory");
    yaml_parser_set_input_string(&r.parser, (const unsigned char *)r.input.start,
                                 (size_t)(r.input.end - r.input.start));
    bool read = job_run(work, read_document, &r);
    yaml_event_delete(&r.event);
    yaml_parser_delete(&r.parser);
    if (!read) job_abort(work);
    return r.root;
}

static _Noreturn void fail_expecting(job *work, const yaml_value *value, const char *expected) {
    const char *found = value->kind == VALUE_LIST  ? "a list"
                        : value->kind == VALUE_MAP ? "a map"
                        : *value->scalar ? string_format(work->memory, "\"%.80s\"", value->scalar)
                                         : "nothing";
    job_fail(work, DIAG_UNCLASSIFIED, value->where, "expected %s%s%s, but found %s", expected,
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

double yaml_number(job *work, const yaml_value *value, double least, double most) {
    double number = 0;
    const char *end = text_read_number(value->scalar, &number);
    if (!end || *end || !(number >= least && number <= most))
        fail_expecting(work, value,
                       string_format(work->memory, "a number from %g to %g", least, most));
    return number;
}

bool parse_bool(const char *word, bool *value) {
    uint32_t index = parse_choice(word, "false|true|no|yes|off|on");
    *value = index % 2 == 1;
    return index != KILN_NONE;
}

bool yaml_bool(job *work, const yaml_value *value) {
    bool result;
    if (!parse_bool(value->scalar, &result)) fail_expecting(work, value, "true or false");
    return result;
}

uint32_t parse_choice(const char *word, const char *choices) {
    for (uint32_t index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (string_part_is(choices, length, word)) return index;
        if (!choices[length]) return KILN_NONE;
        choices += length + 1;
    }
}

uint32_t yaml_choice(job *work, const yaml_value *value, const char *choices) {
    uint32_t index = parse_choice(value->scalar, choices);
    if (index == KILN_NONE) fail_expecting(work, value, choices);
    return index;
}

const char *nearest_choice(arena *memory, const char *word, const char *choices) {
    kiln_nearest nearest = {.wanted = word};
    for (char *rest = string_copy(memory, choices); rest;)
        kiln_nearest_offer(&nearest, string_split(&rest, '|'));
    return string_format(memory, "the nearest is \"%s\"", nearest.names[0]);
}

void yaml_fail_unknown(job *work, const yaml_value *member, const char *known) {
    job_fail(work, DIAG_UNCLASSIFIED, member->key_where, "unknown key \"%s\"; %s", member->key,
             nearest_choice(work->memory, member->key, known));
}

void yaml_check_version(job *work, const yaml_value *member) {
    if (yaml_number(work, member, 1, 1e9) != 1)
        job_fail(work, DIAG_UNCLASSIFIED, member->where,
                 "version %s needs a later release of Kiln than " KILN_VERSION, member->scalar);
}
