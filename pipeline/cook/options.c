#include "pipeline/cook/options.h"

#include "pipeline/base/string.h"
#include "pipeline/cook/kinds.h"

static const char *check_diagnostic_code(arena *memory, const char *name) {
    if (diagnostic_code_find(name) != DIAG_CODE_COUNT) return NULL;
    const char *names[DIAG_CODE_COUNT];
    for (diagnostic_code code = 0; code < DIAG_CODE_COUNT; code++)
        names[code] = diagnostic_code_name(code);
    return string_format(
        memory, "a diagnostic code (%s)",
        nearest_choice(memory, name, string_join(memory, names, DIAG_CODE_COUNT, "|")));
}

// clang-format off
const option_group COMMON_OPTIONS = {
    .size = sizeof(common_options),
    .options = (const option[]){
        {"strict", OPTION_FLAG, offsetof(common_options, strict), NULL, "treat warnings as errors",
         .heading = "Diagnostics", .is_universal = true},
        {"allow", OPTION_TEXTS, offsetof(common_options, allowed_codes), "CODE",
         "accept warnings with this code under --strict", .check = check_diagnostic_code,
         .is_universal = true},
        {0}}};
// clang-format on

// Appends a group, unless it is NULL or the list already has it.
static void add_group(arena *memory, option_group_list *groups, const option_group *group) {
    EACH(const option_group *, listed, *groups) {
        if (*listed == group) return;
    }
    if (group) PUSH(memory, *groups, group);
}

option_group_list cook_option_groups(arena *memory) {
    option_group_list groups = {0};
    add_group(memory, &groups, &COMMON_OPTIONS);
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++)
        for (int i = 0; i < MAX_OPTION_GROUPS; i++)
            add_group(memory, &groups, (*kind)->option_groups[i]);
    return groups;
}

option_group_list export_option_groups(arena *memory) {
    option_group_list groups = {0};
    for (const asset_kind *const *kind = ASSET_KINDS; *kind; kind++)
        for (int i = 0; i < MAX_EXPORT_FORMATS; i++)
            add_group(memory, &groups, (*kind)->export_formats[i].options);
    return groups;
}

static bool kind_reads_group(const asset_kind *kind, const option_group *group) {
    for (int i = 0; i < MAX_OPTION_GROUPS; i++)
        if (kind->option_groups[i] == group) return true;
    return group == &COMMON_OPTIONS || kind->forwards_options;
}

bool kind_accepts_option(const asset_kind *kind, const option_setting *setting) {
    if (setting->row->is_universal) return true;
    bool is_excluded = kind->excluded_options &&
                       parse_choice(setting->row->name, kind->excluded_options) != KILN_NONE;
    return !is_excluded && kind_reads_group(kind, setting->group);
}

const char *describe_settings(arena *memory, const asset_kind *kind, setting_list settings) {
    option_group_list groups = cook_option_groups(memory);
    string_list texts = {0};
    EACH(const option_group *, group, groups) {
        if (kind_reads_group(kind, *group))
            PUSH(memory, texts,
                 options_describe(memory, *group, settings_resolve(memory, settings, *group)));
    }
    return string_join(memory, texts.items, texts.count, "");
}
