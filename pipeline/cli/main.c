// The entry point of the `kiln` command, which chooses the subcommand.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/string.h"
#include "pipeline/os/processes.h"

#include <errno.h>
#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

static const command *const COMMANDS[] = {
    &COOK_COMMAND,    &BUILD_COMMAND,  &INIT_COMMAND,   &CACHE_COMMAND,   &PACK_COMMAND,
    &INSPECT_COMMAND, &VERIFY_COMMAND, &EXPORT_COMMAND, &RAYCAST_COMMAND, &CODES_COMMAND};

typedef struct invocation {
    int count;
    char **tokens;
    arguments args;
} invocation;

static void print_overview(FILE *stream) {
    fputs("usage: kiln COMMAND [ARGUMENTS]\n\n"
          "Cook art into blobs that a game maps into memory.\n"
          "`kiln COMMAND --help` says more, and `kiln --version` gives the version.\n\n"
          "Commands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        fprintf(stream, "  %-9s%.*s\n", COMMANDS[i]->name, (int)strcspn(COMMANDS[i]->summary, "\n"),
                COMMANDS[i]->summary);
    fputs("\nExamples:\n"
          "  kiln cook hero.fbx\n"
          "  kiln build art -o cooked\n"
          "  kiln pack cooked -o game.kpak\n",
          stream);
}

static void dispatch(job *work, void *context) {
    invocation *call = context;
    const char *name = call->tokens[1], *names[COUNT_OF(COMMANDS)];
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        names[i] = COMMANDS[i]->name;
        if (!string_equal(name, names[i])) continue;
        if (!parse_arguments(work, COMMANDS[i], call->count - 2, call->tokens + 2, &call->args))
            return;
        if (call->args.operands.count) work->path = call->args.operands.items[0];
        COMMANDS[i]->run(work, &call->args);
        if (fflush(stdout) != 0 || ferror(stdout))
            job_fail(work, DIAG_CANNOT_WRITE, in_file("kiln"), "cannot write the result: %s",
                     strerror(errno));
        return;
    }
    call->args.wrong_usage = true;
    job_fail(
        work, DIAG_WRONG_USAGE, in_file("kiln"), "unknown command \"%s\"; %s", name,
        nearest_choice(work->memory, name, string_join(work->memory, names, COUNT_OF(names), "|")));
}

int main(int count, char **tokens) {
    if (count == 3 && string_equal(tokens[1], "help")) {
        tokens[1] = tokens[2];
        tokens[2] = "--help";
    }
    if (count < 2 || parse_choice(tokens[1], "--help|-h|help") != KILN_NONE) {
        print_overview(count < 2 ? stderr : stdout);
        return count < 2 ? EXIT_WRONG_USAGE : 0;
    }
    if (string_equal(tokens[1], "--version")) return puts("kiln " KILN_VERSION) < 0;
    os_prepare_process();
    meshopt_setAllocator(allocate_for_library, free);

    job work;
    job_begin(&work, "kiln", 0);
    work.diagnostic_format = find_diagnostic_format(count, tokens);
    invocation call = {.count = count, .tokens = tokens};
    bool succeeded = job_run(&work, dispatch, &call);
    job_print_diagnostics(&work, stderr);
    job_end(&work);
    return succeeded               ? call.args.status
           : call.args.wrong_usage ? EXIT_WRONG_USAGE
                                   : EXIT_ASSET_FAILED;
}
