// kiln-play. It uses only Kiln's public headers.
#ifndef KILN_PLAYER_H
#define KILN_PLAYER_H

#include <kiln/kiln.h>
#include <kiln/library.h>
#include <kiln/window.h>

enum { EXIT_ASSET_FAILED = 1, EXIT_WRONG_USAGE = 2 };

enum { SHOW_SKELETON = 1 << 0, SHOW_COLLISION = 1 << 1, SHOW_OCTREE = 1 << 2 };

enum { MOST_MOUNTS = 16 };

typedef struct settings {
    const char *path, *asset, *clip, *screenshot, *sky;
    const char *mounts[MOST_MOUNTS];
    uint32_t mount_count;
    float time;
    bool at_rest, has_camera, has_sun, no_ui, no_ground, no_shadows, watch;
    float camera[6], sun[3];
    uint32_t lod, overlays;
    kiln_window_options window;
} settings;

// Returns an exit status, or -1 to go on.
int read_settings(int count, char **words, settings *chosen);

// All that comes from files. It is replaced as a whole when one of them changes.
typedef struct holdings {
    kiln_library *library;
    const kiln_asset *asset, *sky;
    kiln_gpu_asset *uploaded, *uploaded_sky;
    char *poses;         // room for two
    const char *culprit; // after a failure, the file that `error` is about
    kiln_error error;
} holdings;

bool open_holdings(const settings *chosen, holdings *held);
bool upload_holdings(const settings *chosen, holdings *held, kiln_renderer *renderer);
void close_holdings(holdings *held);

// A camera that circles a point.
typedef struct orbit {
    kiln_vec3 target;
    float distance, yaw, pitch;
} orbit;

orbit orbit_framing(kiln_bounds bounds, float aspect);
orbit orbit_between(kiln_vec3 eye, kiln_vec3 target);
void orbit_steer(orbit *camera, const kiln_tick *tick);
kiln_view orbit_view(const orbit *camera);

typedef struct player {
    settings chosen;
    const kiln_asset *asset;
    kiln_pose pose, scratch;
    kiln_fader fader;
    orbit camera;
    kiln_ground ground;
    bool is_paused, has_hit;
    kiln_hit hit;
    uint32_t octree_depth;
} player;

// Starts a clip, or the rest pose for KILN_NONE, and lays the ground under it.
void play_clip(player *p, uint32_t clip, float fade_seconds);

// What the camera frames: the model throughout the clip that is playing.
kiln_bounds shown_bounds(const player *p);

void apply_input(player *p, const kiln_tick *tick, const kiln_frame *frame);
void describe_state(const player *p, char *title, size_t size);
void draw_overlays(const player *p, kiln_renderer *renderer);

#endif
