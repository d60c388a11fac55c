// Other processes, and the signals that this one gets. An int is 0 or an errno.
#ifndef PIPELINE_OS_PROCESSES_H
#define PIPELINE_OS_PROCESSES_H

#include "pipeline/os/files.h"

typedef struct os_process {
    long id; // 0 if there is none
    os_file channel;
} os_process;

typedef struct os_exit_status {
    int status;         // where it exited
    const char *signal; // or else what ended it, in words
    bool was_killed;    // from outside, and not by a fault of its own
} os_exit_status;

// Undoes whatever the starter of this process arranged that would mislead the functions here.
void os_prepare_process(void);

long os_process_id(void);

// The most resident memory that a process has had, in bytes, or 0 if that is not known.
uint64_t os_peak_memory(long id);

// Runs a program from the PATH. `words` ends in NULL. The channel is its standard output.
int os_start_program(char *const *words, os_process *child);

// Calls `serve` in a copy of this process, which leaves no core file and dies if this one does.
// The channel goes both ways.
int os_start_worker(void (*serve)(void *context, os_file channel), void *context,
                    os_process *child);

// Waits for its end, and closes its channel. The second kills it first.
os_exit_status os_wait(os_process *child);
os_exit_status os_kill(os_process *child);

// False if the worker is gone.
bool os_send(os_file channel, const void *data, size_t size);

// Takes what has arrived, and sets `size` to that, which may be 0. False if the worker is gone.
bool os_receive(os_file channel, void *data, size_t *size);

typedef struct os_poll_entry {
    os_file channel; // or -1
    short private_use, is_ready;
} os_poll_entry;

// Returns once any channel has something for os_receive, or the time is up.
void os_poll(os_poll_entry *channels, uint32_t count, double seconds);

// Between these calls, Ctrl-C and its kin don't end the process, but show in os_is_interrupted.
void os_catch_interrupts(void);
void os_restore_interrupts(void);
bool os_is_interrupted(void);

// From now on a crash calls `report`, and exits with `status`. That is
// called on the thread that crashed, and must neither allocate nor lock.
void os_exit_on_crash(void (*report)(void), int status);

#endif
