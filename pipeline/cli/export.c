// `kiln export`: writes what a blob holds in a standard file format.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cli/output_guard.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/cook/options.h"
#include "runtime/core/embedded_textures.h"

static void export_blob(job *work, const kiln_asset *asset, void *context) {
    const arguments *args = context;
    const char *output = flag_value(args, "output");
    // An export shows what kiln_open gives a game, which includes these textures.
    kiln_error error;
    if (!kiln_load_embedded_textures((kiln_asset *)asset, work->path, NULL, &error))
        job_fail(work, diagnostic_code_for_error(&error), in_file(work->path), "%s", error.message);
    validate_blob(work, asset);
    find_export_format(output)->write(work, asset, args->settings, output);
}

static void run(job *work, arguments *args) {
    report_crashes(work);
    const char *output = required_flag(work, args, "output");
    const export_format *format = find_export_format(output);
    if (!format)
        usage_error(work, args, "the output must end in %s", list_export_extensions(work->memory));
    EACH(const option_setting, setting, args->settings) {
        if (setting->group != format->options)
            usage_error(work, args, "--%s does not apply to %s, which is %s", setting->row->name,
                        output, format->description);
    }
    reject_conflicting_options(work, args, args->settings);
    const char *problem =
        format->check_usage ? format->check_usage(work->memory, args->settings) : NULL;
    if (problem) usage_error(work, args, "%s", problem);
    guard_outputs(work, args);
    file_note_input(work, args->operands.items[0]);
    with_blob(work, args->operands.items[0], false, export_blob, args);
}

const command EXPORT_COMMAND = {
    .name = "export",
    .operands = "BLOB -o OUT.obj|OUT.png|OUT.exr|OUT.dds|OUT.wav [options]",
    .summary = "Write out what a game gets from a blob: a posed model, a texture or a sound.",
    .examples = "  kiln export hero.kiln -o pose.obj --clip run --time 0.4\n"
                "  kiln export hero.kiln -o skin.png --texture 0\n"
                "  kiln export sky.kiln -o top.exr --face +y --mip 2\n",
    .flags = (const flag[]){{"output", 'o', "FILE", "the output; its extension selects the format"},
                            FORCE_FLAG,
                            {0}},
    .option_groups = export_option_groups,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
