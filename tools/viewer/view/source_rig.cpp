#include "view/source_rig.h"

#include "base/files.h"

const kiln_bone_map *find_bone_map(const document &doc, uint32_t clip) {
    if (clip == KILN_NONE) return nullptr;
    uint32_t index = doc.asset.clips.items[clip].bone_map - 1;
    return index < doc.asset.bone_maps.count ? &doc.asset.bone_maps.items[index] : nullptr;
}

void source_rig::reset() {
    cook.cancel();
    doc.reset();
    file_name.clear();
    problem.clear();
    is_shown = false;
}

// A blob records only the file's name. The file is among those that the cook read, or else it may
// lie beside the blob.
void source_rig::start_cooking(const document &model, const string &name) {
    reset();
    file_name = name;
    string path = join_path(path_folder(model.file.path), path_file_name(name));
    for (const string &read : model.file.files_read)
        if (path_file_name(read) == name && read != model.file.path) path = read;
    if (!file_exists(path)) {
        problem = name + " is not beside this file. Open the model's source instead.";
        return;
    }
    cook.start([path](const cancel_flag &is_cancelled) {
        return cook_file(path, {"--no-sidecar", "--no-textures", "--no-collision", "--no-lods"},
                         is_cancelled);
    });
}

bool source_rig::poll(kiln_renderer *renderer) {
    std::unique_ptr<cooked_file> file = cook.take_result();
    if (!file) return false;
    problem = file_name + " cannot be cooked on its own.";
    if (!file->asset || file->asset->clips.count == 0) return true;
    try {
        doc = std::make_unique<document>(std::move(*file), renderer);
        problem.clear();
    } catch (const viewer_error &exception) {
        problem = exception.what();
    }
    return true;
}

// Returns the rig's clip that the model's clip was made from, or KILN_NONE. It may have been
// renamed.
static uint32_t find_original_clip(const document &rig, const document &model, uint32_t index) {
    const kiln_clip &clip = model.asset.clips.items[index];
    uint32_t found = kiln_find_clip(&rig.asset, model.name(clip.name), nullptr);
    if (found == KILN_NONE && rig.asset.clips.count == 1) found = 0;
    return found != KILN_NONE &&
                   fabsf(rig.asset.clips.items[found].duration - clip.duration) < 1e-3f
               ? found
               : KILN_NONE;
}

void source_rig::pose(const document &model, const kiln_bone_map &map, const view_state &state) {
    view_state own;
    own.clips = {.first = find_original_clip(*doc, model, state.clips.first),
                 .time = state.clips.time};
    problem = own.clips.first == KILN_NONE
                  ? "This clip was split or renamed, so " + file_name + " is shown at rest."
                  : "";
    doc->update_visibility(false);
    apply_pose(*doc, own);

    kiln_bounds ours = model.rest_bounds(), theirs = doc->rest_bounds();
    float gap = 0.1f * bounds_diagonal(ours);
    kiln_transform placement = {{ours.min.x - gap - map.scale * theirs.max.x, 0, 0},
                                {0, 0, 0, 1},
                                {map.scale, map.scale, map.scale}};
    world = kiln_affine_from(placement);
    bounds = kiln_affine_bounds(&world, theirs);
    selected = KILN_NONE;
    for (const kiln_mapped_joint &joint :
         as_span(model.asset.mapped_joints).subspan(map.first_joint, map.joint_count))
        if (joint.node == state.selected.node && *model.name(joint.source))
            selected = kiln_find_node(&doc->asset, model.name(joint.source), nullptr);
}

void source_rig::update(const document &model, const view_state &state) {
    const kiln_bone_map *map = find_bone_map(model, state.clips.first);
    bool is_wanted = map && state.shows_source_rig;
    if (is_wanted && file_name != model.name(map->source))
        start_cooking(model, model.name(map->source));
    is_shown = is_wanted && doc;
    if (is_shown) pose(model, *map, state);
}
