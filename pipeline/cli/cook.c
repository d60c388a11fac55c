// `kiln cook`: cooks one asset.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/string.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cli/output_guard.h"
#include "pipeline/cli/request.h"
#include "pipeline/cook/cook.h"
#include "pipeline/cook/options.h"
#include "pipeline/write/depfile.h"

#include <math.h>

typedef struct cook_call {
    arguments *args;
    const char *output;
    piece_list pieces;
} cook_call;

static void cook_operands(job *work, void *context) {
    cook_call *call = context;
    cook_request request = make_cook_request(work, call->args);
    request.output = call->output;
    call->pieces = cook(work, &request);
}

static void run(job *work, arguments *args) {
    const char *output = flag_value(args, "output"), *depfile = flag_value(args, "depfile");
    if (!output) output = string_format(work->memory, "%s.kiln", args->operands.items[0]);
    work->threads = flag_integer(work, args, "jobs", 1, 1024, work->threads);
    report_crashes(work);
    cook_call call = {.args = args, .output = output};
    if (flag_value(args, "time-limit") || flag_value(args, "memory-limit"))
        run_within_limits(work, flag_limits(work, args, (cook_limits){INFINITY, UINT32_MAX}),
                          EXIT_ASSET_FAILED, cook_operands, &call);
    else
        cook_operands(work, &call);
    guard_outputs(work, args);
    if (depfile) {
        file_check_output(work, output);
        write_depfile(work, depfile, output);
    }
    file_write(work, output, call.pieces.items, call.pieces.count);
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
                            {"time-limit", 0, "SECONDS", "fail if it takes longer (no limit)"},
                            {"memory-limit", 0, "MIB", "fail if it takes more (no limit)"},
                            NO_SIDECAR_FLAG,
                            FORCE_FLAG,
                            {0}},
    .option_groups = cook_option_groups,
    .min_operands = 1,
    .max_operands = UINT32_MAX,
    .run = run,
};
