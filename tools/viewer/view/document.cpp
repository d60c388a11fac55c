// The document is the loaded asset, with its GPU resources, pose and node visibility.
#include "view/document.h"

// Creates the GPU resources that the asset's kind needs.
static void upload(document &doc, kiln_renderer *renderer) {
    kiln_asset_source source = kiln_library_source(doc.file.library.get());
    kiln_error error = {};
    if (doc.asset.scene.count) {
        kiln_stage_options options = {.renderer = renderer, .source = &source};
        doc.stage.reset(kiln_stage_open(&doc.asset, &options, &error));
        if (!doc.stage) throw viewer_error(error.message);
    } else if (doc.is_3d() || doc.asset.textures.count) {
        doc.gpu.reset(kiln_upload_from(renderer, &doc.asset, &source, &error));
        if (!doc.gpu) throw viewer_error(error.message);
    }
    if (!doc.is_model()) return;
    doc.material_set.reset(kiln_material_set_create(doc.gpu.get(), &error));
    if (!doc.material_set) throw viewer_error(error.message);
    doc.materials.assign(as_span(doc.asset.materials).begin(), as_span(doc.asset.materials).end());
}

document::document(cooked_file cooked, kiln_renderer *renderer)
    : file(std::move(cooked)), asset(*file.asset), children(asset.nodes.count + 1),
      hidden_nodes(asset.nodes.count), hidden_instances(new bool[asset.instances.count]()) {
    upload(*this, renderer);
    size_t floats = kiln_pose_size(&asset) / sizeof(float) + 1;
    pose_memory.resize(2 * floats);
    pose = kiln_pose_make(&asset, pose_memory.data());
    scratch = kiln_pose_make(&asset, &pose_memory[floats]);
    for (uint32_t i = 0; i < asset.nodes.count; i++)
        children[std::min<size_t>(asset.nodes.items[i].parent, asset.nodes.count)].push_back(i);
}

bool document::is_3d() const {
    return is_model() || asset.scene.count || asset.terrain.count || asset.emitters.count ||
           asset.environments.count;
}

const char *document::node_name(uint32_t node) const {
    const char *stored_name = name(asset.nodes.items[node].name);
    if (*stored_name) return stored_name;
    for (const kiln_placement &placement : as_span(asset.placements))
        if (placement.node == node) return name(asset.links.items[placement.link].name);
    return "(no name)";
}

bool document::is_within(uint32_t node, uint32_t ancestor) const {
    while (node != KILN_NONE && node != ancestor) node = asset.nodes.items[node].parent;
    return node == ancestor;
}

kiln_affine document::world_transform(uint32_t node) const {
    return stage ? kiln_stage_world_transform(stage.get(), node) : pose.model[node];
}

kiln_vec3 document::world_position(uint32_t node) const {
    kiln_affine world = world_transform(node);
    return kiln_affine_column(&world, 3);
}

void document::update_visibility(bool show_hidden_meshes) {
    vector<bool> is_hidden = hidden_nodes;
    for (uint32_t i = 0; i < asset.nodes.count; i++) {
        uint32_t parent = asset.nodes.items[i].parent;
        if (parent != KILN_NONE && is_hidden[parent]) is_hidden[i] = true;
        if (stage) kiln_stage_set_enabled(stage.get(), i, !hidden_nodes[i]);
    }
    if (stage) kiln_stage_step(stage.get(), 0);
    for (size_t i = 0; i < asset.instances.count; i++) {
        const kiln_instance &instance = asset.instances.items[i];
        hidden_instances[i] = is_hidden[instance.node] ||
                              (instance.flags & KILN_INSTANCE_HIDDEN && !show_hidden_meshes);
    }
}

// A scene's directional lights stay on, so that the isolated node is still lit.
void document::isolate(uint32_t node) {
    for (uint32_t i = 0; i < asset.nodes.count; i++) hidden_nodes[i] = !is_within(i, node);
    auto show_path_to = [this](uint32_t last) {
        for (; last != KILN_NONE; last = asset.nodes.items[last].parent) hidden_nodes[last] = false;
    };
    show_path_to(node);
    for (const kiln_light &light : as_span(asset.lights))
        if (stage && light.type == KILN_LIGHT_DIRECTIONAL) show_path_to(light.node);
}

void document::apply_edits(const material_edits &edits) {
    for (uint32_t i = 0; i < materials.size(); i++) {
        kiln_material edited = edits.edited_material(asset, i);
        bool differs = false;
        for (const material_field &field : MATERIAL_FIELDS)
            differs |= get_field(edited, field) != get_field(materials[i], field);
        kiln_material_change change = {.values = &edited};
        if (differs && kiln_change_material(material_set.get(), i, &change, nullptr))
            materials[i] = edited;
    }
}

// Returns the bounds of a model, scene or terrain, or an estimate for a particle effect.
static kiln_bounds stored_bounds(const kiln_asset &asset) {
    if (asset.model.count) return asset.model.items->bounds;
    if (asset.scene.count) return asset.scene.items->bounds;
    if (asset.terrain.count) return asset.terrain.items->bounds;
    float radius = 0;
    for (const kiln_emitter &emitter : as_span(asset.emitters))
        radius = kiln_max(radius, emitter.bounds_radius / 2);
    return kiln_bounds_pad({}, radius);
}

kiln_bounds document::rest_bounds() const { return stored_bounds(asset); }

vector<kiln_vec3> document::posed_positions(const kiln_instance &instance) const {
    vector<kiln_vec3> positions(asset.meshes.items[instance.mesh].vertex_count);
    kiln_posed_positions(&asset, &instance, &pose, positions.data());
    return positions;
}

kiln_bounds document::posed_bounds(uint32_t node) const {
    kiln_bounds bounds = kiln_bounds_empty();
    for (size_t i = 0; i < asset.instances.count; i++)
        if (!hidden_instances[i] && is_within(asset.instances.items[i].node, node))
            for (kiln_vec3 position : posed_positions(asset.instances.items[i]))
                bounds = kiln_bounds_include(bounds, position);
    for (const kiln_placement &placement : as_span(asset.placements)) {
        const kiln_asset *placed = kiln_stage_asset(stage.get(), placement.link).asset;
        if (!placed || !is_within(placement.node, node)) continue;
        kiln_affine world = world_transform(placement.node);
        bounds = kiln_bounds_union(bounds, kiln_affine_bounds(&world, stored_bounds(*placed)));
    }
    return node == KILN_NONE && is_empty(bounds) ? rest_bounds() : bounds;
}
