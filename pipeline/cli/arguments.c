#include "pipeline/cli/arguments.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <string.h>

// Every command has this flag.
static const flag DIAGNOSTICS_FLAG = {"diagnostics", 0, "text|json",
                                      "how errors and warnings are printed (text)"};

void usage_error(job *work, arguments *given, const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    const char *message = string_format_list(work->memory, format, rest);
    va_end(rest);
    given->wrong_usage = true;
    job_fail(work, DIAG_WRONG_USAGE, in_file("kiln"), "%s; see `kiln %s --help`", message,
             given->command->name);
}

static void print_flag(arena *memory, char letter, const char *name, const char *argument,
                       const char *help) {
    enum { COLUMN = 28 };
    const char *left =
        string_format(memory, "  %s--%s %s", letter ? string_format(memory, "-%c, ", letter) : "",
                      name, argument ? argument : "");
    if (strlen(left) >= COLUMN) {
        puts(left);
        left = "";
    }
    printf("%-*s%s\n", COLUMN, left, help);
}

static void print_help(arena *memory, const command *which) {
    printf("usage: kiln %s %s\n\n%s\n", which->name, which->operands, which->summary);
    puts("");
    for (const flag *f = which->flags; f->name; f++)
        print_flag(memory, f->letter, f->name, f->argument, f->help);
    print_flag(memory, 0, DIAGNOSTICS_FLAG.name, DIAGNOSTICS_FLAG.argument, DIAGNOSTICS_FLAG.help);
    for (size_t i = 0; which->takes_cook_options && i < OPTION_COUNT; i++) {
        const option *o = &OPTIONS[i];
        if (o->group) printf("\n%s:\n", o->group);
        print_flag(memory, 0, o->name, o->argument,
                   o->type >= OPTION_TEXTS ? string_format(memory, "%s (repeatable)", o->help)
                                           : o->help);
    }
    printf("\nExamples:\n%s", which->examples);
}

static const flag *find_flag(const command *which, const char *name, char letter) {
    for (const flag *f = which->flags; f->name; f++)
        if (letter ? f->letter == letter : string_equal(f->name, name)) return f;
    return NULL;
}

static _Noreturn void fail_unknown(job *work, arguments *given, const char *word,
                                   const char *name) {
    const char *known =
        given->command->takes_cook_options ? option_names(work->memory, false) : "help";
    for (const flag *f = given->command->flags; f->name; f++)
        known = string_format(work->memory, "%s|%s", known, f->name);
    usage_error(work, given, "unknown option %s; %s", word,
                nearest_choice(work->memory, name, known));
}

// Returns how many words it used.
static int parse_flag(job *work, arguments *given, char **words, int left) {
    const char *word = words[0];
    bool is_long = word[1] == '-';
    const char *name =
        string_copy_part(work->memory, word + 1 + is_long, strcspn(word + 1 + is_long, "="));
    const char *value = is_long ? strchr(word, '=') : word[2] ? word + 1 : NULL;
    if (value) value++;
    const flag *own = find_flag(given->command, name, (char)(is_long ? 0 : word[1]));
    if (is_long && string_equal(name, DIAGNOSTICS_FLAG.name)) own = &DIAGNOSTICS_FLAG;
    const option *shared =
        !own && is_long && given->command->takes_cook_options ? option_find(name) : NULL;
    if (!own && !shared) fail_unknown(work, given, word, name);

    const char *argument = own ? own->argument : shared->argument;
    int used = argument && !value ? 2 : 1;
    if (used > left) usage_error(work, given, "%s needs a value: %s", word, argument);
    if (used == 2) value = words[1];
    if (own && !argument && value) usage_error(work, given, "--%s takes no value", own->name);
    if (own == &DIAGNOSTICS_FLAG && parse_choice(value, argument) == KILN_NONE)
        usage_error(work, given, "--%s takes %s, not \"%s\"", name, argument, value);
    if (own && own != &DIAGNOSTICS_FLAG)
        given->values[own - given->command->flags] = value ? value : "";
    const char *expected =
        shared ? option_set(work->memory, &given->options, shared, value ? value : "true") : NULL;
    if (expected) usage_error(work, given, "--%s takes %s, not \"%s\"", name, expected, value);
    if (shared)
        PUSH(work->memory, given->settings, (option_setting){shared, value ? value : "true"});
    return used;
}

diagnostic_format find_diagnostic_format(int count, char **tokens) {
    diagnostic_format format = DIAGNOSTICS_TEXT;
    for (int i = 0; i < count && !string_equal(tokens[i], "--"); i++) {
        const char *value = NULL;
        if (string_starts_with(tokens[i], "--diagnostics=")) value = strchr(tokens[i], '=') + 1;
        if (string_equal(tokens[i], "--diagnostics") && i + 1 < count) value = tokens[i + 1];
        if (value)
            format = string_equal_ignore_case(value, "json") ? DIAGNOSTICS_JSON : DIAGNOSTICS_TEXT;
    }
    return format;
}

bool parse_arguments(job *work, const command *which, int count, char **words, arguments *given) {
    *given = (arguments){.command = which, .options = default_options()};
    bool only_operands = false;
    for (int i = 0; i < count;) {
        const char *word = words[i];
        if (only_operands || word[0] != '-' || !word[1]) {
            PUSH(work->memory, given->operands, words[i++]);
        } else if (string_equal(word, "--")) {
            only_operands = true;
            i++;
        } else if (string_equal(word, "--help") || string_equal(word, "-h")) {
            print_help(work->memory, which);
            return false;
        } else {
            i += parse_flag(work, given, words + i, count - i);
        }
    }
    if (given->operands.count < which->least_operands ||
        given->operands.count > which->most_operands)
        usage_error(work, given, "usage: kiln %s %s", which->name, which->operands);
    return true;
}

const char *flag_value(const arguments *given, const char *name) {
    return given->values[find_flag(given->command, name, 0) - given->command->flags];
}

const char *required_flag(job *work, arguments *given, const char *name) {
    const char *value = flag_value(given, name);
    if (!value || !*value) usage_error(work, given, "--%s is needed", name);
    return value;
}

double flag_number(job *work, arguments *given, const char *name, double least, double most,
                   double fallback) {
    const char *value = flag_value(given, name);
    double number = fallback;
    const char *end = value ? text_read_number(value, &number) : "";
    if (value && (!end || *end || !(number >= least && number <= most)))
        usage_error(work, given, "--%s takes a number from %g to %g, not \"%s\"", name, least, most,
                    value);
    return number;
}

uint32_t flag_integer(job *work, arguments *given, const char *name, uint32_t least, uint32_t most,
                      uint32_t fallback) {
    double number = flag_number(work, given, name, least, most, fallback);
    if (number != floor(number)) usage_error(work, given, "--%s takes a whole number", name);
    return (uint32_t)number;
}

uint32_t flag_choice(job *work, arguments *given, const char *name, uint32_t fallback) {
    const char *value = flag_value(given, name),
               *choices = find_flag(given->command, name, 0)->argument;
    uint32_t index = value ? parse_choice(value, choices) : fallback;
    if (value && index == KILN_NONE)
        usage_error(work, given, "--%s takes %s, not \"%s\"", name, choices, value);
    return index;
}
