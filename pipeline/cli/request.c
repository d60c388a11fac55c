#include "pipeline/cli/request.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/rules.h"
#include "pipeline/cli/relevance.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/import/import.h"
#include "pipeline/kinds/model/materials.h"

static source_kind kind_of_source(job *work, const char *path) {
    source_cooker *cooker = cooker_for(path);
    if (cooker)
        return cooker == cook_font               ? SOURCE_FONT
               : cooker == cook_sound            ? SOURCE_SOUND
               : cooker == cook_scene_definition ? SOURCE_SCENE
                                                 : SOURCE_DEFINITION;
    if (import_knows_extension(path)) return SOURCE_MODEL;
    if (is_image_source(path, (bytes){0})) return SOURCE_IMAGE;
    arena *scratch = arena_begin(work->memory);
    bool is_image = is_image_source(path, file_read(work, scratch, path));
    arena_end(scratch);
    return is_image ? SOURCE_IMAGE : SOURCE_MODEL;
}

static bool lists_file(string_list paths, const char *path) {
    EACH(const char *, listed, paths) {
        if (file_is_same(*listed, path)) return true;
    }
    return false;
}

// Clips add up, as every list does. A cubemap has just six faces, so the command line's win.
static string_list join_sources(job *work, string_list named, string_list further,
                                source_kind kind) {
    string_list sources = {0};
    PUSH(work->memory, sources, named.items[0]);
    EACH(const char *, path, further) {
        bool is_wanted = kind == SOURCE_MODEL ? !lists_file(named, *path)
                                              : kind == SOURCE_IMAGE && named.count == 1 &&
                                                    is_image_source(further.items[0], (bytes){0});
        if (is_wanted) PUSH(work->memory, sources, *path);
    }
    APPEND(work->memory, sources, named.items + 1, named.count - 1);
    return sources;
}

// Naming clips for an md5 mesh leaves out the others beside it, which its sidecar may well edit.
static void excuse_edits(job *work, clip_edits *edits) {
    const string_list lists[] = {edits->splits, edits->renames,  edits->keep,
                                 edits->events, edits->additive, edits->root_motion};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        APPEND(work->memory, edits->optional, lists[i].items, lists[i].count);
}

static void apply_sidecar(job *work, arguments *given, const char *path, source_kind kind) {
    asset_settings how = read_lone_sidecar(work, path);
    if (given->operands.count > 1 &&
        string_equal_ignore_case(path_extension(given->operands.items[0]), "md5mesh"))
        excuse_edits(work, &how.options.clips);
    EACH(const option_setting, setting, given->settings) {
        option_set(work->memory, &how.options, setting->which, setting->value);
    }
    given->options = how.options;
    given->operands = join_sources(work, given->operands, how.further_sources, kind);
}

// What a scene uses is cooked as it would be on its own, under the same command line.
static const char *cook_for_scene(job *work, void *context, const char *path, kiln_asset *cooked) {
    arguments own = *(const arguments *)context;
    const char *sidecar = string_format(work->memory, "%s" SIDECAR_SUFFIX, path);
    own.operands = (string_list){&path, 1, 1};
    own.options = default_options();
    EACH(const option_setting, setting, own.settings)
        option_set(work->memory, &own.options, setting->which, setting->value);
    if (!flag_value(&own, "no-sidecar") && file_exists(work, sidecar))
        apply_sidecar(work, &own, sidecar, kind_of_source(work, path));
    *cooked = cook_in_memory(work, own.operands, &own.options);
    return NULL;
}

void complete_request(job *work, arguments *given) {
    const char *source = given->operands.items[0],
               *sidecar = string_format(work->memory, "%s" SIDECAR_SUFFIX, source);
    source_kind kind = kind_of_source(work, source);
    bool names_clips = kind == SOURCE_MODEL && given->operands.count > 1;
    // So that a depfile starts with the source.
    if (file_exists(work, source) && !flag_value(given, "no-sidecar") && file_exists(work, sidecar))
        apply_sidecar(work, given, sidecar, kind);
    if (names_clips && given->options.no_clips)
        usage_error(work, given, "further sources give clips, so no-clips leaves them no use");
    refuse_idle_options(work, given, kind);
    given->options.sharing = COPY(work->memory, (&(asset_sharing){NULL, cook_for_scene, given}), 1);
}
