// Applies the options that split, rename, select and annotate clips.
#include "pipeline/animation/edit.h"

#include "pipeline/animation/edit_syntax.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"
#include "runtime/core/nearest.h"

typedef struct clip_editor {
    job *work;
    scene *model;
    source_location where;
    string_list optional;
} clip_editor;

// Reports that no clip is called `name`, and suggests a similar name, unless `spec` is an optional
// edit.
static void fail_unless_optional(const clip_editor *editor, const char *option, const char *spec,
                                 const char *name) {
    EACH(const char *, optional, editor->optional) {
        if (*optional == spec) return;
    }
    kiln_nearest nearest = {.wanted = name};
    EACH(const scene_clip, clip, editor->model->clips) {
        kiln_nearest_offer(&nearest, clip->name);
    }
    job_fail(editor->work, DIAG_UNKNOWN_NAME, editor->where, "--%s: no clip is named \"%s\"; %s",
             option, name, kiln_nearest_text(&nearest));
}

// Returns the named clip. If there is none, fails the job, or returns NULL for an optional edit.
static scene_clip *find_clip(const clip_editor *editor, const char *option, const char *spec,
                             const char *name) {
    EACH(scene_clip, clip, editor->model->clips) {
        if (string_equal(clip->name, name)) return clip;
    }
    EACH(scene_clip, clip, editor->model->clips) {
        if (clip->alias && string_equal(clip->alias, name)) return clip;
    }
    fail_unless_optional(editor, option, spec, name);
    return NULL;
}

// Converts a source frame number to seconds. Fails the job if it is outside the clip.
static double time_of_frame(const clip_editor *editor, const char *option, const scene_clip *clip,
                            double frame) {
    double time = (frame - clip->first_frame) / clip->frame_rate, slack = 0.01 / clip->frame_rate;
    if (!(time >= -slack && time <= clip->duration + slack))
        job_fail(editor->work, DIAG_INVALID_VALUE, editor->where,
                 "--%s: frame %g is outside \"%s\", which has frames %g to %g", option, frame,
                 clip->name, clip->first_frame,
                 clip->first_frame + clip->duration * clip->frame_rate);
    return fmin(fmax(time, 0), clip->duration);
}

// Returns the part of a track from `start` to `end`, shifted to begin at time 0.
static scene_track trim_track(job *work, const scene_track *track, double start, double end) {
    const double same_time = 1e-9;
    scene_track cut = {.kind = track->kind, .target = track->target};
    PUSH(work->memory, cut.keys, track_sample(track, start, false));
    EACH(const scene_key, key, track->keys) {
        if (key->time > start + same_time && key->time < end - same_time)
            PUSH(work->memory, cut.keys, *key);
    }
    if (end > start) PUSH(work->memory, cut.keys, track_sample(track, end, false));
    EACH(scene_key, key, cut.keys) {
        key->time -= start;
    }
    return cut;
}

// Fills in `part` from one --split-clip value, and marks the original clip in `consumed`. Returns
// false if the edit is optional and its clip does not exist.
static bool split_clip(const clip_editor *editor, const char *spec, bool *consumed,
                       scene_clip *part) {
    parsed_edit edit;
    if (!parse_split(editor->work->memory, spec, &edit))
        job_fail(editor->work, DIAG_INVALID_VALUE, editor->where,
                 "--split-clip: \"%s\" is malformed", spec);
    if (!edit.clip && editor->model->clips.count != 1)
        job_fail(editor->work, DIAG_INVALID_VALUE, editor->where,
                 "--split-clip: there are %u clips, so \"%s\" must name one, as in walk=CLIP:10-40",
                 editor->model->clips.count, spec);
    const scene_clip *whole =
        edit.clip ? find_clip(editor, "split-clip", spec, edit.clip) : editor->model->clips.items;
    if (!whole) return false;
    consumed[whole - editor->model->clips.items] = true;

    double start = time_of_frame(editor, "split-clip", whole, edit.first),
           stop = time_of_frame(editor, "split-clip", whole, edit.last);
    *part = (scene_clip){.name = edit.name,
                         .properties = whole->properties,
                         .duration = stop - start,
                         .frame_rate = whole->frame_rate,
                         .first_frame = edit.first,
                         .bone_map = whole->bone_map};
    EACH(const scene_track, track, whole->tracks) {
        PUSH(editor->work->memory, part->tracks, trim_track(editor->work, track, start, stop));
    }
    return true;
}

static void remove_clips(scene *model, const bool *removed) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < model->clips.count; i++)
        if (!removed[i]) model->clips.items[kept++] = model->clips.items[i];
    model->clips.count = kept;
}

// Replaces each clip that is split by its parts.
static void split_clips(const clip_editor *editor, string_list splits) {
    arena *memory = editor->work->memory;
    bool *consumed = ALLOC(memory, bool, editor->model->clips.count);
    scene_clip *parts = ALLOC(memory, scene_clip, splits.count);
    uint32_t count = 0;
    EACH(const char *, spec, splits) {
        count += split_clip(editor, *spec, consumed, &parts[count]);
    }
    remove_clips(editor->model, consumed);
    APPEND(memory, editor->model->clips, parts, count);
}

static void rename_clip(const clip_editor *editor, const char *spec) {
    parsed_edit edit;
    if (!parse_rename(editor->work->memory, spec, &edit))
        job_fail(editor->work, DIAG_INVALID_VALUE, editor->where,
                 "--rename-clip: \"%s\" is malformed", spec);
    scene_clip *clip = find_clip(editor, "rename-clip", spec, edit.clip);
    if (!clip) return;
    clip->name = edit.name;
    clip->alias = NULL;
}

static void make_names_unique(const clip_editor *editor) {
    hash_table names = {.memory = editor->work->memory};
    // For the first clip of each name, how many numbered forms of that name are known to be taken.
    uint32_t *taken = ALLOC(editor->work->memory, uint32_t, editor->model->clips.count);
    for (uint32_t i = 0; i < editor->model->clips.count; i++) {
        scene_clip *clip = &editor->model->clips.items[i];
        const char *name = clip->name;
        uint32_t first = hash_table_add_name(&names, name, i);
        while (hash_table_add_name(&names, clip->name, i) != i)
            clip->name = string_format(editor->work->memory, "%s.%u", name, 2 + taken[first]++);
        if (name != clip->name)
            job_warn(editor->work, DIAG_CLIP_RENAMED, editor->where,
                     "two clips are named \"%s\", so the later one becomes \"%s\"", name,
                     clip->name);
    }
}

// Returns, for each clip, whether any pattern matches it. Every pattern must match a clip.
static bool *select_clips(const clip_editor *editor, const char *option, string_list patterns) {
    bool *selected = ALLOC(editor->work->memory, bool, editor->model->clips.count);
    EACH(const char *, pattern, patterns) {
        bool any = false;
        for (uint32_t i = 0; i < editor->model->clips.count; i++) {
            const scene_clip *clip = &editor->model->clips.items[i];
            if (string_matches(clip->name, *pattern, false) ||
                (clip->alias && string_matches(clip->alias, *pattern, false)))
                any = selected[i] = true;
        }
        if (!any) fail_unless_optional(editor, option, *pattern, *pattern);
    }
    return selected;
}

// Inserts the event of one --event value, keeping the clip's events sorted by time.
static void add_event(const clip_editor *editor, const char *spec) {
    parsed_edit edit;
    if (!parse_event(editor->work->memory, spec, &edit))
        job_fail(editor->work, DIAG_INVALID_VALUE, editor->where, "--event: \"%s\" is malformed",
                 spec);
    scene_clip *clip = find_clip(editor, "event", spec, edit.clip);
    if (!clip) return;
    scene_event event = {edit.name, time_of_frame(editor, "event", clip, edit.first)};
    PUSH(editor->work->memory, clip->events, event);
    for (scene_event *slot = &LAST(clip->events);
         slot > clip->events.items && slot[-1].time > event.time; slot--) {
        slot[0] = slot[-1];
        slot[-1] = event;
    }
}

static uint32_t find_root_joint(const clip_editor *editor, const char *name) {
    if (!name) return KILN_NONE;
    name_index index = index_nodes(editor->work->memory, editor->model);
    uint32_t joint = name_lookup(&index, name);
    if (joint != KILN_NONE) return joint;
    kiln_nearest nearest = {.wanted = name};
    EACH(const scene_node, node, editor->model->nodes) {
        kiln_nearest_offer(&nearest, node->name);
    }
    job_fail(editor->work, DIAG_UNKNOWN_NAME, editor->where,
             "--root-joint: no joint is named \"%s\"; %s", name, kiln_nearest_text(&nearest));
}

void edit_clips(job *work, scene *model, const clip_edits *edits) {
    const clip_editor editor = {work, model, in_file(model->path), edits->optional};
    split_clips(&editor, edits->splits);
    EACH(const char *, spec, edits->renames) {
        rename_clip(&editor, *spec);
    }
    make_names_unique(&editor);
    EACH(const char *, spec, edits->events) {
        add_event(&editor, *spec);
    }

    const bool *additive = select_clips(&editor, "additive", edits->additive);
    const bool *has_root_motion = select_clips(&editor, "root-motion", edits->root_motion);
    bool *removed = select_clips(&editor, "keep-clip", edits->keep);
    uint32_t root = find_root_joint(&editor, edits->root_joint);
    for (uint32_t i = 0; i < model->clips.count; i++) {
        removed[i] = edits->keep.count && !removed[i];
        if (removed[i]) continue;
        if (additive[i]) model->clips.items[i].flags |= KILN_CLIP_ADDITIVE;
        if (has_root_motion[i]) extract_root_motion(work, model, &model->clips.items[i], root);
    }
    remove_clips(model, removed);
}
