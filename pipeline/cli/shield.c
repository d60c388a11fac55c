#include "pipeline/cli/shield.h"

#include "pipeline/cli/arguments.h"
#include "pipeline/os/processes.h"

#include <string.h>

static const job *shielded;

static const char *describe_crash(void) {
    enum { LONGEST_PATH = 4096 };
    static const char rest[] = ": error: the reader crashed, most likely because this file or one "
                               "that it names is malformed; export it again\n";
    static _Thread_local char message[LONGEST_PATH + sizeof rest];
    const char *path = job_current_file() ? job_current_file() : shielded->path;
    size_t length = 0;
    for (; path && path[length] && length < LONGEST_PATH; length++)
        message[length] = (char)((unsigned char)path[length] < ' ' ? '?' : path[length]);
    memcpy(message + length, rest, sizeof rest);
    return message;
}

void report_crashes(const job *work) {
    shielded = work;
    os_exit_on_crash(describe_crash, EXIT_ASSET_FAILED);
}
