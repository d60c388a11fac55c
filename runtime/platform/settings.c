// Loads and saves the settings file. docs/platform.md describes the format.
#include <kiln/settings.h>

#include "runtime/core/os.h"
#include "runtime/platform/files.h"
#include "runtime/platform/tokenizer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FILE_FORMAT = 1, MAX_FILE_SIZE = 1 << 20, MAX_BACKUPS = 1000 };

typedef struct setting {
    char name[KILN_SETTING_NAME_SIZE], value[KILN_SETTING_VALUE_SIZE];
} setting;

struct kiln_settings {
    kiln_allocator allocator;
    uint32_t version, version_read, count;
    bool changed;
    bool is_read_only;    // the existing file could not be read or backed up
    char path[PATH_SIZE]; // empty if settings are not saved
    char warning[2 * PATH_SIZE + sizeof(kiln_error) + 128];
    setting items[KILN_MAX_SETTINGS];
};

const char *kiln_setting_text(const kiln_settings *settings, const char *name,
                              const char *fallback) {
    for (uint32_t i = 0; i < settings->count; i++)
        if (strcmp(settings->items[i].name, name) == 0) return settings->items[i].value;
    return fallback;
}

double kiln_setting_number(const kiln_settings *settings, const char *name, double fallback) {
    int64_t fixed;
    return kiln_parse_fixed(kiln_setting_text(settings, name, ""), &fixed)
               ? (double)fixed / FIXED_ONE
               : fallback;
}

// Adds or changes a setting, trimming the value. Returns false if it cannot be stored.
static bool set_value(kiln_settings *settings, const char *name, const char *value, size_t length) {
    for (; length && strchr(" \t", *value); length--) value++;
    while (length && strchr(" \t", value[length - 1])) length--;
    if (!kiln_is_valid_name(name, KILN_SETTING_NAME_SIZE - 1, ".-_") ||
        length >= KILN_SETTING_VALUE_SIZE || strcspn(value, "\r\n") < length)
        return false;
    setting entry = {0};
    memcpy(entry.name, name, strlen(name) + 1);
    memcpy(entry.value, value, length);
    uint32_t index = 0;
    while (index < settings->count && strcmp(settings->items[index].name, name) != 0) index++;
    if (index == KILN_MAX_SETTINGS) return false;
    settings->changed |=
        index == settings->count || strcmp(settings->items[index].value, entry.value) != 0;
    settings->count += index == settings->count;
    settings->items[index] = entry;
    return true;
}

bool kiln_set_setting_text(kiln_settings *settings, const char *name, const char *value) {
    return set_value(settings, name, value, strlen(value));
}

bool kiln_set_setting_number(kiln_settings *settings, const char *name, double value) {
    char text[NUMBER_TEXT_SIZE];
    return fabs(value) <= 1e11 &&
           kiln_set_setting_text(settings, name,
                                 kiln_format_fixed(llround(value * FIXED_ONE), text));
}

static bool read_version(tokenizer *reader, const char *name, uint32_t max_value, uint32_t *version,
                         kiln_error *error) {
    if (!kiln_next_line(reader) || !kiln_next_token(reader) || strcmp(reader->token, name) != 0 ||
        !kiln_next_token(reader) || !kiln_parse_count(reader->token, version))
        return kiln_fail_at_token(reader, error, "expected \"%s\" and a number", name);
    return *version <= max_value ||
           kiln_fail(error, KILN_ERROR_TOO_NEW, "a later version wrote it");
}

static bool parse(kiln_settings *settings, const char *text, kiln_error *error) {
    tokenizer reader = {.at = text};
    uint32_t format;
    if (!read_version(&reader, "kiln-settings", FILE_FORMAT, &format, error) ||
        !read_version(&reader, "version", settings->version, &settings->version_read, error))
        return false;
    while (kiln_next_line(&reader) && kiln_next_token(&reader)) {
        const char *equals = reader.token_start + strcspn(reader.token_start, "=\n");
        if (*equals != '=' && strcmp(reader.token, "end") == 0)
            return !kiln_next_line(&reader) ||
                   kiln_fail_at_token(&reader, error, "nothing may follow \"end\"");
        reader.token[strcspn(reader.token, "=")] = '\0';
        if (*equals != '=' || equals > reader.at + strspn(reader.at, " \t") ||
            !set_value(settings, reader.token, equals + 1, strcspn(equals + 1, "\n")))
            return kiln_fail_at_token(&reader, error, "expected a setting, as in \"volume = 0.5\"");
    }
    return kiln_fail_at_token(&reader, error, "the file is cut short: it has no \"end\"");
}

static bool load(kiln_settings *settings, kiln_error *error) {
    kiln_mapping file;
    if (kiln_get_file_info(settings->path).kind == KILN_FILE_MISSING) return true;
    if (!kiln_map_file(settings->path, &file, error)) return false;
    char *text = NULL;
    if (file.size > MAX_FILE_SIZE)
        kiln_fail(error, KILN_ERROR_DAMAGED, "1:1: the file is too large to be settings");
    else
        text = kiln_decode_text(&settings->allocator, file.bytes, file.size, error);
    kiln_unmap_file(file);
    bool loaded = text && parse(settings, text, error);
    kiln_release(settings->allocator, text);
    if (!loaded) settings->count = settings->version_read = 0;
    settings->changed = loaded && settings->version_read != settings->version;
    return loaded;
}

// Renames a damaged file and sets the warning. Any other unreadable file is left in place.
static void back_up_damaged_file(kiln_settings *settings, const kiln_error *cause) {
    char backup_path[PATH_SIZE + 32];
    settings->is_read_only = true;
    for (int i = 1; cause->code == KILN_ERROR_DAMAGED && i <= MAX_BACKUPS; i++) {
        snprintf(backup_path, sizeof backup_path, "%s.damaged-%d", settings->path, i);
        if (kiln_get_file_info(backup_path).kind != KILN_FILE_MISSING) continue;
        settings->is_read_only = rename(settings->path, backup_path) != 0;
        break;
    }
    snprintf(settings->warning, sizeof settings->warning,
             "%s:%s%s; starting with the defaults, and the file is %s%s", settings->path,
             cause->code == KILN_ERROR_DAMAGED ? "" : " ", cause->message,
             settings->is_read_only ? "left alone" : "kept as ",
             settings->is_read_only ? "" : backup_path);
}

static void load_from(kiln_settings *settings, const char *folder) {
    kiln_error cause;
    snprintf(settings->path, PATH_SIZE, "%.900s/settings.txt", folder);
    if (load(settings, &cause)) return;
    if (cause.code == KILN_ERROR_TOO_NEW) {
        snprintf(settings->path, PATH_SIZE, "%.900s/settings-%u.txt", folder, settings->version);
        snprintf(settings->warning, sizeof settings->warning,
                 "%.900s/settings.txt: %s, so this one keeps its own in %s", folder, cause.message,
                 settings->path);
        if (load(settings, &cause)) return;
    }
    back_up_damaged_file(settings, &cause);
}

kiln_settings *kiln_settings_open(const kiln_settings_options *options, kiln_error *error) {
    kiln_settings_options resolved = options ? *options : (kiln_settings_options){0};
    kiln_settings *settings = kiln_allocate(&resolved.allocator, sizeof *settings, error);
    if (!settings) return NULL;
    settings->allocator = resolved.allocator;
    settings->version = resolved.version ? resolved.version : 1;
    char user[PATH_SIZE], folder[2 * PATH_SIZE];
    if (!resolved.folder && resolved.game && kiln_get_config_folder(user)) {
        snprintf(folder, sizeof folder, "%s/%s", user, resolved.game);
        resolved.folder = folder;
    }
    if (resolved.folder && *resolved.folder && strlen(resolved.folder) <= 900)
        load_from(settings, resolved.folder);
    else if (resolved.folder || resolved.game)
        snprintf(settings->warning, sizeof settings->warning,
                 "there is no usable folder for settings, so they will not be kept");
    return settings;
}

void kiln_settings_close(kiln_settings *settings) {
    if (settings) kiln_release(settings->allocator, settings);
}

const char *kiln_settings_warning(const kiln_settings *settings) {
    return *settings->warning ? settings->warning : NULL;
}

uint32_t kiln_settings_version(const kiln_settings *settings) { return settings->version_read; }

bool kiln_settings_save(kiln_settings *settings, kiln_error *error) {
    if (!*settings->path || !settings->changed) return true;
    if (settings->is_read_only)
        return kiln_fail(error, KILN_ERROR_IO, "%s: it could not be read, so it is not replaced",
                         settings->path);
    size_t capacity = 64 + settings->count * (sizeof(setting) + 4);
    char *text = kiln_allocate(&settings->allocator, capacity, error);
    if (!text) return false;
    size_t size = (size_t)snprintf(text, capacity, "kiln-settings %d\nversion %u\n", FILE_FORMAT,
                                   settings->version);
    for (const setting *item = settings->items; item < settings->items + settings->count; item++)
        size +=
            (size_t)snprintf(text + size, capacity - size, "%s = %s\n", item->name, item->value);
    size += (size_t)snprintf(text + size, capacity - size, "end\n");
    settings->changed = !kiln_replace_file(settings->path, text, size, error);
    kiln_release(settings->allocator, text);
    return !settings->changed;
}
