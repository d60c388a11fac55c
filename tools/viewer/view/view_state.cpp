// Resets the view's settings for a new file, carries them over a recook, and poses the model from
// them.
#include "view/view_state.h"

#include "view/overlays.h"

#include <cstring>

// Prefers shadow volumes, which are exact. Alpha-tested materials and terrain need a shadow map.
static kiln_shadow_kind default_shadow_kind(const kiln_asset &asset) {
    for (const kiln_material &material : as_span(asset.materials))
        if (material.blend == KILN_BLEND_CUTOUT) return KILN_SHADOWS_MAP;
    return asset.shadows.count ? KILN_SHADOWS_VOLUMES : KILN_SHADOWS_MAP;
}

// Adds the model's own lights. They start switched off, because exporters disagree about the unit
// of intensity.
static void add_model_lights(view_state &state, const document &doc) {
    if (!doc.is_model()) return;
    for (const kiln_light &light : as_span(doc.asset.lights))
        state.lights.push_back({false,
                                light.type,
                                light.shadows,
                                light.node,
                                {},
                                light.direction,
                                light.color,
                                light.intensity,
                                light.range,
                                light.inner_angle / RADIANS_PER_DEGREE,
                                light.outer_angle / RADIANS_PER_DEGREE});
}

static void centre_clip_planes(view_state &state, const document &doc) {
    kiln_vec3 centre = kiln_bounds_centre(doc.rest_bounds());
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++)
        state.planes[axis].offset = kiln_component(centre, axis);
}

void reset_view_state(view_state &state, const document &doc) {
    const kiln_asset &asset = doc.asset;
    view_state defaults;
    defaults.quality = state.quality;
    defaults.camera.is_turntable = state.camera.is_turntable;
    defaults.morphs.resize(asset.morphs.count);
    defaults.overlays.grid = doc.is_model() || asset.emitters.count;
    defaults.overlays.skeleton = doc.is_model() && !asset.instances.count;
    defaults.clips.time = kiln_effect_seconds(&asset) / 3;
    defaults.lights.push_back({.is_on = !doc.stage,
                               .shadows = default_shadow_kind(asset),
                               .direction = kiln_normalize({0.5f, -0.72f, -0.58f}),
                               .color = {1, 0.93f, 0.83f},
                               .intensity = 1.2f});
    add_model_lights(defaults, doc);
    if (doc.stage) defaults.render_settings = asset.scene.items->render_settings;
    centre_clip_planes(defaults, doc);
    state = defaults;
}

void set_initial_camera(view_state &state, const document &doc, float aspect) {
    state.camera.look_from({0.47f, 0.25f, 0.86f});
    frame_selection(state, doc, aspect);
    for (const kiln_camera &camera_record : as_span(doc.asset.cameras))
        if (doc.stage && !camera_record.target_width && !(camera_record.viewport.width > 0))
            return state.camera.look_through(camera_record, doc.world_transform(camera_record.node),
                                             state.camera.target);
}

// Returns the index in the new asset of the record with the same name as `index` in the old one, or
// KILN_NONE. Names may repeat, so the same index is preferred.
template <class view>
static uint32_t remap_index(const document &old, const document &doc, view kiln_asset::*list,
                            uint32_t index) {
    auto before = as_span(old.asset.*list), now = as_span(doc.asset.*list);
    if (index >= before.size()) return KILN_NONE;
    auto has_same_name = [&](uint32_t i) {
        return strcmp(doc.name(now[i].name), old.name(before[index].name)) == 0;
    };
    if (index < now.size() && has_same_name(index)) return index;
    for (uint32_t i = 0; i < now.size(); i++)
        if (has_same_name(i)) return i;
    return KILN_NONE;
}

// Reloads the model's own lights, keeping each one's on or off state. The user's lights stay.
static void remap_lights(view_state &state, const document &old, const document &doc) {
    vector<light_setting> before = state.lights;
    std::erase_if(state.lights, [](const light_setting &light) { return light.node != KILN_NONE; });
    add_model_lights(state, doc);
    for (const light_setting &old_light : before)
        for (light_setting &light : state.lights)
            if (light.node != KILN_NONE &&
                light.node == remap_index(old, doc, &kiln_asset::nodes, old_light.node))
                light.is_on = old_light.is_on;
}

bool size_changed_greatly(const document &old, const document &doc) {
    float before = bounds_diagonal(old.rest_bounds()), now = bounds_diagonal(doc.rest_bounds());
    return now > 2 * before || before > 2 * now;
}

// Carries the state over to a new cook of the same file, matching nodes, clips, morphs and textures
// by name.
void remap_view_state(view_state &state, const document &old, document &doc) {
    auto remap = [&](auto list, uint32_t index) { return remap_index(old, doc, list, index); };
    const kiln_asset &asset = doc.asset;
    for (uint32_t i = 0; i < old.asset.nodes.count; i++)
        if (uint32_t node = old.hidden_nodes[i] ? remap(&kiln_asset::nodes, i) : KILN_NONE;
            node != KILN_NONE)
            doc.hidden_nodes[node] = true;
    vector<morph_setting> morphs(asset.morphs.count);
    for (uint32_t i = 0; i < state.morphs.size(); i++)
        if (uint32_t morph = remap(&kiln_asset::morphs, i); morph != KILN_NONE)
            morphs[morph] = state.morphs[i];
    state.morphs = morphs;
    remap_lights(state, old, doc);
    if (size_changed_greatly(old, doc)) centre_clip_planes(state, doc);

    state.clips.first = remap(&kiln_asset::clips, state.clips.first);
    state.clips.second = remap(&kiln_asset::clips, state.clips.second);
    state.clips.time = kiln_min(state.clips.time, clip_duration(doc, state.clips));
    state.preview.texture = remap(&kiln_asset::textures, state.preview.texture);
    if (state.preview.texture == KILN_NONE) state.preview = {};
    if (doc.stage) state.render_settings = asset.scene.items->render_settings;

    selection &selected = state.selected;
    selected.node = remap(&kiln_asset::nodes, selected.node);
    auto vertices_in = [&](const kiln_asset &model) {
        return selected.instance < model.instances.count
                   ? model.meshes.items[model.instances.items[selected.instance].mesh].vertex_count
                   : 0;
    };
    if (vertices_in(asset) != vertices_in(old.asset)) selected.instance = KILN_NONE;
}

float clip_duration(const document &doc, const clip_selection &clips) {
    return clips.first < doc.asset.clips.count ? doc.asset.clips.items[clips.first].duration
                                               : kiln_effect_seconds(&doc.asset);
}

float clip_frame_rate(const document &doc, const clip_selection &clips) {
    float rate = clips.first == KILN_NONE ? 0 : doc.asset.clips.items[clips.first].frame_rate;
    return rate > 0 ? rate : 30;
}

std::array<kiln_clip_weight, 2> clip_weights(const document &doc, const clip_selection &clips) {
    float duration = clip_duration(doc, clips), phase = duration > 0 ? clips.time / duration : 0;
    float other = clips.second == KILN_NONE ? 0 : doc.asset.clips.items[clips.second].duration;
    return {
        {{clips.first, clips.time, 1 - clips.blend}, {clips.second, phase * other, clips.blend}}};
}

void apply_pose(document &doc, const view_state &state) {
    if (!doc.is_model()) return;
    std::array<kiln_clip_weight, 2> weights = clip_weights(doc, state.clips);
    kiln_pose_mix(&doc.asset, weights.data(), weights.size(), &doc.pose, &doc.scratch);
    for (size_t i = 0; i < state.morphs.size(); i++)
        if (state.morphs[i].is_overridden) doc.pose.morphs[i] = state.morphs[i].weight;
    kiln_pose_resolve(&doc.asset, &doc.pose);
}

void frame_selection(view_state &state, const document &doc, float aspect) {
    uint32_t node = state.selected.node;
    kiln_bounds bounds = doc.posed_bounds(node);
    // Joints and empty nodes have no geometry, so frame their positions.
    if (is_empty(bounds) || bounds_diagonal(bounds) == 0) {
        for (uint32_t i = 0; i < doc.asset.nodes.count; i++)
            if (doc.is_within(i, node)) bounds = kiln_bounds_include(bounds, doc.world_position(i));
        bounds = kiln_bounds_pad(bounds, kiln_min(bounds_diagonal(doc.rest_bounds()) / 15, 2));
    }
    if (state.overlays.person && node == KILN_NONE)
        bounds = kiln_bounds_union(bounds, person_bounds(doc.rest_bounds()));
    state.camera.frame(bounds, aspect);
}

void position_second_camera(view_state &state) {
    const orbit_camera &first = state.camera;
    state.second_camera = {.target = first.target, .distance = 4 * first.distance};
    state.second_camera.look_from(
        kiln_add(kiln_quat_rotate(first.rotation, {1, 0, 0.45f}), {0, 0.45f, 0}));
}
