// The program and the shared libraries that this process has loaded.
#ifndef PIPELINE_OS_LOADER_H
#define PIPELINE_OS_LOADER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A path that leads to the program, even if its file has since been replaced.
extern const char OS_OWN_PROGRAM[];

typedef struct os_library {
    const char *path;
    const uint8_t *id; // its build ID, or NULL
    size_t id_size;
} os_library;

// `visit` runs under the loader's lock, so it must return, and not jump out.
void os_visit_libraries(void (*visit)(void *context, os_library library), void *context);

// Loads a shared library for the rest of the process's life. Returns NULL if that fails.
void *os_load_library(const char *name);

// Stores the address of one of its functions in the function pointer at `pointer`. Returns false if
// the library has no such function.
bool os_find_function(void *library, const char *name, void *pointer);

#endif
