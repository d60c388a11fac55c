// Parses a YAML file into a tree in which every value knows its line and column, and reads scalars
// from that tree. Keys and choices are compared without regard to letter case.
#ifndef PIPELINE_YAML_H
#define PIPELINE_YAML_H

#include "pipeline/base/file.h"

typedef enum value_kind { VALUE_SCALAR, VALUE_LIST, VALUE_MAP } value_kind;

typedef struct yaml_value {
    value_kind kind;
    source_location where;
    const char *scalar; // "" for a list or a map
    const char *key;    // set if this value is a member of a map
    source_location key_where;
    LIST(struct yaml_value) members;
    digest content_hash; // covers all members, and ignores layout and comments
} yaml_value;

// Parses the file's single document into the job's memory. Fails the job on a syntax error or a
// duplicate key. An empty file gives an empty map.
yaml_value yaml_read(job *work, const char *path);

// Each of these fails the job, at the value's location, if the value has the wrong type or is out
// of range. A key with nothing after it counts as an empty list or map.
const yaml_value *yaml_expect(job *work, const yaml_value *value, value_kind kind);
const char *yaml_string(job *work, const yaml_value *value);
double yaml_number(job *work, const yaml_value *value, double min, double max);
bool yaml_bool(job *work, const yaml_value *value);

// Returns the index of the value in `choices`, which are separated by `|`, or fails the job.
uint32_t yaml_choice(job *work, const yaml_value *value, const char *choices);

// Fails the job with an "unknown key" error that suggests the closest of `known_keys`, which are
// separated by `|`.
_Noreturn void yaml_fail_unknown(job *work, const yaml_value *member, const char *known_keys);

// Fails unless a `version` member is one that this release reads.
void yaml_check_version(job *work, const yaml_value *member);

// Parses true, false, yes, no, on or off. Returns false for any other text.
bool parse_bool(const char *text, bool *value);

// Returns the index of `text` in `choices`, which are separated by `|`, or KILN_NONE.
uint32_t parse_choice(const char *text, const char *choices);

// Returns the hint "the nearest is ...", for an error about `text` not being among `choices`.
const char *nearest_choice(arena *memory, const char *text, const char *choices);

#endif
