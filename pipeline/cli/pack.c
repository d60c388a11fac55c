// `kiln pack`: selects the blobs of a folder, and writes them to a pack.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/open_blob.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/completeness.h"
#include "pipeline/build/glob.h"
#include "pipeline/build/outputs.h"
#include "pipeline/build/scan.h"
#include "pipeline/cli/output_guard.h"
#include "pipeline/write/pack.h"

#include <stdlib.h>
#include <string.h>

typedef struct pack_request {
    arguments *given;
    const char *output;
    pack_settings settings;
} pack_request;

static bool matches_any(arena *memory, const char *patterns, const char *name) {
    for (char *rest = patterns ? string_copy(memory, patterns) : NULL; rest;)
        if (glob_matches(string_split(&rest, ','), name)) return true;
    return false;
}

static const char *without_suffix(arena *memory, const char *file) {
    if (!string_equal(path_extension(file), &KILN_BLOB_SUFFIX[1])) return NULL;
    return string_copy_part(memory, file, strlen(file) - strlen(KILN_BLOB_SUFFIX));
}

typedef struct name_set {
    hash_table seen;
    string_list names;
} name_set;

static void add_name(job *work, name_set *needed, const char *name) {
    if (hash_table_add_name(&needed->seen, name, needed->names.count) == needed->names.count)
        PUSH(work->memory, needed->names, string_copy(work->memory, name));
}

static void add_references(job *work, const kiln_asset *asset, void *needed) {
    EACH(const kiln_texture, texture, asset->textures) {
        if (texture->flags & KILN_TEXTURE_REFERENCE)
            add_name(work, needed, kiln_string(asset, texture->asset));
    }
    EACH(const kiln_link, link, asset->links) {
        if (link->size == 0) add_name(work, needed, kiln_string(asset, link->name));
    }
}

// The files of the assets that match, and of all that they refer to.
static string_list select_files(job *work, const char *folder, string_list files,
                                const char *patterns) {
    name_set needed = {.seen = {.memory = work->memory}};
    EACH(const char *, file, files) {
        const char *name = without_suffix(work->memory, *file);
        if (name && matches_any(work->memory, patterns, name)) add_name(work, &needed, name);
    }
    if (needed.names.count == 0)
        job_fail(work, DIAG_NOTHING_TO_PACK, in_file(folder), "no asset here matches %s", patterns);
    string_list selected = {0};
    for (uint32_t i = 0; i < needed.names.count; i++) {
        PUSH(work->memory, selected,
             string_format(work->memory, "%s" KILN_BLOB_SUFFIX, needed.names.items[i]));
        with_blob(work, path_join(work->memory, folder, LAST(selected)), false, add_references,
                  &needed);
    }
    return selected;
}

// Lists the first few of the names that match `patterns`, which may be NULL to match all. Returns
// NULL if none does.
static const char *list_names(arena *memory, string_list names, const char *patterns) {
    enum { MAX_LISTED = 20 };
    string_list matches = {0};
    EACH(const char *, name, names) {
        if (!patterns || matches_any(memory, patterns, *name)) PUSH(memory, matches, *name);
    }
    if (matches.count <= MAX_LISTED)
        return matches.count ? string_join(memory, matches.items, matches.count, ", ") : NULL;
    return string_format(memory, "%s and %u more",
                         string_join(memory, matches.items, MAX_LISTED, ", "),
                         matches.count - MAX_LISTED);
}

static void check_completeness(job *work, const arguments *args, const folder_status *status) {
    arena *memory = work->memory;
    source_location folder = in_file(args->operands.items[0]);
    const char *patterns = flag_value(args, "only"), *problem = NULL,
               *failed = list_names(memory, status->failed, patterns),
               *unfinished = list_names(memory, status->unfinished, patterns),
               *missing = list_names(memory, status->missing, patterns);
    if (unfinished)
        problem =
            string_format(memory, "the last build was interrupted while cooking %s", unfinished);
    else if (status->is_unfinished)
        problem = "the last build stopped early, or its history is lost";
    else if (failed)
        problem = string_format(memory, "the last build failed to cook %s", failed);
    if (problem && !flag_value(args, "allow-incomplete"))
        job_fail(work, DIAG_INCOMPLETE_BUILD, folder,
                 "%s; build again, or pack what there is with --allow-incomplete", problem);
    if (problem) job_warn(work, DIAG_INCOMPLETE_BUILD, folder, "%s", problem);
    if (missing)
        job_warn(work, DIAG_MISSING_BLOB, folder,
                 "blobs were deleted after the last build, so the pack lacks %s", missing);
}

static void pack_folder(job *work, void *context) {
    pack_request *request = context;
    arena *memory = work->memory;
    const char *folder = request->given->operands.items[0];
    outputs out = outputs_at(folder);
    folder_status status = read_folder_status(work, &out);
    check_completeness(work, request->given, &status);
    string_list files = scan_tree(work, folder, (string_list){0}).files, names = {0};
    if (flag_value(request->given, "only"))
        files = select_files(work, folder, files, flag_value(request->given, "only"));
    pack_input_list inputs = {0};
    EACH(const char *, file, files) {
        const char *name = without_suffix(memory, *file), *path = path_join(memory, folder, *file);
        if (!name || hash_table_find_name(&status.outdated, name) != KILN_NONE) continue;
        file_note_input(work, path);
        bool is_stored = flag_value(request->given, "no-compression") ||
                         matches_any(memory, flag_value(request->given, "store"), name);
        PUSH(memory, inputs, (pack_input){name, path, is_stored});
        PUSH(memory, names, *file);
    }
    if (inputs.count == 0)
        job_fail(work, DIAG_NOTHING_TO_PACK, in_file(folder),
                 "there are no blobs in this folder; `kiln build` makes them");
    warn_of_case_collisions(work, folder, names);
    pack_totals totals = write_pack(work, request->output, inputs, &request->settings);
    string_print_safely(request->output, stdout);
    printf(": %u assets, %.1f MiB from %.1f MiB\n", totals.assets,
           (double)totals.packed_bytes / (1 << 20), (double)totals.blob_bytes / (1 << 20));
}

static void run(job *work, arguments *given) {
    const char *start = flag_value(given, "start");
    if (start && without_suffix(work->memory, start)) start = without_suffix(work->memory, start);
    pack_request request = {given,
                            required_flag(work, given, "output"),
                            {.level = (int)flag_integer(work, given, "level", 1, 19, 9),
                             .start = start,
                             .base = flag_value(given, "base"),
                             .no_sharing = flag_value(given, "no-sharing")}};
    work->threads = flag_integer(work, given, "jobs", 1, 1024, work->threads);
    guard_outputs(work, given);
    if (request.settings.base) file_note_input(work, request.settings.base);
    outputs folder = outputs_at(given->operands.items[0]);
    outputs_open_to_read(work, &folder);
    bool packed = job_run(work, pack_folder, &request);
    outputs_close(&folder);
    if (!packed) job_abort(work);
}

const command PACK_COMMAND = {
    .name = "pack",
    .operands = "OUT_DIR -o GAME.kpak [options]",
    .summary = "Put a folder of blobs into one file.\n"
               "A blob is compressed if that saves a tenth, and otherwise is stored to be mapped "
               "in place.",
    .examples = "  kiln pack cooked -o game.kpak --start hero/hero.fbx\n"
                "  kiln pack cooked -o game.kpak --store 'levels/**,*.exr'\n"
                "  kiln pack cooked -o patch1.kpak --base game.kpak\n",
    .flags =
        (const flag[]){
            {"output", 'o', "GAME.kpak", "where to write"},
            {"start", 0, "ASSET", "what a player opens first"},
            {"only", 0, "PATTERN,...", "pack only these assets, and all that they use"},
            {"base", 0, "OLD.kpak", "make a patch: leave out what this has already"},
            {"store", 0, "PATTERN,...", "never compress these assets"},
            {"no-compression", 0, NULL, "compress nothing"},
            {"no-sharing", 0, NULL, "repeat equal textures, so that Kiln 0.1 can read the pack"},
            {"allow-incomplete", 0, NULL, "pack even after a failed or interrupted build"},
            FORCE_FLAG,
            {"level", 0, "N", "zstd's effort, from 1 to 19 (9)"},
            {"jobs", 'j', "N", "threads to use (all cores)"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
