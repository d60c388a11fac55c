#include "pipeline/build/rules.h"

#include "pipeline/base/folder.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/glob.h"
#include "pipeline/build/scan.h"
#include "pipeline/os/files.h"

#include <stdlib.h>
#include <string.h>

// The keys that each kind of map has, beside the settings of an asset.
static const char PROJECT_KEYS[] = "version|rules|profiles|default-profile",
                  PROFILE_KEYS[] = "rules", RULE_KEYS[] = "match",
                  SIDECAR_KEYS[] = "version|profiles", ASSET_KEYS[] = "skip|clips|faces";

static const yaml_value *member_named(const yaml_value *map, const char *key) {
    EACH(const yaml_value, member, map->members) {
        if (string_equal(member->key, key)) return member;
    }
    return NULL;
}

static bool is_listed(const char *key, const char *keys) {
    // Unlike values, keys have one spelling.
    for (const char *at = key; *at; at++)
        if (ascii_lower(*at) != *at) return false;
    return parse_choice(key, keys) != KILN_NONE;
}

// One path or pattern, or a list of them.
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

static uint32_t first_not_before(string_list files, const char *name) {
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

// The folders before a pattern's first wildcard, with their last slash.
static const char *fixed_folder(arena *memory, const char *pattern) {
    const char *fixed = string_copy_part(memory, pattern, strcspn(pattern, "*?"));
    return string_copy_part(memory, fixed, (size_t)(path_name(fixed) - fixed));
}

static const char *pattern_path(arena *memory, const yaml_value *member, const char *written) {
    return path_simplify(memory,
                         path_join(memory, path_folder(memory, member->where.path), written));
}

static void add_matches(job *work, const char *pattern, string_list files, string_list *sources) {
    const char *folder = fixed_folder(work->memory, pattern);
    for (uint32_t i = first_not_before(files, folder);
         i < files.count && string_starts_with(files.items[i], folder); i++)
        if (!string_ends_with_ignore_case(files.items[i], SIDECAR_SUFFIX) &&
            glob_matches_whole(pattern + strlen(folder), files.items[i] + strlen(folder)))
            PUSH(work->memory, *sources, files.items[i]);
}

static void add_sources(job *work, const yaml_value *member, const string_list *files,
                        asset_settings *how) {
    arena *memory = work->memory;
    string_list written = read_paths(work, member), sources = {0};
    APPEND(memory, sources, how->further_sources.items, how->further_sources.count);
    for (uint32_t i = 0; files && i < written.count; i++) {
        const char *path = pattern_path(memory, member, written.items[i]);
        uint32_t before = sources.count;
        if (strpbrk(written.items[i], "*?"))
            add_matches(work, path, *files, &sources);
        else
            PUSH(memory, sources, path);
        if (sources.count == before)
            job_warn(work, DIAG_UNMATCHED_PATTERN, member->where, "no file matches \"%s\"",
                     written.items[i]);
    }
    how->further_sources = sources;
}

// False if the member is no setting of an asset. With no `files`, it is only checked.
static bool apply_setting(job *work, const yaml_value *member, const string_list *files,
                          asset_settings *how) {
    if (!is_listed(member->key, ASSET_KEYS))
        return option_set_from_yaml(work, &how->options, member, false);
    if (string_equal(member->key, "skip"))
        how->is_skipped = yaml_bool(work, member);
    else
        add_sources(work, member, files, how);
    return true;
}

void rule_apply(job *work, const rule *which, string_list files, asset_settings *how) {
    EACH(const yaml_value, member, which->settings->members) {
        apply_setting(work, member, &files, how);
    }
}

bool rule_matches(const rule *which, const char *name) {
    EACH(const char *, pattern, which->patterns) {
        if (glob_matches(*pattern, name)) return true;
    }
    return !which->match;
}

// Checks a map, which may have `own_keys` too, and adds it and the rules in it to the book.
static void add_rules(job *work, rule_book *book, const yaml_value *map, const char *own_keys) {
    asset_settings trial = {.options = default_options()};
    EACH(const yaml_value, member, yaml_expect(work, map, VALUE_MAP)->members) {
        if (!apply_setting(work, member, NULL, &trial) && !is_listed(member->key, own_keys))
            yaml_fail_unknown(work, member,
                              string_format(work->memory, "%s|%s|%s", own_keys, ASSET_KEYS,
                                            option_names(work->memory, false)));
    }
    rule added = {map, member_named(map, "match"), {0}};
    if (added.match) added.patterns = read_paths(work, added.match);
    if (own_keys == RULE_KEYS && !added.match)
        job_fail(work, DIAG_MISSING_KEY, map->where,
                 "a rule needs `match`, with the pattern of its assets");
    PUSH(work->memory, book->rules, added);

    const yaml_value *rules = member_named(map, "rules");
    if (!rules) return;
    EACH(const yaml_value, item, yaml_expect(work, rules, VALUE_LIST)->members) {
        add_rules(work, book, item, RULE_KEYS);
    }
}

static void require_profile(job *work, const rule_book *book, source_location where,
                            const char *name) {
    EACH(const char *, known, book->profiles) {
        if (string_equal(*known, name)) return;
    }
    const char *all = string_join(work->memory, book->profiles.items, book->profiles.count, "|");
    job_fail(work, DIAG_UNKNOWN_NAME, where, "there is no profile \"%s\"; %s", name,
             *all ? nearest_choice(work->memory, name, all) : PROJECT_FILE " defines none");
}

static const yaml_value *read_file(job *work, rule_book *book, const char *path, const char *keys) {
    yaml_value *root = ALLOC(work->memory, yaml_value, 1);
    *root = yaml_read(work, path);
    // First, since a later version's keys would otherwise be called mistakes.
    const yaml_value *version = member_named(yaml_expect(work, root, VALUE_MAP), "version");
    if (version) yaml_check_version(work, version);
    add_rules(work, book, root, keys);
    return root;
}

static void add_profiles(job *work, rule_book *book, const yaml_value *root, const char *keys,
                         const rule_book *defined) {
    const yaml_value *profiles = member_named(root, "profiles");
    if (!profiles) return;
    EACH(const yaml_value, profile, yaml_expect(work, profiles, VALUE_MAP)->members) {
        if (defined) require_profile(work, defined, profile->key_where, profile->key);
        PUSH(work->memory, book->profiles, profile->key);
        bool in_force = book->profile && string_equal(book->profile, profile->key);
        add_rules(work, in_force ? book : &(rule_book){0}, profile, keys);
    }
}

rule_book read_project_rules(job *work, bool has_file, const char *profile) {
    rule_book book = {.profile = profile};
    if (has_file) {
        const yaml_value *root = read_file(work, &book, PROJECT_FILE, PROJECT_KEYS),
                         *usual = member_named(root, "default-profile");
        if (usual && !profile) book.profile = yaml_string(work, usual);
        add_profiles(work, &book, root, PROFILE_KEYS, NULL);
        if (usual) require_profile(work, &book, usual->where, yaml_string(work, usual));
    }
    if (profile) require_profile(work, &book, in_file(PROJECT_FILE), profile);
    return book;
}

rule_book read_sidecar_rules(job *work, const char *path, const rule_book *project_rules) {
    rule_book book = {.profile = project_rules->profile};
    add_profiles(work, &book, read_file(work, &book, path, SIDECAR_KEYS), ASSET_KEYS,
                 project_rules);
    return book;
}

static bool is_file(os_file_info facts) {
    return facts.kind != OS_MISSING && facts.kind != OS_FOLDER;
}

// Adds the files that a pattern could match from a folder, and looks no deeper than it can.
static void add_candidates(job *work, const char *folder, const char *pattern, string_list *files) {
    arena *memory = work->memory;
    const char *part = string_copy_part(memory, pattern, strcspn(pattern, "/")),
               *rest = pattern + strlen(part);
    bool is_any_depth = string_equal(part, "**");
    string_list names = folder_list(memory, folder);
    if (is_any_depth && names.count)
        names = scan_tree(work, *folder ? folder : ".", (string_list){0});
    EACH(const char *, name, names) {
        if (**name == '.' || !glob_matches_whole(part, *name)) continue;
        const char *path = path_simplify(memory, path_join(memory, folder, *name));
        if (*rest && !is_any_depth)
            add_candidates(work, path, rest + 1, files);
        else if (is_file(os_stat(path)))
            PUSH(memory, *files, path);
    }
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// In place of a build's list of its whole tree.
static string_list find_candidates(job *work, const yaml_value *settings) {
    string_list found = {0}, files = {0};
    EACH(const yaml_value, member, settings->members) {
        if (!is_listed(member->key, "clips|faces")) continue;
        string_list written = read_paths(work, member);
        EACH(const char *, each, written) {
            const char *pattern = pattern_path(work->memory, member, *each),
                       *folder = fixed_folder(work->memory, pattern);
            if (strpbrk(*each, "*?"))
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
    rule_book book = {0};
    const yaml_value *root = read_file(work, &book, path, SIDECAR_KEYS);
    add_profiles(work, &book, root, ASSET_KEYS, NULL);
    asset_settings how = {.options = default_options()};
    rule_apply(work, &(rule){.settings = root}, find_candidates(work, root), &how);
    return how;
}
