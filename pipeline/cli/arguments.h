// Reading a subcommand's arguments, and printing its help.
#ifndef PIPELINE_ARGUMENTS_H
#define PIPELINE_ARGUMENTS_H

#include "formats/compiler.h"
#include "pipeline/cook/options.h"

enum { EXIT_ASSET_FAILED = 1, EXIT_WRONG_USAGE = 2 };

// A flag of one subcommand.
typedef struct flag {
    const char *name;
    char letter;          // its short form, or 0
    const char *argument; // NULL if it takes none
    const char *help;
} flag;

enum { MAX_FLAGS = 24 };

typedef struct arguments {
    const struct command *command;
    string_list operands;
    const char *values[MAX_FLAGS]; // by flag: NULL if absent, and "" if it takes no argument
    cook_options options;
    option_setting_list settings; // those that made `options`, in order
    bool wrong_usage;
    int status; // for a command that goes on past a failure
} arguments;

typedef struct command {
    const char *name, *operands, *summary, *examples;
    const flag *flags; // ending in one with no name
    bool takes_cook_options;
    uint32_t least_operands, most_operands;
    void (*run)(job *work, arguments *given);
} command;

// The value of `--diagnostics`. It is needed first, to report mistakes in the other arguments.
diagnostic_format find_diagnostic_format(int count, char **tokens);

// Returns false if it printed the help instead.
bool parse_arguments(job *work, const command *which, int count, char **words, arguments *given);

const char *flag_value(const arguments *given, const char *name);
const char *required_flag(job *work, arguments *given, const char *name);
double flag_number(job *work, arguments *given, const char *name, double least, double most,
                   double fallback);
uint32_t flag_integer(job *work, arguments *given, const char *name, uint32_t least, uint32_t most,
                      uint32_t fallback);
uint32_t flag_choice(job *work, arguments *given, const char *name, uint32_t fallback);

KILN_PRINTF(3, 4) _Noreturn void usage_error(job *work, arguments *given, const char *format, ...);

extern const command COOK_COMMAND, INSPECT_COMMAND, VERIFY_COMMAND, EXPORT_COMMAND, RAYCAST_COMMAND,
    BUILD_COMMAND, INIT_COMMAND, CACHE_COMMAND, PACK_COMMAND;

#endif
