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
    const char *signal; // or else the name of the signal that ended it
    bool was_killed;    // from outside, and not by crashing
} os_exit_status;

// Resets the inherited signal settings that would break the functions here.
void os_prepare_process(void);

long os_process_id(void);
bool os_process_exists(long id);

// Removes the environment variables whose names start with `prefix`, so that no child gets them.
void os_unset_variables(const char *prefix);

// The most resident memory that a process has had, in bytes, or 0 if that is not known.
uint64_t os_peak_memory(long id);

// In the next three functions, `errors` becomes the child's standard error, unless it is negative.

// Runs a program from the PATH. `arguments` ends in NULL. The channel is its standard output.
int os_start_program(char *const *arguments, os_file errors, os_process *child);

// A worker has a two-way channel to its parent, leaves no core file, and dies if its parent does.
// This starts one by running the current program again, which must then call os_become_worker.
int os_spawn_worker(char *const *arguments, os_file errors, os_process *child);

// This starts one as a copy of the current process, which calls `serve`. It is only for systems
// where OS_CAN_FORK is true.
int os_fork_worker(void (*serve)(void *context, os_file channel), void *context, os_file errors,
                   os_process *child);
extern const bool OS_CAN_FORK;

// Returns the channel to the parent, or a negative value if os_spawn_worker did not start this
// process.
os_file os_become_worker(void);

// Waits for the process to end, and closes its channel. os_kill kills it first.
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

// Between these calls, SIGINT, SIGTERM and SIGHUP set os_is_interrupted and do not end the process.
void os_catch_interrupts(void);
void os_restore_interrupts(void);
bool os_is_interrupted(void);

// From now on a crash calls `report`, and exits with `status`. That is
// called on the thread that crashed, and must neither allocate nor lock.
void os_exit_on_crash(void (*report)(void), int status);

#endif
