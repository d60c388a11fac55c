// Options, described as data. One row of a table gives the command-line flag, the YAML key, the
// line of help and the text that goes into cache keys.
#ifndef PIPELINE_OPTION_H
#define PIPELINE_OPTION_H

#include "pipeline/base/yaml.h"

typedef LIST(const yaml_value *) yaml_value_list;

// The comments give the type of the field that holds the value.
typedef enum option_type {
    OPTION_FLAG,    // bool
    OPTION_CHOICE,  // uint32_t, the index of the choice
    OPTION_INTEGER, // uint32_t
    OPTION_REAL,    // double
    OPTION_TEXT,    // const char *
    OPTION_PATH,    // const char *; in a YAML file it is relative to that file
    OPTION_TEXTS,   // string_list, to which each use of the option appends
    OPTION_PATHS,   // string_list, likewise
} option_type;

typedef struct option {
    const char *name;
    option_type type;
    uint32_t offset;      // of its field in the group's struct
    const char *argument; // as the help shows it; for a choice, the choices separated by "|"
    const char *help;

    // The remaining fields are optional.
    double min, max;     // the range of a number
    const char *heading; // starts a section of the help
    // Checks the syntax of a text. It returns NULL, or what the text should have been.
    const char *(*check)(arena *memory, const char *text);
    // The offset of a yaml_value_list, if YAML may give a map in place of a path.
    size_t maps_offset;

    // On the command line, an option that can have no effect is an error. These say when that is.
    const char *unless; // flags that disable it, separated by "|"
    const char *needs;  // an option that it only modifies
    bool is_universal;  // it is accepted with every source, even those that ignore it
} option;

// A table of options, and the struct that holds their values.
typedef struct option_group {
    const option *options; // ends with a row that has no name
    size_t size;           // of the struct
    const void *defaults;  // an instance of the struct, or NULL if every default is zero
} option_group;

typedef LIST(const option_group *) option_group_list;

// The option with that name, or NULL.
const option *option_find(const option_group *group, const char *name);

// The names of all options in the groups, separated by "|".
const char *option_names(arena *memory, option_group_list groups);

static inline bool option_is_list(const option *row) { return row->type >= OPTION_TEXTS; }

static inline bool option_is_path(const option *row) {
    return row->type == OPTION_PATH || row->type == OPTION_PATHS;
}

// Parses `text` into the option's field of `values`, which keeps the pointer if it is a text.
// Returns NULL, or what the text should have been.
const char *option_parse(arena *memory, const option *row, const char *text, void *values);

// Appends a YAML map to an option that has a `maps_offset`.
void option_add_map(arena *memory, const option *row, const yaml_value *map, void *values);

// Returns a `name=value` line for each option that differs from its default. Two sets of values
// that give the same text give the same blob.
const char *options_describe(arena *memory, const option_group *group, const void *values);

#endif
