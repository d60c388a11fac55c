// Chooses how to move a file's clips to the model. Tracks are copied if the skeletons agree,
// converted if the files hold one rig in different spaces, and retargeted otherwise.
#include "pipeline/animation/merge_clips.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/retarget/check.h"
#include "pipeline/retarget/copy.h"
#include "pipeline/retarget/matrices.h"
#include "pipeline/retarget/mismatch.h"
#include "pipeline/retarget/retarget.h"
#include "pipeline/scene/track.h"

typedef struct clip_transfer {
    kiln_transfer_method method;
    bone_map map;
    rig_fit fit;
    retarget_plan plan;
    pose_solver solver;
    double scale;
} clip_transfer;

// Whether the names alone have matched the hips and limbs as the body parts do.
static bool required_parts_agree(const bone_map *by_names, const bone_map *by_parts) {
    for (uint32_t i = 0; i < by_names->model->count; i++) {
        const joint_match *match = &by_parts->joints[i];
        if (match->part != KILN_NONE && part_is_required(match->part) &&
            match->source != by_names->joints[i].source)
            return false;
    }
    return true;
}

// Whether the user keeps a joint still although one below it moves. Only retargeting keeps the two
// together.
static bool freezes_inner_joint(const bone_map *map, override_list overrides) {
    EACH(const joint_override, entry, overrides) {
        for (uint32_t i = entry->node; i < map->model->count && entry->source == KILN_NONE; i++)
            if (map->model->nodes[i].parent == entry->node && map->joints[i].source != KILN_NONE)
                return true;
    }
    return false;
}

static void choose_transfer(arena *memory, const rig *model, const rig *source,
                            override_list overrides, clip_transfer *transfer) {
    bone_map by_names = map_by_names(memory, model, source, overrides);
    *transfer = (clip_transfer){.method = KILN_TRANSFER_COPIED, .map = by_names, .scale = 1};
    if (has_names_only(source)) return;
    bone_map by_parts = map_by_body_parts(memory, &by_names, overrides);
    bool is_posed = rig_rests_on_frame(source),
         may_fit = !freezes_inner_joint(&by_names, overrides);
    bool is_same_rig = may_fit && required_parts_agree(&by_names, &by_parts) &&
                       fit_same_rig(memory, &by_names, is_posed, &transfer->fit);
    if (!is_same_rig && by_parts.is_humanoid) {
        transfer->map = by_parts;
        is_same_rig = may_fit && fit_same_rig(memory, &by_parts, is_posed, &transfer->fit);
    }
    if (is_same_rig) {
        if (can_copy_tracks(memory, &transfer->map, &transfer->fit)) return;
        transfer->method = KILN_TRANSFER_CONVERTED;
        transfer->scale = matrix_scale(&transfer->fit.to_model);
        transfer->solver = make_same_rig_solver(memory, &transfer->map, &transfer->fit);
    } else if (model->has_skin || by_parts.is_humanoid) {
        // The parts of any other rigid model have no proportions to keep, and go where they are
        // put.
        transfer->method = KILN_TRANSFER_RETARGETED;
        transfer->plan = plan_retargeting(memory, &transfer->map, is_posed);
        transfer->scale = transfer->plan.scale;
        transfer->solver = make_retarget_solver(memory, &transfer->plan);
    }
}

// Adds the map to the model, for `kiln inspect`, and returns its number.
static uint32_t record_bone_map(job *work, scene *model, const clip_transfer *transfer) {
    const bone_map *map = &transfer->map;
    scene_bone_map record = {.source =
                                 utf8_repair(work->memory, path_name(map->source->file->path)),
                             .method = transfer->method,
                             .scale = transfer->scale};
    for (uint32_t i = 0; i < map->model->count; i++) {
        const joint_match *match = &map->joints[i];
        const rig_node *node = &map->model->nodes[i];
        bool is_mapped = match->source != KILN_NONE;
        if (!node->is_joint &&
            !(is_mapped && (node->is_deforming || map->source->nodes[match->source].moves)))
            continue;
        PUSH(
            work->memory, record.joints,
            (scene_mapped_joint){
                .node = i,
                .source = is_mapped ? rig_name(map->source, match->source) : "",
                .blend_source = match->blend != 0 ? rig_name(map->source, match->blend_source) : "",
                .blend = match->blend,
                .part = match->part == KILN_NONE ? "" : part_name(work->memory, match->part)});
    }
    PUSH(work->memory, model->bone_maps, record);
    return model->bone_maps.count;
}

static void report_retargeting(job *work, const clip_transfer *transfer, string_list unused) {
    const rig *source = transfer->map.source;
    source_location where = in_file(source->file->path);
    job_note(work, DIAG_CLIP_RETARGETED, where,
             "the skeleton differs from that of %s, so the motion is retargeted, and its travel is "
             "scaled by %.3g%s%s",
             path_name(transfer->map.model->file->path), transfer->scale,
             unused.count ? "; these joints drive nothing: " : "",
             list_names(work->memory, unused, 8));
    if (transfer->plan.is_pose_unknown)
        job_warn(work, DIAG_NO_REST_POSE, where,
                 "this file stores a frame of animation in place of its rest pose, so some joints "
                 "may be turned wrongly; export it with its skin, or in its rest pose");
    uint32_t stretched = find_dropped_stretch(&transfer->solver);
    if (stretched != KILN_NONE)
        job_warn(work, DIAG_APPROXIMATED_FEATURE, where,
                 "the uneven scale of \"%s\" is left out, so that the model keeps its bone lengths",
                 rig_name(source, stretched));
}

void add_file_name_alias(job *work, const scene *file) {
    static const char *const stock_names[] = {"mixamo.com",     "*|mixamo.com*",  "Take 001",
                                              "*|Take 001*",    "Take001",        "Unreal Take",
                                              "*|Unreal Take*", "Default Take",   "Scene",
                                              "Animation",      "*ArmatureAction"};
    for (size_t i = 0; i < COUNT_OF(stock_names) && file->clips.count == 1; i++)
        if (string_matches(file->clips.items->name, stock_names[i], false))
            file->clips.items->alias =
                utf8_repair(work->memory, path_stem(work->memory, file->path));
}

// A file's only clip takes the name of the file if its own is in use.
static void rename_if_taken(job *work, const scene *model, const scene *source, scene_clip *clip) {
    EACH(const scene_clip, earlier, model->clips) {
        if (source->clips.count > 1 || !string_equal(earlier->name, clip->name)) continue;
        const char *stem = utf8_repair(work->memory, path_stem(work->memory, source->path));
        if (!clip->alias && !string_equal(stem, clip->name))
            job_warn(work, DIAG_CLIP_RENAMED, in_file(source->path),
                     "there is already a clip \"%s\", so this one is named \"%s\"", clip->name,
                     stem);
        clip->name = stem;
        clip->alias = NULL;
        return;
    }
}

void merge_clips(job *work, scene *model, const scene *source, merge_settings *settings) {
    source_location where = in_file(source->path);
    if (source->clips.count == 0)
        job_fail(work, DIAG_NO_CLIPS, where, "this file has no clip to add to %s",
                 path_name(model->path));
    arena *scratch = arena_begin(work->memory);
    rig ours = rig_build(scratch, model), theirs = rig_build(scratch, source);
    rig_find_motion(&theirs);
    clip_transfer transfer;
    override_list overrides = resolve_bone_map_file(work, &settings->bone_map, source);
    choose_transfer(scratch, &ours, &theirs, overrides, &transfer);
    const uint32_t *morphs = match_morphs(scratch, model, source);
    bool is_copied = transfer.method == KILN_TRANSFER_COPIED;
    string_list unused = list_unused_joints(scratch, &transfer.map, is_copied);
    check_clips_fit(work, &transfer.map, morphs, &settings->bone_map, settings->starter_path);

    add_file_name_alias(work, source);
    uint32_t first_clip = model->clips.count;
    EACH(scene_clip, clip, source->clips) {
        scene_clip result = *clip;
        result.tracks.items = NULL;
        result.tracks.count = result.tracks.capacity = 0;
        copy_tracks(work, is_copied ? &transfer.map : NULL, morphs, clip, &result);
        if (!is_copied) bake_clip(work, &transfer.map, &transfer.solver, clip, &result);
        clip_check(work, where, &result);
        rename_if_taken(work, model, source, &result);
        check_transfer(work, &transfer.map, clip, &result);
        PUSH(work->memory, model->clips, result);
    }
    if (transfer.method == KILN_TRANSFER_RETARGETED) {
        report_retargeting(work, &transfer, unused);
        unused.count = 0;
    }
    warn_of_dropped_tracks(work, &transfer.map, morphs, unused);
    uint32_t map_number =
        is_copied && !overrides.count ? 0 : record_bone_map(work, model, &transfer);
    for (uint32_t i = first_clip; i < model->clips.count; i++)
        model->clips.items[i].bone_map = map_number;
    arena_end(scratch);
}
