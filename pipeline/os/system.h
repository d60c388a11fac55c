// Cores, clocks, memory and the terminal.
#ifndef PIPELINE_OS_SYSTEM_H
#define PIPELINE_OS_SYSTEM_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// The number of cores that this process may use.
uint32_t os_core_count(void);

// Calls `prepare` unless `is_done` is set, and returns only when it is.
void os_once(atomic_bool *is_done, void (*prepare)(void));

double os_clock(void);         // monotonic, in seconds
int64_t os_time_of_day(void);  // nanoseconds since 1970
void os_sleep(double seconds); // cut short by a signal

uint64_t os_random(void);

// A hint. Faulting in small pages one by one can take a third of a large cook.
void os_prefer_huge_pages(void *block, size_t size);

// A stream that discards what is written to it, or NULL. Close it with fclose.
FILE *os_open_null_stream(void);

bool os_is_terminal(FILE *stream);
uint32_t os_terminal_columns(FILE *stream); // 0 if that is not known

#endif
