// The file system. A function that returns an int returns 0 or an errno, unless it says otherwise.
#ifndef PIPELINE_OS_FILES_H
#define PIPELINE_OS_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { OS_PATH_SIZE = 4096 };

// An open file, folder, pipe or channel. After an error it is negative: minus the errno.
typedef int os_file;

// A path is relative to the open folder `within`. This value stands for the working folder.
enum { OS_CWD = -1 };

typedef struct os_file_info {
    enum { OS_MISSING, OS_REGULAR, OS_FOLDER, OS_LINK, OS_OTHER } kind;
    int error; // why it is missing
    uint64_t size, device, inode;
    int64_t modified, changed; // in nanoseconds, as os_time_of_day. No program can set `changed`.
} os_file_info;

os_file_info os_stat(const char *path);
os_file_info os_lstat(os_file within, const char *path); // does not follow a link

typedef enum os_open_mode {
    OS_OPEN_READ,
    OS_OPEN_WRITE,            // an existing file, such as a device
    OS_OPEN_CREATE,           // a new file, which must not exist
    OS_OPEN_LOCK,             // created if missing; a link is not followed
    OS_OPEN_APPEND,           // likewise
    OS_OPEN_FOLDER,           // a folder
    OS_OPEN_FOLDER_NO_FOLLOW, // a folder that is not a link
} os_open_mode;

os_file os_open(os_file within, const char *path, os_open_mode mode);
os_file os_open_temporary(void); // a file with no name, for reading and writing
int os_close(os_file file);      // accepts a negative value

// Reads until `size` bytes or the end, and sets it to how many there were.
int os_read(os_file file, void *data, size_t *size);
int os_write(os_file file, const void *data, size_t size);
int os_seek(os_file file, uint64_t offset);
int os_truncate(os_file file);

// These return once the data would survive a power cut: of one open file or folder, and of the
// whole file system that holds it.
int os_flush(os_file file);
int os_flush_file_system(os_file file);

// A file's extended attribute, which not every file system has. Reading fails unless the value has
// exactly `size` bytes.
int os_set_attribute(const char *path, const char *name, const void *value, size_t size);
int os_get_attribute(const char *path, const char *name, void *value, size_t size);

// Locks end when the file is closed, or its process ends. EAGAIN means that another process holds
// it.
int os_lock(os_file file, bool is_shared, bool waits);
int os_lock_byte(os_file file, uint64_t offset);

int os_rename(os_file within, const char *path, os_file new_within, const char *new_path);
int os_hard_link(os_file within, const char *path, os_file new_within, const char *new_path);
int os_delete(os_file within, const char *path);
int os_touch(const char *path);

int os_make_folder(os_file within, const char *path);
int os_delete_folder(os_file within, const char *path);
int os_make_temporary_folder(char path[OS_PATH_SIZE]);
int os_change_folder(const char *path);

// The absolute path, with every link followed.
int os_real_path(const char *path, char resolved[OS_PATH_SIZE]);

typedef struct os_listing {
    void *stream;
    const char *name; // of the current entry
    bool is_regular;  // false also when the file system does not say
    int error;
} os_listing;

// Entries come in no order, and without "." and "..". "" is the working folder.
os_listing os_begin_listing(const char *folder);
bool os_next_entry(os_listing *listing);
void os_end_listing(os_listing *listing);

#endif
