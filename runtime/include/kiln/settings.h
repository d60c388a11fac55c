// What a game remembers between runs, such as keys, volumes and best scores: named values in a text
// file in the user's own folder.
#ifndef KILN_SETTINGS_H
#define KILN_SETTINGS_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_settings kiln_settings;

enum { KILN_MAX_SETTINGS = 512, KILN_SETTING_NAME_SIZE = 48, KILN_SETTING_VALUE_SIZE = 160 };

// Zero is the default of every field. With no game and no folder, nothing is read or written.
typedef struct kiln_settings_options {
    const char *game;   // the name of its folder among the user's settings
    const char *folder; // in place of that
    uint32_t version;   // of what the game's settings mean; 1
    kiln_allocator allocator;
    uint64_t reserved[4];
} kiln_settings_options;

// Fails only for lack of memory: a file that is missing or of no use gives empty settings.
// A damaged file is set aside, and a later version's is left alone.
kiln_settings *kiln_settings_open(const kiln_settings_options *options, kiln_error *error);
void kiln_settings_close(kiln_settings *settings); // does not save; accepts NULL

// What the user should be told about the file, with its path, or NULL.
const char *kiln_settings_warning(const kiln_settings *settings);

// The version that wrote what was read, for a game to convert old values. 0 if nothing was read.
uint32_t kiln_settings_version(const kiln_settings *settings);

// Replaces the file in one step, if anything has changed.
bool kiln_settings_save(kiln_settings *settings, kiln_error *error);

// A text lasts until that setting is next set. Numbers keep four decimals, and lie within 1e11.
const char *kiln_setting_text(const kiln_settings *settings, const char *name,
                              const char *fallback);
double kiln_setting_number(const kiln_settings *settings, const char *name, double fallback);

// Names are of lower-case letters, digits, ".", "-" and "_". These allocate nothing, and return
// false for a name or a value that the file cannot hold.
bool kiln_set_setting_text(kiln_settings *settings, const char *name, const char *value);
bool kiln_set_setting_number(kiln_settings *settings, const char *name, double value);

KILN_END_DECLS

#endif
