#include "pipeline/animation/edit.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"
#include "runtime/core/nearest.h"

#include <string.h>

typedef struct editor {
    job *work;
    scene *model;
    place where;
} editor;

static _Noreturn void fail_no_clip(const editor *e, const char *option, const char *name) {
    kiln_nearest nearest = {.wanted = name};
    EACH(const scene_clip, clip, e->model->clips) {
        kiln_nearest_offer(&nearest, clip->name);
    }
    job_fail(e->work, e->where, "--%s: no clip is named \"%s\"; %s", option, name,
             kiln_nearest_text(&nearest));
}

static scene_clip *find_clip(const editor *e, const char *option, const char *name, size_t length) {
    name = string_copy_part(e->work->memory, name, length);
    EACH(scene_clip, clip, e->model->clips) {
        if (string_equal(clip->name, name)) return clip;
    }
    fail_no_clip(e, option, name);
}

static double time_of_frame(const editor *e, const char *option, const scene_clip *clip,
                            double frame) {
    double time = (frame - clip->first_frame) / clip->frame_rate, slack = 0.01 / clip->frame_rate;
    if (!(time >= -slack && time <= clip->duration + slack))
        job_fail(e->work, e->where, "--%s: frame %g is outside \"%s\", which has frames %g to %g",
                 option, frame, clip->name, clip->first_frame,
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

static scene_clip split_clip(const editor *e, const char *spec, bool *consumed) {
    const char *equals = strchr(spec, '='), *colon = equals ? strrchr(equals, ':') : NULL;
    double first = 0, last = 0;
    const char *dash = equals ? text_read_number((colon ? colon : equals) + 1, &first) : NULL;
    const char *end = dash && *dash == '-' ? text_read_number(dash + 1, &last) : NULL;
    if (!end || *end || equals == spec || !(first <= last))
        job_fail(
            e->work, e->where,
            "--split-clip: \"%s\" is not NAME=FIRST-LAST or NAME=CLIP:FIRST-LAST, as in walk=10-40",
            spec);
    if (!colon && e->model->clips.count != 1)
        job_fail(e->work, e->where,
                 "--split-clip: there are %u clips, so \"%s\" must name one, as in walk=CLIP:10-40",
                 e->model->clips.count, spec);
    const scene_clip *whole =
        colon ? find_clip(e, "split-clip", equals + 1, (size_t)(colon - equals - 1))
              : e->model->clips.items;
    consumed[whole - e->model->clips.items] = true;

    double start = time_of_frame(e, "split-clip", whole, first),
           stop = time_of_frame(e, "split-clip", whole, last);
    scene_clip part = {.name = string_copy_part(e->work->memory, spec, (size_t)(equals - spec)),
                       .duration = stop - start,
                       .frame_rate = whole->frame_rate,
                       .first_frame = first};
    EACH(const scene_track, track, whole->tracks) {
        PUSH(e->work->memory, part.tracks, cut_track(e->work, track, start, stop));
    }
    return part;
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
    bool *consumed = TAKE(memory, bool, e->model->clips.count);
    scene_clip *parts = TAKE(memory, scene_clip, splits.count);
    for (uint32_t i = 0; i < splits.count; i++) parts[i] = split_clip(e, splits.items[i], consumed);
    remove_clips(e->model, consumed);
    APPEND(memory, e->model->clips, parts, splits.count);
}

static void rename_clip(const editor *e, const char *spec) {
    const char *equals = strrchr(spec, '=');
    if (!equals || !equals[1])
        job_fail(e->work, e->where, "--rename-clip: \"%s\" is not OLD=NEW", spec);
    find_clip(e, "rename-clip", spec, (size_t)(equals - spec))->name = equals + 1;
}

static void make_names_unique(const editor *e) {
    table names = {.memory = e->work->memory};
    for (uint32_t i = 0; i < e->model->clips.count; i++) {
        scene_clip *clip = &e->model->clips.items[i];
        const char *name = clip->name;
        for (uint32_t number = 2; table_add_name(&names, clip->name, i) != i; number++)
            clip->name = string_format(e->work->memory, "%s.%u", name, number);
        if (name != clip->name)
            job_warn(e->work, e->where,
                     "two clips are named \"%s\", so the later one becomes \"%s\"", name,
                     clip->name);
    }
}

// For each clip, whether any of the patterns matches it. Each must match something.
static bool *select_clips(const editor *e, const char *option, string_list patterns) {
    bool *selected = TAKE(e->work->memory, bool, e->model->clips.count);
    EACH(const char *, pattern, patterns) {
        bool any = false;
        for (uint32_t i = 0; i < e->model->clips.count; i++)
            if (string_matches(e->model->clips.items[i].name, *pattern, false))
                any = selected[i] = true;
        if (!any) fail_no_clip(e, option, *pattern);
    }
    return selected;
}

static void add_event(const editor *e, const char *spec) {
    const char *at = strrchr(spec, '@');
    const char *colon = at ? memrchr(spec, ':', (size_t)(at - spec)) : NULL;
    double frame = 0;
    const char *end = colon ? text_read_number(at + 1, &frame) : NULL;
    if (!end || *end || at == colon + 1)
        job_fail(e->work, e->where, "--event: \"%s\" is not CLIP:NAME@FRAME, as in walk:step@12",
                 spec);
    scene_clip *clip = find_clip(e, "event", spec, (size_t)(colon - spec));
    scene_event event = {string_copy_part(e->work->memory, colon + 1, (size_t)(at - colon - 1)),
                         time_of_frame(e, "event", clip, frame)};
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
    job_fail(e->work, e->where, "--root-joint: no joint is named \"%s\"; %s", name,
             kiln_nearest_text(&nearest));
}

void edit_clips(job *work, scene *model, const clip_edits *edits) {
    const editor e = {work, model, in_file(model->path)};
    split_clips(&e, edits->splits);
    EACH(const char *, spec, edits->renames) {
        rename_clip(&e, *spec);
    }
    make_names_unique(&e);
    if (edits->keep.count) {
        bool *removed = select_clips(&e, "keep-clip", edits->keep);
        for (uint32_t i = 0; i < model->clips.count; i++) removed[i] = !removed[i];
        remove_clips(model, removed);
    }
    EACH(const char *, spec, edits->events) {
        add_event(&e, *spec);
    }

    const bool *additive = select_clips(&e, "additive", edits->additive);
    const bool *travels = select_clips(&e, "root-motion", edits->root_motion);
    uint32_t root = find_root_joint(&e, edits->root_joint);
    for (uint32_t i = 0; i < model->clips.count; i++) {
        if (additive[i]) model->clips.items[i].flags |= KILN_CLIP_ADDITIVE;
        if (travels[i]) extract_root_motion(work, model, &model->clips.items[i], root);
    }
}
