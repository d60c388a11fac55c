// Showing what the cooker made.
#include "panels/panels.h"

#include "picture/overlays.h"

static void pair_with_next() { ImGui::SameLine(floorf(ImGui::GetWindowContentRegionMax().x / 2)); }

static void draw_paint(viewer &app) {
    static const char *const legends[] = {
        "",
        "The shape and the normal map, with no colours.",
        "The normal after the normal map: red faces +X, green up, and blue +Z.",
        "Squares should be square and of one size. They are redder along U, and greener up the "
        "picture.",
        "Red where the UVs are mirrored, and blue elsewhere.",
        "Blue is no weight, green half, and red all. Click a joint in the tree, or the skin for "
        "its heaviest joint."};
    uint32_t &paint = app.chosen.inspection.mode;
    heading("Surface");
    choice("Paint", paint,
           {"Materials", "Clay", "Shading normals", "UV checker", "Mirrored UVs", "Skin weights"});
    if (paint == KILN_DEBUG_CHECKER) slider("UV set", app.chosen.uv_set, 0, KILN_MAX_UV_SETS - 1);
    if (paint) hint(legends[paint]);
    checkbox("Wireframe", app.chosen.inspection.wireframe);
    pair_with_next();
    checkbox("Hidden meshes", app.chosen.shows_cooked_hidden, app.shown->is_model());
    tooltip("Draw the meshes that are hidden in the source.");
}

static void draw_overlays(viewer &app) {
    const kiln_asset &asset = app.shown->asset;
    overlay_choices &wanted = app.chosen.overlays;
    heading("Overlays");
    checkbox("Grid", wanted.grid);
    pair_with_next();
    if (checkbox("Person, 1.8 m", wanted.person) && !app.shown->stage) {
        app.select(KILN_NONE);
        frame_selection(app.chosen, *app.shown, app.aspect());
    }
    checkbox("Normals", wanted.normals, asset.meshes.count);
    pair_with_next();
    checkbox("Tangent frames", wanted.tangents, asset.meshes.count);
    tooltip("Red is the tangent, green the bitangent, and blue the normal.");
    if (wanted.normals || wanted.tangents)
        slider("Length", wanted.vector_length, 0.1f, 20, "%.1f%%", true);
    checkbox("Skeleton", wanted.skeleton, asset.nodes.count);
    pair_with_next();
    checkbox("Shadow volumes", app.chosen.inspection.shadow_volumes, asset.shadows.count);

    heading("Collision");
    checkbox("Collision mesh", wanted.collision, asset.triangles.count);
    pair_with_next();
    checkbox("Hulls", wanted.hulls, asset.hulls.count);
    checkbox("Octree", wanted.octree, asset.cells.count);
    pair_with_next();
    checkbox("Hit capsules", wanted.capsules, asset.hit_capsules.count);
    if ((wanted.collision || wanted.hulls || wanted.octree) && app.chosen.clips.first != KILN_NONE)
        hint("Only hit capsules follow a clip. The others stay at rest.");
    if (!wanted.octree || !asset.cells.count) return;
    slider("Depth", wanted.octree_depth, 1, uint32_t(octree_levels(asset).size() - 1));
    hint("Yellow cells divide further, and pink ones hold triangles.");
}

// A mesh with fewer levels than the others stays at its last.
static void draw_levels(viewer &app) {
    const kiln_asset &asset = app.shown->asset;
    uint32_t level_count = 0, &chosen = app.chosen.lod;
    for (const kiln_mesh &mesh : each(asset.meshes))
        level_count = std::max(level_count, mesh.lod_count);
    if (level_count == 0) return;
    heading("Level of detail");
    if (list_row(0, "By distance", chosen == 0)) chosen = 0;
    for (uint32_t level = 0; level < level_count; level++) {
        size_t triangles = 0;
        float error = 0;
        for (const kiln_instance &instance : each(asset.instances)) {
            const kiln_mesh &mesh = asset.meshes.items[instance.mesh];
            const kiln_lod &lod =
                asset.lods.items[mesh.first_lod + std::min(level, mesh.lod_count - 1)];
            const kiln_affine &world = mesh.binding_count ? app.shown->pose.skin[mesh.first_binding]
                                                          : app.shown->pose.model[instance.node];
            triangles += lod.triangle_count;
            for (int axis = 0; axis < 3; axis++)
                error = kiln_max(error, lod.error * kiln_length(kiln_affine_column(&world, axis)));
        }
        string aside = format("%zu triangles", triangles) +
                       (level ? ", " + describe_length(error) + " off" : "");
        if (list_row(1 + level, format("LOD %u", level), chosen == 1 + level, aside))
            chosen = 1 + level;
    }
}

void draw_display_page(viewer &app) {
    if (!app.shown->has_space()) return hint("This kind of asset has no shape.");
    draw_paint(app);
    draw_overlays(app);
    draw_levels(app);
}
