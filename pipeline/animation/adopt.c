#include "pipeline/animation/edit.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"

typedef struct adoption {
    job *work;
    scene *model;
    const scene *source;
    name_index nodes, morphs;
    hash_table reported;
    string_list strangers; // what the clips move, and the model lacks
} adoption;

static affine fixed_part_above(const scene *model, uint32_t node, uint32_t stop) {
    affine product = AFFINE_IDENTITY;
    for (uint32_t at = model->nodes.items[node].parent; at != stop && at != KILN_NONE;
         at = model->nodes.items[at].parent)
        product = affine_multiply(affine_from(model->nodes.items[at].rest), product);
    return product;
}

// A joint may hang under other nodes in the two files: an armature object in one, say, and nothing
// in the other. Up to the nearest ancestor that they share, those nodes' rest transforms differ by
// this much.
static transform change_of_parent(const adoption *a, uint32_t from, uint32_t to) {
    uint32_t shared = a->source->nodes.items[from].parent, counterpart = KILN_NONE;
    for (; shared != KILN_NONE; shared = a->source->nodes.items[shared].parent)
        if ((counterpart = name_lookup(&a->nodes, a->source->nodes.items[shared].name)) !=
            KILN_NONE)
            break;
    affine theirs = fixed_part_above(a->source, from, shared),
           ours = fixed_part_above(a->model, to, counterpart), back;
    // A source that gives only names, as an X file without frames does, says nothing of parents.
    bool is_bare = a->source->instances.count == 0 && shared == KILN_NONE &&
                   string_starts_with(a->source->format, "X");
    if (is_bare || !affine_invert(&ours, &back)) return TRANSFORM_IDENTITY;
    affine change = affine_multiply(back, theirs);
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

static bool adopt_track(adoption *a, scene_track *track) {
    bool is_morph = track->kind == KILN_TRACK_MORPH;
    const char *name = is_morph ? a->source->morphs.items[track->target].name
                                : a->source->nodes.items[track->target].name;
    uint32_t target = name_lookup(is_morph ? &a->morphs : &a->nodes, name);
    if (target == KILN_NONE) {
        if (track_varies(track) &&
            hash_table_add_name(&a->reported, name, a->strangers.count) == a->strangers.count)
            PUSH(a->work->memory, a->strangers, string_format(a->work->memory, "\"%s\"", name));
        return false;
    }
    if (!is_morph) reparent(track, change_of_parent(a, track->target, target));
    track->target = target;
    return true;
}

void adopt_clips(job *work, scene *model, const scene *source) {
    enum { MAX_LISTED = 8 };
    source_location where = in_file(source->path);
    if (source->clips.count == 0)
        job_fail(work, DIAG_UNCLASSIFIED, where, "this file has no clip to add to %s",
                 path_name(model->path));
    adoption a = {work,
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
            if (adopt_track(&a, track) &&
                hash_table_add(&taken, (uint32_t[]){track->kind, track->target},
                               2 * sizeof(uint32_t), kept) == kept)
                clip->tracks.items[kept++] = *track;
        }
        if (kept == 0)
            job_fail(work, DIAG_UNCLASSIFIED, where,
                     "clip \"%s\" does not fit %s, which has none of its joints%s%s", clip->name,
                     path_name(model->path), a.strangers.count ? ", such as " : "",
                     a.strangers.count ? a.strangers.items[0] : "");
        clip->tracks.count = kept;
        // Tools call every file's clip "Take 001" or "mixamo.com", so a second one goes by its
        // file.
        EACH(const scene_clip, earlier, model->clips) {
            if (source->clips.count > 1 || !string_equal(earlier->name, clip->name)) continue;
            const char *stem = utf8_repair(work->memory, path_stem(work->memory, source->path));
            if (!string_equal(stem, clip->name))
                job_warn(work, DIAG_UNCLASSIFIED, where,
                         "there is already a clip \"%s\", so this one is named \"%s\"", clip->name,
                         stem);
            clip->name = stem;
            break;
        }
        PUSH(work->memory, model->clips, *clip);
    }
    if (a.strangers.count)
        job_warn(work, DIAG_UNCLASSIFIED, where,
                 "%s lacks %u of the things that these clips move, whose keys are left out: %s%s",
                 path_name(model->path), a.strangers.count,
                 string_join(work->memory, a.strangers.items,
                             a.strangers.count < MAX_LISTED ? a.strangers.count : MAX_LISTED, ", "),
                 a.strangers.count > MAX_LISTED ? "..." : "");
}
