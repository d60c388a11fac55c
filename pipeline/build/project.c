// Finds the assets among a tree's files, and resolves the settings of each.
#include "pipeline/build/project.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/rule_index.h"
#include "pipeline/build/rules.h"
#include "pipeline/build/scan.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/cook/options.h"

#include <string.h>

typedef struct project_reader {
    job *work;
    string_list files;
    setting_list overrides;
    rule_set project_rules;
    const rule_index *rule_index;
    bool *has_matched;         // for each rule
    hash_table sidecars;       // maps the name of a source to the index of its sidecar in `files`
    hash_table index_by_rules; // maps a `matching` list to an index into `shared_settings`
    LIST(const asset_settings *) shared_settings;
    index_list matching; // the blob kind of `current`, and then the indices of its rules
    project_asset *current;
    const char *sidecar;
} project_reader;

static bool has_extension(const char *name, const char *extension) {
    return string_equal_ignore_case(path_extension(name), extension);
}

// Applies the matching rules, the sidecar (which may be NULL) and the command line to the default
// options, and returns the settings of the current asset.
static const asset_settings *resolve_settings(project_reader *reader, const rule_set *sidecar) {
    arena *memory = reader->work->memory;
    asset_settings *settings = ALLOC(memory, asset_settings, 1);
    for (uint32_t i = 1; i < reader->matching.count; i++)
        rule_apply(reader->work, &reader->project_rules.rules.items[reader->matching.items[i]],
                   reader->files, settings);
    for (uint32_t i = 0; sidecar && i < sidecar->rules.count; i++)
        rule_apply(reader->work, &sidecar->rules.items[i], reader->files, settings);
    settings->options = settings_concat(memory, settings->options, reader->overrides);
    const asset_kind *kind = reader->current->kind;
    settings->further_sources = filter_extra_sources(kind, settings->further_sources);

    arena *scratch = arena_begin(memory);
    string_list lines = {0};
    PUSH(scratch, lines, describe_settings(scratch, kind, settings->options));
    EACH(const char *, source, settings->further_sources) {
        PUSH(scratch, lines, string_format(scratch, "source=%s\n", *source));
    }
    settings->text = string_join(memory, lines.items, lines.count, "");
    arena_end(scratch);
    return settings;
}

static void read_sidecar(job *work, void *context) {
    project_reader *reader = context;
    rule_set sidecar = read_sidecar_rules(work, reader->sidecar, &reader->project_rules);
    reader->current->settings = resolve_settings(reader, &sidecar);
}

static void find_matching_rules(project_reader *reader) {
    reader->matching.count = 0;
    PUSH(reader->work->memory, reader->matching, reader->current->kind->blob_kinds[0]);
    rule_index_find(reader->rule_index, reader->current->name, reader->work->memory,
                    &reader->matching);
    for (uint32_t i = 1; i < reader->matching.count; i++)
        reader->has_matched[reader->matching.items[i]] = true;
}

// Sets `item->settings`. If its sidecar has an error, that stays NULL and the diagnostics move from
// the job to `item->errors`.
static void assign_settings(project_reader *reader, project_asset *item) {
    job *work = reader->work;
    reader->current = item;
    find_matching_rules(reader);
    uint32_t sidecar = hash_table_find_name(&reader->sidecars, item->name);
    if (sidecar == KILN_NONE) {
        uint32_t index = hash_table_add(&reader->index_by_rules, reader->matching.items,
                                        reader->matching.count * sizeof(uint32_t),
                                        reader->shared_settings.count);
        if (index == reader->shared_settings.count)
            PUSH(work->memory, reader->shared_settings, resolve_settings(reader, NULL));
        item->settings = reader->shared_settings.items[index];
        return;
    }
    reader->sidecar = reader->files.items[sidecar];
    uint32_t first_error = work->diagnostics.count;
    if (job_run(work, read_sidecar, reader)) return;
    if (work->out_of_memory || job_is_cancelled(work)) job_abort(work);
    APPEND(work->memory, item->errors, work->diagnostics.items + first_error,
           work->diagnostics.count - first_error);
    work->diagnostics.count = first_error;
}

static bool is_source(const char *name) { return match_source_name(name).role != SOURCE_NONE; }

// Indexes each sidecar by the name of its source, and warns of misnamed YAML files. Returns whether
// the tree has a kiln.yaml.
static bool index_sidecars(project_reader *reader) {
    bool has_project_file = false;
    for (uint32_t i = 0; i < reader->files.count; i++) {
        const char *name = reader->files.items[i];
        bool is_yml = has_extension(name, "yml");
        if (!is_yml && !has_extension(name, &SIDECAR_SUFFIX[1])) continue;
        const char *source =
            string_copy_part(reader->work->memory, name, (size_t)(path_extension(name) - name) - 1);
        if (string_equal(name, PROJECT_FILE))
            has_project_file = true;
        else if (string_equal_ignore_case(path_name(source), "kiln"))
            job_warn(reader->work, DIAG_MISNAMED_SETTINGS, in_file(name),
                     "this is not read; a project has one " PROJECT_FILE ", spelt so, at its root");
        else if (is_source(source) && is_yml)
            job_warn(reader->work, DIAG_MISNAMED_SETTINGS, in_file(name),
                     "this is not read; a sidecar ends in " SIDECAR_SUFFIX);
        else if (is_source(source))
            hash_table_add_name(&reader->sidecars, source, i);
    }
    return has_project_file;
}

// Removes the md5 clips that are cooked into a mesh: those in its folder, and its further sources.
// Any other md5 clip is an asset of its own, for models to share.
static void remove_embedded_clips(job *work, project *tree) {
    hash_table owners = {.memory = work->memory};
    EACH(const project_asset, item, tree->assets) {
        if (has_extension(item->name, "md5mesh"))
            hash_table_add_name(&owners, path_folder(work->memory, item->name), 0);
        for (uint32_t i = 0; item->settings && i < item->settings->further_sources.count; i++)
            hash_table_add_name(&owners, item->settings->further_sources.items[i], 0);
    }
    uint32_t kept = 0;
    EACH(const project_asset, item, tree->assets) {
        if (!has_extension(item->name, "md5anim") ||
            (hash_table_find_name(&owners, item->name) == KILN_NONE &&
             hash_table_find_name(&owners, path_folder(work->memory, item->name)) == KILN_NONE))
            tree->assets.items[kept++] = *item;
    }
    tree->assets.count = kept;
}

// Warns of sidecars that no asset uses. `is_used` says, for each file, whether it is the
// sidecar of a source.
static void warn_of_unused_files(project_reader *reader, const bool *is_used) {
    job *work = reader->work;
    for (uint32_t i = 0; i < reader->files.count; i++) {
        const char *name = reader->files.items[i];
        if (has_extension(name, &SIDECAR_SUFFIX[1]) && !is_used[i] &&
            is_source(path_stem(work->memory, name)))
            job_warn(work, DIAG_UNUSED_SIDECAR, in_file(name),
                     "this sidecar has no source; rename or delete it");
    }
}

// A rule may also be there to skip files that are no sources, which would otherwise get a warning.
static void warn_of_unmatched_rules(project_reader *reader) {
    job *work = reader->work;
    const rule_set *set = &reader->project_rules;
    for (uint32_t i = 0; set->rules.count > 1 && i < reader->files.count; i++) {
        const char *name = reader->files.items[i];
        if (is_source(name) || !rule_index_skips(work, reader->rule_index, name)) continue;
        reader->matching.count = 0;
        rule_index_find(reader->rule_index, name, work->memory, &reader->matching);
        EACH(const uint32_t, number, reader->matching) {
            reader->has_matched[*number] = true;
        }
    }
    for (uint32_t i = 0; i < set->rules.count; i++)
        if (set->rules.items[i].match && !reader->has_matched[i])
            job_warn(work, DIAG_UNMATCHED_PATTERN, set->rules.items[i].match->where,
                     "this rule matches no source");
}

project project_read(job *work, string_list files, const char *profile, setting_list overrides) {
    arena *memory = work->memory;
    project_reader reader = {work, files, overrides, .sidecars = {.memory = memory},
                             .index_by_rules = {.memory = memory}};
    reader.project_rules = read_project_rules(work, index_sidecars(&reader), profile);
    reader.rule_index = rule_index_build(memory, &reader.project_rules);
    reader.has_matched = ALLOC(memory, bool, reader.project_rules.rules.count);
    bool *is_used = ALLOC(memory, bool, files.count);

    project tree = {.index_by_name = {.memory = memory}, .rules = reader.rule_index};
    string_list names = {0};
    EACH(const char *, name, files) {
        if (!is_source(*name)) continue;
        source_match match = match_source_name(*name);
        project_asset item = {*name, match.kind, .is_optional = match.role != SOURCE_ASSET};
        uint32_t sidecar = hash_table_find_name(&reader.sidecars, *name);
        if (sidecar != KILN_NONE) is_used[sidecar] = true;
        assign_settings(&reader, &item);
        if (item.settings && item.settings->is_skipped) continue;
        PUSH(memory, tree.assets, item);
    }
    remove_embedded_clips(work, &tree);
    EACH(const project_asset, item, tree.assets) {
        hash_table_add_name(&tree.index_by_name, item->name, APPEND(memory, names, &item->name, 1));
    }
    warn_of_case_collisions(work, "", names);
    warn_of_unused_files(&reader, is_used);
    warn_of_unmatched_rules(&reader);
    return tree;
}

const project_asset *project_find(const project *tree, const char *name) {
    uint32_t index = hash_table_find_name(&tree->index_by_name, name);
    return index == KILN_NONE ? NULL : &tree->assets.items[index];
}

bool project_skips(job *work, const project *tree, const char *path) {
    return rule_index_skips(work, tree->rules, path);
}
