// File notifications with Linux's inotify.
#include "pipeline/os/notifications.h"

#include <errno.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/vfs.h>
#include <unistd.h>

os_notifier os_notifier_create(void) {
    return (os_notifier){.events = inotify_init1(IN_CLOEXEC | IN_NONBLOCK)};
}

// inotify accepts a folder on any file system, but reports only what this machine changes. These
// are the types that no other machine can change.
static bool is_local(uint32_t type) {
    const uint32_t zfs = 0x2FC12FC1, bcachefs = 0xCA451A4E, exfat = 0x2011BAB0;
    const uint32_t types[] = {EXT4_SUPER_MAGIC,
                              XFS_SUPER_MAGIC,
                              BTRFS_SUPER_MAGIC,
                              F2FS_SUPER_MAGIC,
                              TMPFS_MAGIC,
                              RAMFS_MAGIC,
                              OVERLAYFS_SUPER_MAGIC,
                              SQUASHFS_MAGIC,
                              MSDOS_SUPER_MAGIC,
                              zfs,
                              bcachefs,
                              exfat};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (type == types[i]) return true;
    return false;
}

os_watch_status os_watch_folder(os_notifier *notifier, const char *path) {
    const uint32_t events = IN_MODIFY | IN_ATTRIB | IN_CLOSE_WRITE | IN_CREATE | IN_DELETE |
                            IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR;
    struct statfs system;
    if (statfs(path, &system) != 0)
        return errno == ENOENT || errno == ENOTDIR ? OS_WATCH_MISSING : OS_WATCH_UNAVAILABLE;
    if (!is_local((uint32_t)system.f_type)) return OS_WATCH_UNAVAILABLE;
    int id = inotify_add_watch(notifier->events, path, events);
    if (id < 0)
        return errno == ENOENT || errno == ENOTDIR ? OS_WATCH_MISSING : OS_WATCH_UNAVAILABLE;
    if (id <= notifier->last_id) return OS_WATCH_KNOWN;
    notifier->last_id = id;
    return OS_WATCH_ADDED;
}

void os_wait_for_notification(const os_notifier *notifier) {
    poll(&(struct pollfd){.fd = notifier->events, .events = POLLIN}, 1, -1);
    char discarded[1 << 14];
    while (read(notifier->events, discarded, sizeof discarded) > 0) continue;
}
