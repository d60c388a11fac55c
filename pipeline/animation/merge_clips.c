// Merges the clips of one scene into another, matching nodes and morphs by name.
#include "pipeline/animation/edit.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"

typedef struct clip_merger {
    job *work;
    scene *model;
    const scene *source;
    name_index nodes, morphs;
    hash_table reported;
    string_list unmatched; // the quoted names of animated nodes and morphs that the model lacks
} clip_merger;

// Returns the product of the rest transforms of a node's ancestors below `stop`.
static affine ancestor_transform(const scene *model, uint32_t node, uint32_t stop) {
    affine product = AFFINE_IDENTITY;
    for (uint32_t at = model->nodes.items[node].parent; at != stop && at != KILN_NONE;
         at = model->nodes.items[at].parent)
        product = affine_multiply(affine_from(model->nodes.items[at].rest), product);
    return product;
}

// Returns the transform from the parent space of source node `from` to that of model node `to`.
// They differ when the joint has different ancestors in the two files, such as an armature object
// in only one. Rest transforms are compared up to the nearest ancestor that both files have.
static transform change_of_parent(const clip_merger *merger, uint32_t from, uint32_t to) {
    uint32_t shared = merger->source->nodes.items[from].parent, counterpart = KILN_NONE;
    for (; shared != KILN_NONE; shared = merger->source->nodes.items[shared].parent)
        if ((counterpart = name_lookup(&merger->nodes, merger->source->nodes.items[shared].name)) !=
            KILN_NONE)
            break;
    affine theirs = ancestor_transform(merger->source, from, shared),
           ours = ancestor_transform(merger->model, to, counterpart), inverse;
    // A source that gives only names, as an X file without frames does, says nothing of parents.
    bool is_bare = merger->source->instances.count == 0 && shared == KILN_NONE &&
                   string_starts_with(merger->source->format, "X");
    if (is_bare || !affine_invert(&ours, &inverse)) return TRANSFORM_IDENTITY;
    affine change = affine_multiply(inverse, theirs);
    return affine_approximate(&change);
}

static void reparent(scene_track *track, transform change) {
    affine matrix = affine_from(change);
    EACH(scene_key, key, track->keys) {
        transform value = TRANSFORM_IDENTITY;
        key_apply(key, track->kind, &value);
        *key = key_from(key->time, track->kind,
                        (transform){affine_point(&matrix, value.translation),
                                    quat_multiply(change.rotation, value.rotation),
                                    vec3_multiply(change.scale, value.scale)});
    }
}

// Points a track at the model's node or morph of the same name. Returns false if there is none.
static bool remap_track(clip_merger *merger, scene_track *track) {
    bool is_morph = track->kind == KILN_TRACK_MORPH;
    const char *name = is_morph ? merger->source->morphs.items[track->target].name
                                : merger->source->nodes.items[track->target].name;
    uint32_t target = name_lookup(is_morph ? &merger->morphs : &merger->nodes, name);
    if (target == KILN_NONE) {
        if (track_varies(track) &&
            hash_table_add_name(&merger->reported, name, merger->unmatched.count) ==
                merger->unmatched.count)
            PUSH(merger->work->memory, merger->unmatched,
                 string_format(merger->work->memory, "\"%s\"", name));
        return false;
    }
    if (!is_morph) reparent(track, change_of_parent(merger, track->target, target));
    track->target = target;
    return true;
}

void merge_clips(job *work, scene *model, const scene *source) {
    enum { MAX_LISTED = 8 };
    source_location where = in_file(source->path);
    if (source->clips.count == 0)
        job_fail(work, DIAG_NO_CLIPS, where, "this file has no clip to add to %s",
                 path_name(model->path));
    clip_merger merger = {work,
                          model,
                          source,
                          index_nodes(work->memory, model),
                          index_morphs(work->memory, model),
                          {.memory = work->memory},
                          {0}};
    EACH(scene_clip, clip, source->clips) {
        hash_table taken = {.memory = work->memory};
        uint32_t kept = 0;
        EACH(scene_track, track, clip->tracks) {
            if (remap_track(&merger, track) &&
                hash_table_add(&taken, (uint32_t[]){track->kind, track->target},
                               2 * sizeof(uint32_t), kept) == kept)
                clip->tracks.items[kept++] = *track;
        }
        if (kept == 0)
            job_fail(work, DIAG_SKELETON_MISMATCH, where,
                     "clip \"%s\" does not fit %s, which has none of its joints%s%s", clip->name,
                     path_name(model->path), merger.unmatched.count ? ", such as " : "",
                     merger.unmatched.count ? merger.unmatched.items[0] : "");
        clip->tracks.count = kept;
        // Tools call every file's clip "Take 001" or "mixamo.com", so a second one goes by its
        // file.
        EACH(const scene_clip, earlier, model->clips) {
            if (source->clips.count > 1 || !string_equal(earlier->name, clip->name)) continue;
            const char *stem = utf8_repair(work->memory, path_stem(work->memory, source->path));
            if (!string_equal(stem, clip->name))
                job_warn(work, DIAG_CLIP_RENAMED, where,
                         "there is already a clip \"%s\", so this one is named \"%s\"", clip->name,
                         stem);
            clip->name = stem;
            break;
        }
        PUSH(work->memory, model->clips, *clip);
    }
    if (merger.unmatched.count)
        job_warn(
            work, DIAG_UNMATCHED_TRACKS, where,
            "%s lacks %u of the nodes and morphs that these clips animate, so their keys are "
            "dropped: %s%s",
            path_name(model->path), merger.unmatched.count,
            string_join(work->memory, merger.unmatched.items,
                        merger.unmatched.count < MAX_LISTED ? merger.unmatched.count : MAX_LISTED,
                        ", "),
            merger.unmatched.count > MAX_LISTED ? "..." : "");
}
