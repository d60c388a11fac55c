// The user's settings for the view: camera, overlays, lights, pose and selection. They are kept
// when the asset is cooked again.
#ifndef VIEWER_VIEW_STATE_H
#define VIEWER_VIEW_STATE_H

#include "view/camera.h"
#include "view/document.h"

#include <kiln/debug_view.h>

struct overlay_options {
    bool grid = true, person = false, skeleton = false, lights = false;
    bool normals = false, tangents = false;
    bool collision = false, octree = false, hulls = false, capsules = false;
    float vector_length = 1; // A percentage of the model's diagonal.
    uint32_t octree_depth = 2;
};

struct clip_plane {
    bool is_on, is_flipped;
    float offset; // The position along its axis, in metres.
};

struct selection {
    uint32_t node = KILN_NONE;
    uint32_t instance = KILN_NONE, vertex = 0; // The vertex that the Vertex page shows.
};

// The clip to play, and an optional second one to blend in. Both play at the same normalised time.
struct clip_selection {
    uint32_t first = KILN_NONE, second = KILN_NONE;
    float blend = 0;
    float time = 0; // Seconds into the first clip, or the age of an effect.
};

struct texture_selection {
    uint32_t texture = 0, mip = 0, face = 0;
    uint32_t channel = 0; // 0 for all, 1 to 4 for one of RGBA, or 5 for RGB.
    float zoom = 1;
    kiln_vec2 pan_offset = {}; // In pixels.
};

// The trivially copyable part of the state. Changes are detected by comparing its bytes.
struct view_settings {
    orbit_camera camera, second_camera;
    bool has_second_view = false;
    kiln_debug_view debug_view = {};
    uint32_t uv_set = 0;
    clip_plane planes[KILN_CLIP_PLANES] = {};
    kiln_quality quality = {};
    kiln_render_settings render_settings = {};
    uint32_t lod = 0; // 0 selects by distance, and N forces LOD N - 1.
    bool compares_lod = false, paints_lod_error = true;
    bool show_hidden_meshes = false;
    bool shows_source_rig = false; // Draw the rig that the clip came from beside the model.
    overlay_options overlays;
    selection selected;
    clip_selection clips;
    texture_selection preview;
};

struct light_setting {
    bool is_on = true;
    uint32_t type = KILN_LIGHT_DIRECTIONAL, shadows = KILN_SHADOWS_NONE;
    uint32_t node = KILN_NONE; // The parent node, for one of the model's own lights.
    kiln_vec3 position = {}, direction = {0, -1, 0}, color = {1, 1, 1};
    float intensity = 1, range = 0;
    float inner_degrees = 25, outer_degrees = 35;
};

struct morph_setting {
    bool is_overridden; // Use `weight` instead of the animated value.
    float weight;
};

struct view_state : view_settings {
    vector<light_setting> lights;
    vector<morph_setting> morphs; // One for each of the model's morphs.
};

// Resets the state for a newly opened file. Only the quality and the orbit mode are kept.
void reset_view_state(view_state &state, const document &doc);
// Updates the state after the same file was cooked again, matching nodes, clips, morphs and
// textures by name.
void remap_view_state(view_state &state, const document &old, document &doc);

// Returns true if the asset's size changed by more than a factor of two, as after a change of unit.
bool size_changed_greatly(const document &old, const document &doc);

// Returns the length in seconds of the first clip or of the effect, or 0 if nothing is animated.
float clip_duration(const document &doc, const clip_selection &clips);
// Returns the first clip's frame rate, or 30 if there is none.
float clip_frame_rate(const document &doc, const clip_selection &clips);

// Returns the time and blend weight of each of the two clips.
std::array<kiln_clip_weight, 2> clip_weights(const document &doc, const clip_selection &clips);
// Samples the clips, applies the morph overrides, and stores the result in the document's pose.
void apply_pose(document &doc, const view_state &state);

// Looks through a scene's first full-screen camera, or else frames the whole asset.
void set_initial_camera(view_state &state, const document &doc, float aspect);
// Fits the camera to the selected node, or to everything if nothing is selected.
void frame_selection(view_state &state, const document &doc, float aspect);

// Moves the second camera to where it sees both the main camera and its target.
void position_second_camera(view_state &state);

#endif
