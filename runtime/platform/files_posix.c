#include "runtime/platform/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool kiln_user_folder(char folder[PATH_SIZE]) {
    const char *chosen = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (chosen && *chosen == '/') return snprintf(folder, PATH_SIZE, "%s", chosen) < PATH_SIZE;
    return home && *home && snprintf(folder, PATH_SIZE, "%s/.config", home) < PATH_SIZE;
}

bool kiln_replace_file(const char *path, const void *bytes, size_t size, kiln_error *error) {
    char draft[PATH_SIZE + 32];
    snprintf(draft, sizeof draft, "%s.%ld.new", path, (long)getpid());
    for (char *slash = draft; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(draft, 0700); // a failure shows when the file is opened
        *slash = '/';
    }
    FILE *file = fopen(draft, "wb");
    bool written = file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0 &&
                   fsync(fileno(file)) == 0;
    if (file && fclose(file) != 0) written = false;
    if (written && rename(draft, path) == 0) return true;
    kiln_fail(error, KILN_ERROR_IO, "%s: cannot write the file: %s", path, strerror(errno));
    remove(draft);
    return false;
}
