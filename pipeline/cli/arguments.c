#include "pipeline/cli/arguments.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"

#include <math.h>
#include <string.h>

// Every command has this flag.
static const flag DIAGNOSTICS_FLAG = {"diagnostics", 0, "text|json",
                                      "how errors and warnings are printed (text)"};

void usage_error(job *work, arguments *args, const char *format, ...) {
    va_list rest;
    va_start(rest, format);
    const char *message = string_format_list(work->memory, format, rest);
    va_end(rest);
    args->wrong_usage = true;
    job_fail(work, DIAG_WRONG_USAGE, in_file("kiln"), "%s; see `kiln %s --help`", message,
             args->command->name);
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

static option_group_list get_option_groups(arena *memory, const command *subcommand) {
    return subcommand->option_groups ? subcommand->option_groups(memory) : (option_group_list){0};
}

static void print_help(arena *memory, const command *subcommand) {
    printf("usage: kiln %s %s\n\n%s\n", subcommand->name, subcommand->operands,
           subcommand->summary);
    puts("");
    for (const flag *f = subcommand->flags; f->name; f++)
        print_flag(memory, f->letter, f->name, f->argument, f->help);
    print_flag(memory, 0, DIAGNOSTICS_FLAG.name, DIAGNOSTICS_FLAG.argument, DIAGNOSTICS_FLAG.help);
    option_group_list groups = get_option_groups(memory, subcommand);
    EACH(const option_group *, group, groups) {
        for (const option *row = (*group)->options; row->name; row++) {
            if (row->heading) printf("\n%s:\n", row->heading);
            print_flag(memory, 0, row->name, row->argument,
                       option_is_list(row) ? string_format(memory, "%s (repeatable)", row->help)
                                           : row->help);
        }
    }
    printf("\nExamples:\n%s", subcommand->examples);
}

static const flag *find_flag(const command *subcommand, const char *name, char letter) {
    for (const flag *f = subcommand->flags; f->name; f++)
        if (letter ? f->letter == letter : string_equal(f->name, name)) return f;
    return NULL;
}

static _Noreturn void fail_unknown(job *work, arguments *args, const char *token,
                                   const char *name) {
    option_group_list groups = get_option_groups(work->memory, args->command);
    const char *known = groups.count ? option_names(work->memory, groups) : "help";
    for (const flag *f = args->command->flags; f->name; f++)
        known = string_format(work->memory, "%s|%s", known, f->name);
    usage_error(work, args, "unknown option %s; %s", token,
                nearest_choice(work->memory, name, known));
}

// Parses one flag or option with its value, and returns how many tokens it consumed.
static int parse_flag(job *work, arguments *args, char **tokens, int remaining) {
    const char *token = tokens[0];
    bool is_long = token[1] == '-';
    const char *name =
        string_copy_part(work->memory, token + 1 + is_long, strcspn(token + 1 + is_long, "="));
    const char *value = is_long ? strchr(token, '=') : token[2] ? token + 1 : NULL;
    if (value) value++;
    const flag *command_flag = find_flag(args->command, name, (char)(is_long ? 0 : token[1]));
    if (is_long && string_equal(name, DIAGNOSTICS_FLAG.name)) command_flag = &DIAGNOSTICS_FLAG;
    option_setting setting = {0};
    if (!command_flag && is_long)
        setting = setting_find_option(get_option_groups(work->memory, args->command), name);
    if (!command_flag && !setting.row) fail_unknown(work, args, token, name);

    const char *argument = command_flag ? command_flag->argument : setting.row->argument;
    int used = argument && !value ? 2 : 1;
    if (used > remaining) usage_error(work, args, "%s needs a value: %s", token, argument);
    if (used == 2) value = tokens[1];
    if (command_flag && !argument && value)
        usage_error(work, args, "--%s takes no value", command_flag->name);
    if (command_flag == &DIAGNOSTICS_FLAG && parse_choice(value, argument) == KILN_NONE)
        usage_error(work, args, "--%s takes %s, not \"%s\"", name, argument, value);
    if (command_flag && command_flag != &DIAGNOSTICS_FLAG)
        args->values[command_flag - args->command->flags] = value ? value : "";
    setting.value = value ? value : "true";
    const char *expected =
        setting.row ? settings_add(work->memory, &args->settings, setting) : NULL;
    if (expected) usage_error(work, args, "--%s takes %s, not \"%s\"", name, expected, value);
    return used;
}

diagnostic_format find_diagnostic_format(int count, char **tokens) {
    diagnostic_format format = DIAGNOSTICS_TEXT;
    for (int i = 0; i < count && !string_equal(tokens[i], "--"); i++) {
        const char *value = NULL;
        if (string_starts_with(tokens[i], "--diagnostics="))
            value = tokens[i] + strlen("--diagnostics=");
        if (string_equal(tokens[i], "--diagnostics") && i + 1 < count) value = tokens[i + 1];
        if (value)
            format = string_equal_ignore_case(value, "json") ? DIAGNOSTICS_JSON : DIAGNOSTICS_TEXT;
    }
    return format;
}

bool parse_arguments(job *work, const command *subcommand, int count, char **tokens,
                     arguments *args) {
    *args = (arguments){.command = subcommand};
    bool only_operands = false;
    for (int i = 0; i < count;) {
        const char *token = tokens[i];
        if (only_operands || token[0] != '-' || !token[1]) {
            PUSH(work->memory, args->operands, tokens[i++]);
        } else if (string_equal(token, "--")) {
            only_operands = true;
            i++;
        } else if (string_equal(token, "--help") || string_equal(token, "-h")) {
            print_help(work->memory, subcommand);
            return false;
        } else {
            i += parse_flag(work, args, tokens + i, count - i);
        }
    }
    if (args->operands.count < subcommand->min_operands ||
        args->operands.count > subcommand->max_operands)
        usage_error(work, args, "usage: kiln %s %s", subcommand->name, subcommand->operands);
    return true;
}

const char *flag_value(const arguments *args, const char *name) {
    return args->values[find_flag(args->command, name, 0) - args->command->flags];
}

const char *required_flag(job *work, arguments *args, const char *name) {
    const char *value = flag_value(args, name);
    if (!value || !*value) usage_error(work, args, "--%s is needed", name);
    return value;
}

double flag_number(job *work, arguments *args, const char *name, double min, double max,
                   double fallback) {
    const char *value = flag_value(args, name);
    double number = fallback;
    const char *end = value ? text_read_number(value, &number) : "";
    if (value && (!end || *end || !(number >= min && number <= max)))
        usage_error(work, args, "--%s takes a number from %g to %g, not \"%s\"", name, min, max,
                    value);
    return number;
}

uint32_t flag_integer(job *work, arguments *args, const char *name, uint32_t min, uint32_t max,
                      uint32_t fallback) {
    double number = flag_number(work, args, name, min, max, fallback);
    if (number != floor(number)) usage_error(work, args, "--%s takes a whole number", name);
    return (uint32_t)number;
}

uint32_t flag_choice(job *work, arguments *args, const char *name, uint32_t fallback) {
    const char *value = flag_value(args, name),
               *choices = find_flag(args->command, name, 0)->argument;
    uint32_t index = value ? parse_choice(value, choices) : fallback;
    if (value && index == KILN_NONE)
        usage_error(work, args, "--%s takes %s, not \"%s\"", name, choices, value);
    return index;
}

void reject_conflicting_options(job *work, arguments *args, setting_list settings) {
    EACH(const option_setting, setting, args->settings) {
        const char *conflict = settings_find_conflict(work->memory, settings, setting->row);
        if (conflict) usage_error(work, args, "--%s does nothing %s", setting->row->name, conflict);
    }
}

cook_limits flag_limits(job *work, arguments *args, cook_limits fallback) {
    return (cook_limits){
        flag_number(work, args, "time-limit", 0.001, 1e9, fallback.seconds),
        flag_integer(work, args, "memory-limit", 1, 100000000, fallback.mebibytes)};
}
