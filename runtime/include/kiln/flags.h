// The command-line flags that kiln-play and every game share.
#ifndef KILN_FLAGS_H
#define KILN_FLAGS_H

#include <kiln/window.h>

KILN_BEGIN_DECLS

// Start it zeroed, or with the program's own defaults in `window`.
typedef struct kiln_flags {
    kiln_window_options window;
    const char *screenshot;      // for kiln_window_finish
    const char *settings_folder; // NULL unless it was given
    bool no_ui;
    uint64_t reserved[4];
} kiln_flags;

// Takes the shared flags out of main's arguments, and leaves the others in order for the program.
// A value follows its flag or an "=". Nothing after "--" is touched. False means wrong usage.
bool kiln_parse_flags(int *count, char **words, kiln_flags *flags, kiln_error *error);

// Their lines for --help.
const char *kiln_flags_help(void);

// Fills in the error for a word that the program cannot take. If it is not among the shared flags
// or those that `help` mentions, the message names the nearest of them. Always returns false.
bool kiln_unknown_flag_error(const char *word, const char *help, kiln_error *error);

// Where a game's settings are under these flags. A run that is headless or replayed must not
// depend on the user's or change them, so it keeps none, unless --settings names a folder.
kiln_settings_options kiln_flags_settings(const kiln_flags *flags, const char *game,
                                          uint32_t version);

KILN_END_DECLS

#endif
