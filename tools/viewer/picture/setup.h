// All that the artist chooses about the picture. It outlasts a new cook.
#ifndef VIEWER_SETUP_H
#define VIEWER_SETUP_H

#include "picture/camera.h"
#include "picture/document.h"

#include <kiln/debug_view.h>

struct overlay_choices {
    bool grid = true, person = false, skeleton = false, lamps = false;
    bool normals = false, tangents = false;
    bool collision = false, octree = false, hulls = false, capsules = false;
    float vector_length = 1; // in hundredths of the model's diagonal
    uint32_t octree_depth = 2;
};

struct clip_plane {
    bool is_on, is_flipped;
    float offset; // metres along its axis
};

struct selection {
    uint32_t node = KILN_NONE;
    uint32_t instance = KILN_NONE, vertex = 0; // what the tracer follows
};

// A second clip keeps in step with the first: both are the same part of the way through.
struct clip_choice {
    uint32_t first = KILN_NONE, second = KILN_NONE;
    float blend = 0;
    float time = 0; // seconds into the first, or the age of an effect
};

struct texture_choice {
    uint32_t texture = 0, mip = 0, face = 0;
    uint32_t channel = 0; // as kiln_texture_preview has it
    float zoom = 1;
    kiln_vec2 shift = {}; // in pixels
};

// Plain values, so that a change to any of them shows in the bytes.
struct view_settings {
    orbit_camera camera, observer;
    bool has_observer = false;
    kiln_debug_view inspection = {};
    uint32_t uv_set = 0;
    clip_plane planes[KILN_CLIP_PLANES] = {};
    kiln_quality quality = {};
    kiln_render_settings look = {};
    uint32_t lod = 0; // as kiln_draw_desc has it
    bool shows_cooked_hidden = false;
    overlay_choices overlays;
    selection selected;
    clip_choice clips;
    texture_choice picture;
};

struct lamp_setting {
    bool is_on = true;
    uint32_t type = KILN_LIGHT_DIRECTIONAL, shadows = KILN_SHADOWS_NONE;
    uint32_t node = KILN_NONE; // that carries it, if it is the model's own
    kiln_vec3 position = {}, direction = {0, -1, 0}, color = {1, 1, 1};
    float intensity = 1, range = 0;
    float inner_degrees = 25, outer_degrees = 35;
};

struct morph_setting {
    bool is_held; // at `weight`, whatever the clips say
    float weight;
};

struct setup : view_settings {
    vector<lamp_setting> lamps;
    vector<morph_setting> morphs; // for each of the model's
};

// For a file that was just opened, and for one that was cooked again. The latter keeps what it can
// of the choices, by name.
void set_up_anew(setup &chosen, const document &shown);
void carry_over(setup &chosen, const document &old, document &shown);

// So far that the camera would lose it, as after a change of unit.
bool has_other_size(const document &old, const document &shown);

// Of the first clip or the effect; 0 if nothing moves.
float duration_of(const document &shown, const clip_choice &clips);
float frame_rate_of(const document &shown, const clip_choice &clips);

std::array<kiln_clip_weight, 2> weights_of(const document &shown, const clip_choice &clips);
void apply_pose(document &shown, const setup &chosen);

// The first view of a file: through a scene's own camera, or else of everything.
void aim_camera(setup &chosen, const document &shown, float aspect);
void frame_selection(setup &chosen, const document &shown, float aspect);

// Puts the second camera where it sees the first and its subject.
void place_observer(setup &chosen);

#endif
