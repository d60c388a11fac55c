// The operating system layer of libkiln: memory mapping and file status.
#ifndef KILN_OS_H
#define KILN_OS_H

#include <kiln/format/error.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct kiln_mapping {
    void *bytes; // NULL for an empty file
    size_t size;
} kiln_mapping;

bool kiln_map_file(const char *path, kiln_mapping *mapping, kiln_error *error);
void kiln_unmap_file(kiln_mapping mapping);

typedef struct kiln_file_info {
    enum { KILN_FILE_MISSING, KILN_FILE_REGULAR, KILN_FILE_FOLDER, KILN_FILE_OTHER } kind;
    uint64_t size;
    uint64_t version; // changes when the file is written or replaced; 0 if it is missing
} kiln_file_info;

kiln_file_info kiln_get_file_info(const char *path);

#endif
