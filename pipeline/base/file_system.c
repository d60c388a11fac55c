// The default file system of a job, which reads the operating system's files.
#include "pipeline/base/file_system.h"

#include "pipeline/base/stamp.h"
#include "pipeline/os/files.h"

#include <errno.h>

static int get_status(void *context, const char *path, file_status *status) {
    (void)context;
    os_file_info info = os_stat(*path ? path : ".");
    *status = (file_status){info.kind == OS_REGULAR  ? FILE_REGULAR
                            : info.kind == OS_FOLDER ? FILE_FOLDER
                                                     : FILE_SPECIAL,
                            info.size, stamp_if_stable(info)};
    return info.error;
}

static int read_file(void *context, const char *path, void *data, size_t *size) {
    (void)context;
    os_file file = os_open(OS_CWD, path, OS_OPEN_READ);
    int error = file < 0 ? -file : os_read(file, data, size);
    os_close(file);
    return error;
}

static int list_folder(void *context, const char *folder, file_visitor *visit,
                       void *visit_context) {
    (void)context;
    os_listing listing = os_begin_listing(folder);
    while (os_next_entry(&listing) && visit(visit_context, listing.name)) continue;
    os_end_listing(&listing);
    return listing.error;
}

static int resolve_path(void *context, const char *path, char *resolved, size_t capacity) {
    (void)context;
    return capacity < OS_PATH_SIZE ? ENAMETOOLONG : os_real_path(path, resolved);
}

const file_system OS_FILE_SYSTEM = {get_status, read_file, list_folder, resolve_path, NULL};
