#include "pipeline/cli/request.h"

#include "pipeline/base/string.h"
#include "pipeline/build/rules.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/cook/options.h"

static bool contains_file(string_list paths, const char *path) {
    EACH(const char *, listed, paths) {
        if (file_is_same(*listed, path)) return true;
    }
    return false;
}

// Returns the main source, then the sidecar's extra sources, and then those of the command line.
static string_list merge_sources(job *work, const asset_kind *kind, string_list operands,
                                 string_list from_sidecar) {
    string_list sources = {0};
    PUSH(work->memory, sources, operands.items[0]);
    if (kind->extra_sources == EXTRA_SOURCES_APPEND || operands.count == 1) {
        from_sidecar = filter_extra_sources(kind, from_sidecar);
        EACH(const char *, path, from_sidecar) {
            if (kind->extra_sources == EXTRA_SOURCES_REPLACE || !contains_file(operands, *path))
                PUSH(work->memory, sources, *path);
        }
    }
    APPEND(work->memory, sources, operands.items + 1, operands.count - 1);
    return sources;
}

static cook_request merge_with_sidecar(job *work, const arguments *args, const asset_kind *kind,
                                       string_list operands) {
    cook_request request = {operands, args->settings, .has_named_sources = operands.count > 1};
    const char *path = string_format(work->memory, "%s" SIDECAR_SUFFIX, operands.items[0]);
    // The source is looked for first, so that it is the first dependency in a depfile.
    if (!file_exists(work, operands.items[0]) || flag_value(args, "no-sidecar") ||
        !file_exists(work, path))
        return request;
    asset_settings sidecar = read_lone_sidecar(work, path);
    request.settings = settings_concat(work->memory, sidecar.options, args->settings);
    request.sources = merge_sources(work, kind, operands, sidecar.further_sources);
    return request;
}

// Cooks an asset that a scene embeds, with its own sidecar and the scene's command line.
static const char *cook_embedded_asset(job *work, void *args, const char *path,
                                       kiln_asset *cooked) {
    cook_request request =
        merge_with_sidecar(work, args, find_source_kind(work, path), (string_list){&path, 1, 1});
    *cooked = cook_in_memory(work, &request);
    return NULL;
}

cook_request make_cook_request(job *work, arguments *args) {
    const char *source = args->operands.items[0];
    const asset_kind *kind = find_source_kind(work, source);
    cook_request request = merge_with_sidecar(work, args, kind, args->operands);
    request.sharing = COPY(work->memory, (&(asset_sharing){NULL, cook_embedded_asset, args}), 1);

    EACH(const option_setting, setting, args->settings) {
        if (!kind_accepts_option(kind, setting))
            usage_error(work, args, "--%s does not apply to %s, which is %s", setting->row->name,
                        source, kind->description);
    }
    const char *problem = kind->check_usage ? kind->check_usage(work->memory, &request) : NULL;
    if (problem) usage_error(work, args, "%s", problem);
    reject_conflicting_options(work, args, request.settings);
    return request;
}
