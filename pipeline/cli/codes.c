// `kiln codes`: lists the diagnostic codes.
#include "pipeline/cli/arguments.h"

static void run(job *work, arguments *args) {
    (void)work, (void)args;
#define CODE(enumerator, name, meaning) printf("%-27s %s\n", name, meaning);
#include "pipeline/base/diagnostic_codes.h"
#undef CODE
}

const command CODES_COMMAND = {
    .name = "codes",
    .operands = "",
    .summary = "List the diagnostic codes, for --allow and --diagnostics json.",
    .examples = "  kiln codes | grep texture\n",
    .flags = (const flag[]){{0}},
    .run = run,
};
