// The program and the shared libraries that this process has loaded.
#ifndef PIPELINE_OS_LOADER_H
#define PIPELINE_OS_LOADER_H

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

#endif
