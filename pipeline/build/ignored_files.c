// Recognises unreadable art and misnamed settings by their names.
#include "pipeline/build/ignored_files.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/cook/kinds.h"

// An extension that an asset kind accepts never gets as far as this list.
static const char ART_EXTENSIONS[] = "max|ma|mb|blend|c4d|hip|hiplc|hipnc|lxo|ztl|zpr|skp|3dm|usd|"
                                     "usda|usdc|usdz|abc|vox|vrm|step|stp|"
                                     "iges|igs|dwg|dxf|3mf|x3d|wrl|bvh|spp|sbs|sbsar|"
                                     "xcf|kra|ora|ase|aseprite|afphoto|afdesign|clip|psb|ai|svg|"
                                     "tif|tiff|webp|avif|heic|jxl|jp2|ktx|ktx2|basis|"
                                     "mp3|flac|aif|aiff|opus|m4a|aac|wma|woff|woff2";

bool is_unreadable_art(const char *path) {
    return parse_choice(path_extension(path), ART_EXTENSIONS) != KILN_NONE;
}

static const char *remove_extension(arena *memory, const char *path) {
    const char *extension = path_extension(path);
    return *extension ? string_copy_part(memory, path, (size_t)(extension - path) - 1) : path;
}

static bool is_yaml(const char *path) {
    return parse_choice(path_extension(path), "yaml|yml") != KILN_NONE;
}

typedef struct file_checker {
    job *work;
    const build_state *build;
    bool is_indexed;
    hash_table inputs;        // the files that cooks have read
    hash_table asset_by_stem; // maps "a/hero" to the index of the asset a/hero.fbx
} file_checker;

static void add_inputs(file_checker *self, const build_result *result) {
    EACH(const dependency, input, result->dependencies) {
        if (input->kind == DEPENDS_ON_CONTENT)
            hash_table_add_name(&self->inputs, path_simplify(self->work->memory, input->path), 0);
    }
}

// Most trees have no suspect file, so this waits for the first.
static void index_assets(file_checker *self) {
    if (self->is_indexed) return;
    self->is_indexed = true;
    const project *tree = &self->build->tree;
    for (uint32_t i = 0; i < tree->assets.count; i++)
        hash_table_add_name(&self->asset_by_stem,
                            remove_extension(self->work->memory, tree->assets.items[i].name), i);
    EACH(const build_task, task, self->build->tasks) {
        add_inputs(self, &task->result);
        if (task->previous && (task->status == TASK_STALE || task->result.failed))
            add_inputs(self, &task->previous->result);
    }
}

static const project_asset *find_asset_by_stem(file_checker *self, const char *stem) {
    index_assets(self);
    uint32_t index = hash_table_find_name(&self->asset_by_stem, stem);
    return index == KILN_NONE ? NULL : &self->build->tree.assets.items[index];
}

static bool is_ignored(file_checker *self, const char *path) {
    index_assets(self);
    return hash_table_find_name(&self->inputs, path) == KILN_NONE &&
           !project_skips(self->work, &self->build->tree, path);
}

// Returns the name that a settings file was probably meant to have, or NULL. project.c warns of
// kiln.yml and of a sidecar that ends in .yml.
static const char *guess_settings_name(file_checker *self, const char *path) {
    arena *memory = self->work->memory;
    bool is_text = string_equal_ignore_case(path_extension(path), "txt");
    const char *yaml = is_text ? remove_extension(memory, path) : path;
    if (!is_yaml(yaml)) return NULL;
    const char *stem = remove_extension(memory, yaml),
               *corrected = string_format(memory, "%s" SIDECAR_SUFFIX, stem);
    if (match_source_name(corrected).kind) return corrected;
    if (string_equal_ignore_case(path_name(stem), "kiln")) return is_text ? PROJECT_FILE : NULL;
    if (match_source_name(stem).kind) return is_text ? corrected : NULL;
    // Until its asset is cooked here, hero.yaml may turn out to be a material library.
    const project_asset *item = find_asset_by_stem(self, stem);
    const build_settings *settings = self->build->settings;
    if (!item || settings->dry_run ||
        shard_of(item->name, settings->shard_count) != settings->shard)
        return NULL;
    return string_format(memory, "%s" SIDECAR_SUFFIX, item->name);
}

void warn_of_ignored_files(job *work, const build_state *build) {
    file_checker self = {work, build, .inputs = {.memory = work->memory},
                         .asset_by_stem = {.memory = work->memory}};
    EACH(const char *, file, build->scan.files) {
        const char *path = *file;
        if (project_find(&build->tree, path) || match_source_name(path).kind) continue;
        // hero.max beside hero.fbx has been exported already.
        if (is_unreadable_art(path) &&
            !find_asset_by_stem(&self, remove_extension(work->memory, path)) &&
            is_ignored(&self, path))
            job_warn(
                work, DIAG_UNREADABLE_SOURCE, in_file(path),
                "Kiln cannot read this format, so the file is left out; export it under the same "
                "name as FBX, glTF, PNG or WAV, or give it a rule with `skip: true`");
        const char *meant = guess_settings_name(&self, path);
        if (meant && is_ignored(&self, path))
            job_warn(work, DIAG_MISNAMED_SETTINGS, in_file(path),
                     "this is not read; rename it to %s, or give it a rule with `skip: true`",
                     path_name(meant));
    }
}
