// `kiln verify`: checks the structure and the checksums of blobs and packs.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/base/open_pack.h"
#include "pipeline/base/string.h"
#include "pipeline/cli/crash_handler.h"
#include "pipeline/cook/cook.h"

static void verify_blob(job *work, const kiln_asset *asset, void *context) {
    (void)context;
    validate_blob(work, asset);
}

static void verify_entries(job *work, kiln_library *library, void *context) {
    const kiln_pack *pack = context;
    kiln_error error;
    if (!kiln_mount_memory(library, pack->header, pack->header->size, &error))
        job_fail(work, diagnostic_code_for_error(&error), in_file(work->path), "%s", error.message);
    for (uint32_t i = 0; i < pack->header->entry_count; i++) {
        const char *name = pack->names + pack->entries[i].name;
        const kiln_asset *asset = kiln_acquire(library, name, &error);
        if (!asset)
            job_fail(work, diagnostic_code_for_error(&error), in_file(work->path), "in \"%s\", %s",
                     name, error.message);
        validate_blob(work, asset);
        kiln_drop(library, asset);
    }
}

static void verify_pack(job *work, const kiln_pack *pack, void *context) {
    (void)context;
    with_library(work, &(kiln_library_options){.verify = true}, verify_entries, (void *)pack);
}

static void verify_file(job *work, void *path) {
    work->path = path;
    if (is_pack_file(path))
        with_pack(work, path, verify_pack, NULL);
    else
        with_blob(work, path, true, verify_blob, NULL);
    string_print_safely(path, stdout);
    puts(": ok");
}

static void run(job *work, arguments *args) {
    report_crashes(work);
    EACH(const char *, path, args->operands) {
        if (!job_run(work, verify_file, (void *)*path)) args->status = EXIT_ASSET_FAILED;
    }
}

const command VERIFY_COMMAND = {
    .name = "verify",
    .operands = "FILE...",
    .summary = "Check blobs and packs against their checksums, which finds any changed byte.",
    .examples = "  kiln verify build_assets/*.kiln game.kpak\n",
    .flags = (const flag[]){{0}},
    .min_operands = 1,
    .max_operands = UINT32_MAX,
    .run = run,
};
