// Parses a subcommand's arguments, and prints its help.
#ifndef PIPELINE_ARGUMENTS_H
#define PIPELINE_ARGUMENTS_H

#include "formats/compiler.h"
#include "pipeline/build/limits.h"
#include "pipeline/options/settings.h"

#include <kiln/format/types.h>

enum { EXIT_ASSET_FAILED = 1, EXIT_WRONG_USAGE = 2 };

// A flag that belongs to the subcommand itself, and not to an asset kind.
typedef struct flag {
    const char *name;
    char letter;          // its short form, or 0
    const char *argument; // NULL if it takes none
    const char *help;
} flag;

enum { MAX_FLAGS = 32 };

typedef struct arguments {
    const struct command *command;
    string_list operands;
    const char *values[MAX_FLAGS]; // for each flag: NULL if absent, and "" if it takes no argument
    setting_list settings;         // the options of asset kinds, in order
    bool wrong_usage;
    int status; // the exit status of a command that continues after a failure
} arguments;

typedef struct command {
    const char *name, *operands, *summary, *examples;
    const flag *flags;                                 // ends with one that has no name
    option_group_list (*option_groups)(arena *memory); // the options that it takes; may be NULL
    uint32_t min_operands, max_operands;
    void (*run)(job *work, arguments *args);
} command;

// The value of `--diagnostics`. It is needed first, to report mistakes in the other arguments.
diagnostic_format find_diagnostic_format(int count, char **tokens);

// Parses the tokens that follow the subcommand's name. Returns false if it printed the help.
bool parse_arguments(job *work, const command *subcommand, int count, char **tokens,
                     arguments *args);

// These return the value of a flag, and report a usage error if it is invalid.
const char *flag_value(const arguments *args, const char *name);
const char *required_flag(job *work, arguments *args, const char *name);
double flag_number(job *work, arguments *args, const char *name, double min, double max,
                   double fallback);
uint32_t flag_integer(job *work, arguments *args, const char *name, uint32_t min, uint32_t max,
                      uint32_t fallback);
uint32_t flag_choice(job *work, arguments *args, const char *name, uint32_t fallback);

// Reads --time-limit and --memory-limit.
cook_limits flag_limits(job *work, arguments *args, cook_limits fallback);

// Fails the job, with exit status EXIT_WRONG_USAGE.
KILN_PRINTF(3, 4) _Noreturn void usage_error(job *work, arguments *args, const char *format, ...);

// Reports a usage error if `settings` leave an option on the command line without effect. Options
// in YAML files are not checked, since one rule may cover sources of every kind.
void reject_conflicting_options(job *work, arguments *args, setting_list settings);

extern const command COOK_COMMAND, INSPECT_COMMAND, VERIFY_COMMAND, EXPORT_COMMAND, RAYCAST_COMMAND,
    BUILD_COMMAND, INIT_COMMAND, CACHE_COMMAND, PACK_COMMAND, CODES_COMMAND;

#endif
