#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/open_pack.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cli/relevance.h"
#include "pipeline/cli/request.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/kinds/model/materials.h"
#include "pipeline/kinds/model/sources.h"
#include "pipeline/report/report.h"

static void print_report(json_t *report, const arguments *given) {
    (flag_value(given, "json") ? report_print_json : report_print_plain)(report, stdout);
    json_decref(report);
}

static void inspect_blob(job *work, const kiln_asset *asset, void *given) {
    (void)work;
    print_report(describe_blob(asset), given);
}

static void inspect_index(job *work, const kiln_pack *pack, void *given) {
    (void)work;
    print_report(describe_pack(pack), given);
}

static void inspect_entry(job *work, kiln_library *library, void *context) {
    const string_list operands = ((const arguments *)context)->operands;
    kiln_error error;
    const kiln_asset *asset = kiln_mount(library, operands.items[0], &error)
                                  ? kiln_acquire(library, operands.items[1], &error)
                                  : NULL;
    if (!asset) job_fail(work, DIAG_UNCLASSIFIED, in_file(operands.items[0]), "%s", error.message);
    inspect_blob(work, asset, context);
}

static void inspect_pack(job *work, arguments *given) {
    refuse_idle_options(work, given, SOURCE_COOKED);
    if (given->operands.count > 2)
        usage_error(work, given, "a pack is inspected with one asset at most");
    if (given->operands.count == 2)
        with_library(work, NULL, inspect_entry, given);
    else
        with_pack(work, given->operands.items[0], inspect_index, given);
}

static void print_tree(const source_tree *tree) {
    EACH(const source_tree_entry, entry, *tree) {
        char position[32] = "";
        if (entry->where.line)
            snprintf(position, sizeof position, "%u:%u", entry->where.line, entry->where.column);
        if (entry->where.has_offset)
            snprintf(position, sizeof position, "@%zu", entry->where.offset);
        printf("%-10s %*s", position, 2 * (int)entry->depth, "");
        string_print_safely(entry->type, stdout);
        fputs(*entry->detail ? " " : "", stdout);
        string_print_safely(entry->detail, stdout);
        fputc('\n', stdout);
    }
}

typedef struct inspection {
    const arguments *given;
    bytes file;
    source_tree tree;
    scene model;
} inspection;

static void load_model(job *work, void *context) {
    inspection *i = context;
    i->model = load_sources(work, i->given->operands, i->file, &i->given->options, &i->tree);
    prepare_materials(work, &i->model, &i->given->options);
}

static void inspect_model(job *work, const arguments *given, bytes file) {
    inspection i = {.given = given, .file = file};
    bool loaded = job_run(work, load_model, &i), plain = !flag_value(given, "json");
    // What there is of the tree helps most when the file does not load.
    if (plain) print_tree(&i.tree);
    if (!loaded) job_abort(work);
    if (plain) fputc('\n', stdout);
    print_report(describe_source(&i.model, plain ? &(source_tree){0} : &i.tree), given);
}

static void inspect_as_cooked(job *work, arguments *given) {
    given->options.image.settings.quality = QUALITY_FAST;
    kiln_asset asset = cook_in_memory(work, given->operands, &given->options);
    inspect_blob(work, &asset, given);
}

static void run(job *work, arguments *given) {
    report_crashes(work);
    const char *path = given->operands.items[0];
    if (is_pack_file(path)) {
        inspect_pack(work, given);
        return;
    }
    bool named_as_blob = string_equal_ignore_case(path_extension(path), "kiln");
    bytes file = named_as_blob ? (bytes){0} : file_read(work, work->memory, path);
    if (named_as_blob || string_starts_with((const char *)file.data, KILN_MAGIC)) {
        if (given->operands.count > 1) usage_error(work, given, "a blob is inspected alone");
        refuse_idle_options(work, given, SOURCE_COOKED);
        with_blob(work, path, false, inspect_blob, given);
        return;
    }
    complete_request(work, given);
    if (cooker_for(path) || is_image_source(path, file))
        inspect_as_cooked(work, given);
    else
        inspect_model(work, given, file);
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
    .takes_cook_options = true,
    .least_operands = 1,
    .most_operands = UINT32_MAX,
    .run = run,
};
