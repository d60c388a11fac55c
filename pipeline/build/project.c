#include "pipeline/build/project.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/rules.h"
#include "pipeline/build/scan.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/import/import.h"

#include <string.h>

typedef struct reader {
    job *work;
    string_list files;
    option_setting_list overrides;
    rule_book book;
    bool *has_matched;      // for each rule
    hash_table definitions; // the YAML files
    hash_table known;       // places in `recipes`, by which rules match
    LIST(const asset_settings *) recipes;
    index_list matching; // whether the asset in hand is an image, and then its rules
    asset *current;
    const char *sidecar;
} reader;

static bool is_image(const char *name) { return texture_is_image((image_file){.path = name}); }

static bool has_extension(const char *name, const char *extension) {
    return string_equal_ignore_case(path_extension(name), extension);
}

static const asset_settings *make_recipe(reader *r, const rule_book *sidecar) {
    arena *memory = r->work->memory;
    asset_settings *how = ALLOC(memory, asset_settings, 1);
    how->options = default_options();
    for (uint32_t i = 1; i < r->matching.count; i++)
        rule_apply(r->work, &r->book.rules.items[r->matching.items[i]], r->files, how);
    for (uint32_t i = 0; sidecar && i < sidecar->rules.count; i++)
        rule_apply(r->work, &sidecar->rules.items[i], r->files, how);
    EACH(const option_setting, setting, r->overrides) {
        option_set(memory, &how->options, setting->which, setting->value);
    }
    // A rule for a folder of models gives them clips, and means nothing by it for their images.
    if (r->current->is_image && how->further_sources.count &&
        !is_image(how->further_sources.items[0]))
        how->further_sources.count = 0;

    arena *scratch = arena_begin(memory);
    string_list lines = {0};
    PUSH(scratch, lines, options_describe(scratch, &how->options, r->current->is_image));
    EACH(const char *, source, how->further_sources) {
        PUSH(scratch, lines, string_format(scratch, "source=%s\n", *source));
    }
    how->text = string_join(memory, lines.items, lines.count, "");
    arena_end(scratch);
    return how;
}

static void read_sidecar(job *work, void *context) {
    reader *r = context;
    rule_book sidecar = read_sidecar_rules(work, r->sidecar, &r->book);
    r->current->how = make_recipe(r, &sidecar);
}

static void find_matching_rules(reader *r) {
    r->matching.count = 0;
    PUSH(r->work->memory, r->matching, r->current->is_image);
    for (uint32_t i = 0; i < r->book.rules.count; i++) {
        if (!rule_matches(&r->book.rules.items[i], r->current->name)) continue;
        r->has_matched[i] = true;
        PUSH(r->work->memory, r->matching, i);
    }
}

static void choose_recipe(reader *r, asset *item) {
    job *work = r->work;
    r->current = item;
    find_matching_rules(r);
    uint32_t sidecar = hash_table_find_name(&r->definitions, item->name);
    if (sidecar == KILN_NONE) {
        uint32_t index = hash_table_add(&r->known, r->matching.items,
                                        r->matching.count * sizeof(uint32_t), r->recipes.count);
        if (index == r->recipes.count) PUSH(work->memory, r->recipes, make_recipe(r, NULL));
        item->how = r->recipes.items[index];
        return;
    }
    r->sidecar = r->files.items[sidecar];
    uint32_t said = work->diagnostics.count;
    if (job_run(work, read_sidecar, r)) return;
    if (work->out_of_memory) job_abort(work);
    APPEND(work->memory, item->faults, work->diagnostics.items + said,
           work->diagnostics.count - said);
    work->diagnostics.count = said;
}

// An md5anim file is no asset: it is a clip of the meshes beside it.
static bool is_source(const char *name) {
    return is_image(name) || cooker_for(name) ||
           (import_knows_extension(name) && !has_extension(name, "md5anim"));
}

// Keys each sidecar by the name of its source, and returns whether there is a kiln.yaml.
static bool index_definitions(reader *r) {
    bool has_project_file = false;
    for (uint32_t i = 0; i < r->files.count; i++) {
        const char *name = r->files.items[i];
        bool is_misspelt = has_extension(name, "yml");
        if (!is_misspelt && !has_extension(name, &SIDECAR_SUFFIX[1])) continue;
        const char *source =
            string_copy_part(r->work->memory, name, (size_t)(path_extension(name) - name) - 1);
        if (string_equal(name, PROJECT_FILE))
            has_project_file = true;
        else if (string_equal_ignore_case(path_name(source), "kiln"))
            job_warn(r->work, DIAG_MISNAMED_SETTINGS, in_file(name),
                     "this is not read; a project has one " PROJECT_FILE ", spelt so, at its root");
        else if (is_source(source) && is_misspelt)
            job_warn(r->work, DIAG_MISNAMED_SETTINGS, in_file(name),
                     "this is not read; a sidecar ends in " SIDECAR_SUFFIX);
        else if (is_source(source))
            hash_table_add_name(&r->definitions, source, i);
    }
    return has_project_file;
}

// What the user wrote or exported, and would otherwise wait for in vain.
static void warn_of_strays(reader *r, const project *tree, const bool *is_claimed) {
    job *work = r->work;
    hash_table homes = {.memory = work->memory}; // the folders of md5 meshes, and further sources
    EACH(const asset, item, tree->assets) {
        if (has_extension(item->name, "md5mesh"))
            hash_table_add_name(&homes, path_folder(work->memory, item->name), 0);
        for (uint32_t i = 0; item->how && i < item->how->further_sources.count; i++)
            hash_table_add_name(&homes, item->how->further_sources.items[i], 0);
    }
    for (uint32_t i = 0; i < r->files.count; i++) {
        const char *name = r->files.items[i];
        if (has_extension(name, &SIDECAR_SUFFIX[1]) && !is_claimed[i] &&
            is_source(path_stem(work->memory, name)))
            job_warn(work, DIAG_UNUSED_SIDECAR, in_file(name),
                     "this sidecar has no source; rename or delete it");
        if (!has_extension(name, "md5anim") || hash_table_find_name(&homes, name) != KILN_NONE ||
            hash_table_find_name(&homes, path_folder(work->memory, name)) != KILN_NONE)
            continue;
        asset clip = {.name = name};
        choose_recipe(r, &clip);
        if (clip.how && !clip.how->is_skipped)
            job_warn(work, DIAG_UNUSED_CLIP_FILE, in_file(name),
                     "no mesh lies beside this clip, so it is left out; name it under `clips` in "
                     "its mesh's sidecar");
    }
    for (uint32_t i = 0; i < r->book.rules.count; i++)
        if (r->book.rules.items[i].match && !r->has_matched[i])
            job_warn(work, DIAG_UNMATCHED_PATTERN, r->book.rules.items[i].match->where,
                     "this rule matches no source");
}

project project_read(job *work, string_list files, const char *profile,
                     option_setting_list overrides) {
    arena *memory = work->memory;
    reader r = {work, files, overrides, .definitions = {.memory = memory},
                .known = {.memory = memory}};
    r.book = read_project_rules(work, index_definitions(&r), profile);
    r.has_matched = ALLOC(memory, bool, r.book.rules.count);
    bool *is_claimed = ALLOC(memory, bool, files.count);

    project tree = {.places = {.memory = memory}};
    string_list names = {0};
    EACH(const char *, name, files) {
        asset item = {.name = *name, .is_image = is_image(*name)};
        if (!item.is_image && !is_source(*name)) continue;
        uint32_t sidecar = hash_table_find_name(&r.definitions, *name);
        if (sidecar != KILN_NONE) is_claimed[sidecar] = true;
        choose_recipe(&r, &item);
        if (item.how && item.how->is_skipped) continue;
        hash_table_add_name(&tree.places, *name, APPEND(memory, tree.assets, &item, 1));
        PUSH(memory, names, *name);
    }
    warn_of_case_collisions(work, "", names);
    warn_of_strays(&r, &tree, is_claimed);
    return tree;
}

const asset *project_find(const project *tree, const char *name) {
    uint32_t index = hash_table_find_name(&tree->places, name);
    return index == KILN_NONE ? NULL : &tree->assets.items[index];
}
