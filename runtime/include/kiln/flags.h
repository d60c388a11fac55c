// The command-line flags that kiln-play and every game share.
#ifndef KILN_FLAGS_H
#define KILN_FLAGS_H

#include <kiln/window.h>

KILN_BEGIN_DECLS

// Initialise this to zero, or with the program's own defaults in `window`.
typedef struct kiln_flags {
    kiln_window_options window;
    const char *screenshot;      // for kiln_window_finish
    const char *settings_folder; // NULL unless it was given
    bool no_ui;
    uint64_t reserved[4];
} kiln_flags;

// Removes the shared flags from main's arguments, and leaves the others in order. A value follows
// its flag or an "=". Arguments after "--" are left alone. Returns false on a usage error.
bool kiln_parse_flags(int *count, char **args, kiln_flags *flags, kiln_error *error);

// Returns the lines that describe the shared flags, for --help.
const char *kiln_flags_help(void);

// Sets the error for an argument that the program rejects. If it is not a shared flag or one that
// `help` mentions, the message suggests the nearest flag. Always returns false.
bool kiln_unknown_flag_error(const char *arg, const char *help, kiln_error *error);

// Returns the options for opening a game's settings. A headless or replayed run must not read or
// change the user's settings, so it has no settings file unless --settings names a folder.
kiln_settings_options kiln_flags_settings(const kiln_flags *flags, const char *game,
                                          uint32_t version);

KILN_END_DECLS

#endif
