// The Display page: debug views, overlays and LOD selection.
#include "panels/panels.h"

#include "view/overlays.h"

// Puts the next widget on the same line, in the right half of the panel.
static void next_column() { ImGui::SameLine(floorf(ImGui::GetWindowContentRegionMax().x / 2)); }

static void draw_debug_view_controls(viewer &app) {
    static const char *const legends[] = {
        "",
        "The geometry and the normal map, with no colours.",
        "The normal after the normal map: red faces +X, green up, and blue +Z.",
        "Squares should be square and of one size. They are redder along U, and greener up the "
        "image.",
        "Red where the UVs are mirrored, and blue elsewhere.",
        "Blue is no weight, green half, and red all. Click a joint in the tree, or the skin for "
        "the joint with the most weight."};
    uint32_t &mode = app.state.debug_view.mode;
    heading("Surface");
    combo_box(
        "Debug view", mode,
        {"Materials", "Clay", "Shading normals", "UV checker", "Mirrored UVs", "Skin weights"});
    if (mode == KILN_DEBUG_CHECKER) slider("UV set", app.state.uv_set, 0, KILN_MAX_UV_SETS - 1);
    if (mode) hint(legends[mode]);
    checkbox("Wireframe", app.state.debug_view.wireframe);
    next_column();
    checkbox("Hidden meshes", app.state.show_hidden_meshes, app.doc->is_model());
    tooltip("Draw the meshes that are hidden in the source.");
}

static void draw_overlay_controls(viewer &app) {
    const kiln_asset &asset = app.doc->asset;
    overlay_options &overlays = app.state.overlays;
    heading("Overlays");
    checkbox("Grid", overlays.grid);
    next_column();
    if (checkbox("Person, 1.8 m", overlays.person) && !app.doc->stage) {
        app.select(KILN_NONE);
        frame_selection(app.state, *app.doc, app.aspect());
    }
    checkbox("Normals", overlays.normals, asset.meshes.count);
    next_column();
    checkbox("Tangent frames", overlays.tangents, asset.meshes.count);
    tooltip("Red is the tangent, green the bitangent, and blue the normal.");
    if (overlays.normals || overlays.tangents)
        slider("Length", overlays.vector_length, 0.1f, 20, "%.1f%%", true);
    checkbox("Skeleton", overlays.skeleton, asset.nodes.count);
    next_column();
    checkbox("Shadow volumes", app.state.debug_view.shadow_volumes, asset.shadows.count);

    heading("Collision");
    checkbox("Collision mesh", overlays.collision, asset.triangles.count);
    next_column();
    checkbox("Hulls", overlays.hulls, asset.hulls.count);
    checkbox("Octree", overlays.octree, asset.cells.count);
    next_column();
    checkbox("Hit capsules", overlays.capsules, asset.hit_capsules.count);
    if ((overlays.collision || overlays.hulls || overlays.octree) &&
        app.state.clips.first != KILN_NONE)
        hint("Only hit capsules follow a clip. The others stay at rest.");
    if (!overlays.octree || !asset.cells.count) return;
    slider("Depth", overlays.octree_depth, 1, uint32_t(octree_levels(asset).size() - 1));
    hint("Yellow cells divide further, and pink ones hold triangles.");
}

// Lists each LOD with its total triangles and largest world-space error, and lets the user force
// one. A mesh with fewer LODs than the others uses its last.
static void draw_lod_list(viewer &app) {
    const kiln_asset &asset = app.doc->asset;
    uint32_t lod_count = 0, &forced_lod = app.state.lod;
    for (const kiln_mesh &mesh : as_span(asset.meshes))
        lod_count = std::max(lod_count, mesh.lod_count);
    if (lod_count == 0) return;
    heading("Level of detail");
    if (checkbox("Beside LOD 0", app.state.compares_lod, lod_count > 1) && forced_lod < 2)
        forced_lod = 2;
    next_column();
    checkbox("Paint the error", app.state.paints_lod_error, app.state.compares_lod);
    tooltip("Colour each surface by its distance from the other in this pose, from blue to red.");
    if (list_row(0, "By distance", forced_lod == 0)) forced_lod = 0;
    for (uint32_t lod_index = 0; lod_index < lod_count; lod_index++) {
        size_t triangles = 0;
        float error = 0;
        for (const kiln_instance &instance : as_span(asset.instances)) {
            const kiln_mesh &mesh = asset.meshes.items[instance.mesh];
            const kiln_lod &lod =
                asset.lods.items[mesh.first_lod + std::min(lod_index, mesh.lod_count - 1)];
            const kiln_affine &world = mesh.binding_count ? app.doc->pose.skin[mesh.first_binding]
                                                          : app.doc->pose.model[instance.node];
            triangles += lod.triangle_count;
            for (int axis = 0; axis < 3; axis++)
                error = kiln_max(error, lod.error * kiln_length(kiln_affine_column(&world, axis)));
        }
        string right_text = format("%zu triangles", triangles) +
                            (lod_index ? ", error " + format_length(error) : "");
        if (list_row(1 + lod_index, format("LOD %u", lod_index), forced_lod == 1 + lod_index,
                     right_text))
            forced_lod = 1 + lod_index;
    }
}

void draw_display_page(viewer &app) {
    if (!app.doc->is_3d()) return hint("This kind of asset has no geometry.");
    draw_debug_view_controls(app);
    draw_overlay_controls(app);
    draw_lod_list(app);
}
