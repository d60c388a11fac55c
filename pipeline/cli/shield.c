#include "pipeline/cli/shield.h"

#include "pipeline/cli/arguments.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static char message[1024];

static void report(int signal_number) {
    (void)signal_number;
    ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(EXIT_ASSET_FAILED);
}

void report_crashes_as(const char *path) {
    snprintf(message, sizeof message,
             "%.800s: error: the reader crashed, most likely because this file or one that it "
             "names is malformed; export it again\n",
             path);
    for (char *at = message; at[0] && at[1]; at++)
        if ((unsigned char)*at < ' ') *at = '?';
    // Its own stack, so that runaway recursion is reported too.
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    const int signals[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction earlier;
        // A sanitizer's handler says far more.
        if (sigaction(signals[i], NULL, &earlier) == 0 && earlier.sa_handler == SIG_DFL)
            sigaction(signals[i], &(struct sigaction){.sa_handler = report, .sa_flags = SA_ONSTACK},
                      NULL);
    }
}
