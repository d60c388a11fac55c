#include "pipeline/os/processes.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

void os_prepare_process(void) {
    // Past a limit on file size, a write should fail like any other, and leave no temporary file.
    signal(SIGXFSZ, SIG_IGN);
    // Where it is ignored, no status of a child can be had.
    signal(SIGCHLD, SIG_DFL);
}

static const int INTERRUPTIONS[] = {SIGINT, SIGTERM, SIGHUP};
enum { INTERRUPTION_COUNT = sizeof INTERRUPTIONS / sizeof *INTERRUPTIONS };

static struct sigaction usual[INTERRUPTION_COUNT];
static volatile sig_atomic_t interruption;

static void note_interruption(int number) { interruption = number; }

void os_catch_interrupts(void) {
    for (size_t i = 0; i < INTERRUPTION_COUNT; i++) {
        sigaction(INTERRUPTIONS[i], NULL, &usual[i]);
        if (usual[i].sa_handler != SIG_IGN)
            sigaction(INTERRUPTIONS[i], &(struct sigaction){.sa_handler = note_interruption}, NULL);
    }
}

void os_restore_interrupts(void) {
    for (size_t i = 0; i < INTERRUPTION_COUNT; i++) sigaction(INTERRUPTIONS[i], &usual[i], NULL);
}

bool os_is_interrupted(void) { return interruption; }

static void (*last_words)(void);
static int last_status;

static void report_crash(int number) {
    (void)number;
    last_words();
    _exit(last_status);
}

void os_exit_on_crash(void (*report)(void), int status) {
    last_words = report;
    last_status = status;
    // Its own stack, so that runaway recursion is reported too.
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    const int faults[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    const struct sigaction ours = {.sa_handler = report_crash, .sa_flags = SA_ONSTACK};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        struct sigaction earlier;
        // A sanitizer's handler says far more.
        if (sigaction(faults[i], NULL, &earlier) == 0 && earlier.sa_handler == SIG_DFL)
            sigaction(faults[i], &ours, NULL);
    }
}
