// Persistent settings, such as key bindings, volumes and high scores. They are named values in a
// text file in the user's config folder.
#ifndef KILN_SETTINGS_H
#define KILN_SETTINGS_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_settings kiln_settings;

enum { KILN_MAX_SETTINGS = 512, KILN_SETTING_NAME_SIZE = 48, KILN_SETTING_VALUE_SIZE = 160 };

// A zero field selects its default. With no game and no folder, nothing is read or written.
typedef struct kiln_settings_options {
    const char *game;   // the name of the game's folder in the user's config folder
    const char *folder; // a path that overrides `game`
    uint32_t version;   // the version of the game's settings (default: 1)
    kiln_allocator allocator;
    uint64_t reserved[4];
} kiln_settings_options;

// Fails only if memory runs out: a missing or unusable file gives empty settings. A damaged file is
// renamed as a backup, and a file from a later version is left alone.
kiln_settings *kiln_settings_open(const kiln_settings_options *options, kiln_error *error);
void kiln_settings_close(kiln_settings *settings); // does not save; accepts NULL

// Returns a warning about the file to show to the user, or NULL.
const char *kiln_settings_warning(const kiln_settings *settings);

// Returns the version of the loaded file, so that a game can migrate old values, or 0 for no file.
uint32_t kiln_settings_version(const kiln_settings *settings);

// Replaces the file atomically, if anything has changed.
bool kiln_settings_save(kiln_settings *settings, kiln_error *error);

// Returned text is valid until that setting changes. Numbers have four decimals, up to ±1e11.
const char *kiln_setting_text(const kiln_settings *settings, const char *name,
                              const char *fallback);
double kiln_setting_number(const kiln_settings *settings, const char *name, double fallback);

// Names are of lower-case letters, digits, ".", "-" and "_". These allocate nothing, and return
// false for a name or a value that the file cannot hold.
bool kiln_set_setting_text(kiln_settings *settings, const char *name, const char *value);
bool kiln_set_setting_number(kiln_settings *settings, const char *name, double value);

KILN_END_DECLS

#endif
