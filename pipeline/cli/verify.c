#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/string.h"

static void verify_file(job *work, void *path) {
    with_blob(work, path, true, NULL, NULL);
    string_print_safely(path, stdout);
    puts(": ok");
}

static void run(job *work, arguments *given) {
    EACH(const char *, path, given->operands) {
        if (!job_run(work, verify_file, (void *)*path)) given->status = EXIT_ASSET_FAILED;
    }
}

const command VERIFY_COMMAND = {
    .name = "verify",
    .operands = "FILE...",
    .summary = "Check blobs' structure and checksums, which finds any changed byte.",
    .examples = "  kiln verify build_assets/*.kiln\n",
    .flags = (const flag[]){{0}},
    .least_operands = 1,
    .most_operands = UINT32_MAX,
    .run = run,
};
