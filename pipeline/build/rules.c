// Parses kiln.yaml and sidecars into rules, and applies them.
#include "pipeline/build/rules.h"

#include "pipeline/base/file_system.h"
#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/glob.h"
#include "pipeline/build/scan.h"
#include "pipeline/cook/options.h"

#include <stdlib.h>
#include <string.h>

// The keys that each kind of map accepts, in addition to the cook options.
static const char PROJECT_KEYS[] = "version|rules|profiles|default-profile",
                  PROFILE_KEYS[] = "rules", RULE_KEYS[] = "match",
                  SIDECAR_KEYS[] = "version|profiles", ASSET_KEYS[] = "skip|clips|faces";

static const yaml_value *find_member(const yaml_value *map, const char *key) {
    EACH(const yaml_value, member, map->members) {
        if (string_equal(member->key, key)) return member;
    }
    return NULL;
}

// Whether `key` is one of `keys`, which are separated by "|".
static bool is_listed(const char *key, const char *keys) {
    // Keys are case-sensitive, unlike values.
    for (const char *at = key; *at; at++)
        if (ascii_lower(*at) != *at) return false;
    return parse_choice(key, keys) != KILN_NONE;
}

// Reads one path or pattern, or a list of them, and converts backslashes to slashes.
static string_list read_paths(job *work, const yaml_value *value) {
    bool is_list = value->kind == VALUE_LIST;
    string_list paths = {0};
    for (uint32_t i = 0; i < (is_list ? value->members.count : 1); i++) {
        char *path = string_copy(work->memory,
                                 yaml_string(work, is_list ? &value->members.items[i] : value));
        for (char *slash = path; (slash = strchr(slash, '\\'));) *slash = '/';
        PUSH(work->memory, paths, path);
    }
    return paths;
}

// The index of the first of the sorted `files` that does not sort before `name`.
static uint32_t lower_bound(string_list files, const char *name) {
    uint32_t at = 0;
    for (uint32_t end = files.count; at < end;) {
        uint32_t middle = at + (end - at) / 2;
        if (strcmp(files.items[middle], name) < 0)
            at = middle + 1;
        else
            end = middle;
    }
    return at;
}

// The folders before the first wildcard of a pattern, with their trailing slash.
static const char *fixed_folder(arena *memory, const char *pattern) {
    const char *fixed = string_copy_part(memory, pattern, strcspn(pattern, "*?"));
    return string_copy_part(memory, fixed, (size_t)(path_name(fixed) - fixed));
}

// Resolves a path or a pattern against the folder of the YAML file that holds `member`.
static const char *pattern_path(arena *memory, const yaml_value *member, const char *relative) {
    return path_simplify(memory,
                         path_join(memory, path_folder(memory, member->where.path), relative));
}

// Appends to `sources` each of the sorted `files` that matches `pattern`, except sidecars.
static void add_matches(job *work, const char *pattern, string_list files, string_list *sources) {
    const char *folder = fixed_folder(work->memory, pattern);
    for (uint32_t i = lower_bound(files, folder);
         i < files.count && string_starts_with(files.items[i], folder); i++)
        if (!string_ends_with_ignore_case(files.items[i], SIDECAR_SUFFIX) &&
            glob_matches_whole(pattern + strlen(folder), files.items[i] + strlen(folder)))
            PUSH(work->memory, *sources, files.items[i]);
}

// Appends the files that a `clips` or `faces` key names to the asset's further sources.
static void add_sources(job *work, const yaml_value *member, const string_list *files,
                        asset_settings *settings) {
    arena *memory = work->memory;
    string_list patterns = read_paths(work, member), sources = {0};
    APPEND(memory, sources, settings->further_sources.items, settings->further_sources.count);
    for (uint32_t i = 0; files && i < patterns.count; i++) {
        const char *path = pattern_path(memory, member, patterns.items[i]);
        uint32_t before = sources.count;
        if (strpbrk(patterns.items[i], "*?"))
            add_matches(work, path, *files, &sources);
        else
            PUSH(memory, sources, path);
        if (sources.count == before)
            job_warn(work, DIAG_UNMATCHED_PATTERN, member->where, "no file matches \"%s\"",
                     patterns.items[i]);
    }
    settings->further_sources = sources;
}

// Applies one key to `settings`, and returns false if it is not a setting of an asset. If `files`
// is NULL, paths are validated but not resolved.
static bool apply_setting(job *work, const yaml_value *member, const string_list *files,
                          asset_settings *settings) {
    if (!is_listed(member->key, ASSET_KEYS))
        return settings_add_yaml(work, &settings->options, cook_option_groups(work->memory),
                                 member);
    if (string_equal(member->key, "skip"))
        settings->is_skipped = yaml_bool(work, member);
    else
        add_sources(work, member, files, settings);
    return true;
}

void rule_apply(job *work, const rule *self, string_list files, asset_settings *settings) {
    EACH(const yaml_value, member, self->settings->members) {
        apply_setting(work, member, &files, settings);
    }
}

bool rule_matches(const rule *self, const char *name) {
    EACH(const char *, pattern, self->patterns) {
        if (glob_matches(*pattern, name)) return true;
    }
    return !self->match;
}

// Validates a map, which may also have `extra_keys`, and adds it and its nested rules to `set`.
static void add_rules(job *work, rule_set *set, const yaml_value *map, const char *extra_keys) {
    asset_settings unused_settings = {0};
    EACH(const yaml_value, member, yaml_expect(work, map, VALUE_MAP)->members) {
        if (!apply_setting(work, member, NULL, &unused_settings) &&
            !is_listed(member->key, extra_keys))
            yaml_fail_unknown(
                work, member,
                string_format(work->memory, "%s|%s|%s", extra_keys, ASSET_KEYS,
                              option_names(work->memory, cook_option_groups(work->memory))));
    }
    rule added = {map, find_member(map, "match"), {0}};
    if (added.match) added.patterns = read_paths(work, added.match);
    if (extra_keys == RULE_KEYS && !added.match)
        job_fail(work, DIAG_MISSING_KEY, map->where,
                 "a rule needs `match`, with the pattern of its assets");
    PUSH(work->memory, set->rules, added);

    const yaml_value *rules = find_member(map, "rules");
    if (!rules) return;
    EACH(const yaml_value, item, yaml_expect(work, rules, VALUE_LIST)->members) {
        add_rules(work, set, item, RULE_KEYS);
    }
}

static void require_profile(job *work, const rule_set *set, source_location where,
                            const char *name) {
    EACH(const char *, known, set->profiles) {
        if (string_equal(*known, name)) return;
    }
    const char *all = string_join(work->memory, set->profiles.items, set->profiles.count, "|");
    job_fail(work, DIAG_UNKNOWN_NAME, where, "there is no profile \"%s\"; %s", name,
             *all ? nearest_choice(work->memory, name, all) : PROJECT_FILE " defines none");
}

// Parses a YAML file, adds its top level and its rules to `set`, and returns its root.
static const yaml_value *read_file(job *work, rule_set *set, const char *path, const char *keys) {
    yaml_value *root = ALLOC(work->memory, yaml_value, 1);
    *root = yaml_read(work, path);
    // Check the version first, so that the keys of a later version are not reported as unknown.
    const yaml_value *version = find_member(yaml_expect(work, root, VALUE_MAP), "version");
    if (version) yaml_check_version(work, version);
    add_rules(work, set, root, keys);
    return root;
}

// Validates each profile under `root`, and adds the rules of the active one to `set`. If `defined`
// is not NULL, each profile must be one that it defines.
static void add_profiles(job *work, rule_set *set, const yaml_value *root, const char *keys,
                         const rule_set *defined) {
    const yaml_value *profiles = find_member(root, "profiles");
    if (!profiles) return;
    EACH(const yaml_value, profile, yaml_expect(work, profiles, VALUE_MAP)->members) {
        if (defined) require_profile(work, defined, profile->key_where, profile->key);
        PUSH(work->memory, set->profiles, profile->key);
        bool is_active = set->profile && string_equal(set->profile, profile->key);
        add_rules(work, is_active ? set : &(rule_set){0}, profile, keys);
    }
}

rule_set read_project_rules(job *work, bool has_file, const char *profile) {
    rule_set set = {.profile = profile};
    if (has_file) {
        const yaml_value *root = read_file(work, &set, PROJECT_FILE, PROJECT_KEYS),
                         *default_profile = find_member(root, "default-profile");
        if (default_profile && !profile) set.profile = yaml_string(work, default_profile);
        add_profiles(work, &set, root, PROFILE_KEYS, NULL);
        if (default_profile)
            require_profile(work, &set, default_profile->where, yaml_string(work, default_profile));
    }
    if (profile) require_profile(work, &set, in_file(PROJECT_FILE), profile);
    return set;
}

rule_set read_sidecar_rules(job *work, const char *path, const rule_set *project_rules) {
    rule_set set = {.profile = project_rules->profile};
    add_profiles(work, &set, read_file(work, &set, path, SIDECAR_KEYS), ASSET_KEYS, project_rules);
    return set;
}

// Whether `path` exists and is not a folder. Unlike file_exists, this records no dependency.
static bool is_file(const job *work, const char *path) {
    const file_system *files = job_files(work);
    file_status status;
    return files->get_status(files->context, path, &status) == 0 && status.kind != FILE_FOLDER;
}

// Appends the files under `folder` that `pattern` could match. It scans no deeper than the pattern
// can match.
static void add_candidates(job *work, const char *folder, const char *pattern, string_list *files) {
    arena *memory = work->memory;
    const char *part = string_copy_part(memory, pattern, strcspn(pattern, "/")),
               *rest = pattern + strlen(part);
    bool is_any_depth = string_equal(part, "**");
    string_list names = folder_list(memory, folder);
    // The operating system's folders may have links that make loops, which scan_tree avoids.
    if (is_any_depth && names.count && !work->host.files)
        names = scan_tree(work, *folder ? folder : ".", (string_list){0}).files;
    EACH(const char *, name, names) {
        if (**name == '.' || !glob_matches_whole(part, *name)) continue;
        const char *path = path_simplify(memory, path_join(memory, folder, *name));
        if (*rest && !is_any_depth)
            add_candidates(work, path, rest + 1, files);
        else if (is_file(work, path))
            PUSH(memory, *files, path);
        else if (is_any_depth && work->host.files)
            add_candidates(work, path, pattern, files);
    }
}

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

// Lists the files that the `clips` and `faces` patterns could match, sorted. Outside a build this
// takes the place of the list of the whole tree.
static string_list find_candidates(job *work, const yaml_value *settings) {
    string_list found = {0}, files = {0};
    EACH(const yaml_value, member, settings->members) {
        if (!is_listed(member->key, "clips|faces")) continue;
        string_list patterns = read_paths(work, member);
        EACH(const char *, relative_pattern, patterns) {
            const char *pattern = pattern_path(work->memory, member, *relative_pattern),
                       *folder = fixed_folder(work->memory, pattern);
            if (strpbrk(*relative_pattern, "*?"))
                add_candidates(work, folder, pattern + strlen(folder), &found);
        }
    }
    if (found.count) qsort(found.items, found.count, sizeof(const char *), compare_paths);
    EACH(const char *, path, found) {
        if (!files.count || !string_equal(LAST(files), *path)) PUSH(work->memory, files, *path);
    }
    return files;
}

asset_settings read_lone_sidecar(job *work, const char *path) {
    rule_set set = {0};
    const yaml_value *root = read_file(work, &set, path, SIDECAR_KEYS);
    add_profiles(work, &set, root, ASSET_KEYS, NULL);
    asset_settings settings = {0};
    rule_apply(work, &(rule){.settings = root}, find_candidates(work, root), &settings);
    return settings;
}
