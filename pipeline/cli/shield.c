#include "pipeline/cli/shield.h"

#include "pipeline/cli/arguments.h"
#include "pipeline/os/processes.h"

void report_crashes_as(const char *path) {
    static char message[1024];
    snprintf(message, sizeof message,
             "%.800s: error: the reader crashed, most likely because this file or one that it "
             "names is malformed; export it again\n",
             path);
    for (char *at = message; at[0] && at[1]; at++)
        if ((unsigned char)*at < ' ') *at = '?';
    os_exit_on_crash(message, EXIT_ASSET_FAILED);
}
