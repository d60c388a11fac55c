// Definition files, read by libyaml into a tree in which every value knows its place.
#ifndef PIPELINE_YAML_H
#define PIPELINE_YAML_H

#include "pipeline/base/file.h"

typedef enum value_kind { VALUE_SCALAR, VALUE_LIST, VALUE_MAP } value_kind;

typedef struct yaml_value {
    value_kind kind;
    source_location where;
    const char *scalar; // "" for a list or a map
    const char *key;    // of a member of a map
    source_location key_where;
    LIST(struct yaml_value) members;
    digest meaning; // of the value and all in it, whatever its layout and comments
} yaml_value;

// Reads the file's one document, into the job's memory. Fails the job on bad syntax or a key that
// stands twice. A file with nothing in it is an empty map.
yaml_value yaml_read(job *work, const char *path);

// Each of these fails the job, at the value's place, if it is not what is asked for. A key with
// nothing after it counts as an empty list or map.
const yaml_value *yaml_expect(job *work, const yaml_value *value, value_kind kind);
const char *yaml_string(job *work, const yaml_value *value);
double yaml_number(job *work, const yaml_value *value, double least, double most);
bool yaml_bool(job *work, const yaml_value *value);

// Its place in `choices`, which are separated by `|`.
uint32_t yaml_choice(job *work, const yaml_value *value, const char *choices);

// Fails for a map's member whose key is none of `known`, which are separated by `|`.
_Noreturn void yaml_fail_unknown(job *work, const yaml_value *member, const char *known);

// Fails unless a `version` member is one that this release reads.
void yaml_check_version(job *work, const yaml_value *member);

// For flags as well as files. False if `word` is none of the spellings.
bool parse_bool(const char *word, bool *value);

// The place of `word` in `choices`, or KILN_NONE.
uint32_t parse_choice(const char *word, const char *choices);

// "the nearest is ...", for a word that is not among `choices`.
const char *nearest_choice(arena *memory, const char *word, const char *choices);

#endif
