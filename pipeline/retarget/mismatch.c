#include "pipeline/retarget/mismatch.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

#include <string.h>

// Returns, for each source node, whether it drives a node of the model.
static bool *find_used_nodes(arena *memory, const bone_map *map, bool include_ancestors) {
    bool *is_used = ALLOC(memory, bool, map->source->count);
    for (uint32_t i = 0; i < map->model->count; i++)
        if (map->joints[i].source != KILN_NONE) is_used[map->joints[i].source] = true;
    for (uint32_t i = map->source->count; include_ancestors && i-- > 0;)
        if (map->source->nodes[i].parent != KILN_NONE)
            is_used[map->source->nodes[i].parent] |= is_used[i];
    return is_used;
}

// Returns, for each node or each morph of a file, whether it has a track whose value changes.
static bool *find_animated(arena *memory, const scene *file, bool morphs) {
    bool *is_animated = ALLOC(memory, bool, morphs ? file->morphs.count : file->nodes.count);
    EACH(const scene_clip, clip, file->clips) {
        EACH(const scene_track, track, clip->tracks) {
            if ((track->kind == KILN_TRACK_MORPH) == morphs && track_varies(track))
                is_animated[track->target] = true;
        }
    }
    return is_animated;
}

string_list list_unused_joints(arena *memory, const bone_map *map, bool is_copied) {
    const bool *is_used = find_used_nodes(memory, map, !is_copied),
               *is_animated = find_animated(memory, map->source->file, false);
    string_list names = {0};
    for (uint32_t i = 0; i < map->source->count; i++)
        if (is_animated[i] && !is_used[i] && map->source->nodes[i].moves)
            PUSH(memory, names, rig_name(map->source, i));
    return names;
}

const char *list_names(arena *memory, string_list names, uint32_t max_count) {
    string_list quoted = {0};
    for (uint32_t i = 0; i < names.count && i < max_count; i++)
        PUSH(memory, quoted, string_format(memory, "\"%s\"", names.items[i]));
    const char *text = string_join(memory, quoted.items, quoted.count, ", ");
    if (names.count <= max_count) return text;
    return string_format(memory, "%s and %u more", text, names.count - max_count);
}

// Lists a rig's joints, or all of its nodes if none is marked as a joint.
static const char *list_joints(arena *memory, const rig *skeleton) {
    enum { MAX_LISTED = 70 };
    string_list names = {0};
    for (int pass = 0; pass < 2 && names.count == 0; pass++)
        for (uint32_t i = 0; i < skeleton->count; i++)
            if (pass || skeleton->nodes[i].is_joint) PUSH(memory, names, rig_name(skeleton, i));
    return names.count ? list_names(memory, names, MAX_LISTED) : "none";
}

// Writes a bone map for the user to complete, and returns the advice that ends the error.
static const char *write_starter(job *work, const bone_map *map, const char *path) {
    arena *memory = work->memory;
    bytes existing;
    if (path && file_load(memory, path, &existing) == 0)
        return string_format(memory, "Complete %s, or delete it to get a new one, and pass it to",
                             path);
    const char *text = format_bone_map_file(memory, map);
    if (path && file_replace(memory, path, path_folder(memory, path),
                             (bytes){(const uint8_t *)text, strlen(text)}) == 0)
        return string_format(memory, "Kiln wrote %s; complete it, and pass it to", path);
    return "`kiln cook` writes a bone map beside its output; complete it, and pass it to";
}

// Whether most of what the source animates is lost, and most of the model's skin would not move.
static bool has_little_in_common(arena *memory, const bone_map *map) {
    const bool *is_used = find_used_nodes(memory, map, false),
               *is_animated = find_animated(memory, map->source->file, false);
    uint32_t animated = 0, used = 0, weighted = 0, driven = 0;
    for (uint32_t i = 0; i < map->source->count; i++) {
        animated += is_animated[i];
        used += is_animated[i] && is_used[i];
    }
    for (uint32_t i = 0; i < map->model->count; i++) {
        weighted += map->model->nodes[i].is_weighted;
        driven += map->model->nodes[i].is_weighted && map->joints[i].source != KILN_NONE;
    }
    return !map->is_humanoid && 2 * used < animated && 2 * driven <= weighted && weighted > 0;
}

void check_clips_fit(job *work, const bone_map *map, const uint32_t *morphs,
                     const bone_map_file *user_map, const char *starter_path) {
    arena *scratch = arena_begin(work->memory);
    const bool *is_used = find_used_nodes(scratch, map, true);
    bool has_user_map = false;
    EACH(const bone_map_entry, entry, *user_map)
        has_user_map |= entry->source_count && !entry->hint;
    bool is_foreign = !has_user_map && has_little_in_common(scratch, map);
    EACH(const scene_clip, clip, map->source->file->clips) {
        bool drives_nodes = false, drives_morphs = false;
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind == KILN_TRACK_MORPH)
                drives_morphs |= morphs[track->target] != KILN_NONE;
            else
                drives_nodes |= is_used[track->target];
        }
        if (drives_morphs || (drives_nodes && !is_foreign)) continue;
        EACH(const bone_map_entry, entry, *user_map) {
            if (entry->hint && !entry->was_found)
                job_warn(work, DIAG_UNKNOWN_NAME, entry->sources->where,
                         "%s has no joint named \"%s\"; %s", path_name(map->source->file->path),
                         entry->sources->scalar, entry->hint);
        }
        job_fail(work, DIAG_SKELETON_MISMATCH, in_file(map->source->file->path),
                 "clip \"%s\" does not fit %s, which has %s of its joints. The clip has %s. The "
                 "model has %s. %s --bone-map",
                 clip->name, path_name(map->model->file->path), drives_nodes ? "few" : "none",
                 list_joints(scratch, map->source), list_joints(scratch, map->model),
                 write_starter(work, map, starter_path));
    }
    arena_end(scratch);
}

void warn_of_dropped_tracks(job *work, const bone_map *map, const uint32_t *morphs,
                            string_list unused_joints) {
    const scene *source = map->source->file;
    const bool *is_animated = find_animated(work->memory, source, true);
    string_list names = {0};
    EACH(const char *, name, unused_joints) PUSH(work->memory, names, *name);
    for (uint32_t i = 0; i < source->morphs.count; i++)
        if (is_animated[i] && morphs[i] == KILN_NONE)
            PUSH(work->memory, names, source->morphs.items[i].name);
    if (names.count)
        job_warn(work, DIAG_UNMATCHED_TRACKS, in_file(source->path),
                 "%s lacks %u of the nodes and morphs that these clips animate, so their keys are "
                 "dropped: %s",
                 path_name(map->model->file->path), names.count,
                 list_names(work->memory, names, 8));
}
