// `kiln cook`: cooks one asset.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/string.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cli/request.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/options.h"
#include "pipeline/write/depfile.h"

static void refuse_to_overwrite(job *work, const char *output) {
    for (uint32_t i = 0; output && i < work->dependencies.count; i++) {
        dependency read = work->dependencies.items[i];
        if (!read.pattern && read.found && file_is_same(read.path, output))
            job_fail(work, DIAG_OUTPUT_IS_SOURCE, in_file(output),
                     "this is one of the sources, so it cannot be an output");
    }
}

static void run(job *work, arguments *args) {
    const char *output = flag_value(args, "output"), *depfile = flag_value(args, "depfile");
    if (!output) output = string_format(work->memory, "%s.kiln", args->operands.items[0]);
    work->threads = flag_integer(work, args, "jobs", 1, 1024, work->threads);
    report_crashes(work);
    cook_request request = make_cook_request(work, args);
    piece_list pieces = cook(work, &request);
    refuse_to_overwrite(work, output);
    refuse_to_overwrite(work, depfile);
    if (depfile) write_depfile(work, depfile, output);
    file_write(work, output, pieces.items, pieces.count);
}

const command COOK_COMMAND = {
    .name = "cook",
    .operands = "SOURCE [CLIP_SOURCE...] [-o OUT.kiln] [options]",
    .summary =
        "Cook a model, an image or any other source into a blob.\n"
        "Further sources add clips to a model. Six images make a cubemap: +x -x +y -y +z -z.\n"
        "Options also come from a sidecar, SOURCE.yaml. The command line wins.",
    .examples = "  kiln cook hero.fbx\n"
                "  kiln cook hero.md5mesh walk.md5anim run.md5anim -o hero.kiln --env sky.jpg\n"
                "  kiln cook hero.fbx --split-clip idle=0-60 --split-clip walk=61-90\n"
                "  kiln cook photo.jpg --as cubemap --size 512\n",
    .flags = (const flag[]){{"output", 'o', "OUT.kiln", "where to write (SOURCE.kiln)"},
                            {"depfile", 0, "FILE", "list the files read, for Make or Ninja"},
                            {"jobs", 'j', "N", "threads to use (all cores)"},
                            NO_SIDECAR_FLAG,
                            {0}},
    .option_groups = cook_option_groups,
    .min_operands = 1,
    .max_operands = UINT32_MAX,
    .run = run,
};
