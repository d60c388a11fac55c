// Hot reload of assets and shaders.
#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Prints a warning, unless it repeats the previous one.
static void warn_once(player *p, const char *path, const kiln_error *error) {
    if (strcmp(error->message, p->loaded.error.message) != 0)
        print_line(stderr, "%s: warning: not reloaded yet: %s", path, error->message);
    p->loaded.error = *error;
}

// A half-written file fails to open, and is tried again on the next call.
void reload_assets(player *p) {
    if (!kiln_library_is_stale(p->loaded.library)) return;
    loaded_assets reloaded = {0};
    if (load_assets(&p->options, &reloaded) && upload_assets(&p->options, &reloaded, p->window)) {
        loaded_assets old = p->loaded;
        p->loaded = reloaded;
        reloaded = old;
        if (get_asset_mode(p->loaded.asset)->begin)
            get_asset_mode(p->loaded.asset)->begin(p, old.asset, NULL);
        print_line(stdout, "reloaded %s", p->options.path);
        fflush(stdout);
    } else {
        warn_once(p, reloaded.error_path, &reloaded.error);
    }
    unload_assets(&reloaded);
}

typedef struct shader_folder {
    const char *path;
    char text[1 << 16];
} shader_folder;

static const char *read_shader(void *context, const char *name) {
    shader_folder *folder = context;
    snprintf(folder->text, sizeof folder->text, "%s/%s", folder->path, name);
    FILE *file = fopen(folder->text, "rb");
    if (!file) return NULL;
    folder->text[fread(folder->text, 1, sizeof folder->text - 1, file)] = '\0';
    fclose(file);
    return folder->text;
}

void reload_shaders(player *p) {
    shader_folder folder = {.path = p->options.shaders};
    kiln_error error;
    if (!kiln_reload_shaders(kiln_window_renderer(p->window), read_shader, &folder, &error))
        warn_once(p, folder.path, &error);
}
