#include "pipeline/cook/cook.h"

#include "pipeline/base/string.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/cook/options.h"
#include "pipeline/report/records.h"

static bool is_allowed(const common_options *options, diagnostic_code code) {
    EACH(const char *, name, options->allowed_codes) {
        if (diagnostic_code_find(*name) == code) return true;
    }
    return false;
}

// Under --strict, turns the warnings from index `first` on into errors, and fails if there are any.
static void promote_warnings(job *work, const common_options *options, uint32_t first) {
    bool has_errors = false;
    for (uint32_t i = first; options->strict && i < work->diagnostics.count; i++) {
        diagnostic *entry = &work->diagnostics.items[i];
        if (entry->severity != SEVERITY_WARNING || is_allowed(options, entry->code)) continue;
        entry->severity = SEVERITY_ERROR;
        entry->message = string_format(work->memory, "%s (--allow %s accepts this)", entry->message,
                                       diagnostic_code_name(entry->code));
        has_errors = true;
    }
    if (has_errors) job_abort(work);
}

piece_list cook(job *work, const cook_request *request) {
    uint32_t first_diagnostic = work->diagnostics.count;
    const char *path = request->sources.items[0];
    const asset_kind *kind = find_source_kind(work, path);
    if (kind->extra_sources == EXTRA_SOURCES_NONE && request->sources.count > 1)
        job_fail(work, DIAG_WRONG_SOURCE_COUNT, in_file(path),
                 "%s cooks alone, and there are %u sources", kind->description,
                 request->sources.count);

    cook_request complete = *request;
    complete.cook_asset = cook_in_memory;
    const char *previous_file = job_set_current_file(path);
    blob out = kind->cook(work, &complete);
    job_set_current_file(previous_file);

    promote_warnings(work, settings_resolve(work->memory, request->settings, &COMMON_OPTIONS),
                     first_diagnostic);
    return blob_finish(&out);
}

kiln_asset cook_in_memory(job *work, const cook_request *request) {
    return open_pieces(work, cook(work, request));
}

void validate_blob(job *work, const kiln_asset *asset) {
    const asset_kind *kind = find_blob_kind(asset);
    if (kind && kind->validate) kind->validate(work, asset);
}

json_t *report_blob(job *work, const kiln_asset *asset) {
    validate_blob(work, asset);
    const kiln_header *header = asset->header;
    const asset_kind *kind = find_blob_kind(asset);
    const char *name =
        kind && header->kind >= KILN_FIRST_CUSTOM_KIND ? kind->name : kiln_kind_name(header->kind);
    json_t *report = json_pack("{ss so so}", "kind", name, "format_version",
                               INTEGER(header->format_version), "size", INTEGER(header->size));
    if (kind && kind->report) kind->report(asset, report);
    report_textures(asset, report);
    report_sections(asset, report);
    return report;
}
