// All that libkiln asks of the operating system.
#ifndef KILN_OS_H
#define KILN_OS_H

#include <kiln/format/error.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct kiln_mapping {
    void *bytes; // NULL for an empty file
    size_t size;
} kiln_mapping;

bool kiln_map_file(const char *path, kiln_mapping *mapping, kiln_error *error);
void kiln_unmap_file(kiln_mapping mapping);

#endif
