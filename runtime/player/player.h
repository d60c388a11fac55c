// kiln-play, which shows any cooked asset. These are the declarations that its files share.
#ifndef KILN_PLAYER_H
#define KILN_PLAYER_H

#include "formats/compiler.h"

#include <kiln/debug_view.h>
#include <kiln/flags.h>
#include <kiln/kiln.h>
#include <kiln/library.h>
#include <kiln/menu.h>
#include <kiln/stage.h>

#include <stdio.h>

enum { EXIT_ASSET_FAILED = 1, EXIT_WRONG_USAGE = 2 };

// Prints one line, replacing control characters so that a name cannot affect the terminal.
KILN_PRINTF(2, 3) void print_line(FILE *stream, const char *format, ...);

enum {
    SHOW_SKELETON = 1 << 0,
    SHOW_COLLISION = 1 << 1,
    SHOW_OCTREE = 1 << 2,
    SHOW_WIREFRAME = 1 << 3
};

enum { MAX_MOUNTS = 16, MAX_CLIP_BLOBS = 64 };

// The command line. Keys change some of these while the player runs.
typedef struct player_options {
    kiln_flags flags;
    const char *path, *asset, *clip, *sky, *view, *shaders;
    const char *mounts[MAX_MOUNTS], *clip_blobs[MAX_CLIP_BLOBS];
    uint32_t mount_count, clip_blob_count;
    float time;
    bool rest_pose, has_camera, has_sun, no_ground, no_shadows, watch, walk;
    float camera[6], sun[3];
    uint32_t lod;              // 1 + the forced LOD, or 0 for automatic
    uint32_t overlays;         // SHOW_ flags
    uint32_t quality, shading; // 1 + the choice, or 0
} player_options;

// Returns an exit status, or -1 if the player should run.
int parse_options(int count, char **args, player_options *options);

// Everything that is loaded from files. A hot reload replaces all of it at once.
typedef struct loaded_assets {
    kiln_library *library;
    const kiln_asset *asset, *sky;
    kiln_asset *bound;          // with --bind, the model and its shared clips; it is also `asset`
    uint32_t first_shared_clip; // the clips before it are the model's own
    kiln_gpu_asset *gpu_asset, *gpu_sky;
    kiln_stage *stage;
    kiln_typeface *face;
    kiln_menu *menu;
    kiln_mixer *mixer;      // NULL unless the asset has sounds
    char *pose_memory;      // for two poses
    const char *error_path; // the file that `error` refers to
    kiln_error error;
} loaded_assets;

// Opens the files, which needs no window. Call unload_assets even if this fails.
bool load_assets(const player_options *options, loaded_assets *loaded);
bool upload_assets(const player_options *options, loaded_assets *loaded, kiln_window *window);
void unload_assets(loaded_assets *loaded);

typedef enum action {
    FORWARD,
    BACK,
    LEFT,
    RIGHT,
    MOVE_UP,
    MOVE_DOWN,
    SPRINT,
    JUMP,
    DRAG,
    LOOK_LEFT,
    LOOK_RIGHT,
    LOOK_UP,
    LOOK_DOWN,
    DRAG_LEFT,
    DRAG_RIGHT,
    DRAG_UP,
    DRAG_DOWN,
    PREVIOUS,
    NEXT,
    FASTER,
    SLOWER,
    STEP_BACK,
    STEP_FORWARD,
    REVERSE,
    REPEAT,
    SKELETON,
    COLLISION,
    OCTREE,
    OCTREE_UP,
    OCTREE_DOWN,
    NEXT_LOD,
    FRAME,
    WALK,
    VIEW,
    QUALITY,
    WIREFRAME,
    HELP,
    ACTION_COUNT
} action;

enum {
    AXIS_FORWARD,
    AXIS_STRAFE,
    AXIS_UP,
    AXIS_YAW,
    AXIS_PITCH,
    AXIS_DRAG_X,
    AXIS_DRAG_Y,
    AXIS_COUNT
};

typedef struct action_list {
    kiln_action actions[KILN_MAX_ACTIONS];
    char names[KILN_MAX_ACTIONS][48];
} action_list;

// Returns the player's actions, plus any that a menu asset binds. `list` is the map's storage.
kiln_input_map build_input_map(action_list *list, const kiln_asset *asset);

// A camera that orbits a target point.
typedef struct orbit_camera {
    kiln_vec3 target;
    float distance, yaw, pitch;
} orbit_camera;

orbit_camera orbit_fit_bounds(kiln_bounds bounds, float aspect);
orbit_camera orbit_look_at(kiln_vec3 eye, kiln_vec3 target);
void orbit_apply_mouse(orbit_camera *camera, const kiln_tick *tick);
void orbit_apply_actions(orbit_camera *camera, const kiln_input *input);
kiln_view orbit_view(const orbit_camera *camera);

// The first-person camera with which the user flies or walks through a scene.
typedef struct free_camera {
    uint32_t camera; // the scene camera in use, or KILN_NONE for this one
    kiln_view projection;
    kiln_vec3 eye, previous_eye;
    kiln_vec2 angles, previous_angles; // yaw and pitch
    kiln_character body;
    bool is_walking;
} free_camera;

typedef struct player {
    player_options options;
    loaded_assets loaded;
    action_list actions;
    kiln_window *window;
    kiln_tick tick;
    double seconds;
    bool shows_help;
    orbit_camera camera;
    free_camera free_cam;

    // For a model.
    kiln_pose pose, scratch;
    kiln_crossfader crossfader;
    kiln_bounds model_bounds; // over the whole of the current clip
    kiln_ground ground;
    bool is_paused, has_hit;
    kiln_hit hit;
    uint32_t octree_depth;
} player;

// The callbacks that display one kind of asset. All but `draw` may be NULL.
typedef struct asset_mode {
    // `old` is the asset being replaced, or NULL at startup. It may fail only at startup.
    bool (*begin)(player *p, const kiln_asset *old, kiln_error *error);
    void (*step)(player *p, const kiln_input *input);
    void (*draw)(player *p, kiln_renderer *renderer); // must call begin_frame
    const char *key_help;
} asset_mode;

extern const asset_mode MODEL_MODE, SCENE_MODE;
const asset_mode *get_asset_mode(const kiln_asset *asset);

// Sets the frame's size and quality from the options, and begins it.
void begin_frame(const player *p, kiln_frame *frame);

// Returns a frame that views a single asset through the orbit camera.
kiln_frame make_preview_frame(const player *p);
// Begins the frame and adds a sun. `size` is the extent of the asset, for the shadow range.
void begin_preview_frame(const player *p, kiln_frame *frame, kiln_shadow_kind shadows, float size);

// Places the orbit camera as --camera says, or else so that it frames `bounds`.
void init_orbit_camera(player *p, kiln_bounds bounds);

void draw_overlays(const player *p, kiln_renderer *renderer);

// Hot reload, for --watch and --shaders. On failure these warn and keep the old version.
void reload_assets(player *p);
void reload_shaders(player *p);

#endif
