// The POSIX implementation of files.h.
#include "runtime/platform/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool kiln_get_config_folder(char folder[PATH_SIZE]) {
    const char *config_home = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (config_home && *config_home == '/')
        return snprintf(folder, PATH_SIZE, "%s", config_home) < PATH_SIZE;
    return home && *home && snprintf(folder, PATH_SIZE, "%s/.config", home) < PATH_SIZE;
}

bool kiln_replace_file(const char *path, const void *bytes, size_t size, kiln_error *error) {
    char temp_path[PATH_SIZE + 32];
    snprintf(temp_path, sizeof temp_path, "%s.%ld.new", path, (long)getpid());
    for (char *slash = temp_path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(temp_path, 0700); // a failure shows when the file is opened
        *slash = '/';
    }
    FILE *file = fopen(temp_path, "wb");
    bool written = file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0 &&
                   fsync(fileno(file)) == 0;
    if (file && fclose(file) != 0) written = false;
    if (written && rename(temp_path, path) == 0) return true;
    kiln_fail(error, KILN_ERROR_IO, "%s: cannot write the file: %s", path, strerror(errno));
    remove(temp_path);
    return false;
}
