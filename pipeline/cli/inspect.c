// `kiln inspect`: describes a blob, a pack or a source.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/open_pack.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cli/request.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/cook/options.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/report/source_tree.h"

// Prints a report in the format that the arguments ask for, and frees it.
static void print_report(json_t *report, const arguments *args) {
    (flag_value(args, "json") ? report_print_json : report_print_plain)(report, stdout);
    json_decref(report);
}

static void reject_cook_options(job *work, arguments *args) {
    if (args->settings.count)
        usage_error(work, args, "--%s does not apply to %s, which is cooked already",
                    args->settings.items[0].row->name, args->operands.items[0]);
}

static void inspect_blob(job *work, const kiln_asset *asset, void *args) {
    print_report(report_blob(work, asset), args);
}

static void inspect_pack_index(job *work, const kiln_pack *pack, void *args) {
    (void)work;
    print_report(report_pack(pack), args);
}

static void inspect_pack_entry(job *work, kiln_library *library, void *args) {
    const string_list operands = ((const arguments *)args)->operands;
    kiln_error error;
    const kiln_asset *asset = kiln_mount(library, operands.items[0], &error)
                                  ? kiln_acquire(library, operands.items[1], &error)
                                  : NULL;
    if (!asset)
        job_fail(work, diagnostic_code_for_error(&error), in_file(operands.items[0]), "%s",
                 error.message);
    inspect_blob(work, asset, args);
}

static void inspect_pack(job *work, arguments *args) {
    reject_cook_options(work, args);
    if (args->operands.count > 2)
        usage_error(work, args, "a pack is inspected with one asset at most");
    if (args->operands.count == 2)
        with_library(work, NULL, inspect_pack_entry, args);
    else
        with_pack(work, args->operands.items[0], inspect_pack_index, args);
}

typedef struct source_inspection {
    const asset_kind *kind;
    cook_request request;
    source_tree tree;
    json_t *report;
} source_inspection;

static void read_source(job *work, void *context) {
    source_inspection *self = context;
    self->report = self->kind->report_source(work, &self->request, &self->tree);
}

static void inspect_source(job *work, arguments *args) {
    source_inspection self = {find_source_kind(work, args->operands.items[0]),
                              .request = make_cook_request(work, args)};
    if (!self.kind->report_source) {
        // The quality of block compression changes nothing that the report shows.
        self.request.settings =
            settings_with(work->memory, self.request.settings, &TEXTURE_OPTIONS, "quality", "fast");
        kiln_asset asset = cook_in_memory(work, &self.request);
        inspect_blob(work, &asset, args);
        return;
    }
    bool loaded = job_run(work, read_source, &self), is_json = flag_value(args, "json");
    // A partial tree is most useful when the file does not load, so print it before failing.
    if (!is_json) print_source_tree(&self.tree, stdout);
    if (!loaded) job_abort(work);
    if (is_json)
        json_object_set_new(self.report, "tree", report_source_tree(&self.tree));
    else
        fputc('\n', stdout);
    print_report(self.report, args);
}

static bool is_blob_file(job *work, const char *path) {
    if (string_equal_ignore_case(path_extension(path), "kiln")) return true;
    arena *scratch = arena_begin(work->memory);
    bool has_magic =
        string_starts_with((const char *)file_read(work, scratch, path).data, KILN_MAGIC);
    arena_end(scratch);
    return has_magic;
}

static void run(job *work, arguments *args) {
    report_crashes(work);
    const char *path = args->operands.items[0];
    if (is_pack_file(path)) {
        inspect_pack(work, args);
    } else if (is_blob_file(work, path)) {
        if (args->operands.count > 1) usage_error(work, args, "a blob is inspected alone");
        reject_cook_options(work, args);
        with_blob(work, path, false, inspect_blob, args);
    } else {
        inspect_source(work, args);
    }
}

const command INSPECT_COMMAND = {
    .name = "inspect",
    .operands = "FILE [--json]",
    .summary =
        "Say what a blob or a pack holds, or what a source would cook to.\n"
        "A model source is shown with its own tree, by line:column or @byte. The options of\n"
        "`kiln cook`, its sidecar and further sources of clips apply to it.",
    .examples = "  kiln inspect hero.kiln\n"
                "  kiln inspect hero.fbx | less\n"
                "  kiln inspect game.kpak hero/hero.fbx\n"
                "  kiln inspect hero.kiln --json | jq '.clips[].name'\n",
    .flags = (const flag[]){{"json", 0, NULL, "print JSON"}, NO_SIDECAR_FLAG, {0}},
    .option_groups = cook_option_groups,
    .min_operands = 1,
    .max_operands = UINT32_MAX,
    .run = run,
};
