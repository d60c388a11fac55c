#include "pipeline/animation/edit.h"

#include "pipeline/animation/edit_syntax.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"
#include "runtime/core/nearest.h"

typedef struct editor {
    job *work;
    scene *model;
    source_location where;
    string_list optional;
} editor;

static void fail_unless_optional(const editor *e, const char *option, const char *spec,
                                 const char *name) {
    EACH(const char *, optional, e->optional) {
        if (*optional == spec) return;
    }
    kiln_nearest nearest = {.wanted = name};
    EACH(const scene_clip, clip, e->model->clips) {
        kiln_nearest_offer(&nearest, clip->name);
    }
    job_fail(e->work, DIAG_UNCLASSIFIED, e->where, "--%s: no clip is named \"%s\"; %s", option,
             name, kiln_nearest_text(&nearest));
}

static scene_clip *find_clip(const editor *e, const char *option, const char *spec,
                             const char *name) {
    EACH(scene_clip, clip, e->model->clips) {
        if (string_equal(clip->name, name)) return clip;
    }
    fail_unless_optional(e, option, spec, name);
    return NULL;
}

static double time_of_frame(const editor *e, const char *option, const scene_clip *clip,
                            double frame) {
    double time = (frame - clip->first_frame) / clip->frame_rate, slack = 0.01 / clip->frame_rate;
    if (!(time >= -slack && time <= clip->duration + slack))
        job_fail(e->work, DIAG_UNCLASSIFIED, e->where,
                 "--%s: frame %g is outside \"%s\", which has frames %g to %g", option, frame,
                 clip->name, clip->first_frame,
                 clip->first_frame + clip->duration * clip->frame_rate);
    return fmin(fmax(time, 0), clip->duration);
}

static scene_track cut_track(job *work, const scene_track *track, double start, double end) {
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

// Returns whether it made the part.
static bool split_clip(const editor *e, const char *spec, bool *consumed, scene_clip *part) {
    parsed_edit edit;
    if (!parse_split(e->work->memory, spec, &edit))
        job_fail(e->work, DIAG_UNCLASSIFIED, e->where, "--split-clip: \"%s\" is malformed", spec);
    if (!edit.clip && e->model->clips.count != 1)
        job_fail(e->work, DIAG_UNCLASSIFIED, e->where,
                 "--split-clip: there are %u clips, so \"%s\" must name one, as in walk=CLIP:10-40",
                 e->model->clips.count, spec);
    const scene_clip *whole =
        edit.clip ? find_clip(e, "split-clip", spec, edit.clip) : e->model->clips.items;
    if (!whole) return false;
    consumed[whole - e->model->clips.items] = true;

    double start = time_of_frame(e, "split-clip", whole, edit.first),
           stop = time_of_frame(e, "split-clip", whole, edit.last);
    *part = (scene_clip){.name = edit.name,
                         .duration = stop - start,
                         .frame_rate = whole->frame_rate,
                         .first_frame = edit.first};
    EACH(const scene_track, track, whole->tracks) {
        PUSH(e->work->memory, part->tracks, cut_track(e->work, track, start, stop));
    }
    return true;
}

static void remove_clips(scene *model, const bool *removed) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < model->clips.count; i++)
        if (!removed[i]) model->clips.items[kept++] = model->clips.items[i];
    model->clips.count = kept;
}

// A clip that is split gives way to its parts.
static void split_clips(const editor *e, string_list splits) {
    arena *memory = e->work->memory;
    bool *consumed = ALLOC(memory, bool, e->model->clips.count);
    scene_clip *parts = ALLOC(memory, scene_clip, splits.count);
    uint32_t count = 0;
    EACH(const char *, spec, splits) {
        count += split_clip(e, *spec, consumed, &parts[count]);
    }
    remove_clips(e->model, consumed);
    APPEND(memory, e->model->clips, parts, count);
}

static void rename_clip(const editor *e, const char *spec) {
    parsed_edit edit;
    if (!parse_rename(e->work->memory, spec, &edit))
        job_fail(e->work, DIAG_UNCLASSIFIED, e->where, "--rename-clip: \"%s\" is malformed", spec);
    scene_clip *clip = find_clip(e, "rename-clip", spec, edit.clip);
    if (clip) clip->name = edit.name;
}

static void make_names_unique(const editor *e) {
    hash_table names = {.memory = e->work->memory};
    for (uint32_t i = 0; i < e->model->clips.count; i++) {
        scene_clip *clip = &e->model->clips.items[i];
        const char *name = clip->name;
        for (uint32_t number = 2; hash_table_add_name(&names, clip->name, i) != i; number++)
            clip->name = string_format(e->work->memory, "%s.%u", name, number);
        if (name != clip->name)
            job_warn(e->work, DIAG_UNCLASSIFIED, e->where,
                     "two clips are named \"%s\", so the later one becomes \"%s\"", name,
                     clip->name);
    }
}

// For each clip, whether any of the patterns matches it. Each must match something.
static bool *select_clips(const editor *e, const char *option, string_list patterns) {
    bool *selected = ALLOC(e->work->memory, bool, e->model->clips.count);
    EACH(const char *, pattern, patterns) {
        bool any = false;
        for (uint32_t i = 0; i < e->model->clips.count; i++)
            if (string_matches(e->model->clips.items[i].name, *pattern, false))
                any = selected[i] = true;
        if (!any) fail_unless_optional(e, option, *pattern, *pattern);
    }
    return selected;
}

static void add_event(const editor *e, const char *spec) {
    parsed_edit edit;
    if (!parse_event(e->work->memory, spec, &edit))
        job_fail(e->work, DIAG_UNCLASSIFIED, e->where, "--event: \"%s\" is malformed", spec);
    scene_clip *clip = find_clip(e, "event", spec, edit.clip);
    if (!clip) return;
    scene_event event = {edit.name, time_of_frame(e, "event", clip, edit.first)};
    PUSH(e->work->memory, clip->events, event);
    for (scene_event *slot = &LAST(clip->events);
         slot > clip->events.items && slot[-1].time > event.time; slot--) {
        slot[0] = slot[-1];
        slot[-1] = event;
    }
}

static uint32_t find_root_joint(const editor *e, const char *name) {
    if (!name) return KILN_NONE;
    name_index index = index_nodes(e->work->memory, e->model);
    uint32_t joint = name_lookup(&index, name);
    if (joint != KILN_NONE) return joint;
    kiln_nearest nearest = {.wanted = name};
    EACH(const scene_node, node, e->model->nodes) {
        kiln_nearest_offer(&nearest, node->name);
    }
    job_fail(e->work, DIAG_UNCLASSIFIED, e->where, "--root-joint: no joint is named \"%s\"; %s",
             name, kiln_nearest_text(&nearest));
}

void edit_clips(job *work, scene *model, const clip_edits *edits) {
    const editor e = {work, model, in_file(model->path), edits->optional};
    split_clips(&e, edits->splits);
    EACH(const char *, spec, edits->renames) {
        rename_clip(&e, *spec);
    }
    make_names_unique(&e);
    EACH(const char *, spec, edits->events) {
        add_event(&e, *spec);
    }

    const bool *additive = select_clips(&e, "additive", edits->additive);
    const bool *travels = select_clips(&e, "root-motion", edits->root_motion);
    bool *removed = select_clips(&e, "keep-clip", edits->keep);
    uint32_t root = find_root_joint(&e, edits->root_joint);
    for (uint32_t i = 0; i < model->clips.count; i++) {
        removed[i] = edits->keep.count && !removed[i];
        if (removed[i]) continue;
        if (additive[i]) model->clips.items[i].flags |= KILN_CLIP_ADDITIVE;
        if (travels[i]) extract_root_motion(work, model, &model->clips.items[i], root);
    }
    remove_clips(model, removed);
}
