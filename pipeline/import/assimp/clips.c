// Converts assimp's animations to clips.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

typedef struct builder {
    assimp_reader *reader;

    double ticks_per_second;
    scene_clip clip;
} builder;

static void add_track(builder *b, const char *node, scene_track track) {
    if (track.keys.count == 0) return;
    job *work = b->reader->work;
    source_location where = in_file(b->reader->source->path);
    scene_track result = {.kind = track.kind, .target = track.target};
    EACH(scene_key, key, track.keys) {
        key->time /= b->ticks_per_second;
        if (result.keys.count && key->time < LAST(result.keys).time)
            job_fail(work, DIAG_INVALID_DATA, where,
                     "the keys of \"%s\" in \"%s\" are out of order", node, b->clip.name);
        PUSH(work->memory, result.keys, *key);
    }
    PUSH(work->memory, b->clip.tracks, result);
}

static void add_vectors(builder *b, const char *name, scene_track track,
                        const struct aiVectorKey *keys, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        PUSH(b->reader->scratch, track.keys,
             (scene_key){keys[i].mTime, {keys[i].mValue.x, keys[i].mValue.y, keys[i].mValue.z}});
    add_track(b, name, track);
}

static void add_node_channel(builder *b, const struct aiNodeAnim *channel) {
    uint32_t node = assimp_find_node(b->reader, &channel->mNodeName);
    if (node == KILN_NONE) return;
    const char *name = b->reader->model->nodes.items[node].name;
    add_vectors(b, name, (scene_track){.kind = KILN_TRACK_TRANSLATION, .target = node},
                channel->mPositionKeys, channel->mNumPositionKeys);
    add_vectors(b, name, (scene_track){.kind = KILN_TRACK_SCALE, .target = node},
                channel->mScalingKeys, channel->mNumScalingKeys);
    scene_track track = {.kind = KILN_TRACK_ROTATION, .target = node};
    for (uint32_t i = 0; i < channel->mNumRotationKeys; i++) {
        struct aiQuaternion stored = channel->mRotationKeys[i].mValue;
        quat q = quat_normalize((quat){stored.x, stored.y, stored.z, stored.w});
        PUSH(b->reader->scratch, track.keys,
             (scene_key){channel->mRotationKeys[i].mTime, {q.x, q.y, q.z, q.w}});
    }
    add_track(b, name, track);
}

static void add_morph_channel(builder *b, const struct aiMeshMorphAnim *channel) {
    const char *name = assimp_name(b->reader, &channel->mName);
    uint32_t node = assimp_find_node(b->reader, &channel->mName),
             first = hash_table_find(&b->reader->morphs, &node, sizeof node);
    if (first == KILN_NONE) {
        job_warn(b->reader->work, DIAG_UNMATCHED_TRACKS, in_file(b->reader->source->path),
                 "clip \"%s\" morphs \"%s\", which has no morph targets; those keys are left out",
                 b->clip.name, name);
        return;
    }
    uint32_t count = channel->mNumKeys ? channel->mKeys[0].mNumValuesAndWeights : 0;
    for (uint32_t slot = 0; slot < count; slot++) {
        uint32_t target = channel->mKeys[0].mValues[slot];
        if (target >= b->reader->model->morphs.count - first) continue;
        scene_track track = {.kind = KILN_TRACK_MORPH, .target = first + target};
        for (uint32_t i = 0; i < channel->mNumKeys; i++) {
            const struct aiMeshMorphKey *key = &channel->mKeys[i];
            if (slot < key->mNumValuesAndWeights)
                PUSH(b->reader->scratch, track.keys,
                     (scene_key){key->mTime, {key->mWeights[slot]}});
        }
        add_track(b, name, track);
    }
}

void assimp_read_clips(assimp_reader *reader) {
    for (uint32_t i = 0; i < reader->imported->mNumAnimations; i++) {
        const struct aiAnimation *animation = reader->imported->mAnimations[i];
        builder b = {reader,

                     animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : 4800,
                     {.name = assimp_name(reader, &animation->mName)}};
        if (reader->format->ticks_per_second > 0) {
            // These formats have one clip in a file, and no name for it.
            b.ticks_per_second = reader->format->ticks_per_second;
            b.clip.name =
                utf8_repair(reader->work->memory, path_stem(reader->scratch, reader->source->path));
        }
        if (!*b.clip.name) b.clip.name = string_format(reader->work->memory, "clip%u", i);
        b.clip.duration = fmax(animation->mDuration / b.ticks_per_second, 0);
        for (uint32_t j = 0; j < animation->mNumChannels; j++)
            add_node_channel(&b, animation->mChannels[j]);
        for (uint32_t j = 0; j < animation->mNumMorphMeshChannels; j++)
            add_morph_channel(&b, animation->mMorphMeshChannels[j]);
        b.clip.frame_rate = clip_guess_frame_rate(reader->work, &b.clip);
        // A reference SMD file has one frame, which is its rest pose.
        if (b.clip.duration > 0 || reader->model->meshes.count == 0 ||
            reader->format->ticks_per_second == 0)
            PUSH(reader->work->memory, reader->model->clips, b.clip);
    }
}
