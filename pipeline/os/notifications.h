// Notifications from the system that something in a folder has changed.
#ifndef PIPELINE_OS_NOTIFICATIONS_H
#define PIPELINE_OS_NOTIFICATIONS_H

#include "pipeline/os/files.h"

typedef struct os_notifier {
    os_file events; // negative if the system has none to give
    int last_id;    // of the folder that was added last
} os_notifier;

os_notifier os_notifier_create(void); // os_close on `events` ends it

typedef enum os_watch_status {
    OS_WATCH_KNOWN,       // the folder was being watched already
    OS_WATCH_ADDED,       // it is watched from now on, so an earlier change may have been missed
    OS_WATCH_MISSING,     // there is no such folder
    OS_WATCH_UNAVAILABLE, // it is on a network share, or the system's limit has been reached
} os_watch_status;

// Watches a folder's entries and their content, but not what is in its subfolders.
os_watch_status os_watch_folder(os_notifier *notifier, const char *path);

// Returns when a watched folder has changed since the last call.
void os_wait_for_notification(const os_notifier *notifier);

#endif
