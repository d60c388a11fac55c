#include "picture/setup.h"

#include "picture/overlays.h"

#include <cstring>

// Volumes are exact, but only a map has the shadows of cut-outs and of terrain.
static kiln_shadow_kind shadows_for(const kiln_asset &asset) {
    for (const kiln_material &material : each(asset.materials))
        if (material.blend == KILN_BLEND_CUTOUT) return KILN_SHADOWS_MAP;
    return asset.shadows.count ? KILN_SHADOWS_VOLUMES : KILN_SHADOWS_MAP;
}

// They start off, since exporters disagree on what an intensity means.
static void add_own_lamps(setup &chosen, const document &shown) {
    if (!shown.is_model()) return;
    for (const kiln_light &light : each(shown.asset.lights))
        chosen.lamps.push_back({false,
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

static void centre_clip_planes(setup &chosen, const document &shown) {
    kiln_vec3 centre = kiln_bounds_centre(shown.rest_bounds());
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++)
        chosen.planes[axis].offset = kiln_component(centre, axis);
}

void set_up_anew(setup &chosen, const document &shown) {
    const kiln_asset &asset = shown.asset;
    setup fresh;
    fresh.quality = chosen.quality;
    fresh.camera.stays_level = chosen.camera.stays_level;
    fresh.morphs.resize(asset.morphs.count);
    fresh.overlays.grid = shown.is_model() || asset.emitters.count;
    fresh.overlays.skeleton = shown.is_model() && !asset.instances.count;
    fresh.clips.time = kiln_effect_seconds(&asset) / 3;
    fresh.lamps.push_back({.is_on = !shown.stage,
                           .shadows = shadows_for(asset),
                           .direction = kiln_normalize({0.5f, -0.72f, -0.58f}),
                           .color = {1, 0.93f, 0.83f},
                           .intensity = 1.2f});
    add_own_lamps(fresh, shown);
    if (shown.stage) fresh.look = asset.scene.items->render_settings;
    centre_clip_planes(fresh, shown);
    chosen = fresh;
}

void aim_camera(setup &chosen, const document &shown, float aspect) {
    chosen.camera.look_from({0.47f, 0.25f, 0.86f});
    frame_selection(chosen, shown, aspect);
    for (const kiln_camera &lens : each(shown.asset.cameras))
        if (shown.stage && !lens.target_width && !(lens.viewport.width > 0))
            return chosen.camera.look_through(lens, shown.world_of(lens.node),
                                              chosen.camera.target);
}

// The record of the same name, by preference at the same index, since names may repeat.
template <class view>
static uint32_t find_again(const document &old, const document &shown, view kiln_asset::*list,
                           uint32_t index) {
    auto before = each(old.asset.*list), now = each(shown.asset.*list);
    if (index >= before.size()) return KILN_NONE;
    auto fits = [&](uint32_t i) {
        return strcmp(shown.name(now[i].name), old.name(before[index].name)) == 0;
    };
    if (index < now.size() && fits(index)) return index;
    for (uint32_t i = 0; i < now.size(); i++)
        if (fits(i)) return i;
    return KILN_NONE;
}

static void carry_lamps(setup &chosen, const document &old, const document &shown) {
    vector<lamp_setting> before = chosen.lamps;
    std::erase_if(chosen.lamps, [](const lamp_setting &lamp) { return lamp.node != KILN_NONE; });
    add_own_lamps(chosen, shown);
    for (const lamp_setting &was : before)
        for (lamp_setting &lamp : chosen.lamps)
            if (lamp.node != KILN_NONE &&
                lamp.node == find_again(old, shown, &kiln_asset::nodes, was.node))
                lamp.is_on = was.is_on;
}

bool has_other_size(const document &old, const document &shown) {
    float before = diagonal_of(old.rest_bounds()), now = diagonal_of(shown.rest_bounds());
    return now > 2 * before || before > 2 * now;
}

void carry_over(setup &chosen, const document &old, document &shown) {
    auto again = [&](auto list, uint32_t index) { return find_again(old, shown, list, index); };
    const kiln_asset &asset = shown.asset;
    for (uint32_t i = 0; i < old.asset.nodes.count; i++)
        if (uint32_t node = old.hidden_nodes[i] ? again(&kiln_asset::nodes, i) : KILN_NONE;
            node != KILN_NONE)
            shown.hidden_nodes[node] = true;
    vector<morph_setting> morphs(asset.morphs.count);
    for (uint32_t i = 0; i < chosen.morphs.size(); i++)
        if (uint32_t morph = again(&kiln_asset::morphs, i); morph != KILN_NONE)
            morphs[morph] = chosen.morphs[i];
    chosen.morphs = morphs;
    carry_lamps(chosen, old, shown);
    if (has_other_size(old, shown)) centre_clip_planes(chosen, shown);

    chosen.clips.first = again(&kiln_asset::clips, chosen.clips.first);
    chosen.clips.second = again(&kiln_asset::clips, chosen.clips.second);
    chosen.clips.time = kiln_min(chosen.clips.time, duration_of(shown, chosen.clips));
    chosen.picture.texture = again(&kiln_asset::textures, chosen.picture.texture);
    if (chosen.picture.texture == KILN_NONE) chosen.picture = {};
    if (shown.stage) chosen.look = asset.scene.items->render_settings;

    selection &selected = chosen.selected;
    selected.node = again(&kiln_asset::nodes, selected.node);
    auto vertices_in = [&](const kiln_asset &model) {
        return selected.instance < model.instances.count
                   ? model.meshes.items[model.instances.items[selected.instance].mesh].vertex_count
                   : 0;
    };
    if (vertices_in(asset) != vertices_in(old.asset)) selected.instance = KILN_NONE;
}

float duration_of(const document &shown, const clip_choice &clips) {
    return clips.first < shown.asset.clips.count ? shown.asset.clips.items[clips.first].duration
                                                 : kiln_effect_seconds(&shown.asset);
}

float frame_rate_of(const document &shown, const clip_choice &clips) {
    float rate = clips.first == KILN_NONE ? 0 : shown.asset.clips.items[clips.first].frame_rate;
    return rate > 0 ? rate : 30;
}

std::array<kiln_clip_weight, 2> weights_of(const document &shown, const clip_choice &clips) {
    float duration = duration_of(shown, clips), phase = duration > 0 ? clips.time / duration : 0;
    float other = clips.second == KILN_NONE ? 0 : shown.asset.clips.items[clips.second].duration;
    return {
        {{clips.first, clips.time, 1 - clips.blend}, {clips.second, phase * other, clips.blend}}};
}

void apply_pose(document &shown, const setup &chosen) {
    if (!shown.is_model()) return;
    std::array<kiln_clip_weight, 2> weights = weights_of(shown, chosen.clips);
    kiln_pose_mix(&shown.asset, weights.data(), weights.size(), &shown.pose, &shown.scratch);
    for (size_t i = 0; i < chosen.morphs.size(); i++)
        if (chosen.morphs[i].is_held) shown.pose.morphs[i] = chosen.morphs[i].weight;
    kiln_pose_resolve(&shown.asset, &shown.pose);
}

void frame_selection(setup &chosen, const document &shown, float aspect) {
    uint32_t node = chosen.selected.node;
    kiln_bounds bounds = shown.bounds_of(node);
    // Joints and empty nodes have only their places.
    if (is_empty(bounds) || diagonal_of(bounds) == 0) {
        for (uint32_t i = 0; i < shown.asset.nodes.count; i++)
            if (shown.is_within(i, node))
                bounds = kiln_bounds_include(bounds, shown.position_of(i));
        bounds = kiln_bounds_pad(bounds, kiln_min(diagonal_of(shown.rest_bounds()) / 15, 2));
    }
    if (chosen.overlays.person && node == KILN_NONE)
        bounds = kiln_bounds_union(bounds, person_beside(shown.rest_bounds()));
    chosen.camera.frame(bounds, aspect);
}

void place_observer(setup &chosen) {
    const orbit_camera &first = chosen.camera;
    chosen.observer = {.target = first.target, .distance = 4 * first.distance};
    chosen.observer.look_from(kiln_add(kiln_quat_rotate(first.turn, {1, 0, 0.45f}), {0, 0.45f, 0}));
}
