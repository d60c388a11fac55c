// Interrupts and crash handling with POSIX signals.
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

static struct sigaction previous_actions[INTERRUPTION_COUNT];
static volatile sig_atomic_t interruption;

static void record_interrupt(int number) { interruption = number; }

void os_catch_interrupts(void) {
    for (size_t i = 0; i < INTERRUPTION_COUNT; i++) {
        sigaction(INTERRUPTIONS[i], NULL, &previous_actions[i]);
        if (previous_actions[i].sa_handler != SIG_IGN)
            sigaction(INTERRUPTIONS[i], &(struct sigaction){.sa_handler = record_interrupt}, NULL);
    }
}

void os_restore_interrupts(void) {
    for (size_t i = 0; i < INTERRUPTION_COUNT; i++)
        sigaction(INTERRUPTIONS[i], &previous_actions[i], NULL);
}

bool os_is_interrupted(void) { return interruption; }

static void (*crash_callback)(void);
static int crash_status;

static void report_crash(int number) {
    (void)number;
    crash_callback();
    _exit(crash_status);
}

void os_exit_on_crash(void (*report)(void), int status) {
    crash_callback = report;
    crash_status = status;
    // Its own stack, so that runaway recursion is reported too.
    static char stack[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    const int crash_signals[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    const struct sigaction action = {.sa_handler = report_crash, .sa_flags = SA_ONSTACK};
    for (size_t i = 0; i < sizeof crash_signals / sizeof *crash_signals; i++) {
        struct sigaction previous;
        // A sanitizer's handler says far more.
        if (sigaction(crash_signals[i], NULL, &previous) == 0 && previous.sa_handler == SIG_DFL)
            sigaction(crash_signals[i], &action, NULL);
    }
}
