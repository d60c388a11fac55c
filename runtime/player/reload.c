// Taking up files that change while they are shown.
#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Each fault is told once, however long it lasts.
static void warn_once(player *p, const char *path, const kiln_error *error) {
    if (strcmp(error->message, p->held.error.message) != 0)
        say(stderr, "%s: warning: not reloaded yet: %s", path, error->message);
    p->held.error = *error;
}

// A file that is half written does not open, and is tried again.
void reload_assets(player *p) {
    if (!kiln_library_is_stale(p->held.library)) return;
    holdings fresh = {0};
    if (open_holdings(&p->chosen, &fresh) && upload_holdings(&p->chosen, &fresh, p->window)) {
        holdings old = p->held;
        p->held = fresh;
        fresh = old;
        if (show_for(p->held.asset)->begin) show_for(p->held.asset)->begin(p, old.asset, NULL);
        say(stdout, "reloaded %s", p->chosen.path);
        fflush(stdout);
    } else {
        warn_once(p, fresh.culprit, &fresh.error);
    }
    close_holdings(&fresh);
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
    shader_folder folder = {.path = p->chosen.shaders};
    kiln_error error;
    if (!kiln_reload_shaders(kiln_window_renderer(p->window), read_shader, &folder, &error))
        warn_once(p, folder.path, &error);
}
