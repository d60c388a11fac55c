// `kiln init`: writes a commented kiln.yaml.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/project.h"
#include "pipeline/os/files.h"

#include <string.h>

static const char TEMPLATE[] =
    "# How `kiln build` cooks this folder. All of it is optional.\n"
    "#\n"
    "# Every option of `kiln cook --help` is a key here, without its dashes. Paths start from "
    "this\n"
    "# file. Later settings win: these, the rules, the profile, the profile's rules, and last a\n"
    "# sidecar, such as hero.fbx.yaml beside hero.fbx, which takes the same keys as a rule.\n"
    "version: 1\n"
    "\n"
    "# For every asset.\n"
    "# max-size: 2048\n"
    "# texture-path: [textures]\n"
    "\n"
    "# For the assets that match. Quote the patterns: * stays within a folder, and ** crosses "
    "them.\n"
    "rules:\n"
    "  # - match: \"skies/*.jpg\"\n"
    "  #   as: cubemap\n"
    "  #   size: 512\n"
    "  # - match: \"hero/hero.fbx\"\n"
    "  #   clips: [\"hero/moves/*.fbx\"]\n"
    "  #   materials:\n"
    "  #     visor: {reflection: 0.6}\n"
    "  # - match: [\"hero/moves\", \"*.psd\"]\n"
    "  #   skip: true\n"
    "\n"
    "# Chosen with --profile. Each may have rules of its own.\n"
    "profiles:\n"
    "  dev:\n"
    "    quality: fast\n"
    "    no-lods: true\n"
    "  release:\n"
    "    quality: best\n"
    "    strict: true\n"
    "# default-profile: dev\n";

static void run(job *work, arguments *given) {
    const char *path = path_join(
        work->memory, given->operands.count ? given->operands.items[0] : "", PROJECT_FILE);
    if (os_lstat(OS_CWD, path).kind != OS_MISSING)
        job_fail(work, DIAG_FILE_EXISTS, in_file(path),
                 "the file exists already, and is left as it is");
    file_write(work, path, &(bytes){(const uint8_t *)TEMPLATE, strlen(TEMPLATE)}, 1);
    fputs("wrote ", stdout);
    string_print_safely(path, stdout);
    fputc('\n', stdout);
}

const command INIT_COMMAND = {
    .name = "init",
    .operands = "[SOURCE_DIR]",
    .summary = "Write a commented kiln.yaml to start from.",
    .examples = "  kiln init art\n",
    .flags = (const flag[]){{0}},
    .max_operands = 1,
    .run = run,
};
