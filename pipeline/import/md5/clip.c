// Reads an .md5anim file: a joint hierarchy, a base frame, and the components that each frame
// overrides.
#include "pipeline/import/md5/md5.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/limits.h"
#include "pipeline/scene/names.h"
#include "pipeline/scene/track.h"

enum { COMPONENTS = 6 }; // Tx Ty Tz Qx Qy Qz, in the order of their flag bits

typedef struct md5_joint {
    uint32_t flags, first_component;
    double base[COMPONENTS];
} md5_joint;

typedef struct md5_clip {
    uint32_t frame_count, joint_count, component_count;
    md5_joint *joints;
    double *components; // of the frame being read
    int64_t first_frame_number;
    bool is_out_of_sequence;
} md5_clip;

static void open_block(md5_reader *reader, const char *name, const char *description) {
    source_tree_add(reader->source, 0, name, "", md5_location(reader));
    md5_expect(reader, "{");
    reader->block = description;
}

// Fails unless the clip has every joint of the md5 mesh that it is tried on, in any order, and
// those are at least half of its own.
static void check_joints_match_mesh(md5_reader *reader, const scene *model, source_location where) {
    const scene *skeleton = reader->source->options->skeleton;
    if (!skeleton || !string_starts_with(skeleton->format, "md5")) return;
    name_index names = index_nodes(reader->source->scratch, model);
    uint32_t shared = 0;
    EACH(const scene_node, joint, skeleton->nodes) {
        if (!(joint->flags & KILN_NODE_JOINT)) continue;
        if (name_lookup(&names, joint->name) == KILN_NONE)
            job_fail(reader->work, DIAG_SKELETON_MISMATCH, where,
                     "the clip does not fit the skeleton of %s: it lacks the joint \"%s\"",
                     path_name(skeleton->path), joint->name);
        shared++;
    }
    if (2 * shared < model->nodes.count)
        job_fail(reader->work, DIAG_SKELETON_MISMATCH, where,
                 "the clip does not fit the skeleton of %s, which has only %u of its %u joints",
                 path_name(skeleton->path), shared, model->nodes.count);
}

static void read_hierarchy(md5_reader *reader, scene *model, md5_clip *clip) {
    md5_expect(reader, "hierarchy");
    source_location where = md5_location(reader);
    open_block(reader, "hierarchy", "the hierarchy");
    for (uint32_t i = 0; i < clip->joint_count; i++) {
        const char *name = md5_read_joint(reader, model, clip->joint_count)->name;
        int64_t flags = md5_read_integer(reader), first = md5_read_integer(reader), used = 0;
        if (flags < 0 || flags >= 1 << COMPONENTS)
            job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                     "the flags of \"%s\" are %lld, and must be 0 to 63", name, (long long)flags);
        for (int bit = 0; bit < COMPONENTS; bit++) used += flags >> bit & 1;
        if (used && (first < 0 || first + used > clip->component_count))
            job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                     "\"%s\" uses %lld components from number %lld, but a frame has %u", name,
                     (long long)used, (long long)first, clip->component_count);
        clip->joints[i] = (md5_joint){.flags = (uint32_t)flags, .first_component = (uint32_t)first};
    }
    md5_expect(reader, "}");
    check_joints_match_mesh(reader, model, where);
}

// Warns if a frame has numbers that no joint uses, which means that some motion is lost.
static void warn_unused_components(md5_reader *reader, const md5_clip *clip) {
    bool *used = ALLOC(reader->source->scratch, bool, clip->component_count);
    for (uint32_t i = 0; i < clip->joint_count; i++)
        for (uint32_t bit = 0, at = clip->joints[i].first_component; bit < COMPONENTS; bit++)
            if (clip->joints[i].flags >> bit & 1) used[at++] = true;
    uint32_t count = 0, first = 0;
    for (uint32_t i = 0; i < clip->component_count; i++)
        if (!used[i] && count++ == 0) first = i;
    if (count)
        job_warn(reader->work, DIAG_IGNORED_FEATURE, md5_location(reader),
                 "no joint uses %u of the %u components of each frame, the first being number %u, "
                 "so they are left out",
                 count, clip->component_count, first);
}

static transform joint_transform(const double c[COMPONENTS]) {
    return (transform){
        {c[0], c[1], c[2]}, md5_rotation_from_xyz((vec3){c[3], c[4], c[5]}), {1, 1, 1}};
}

static void read_base_frame(md5_reader *reader, scene *model, md5_clip *clip) {
    // Exporters often get the bounds wrong, and Kiln measures its own.
    if (md5_accept(reader, "bounds")) {
        open_block(reader, "bounds", "the bounds");
        while (!md5_accept(reader, "}")) md5_read_vector(reader);
    }
    reader->block = NULL;
    md5_expect(reader, "baseframe");
    open_block(reader, "baseframe", "the base frame");
    for (uint32_t i = 0; i < clip->joint_count; i++) {
        md5_expect_more(reader, "joints", i, clip->joint_count);
        vec3 t = md5_read_vector(reader), q = md5_read_vector(reader);
        md5_joint *joint = &clip->joints[i];
        *joint = (md5_joint){joint->flags, joint->first_component, {t.x, t.y, t.z, q.x, q.y, q.z}};
        model->nodes.items[i].rest = joint_transform(joint->base);
    }
    md5_expect(reader, "}");
}

// Frames may be numbered from any value. Warns about the first that is out of sequence.
static void read_frame_number(md5_reader *reader, md5_clip *clip, uint32_t frame) {
    int64_t number = md5_read_integer(reader), expected = clip->first_frame_number + frame;
    if (frame == 0) clip->first_frame_number = number;
    if (frame == 0 || number == expected || clip->is_out_of_sequence) return;
    clip->is_out_of_sequence = true;
    job_warn(reader->work, DIAG_INVALID_DATA, md5_location(reader),
             "frame %lld stands where frame %lld should; frames play in the order of the file",
             (long long)number, (long long)expected);
}

static void read_frame(md5_reader *reader, md5_clip *clip, scene_clip *result, uint32_t frame) {
    reader->block = NULL;
    if (!md5_accept(reader, "frame"))
        md5_fail_expecting(reader, string_format(reader->source->scratch, "frame %u of %u", frame,
                                                 clip->frame_count));
    read_frame_number(reader, clip, frame);
    const char *name = string_format(reader->source->scratch, "frame %u", frame);
    open_block(reader, name, name);
    for (uint32_t i = 0; i < clip->component_count; i++) {
        md5_expect_more(reader, "numbers", i, clip->component_count);
        clip->components[i] = md5_read_number(reader);
    }
    md5_expect(reader, "}");

    for (uint32_t i = 0; i < clip->joint_count; i++) {
        md5_joint joint = clip->joints[i];
        if (frame > 0 && joint.flags == 0) continue;
        for (int bit = 0; bit < COMPONENTS; bit++)
            if (joint.flags >> bit & 1) joint.base[bit] = clip->components[joint.first_component++];
        node_tracks_push(reader->work, &result->tracks.items[3 * i], frame / result->frame_rate,
                         joint_transform(joint.base));
    }
}

void md5_read_clip(md5_reader *reader, scene *model) {
    job *work = reader->work;
    model->format = "md5anim 10";
    md5_clip clip = {0};
    scene_clip result = {.name = utf8_repair(work->memory, path_stem(work->memory, model->path))};
    md5_expect(reader, "numFrames");
    clip.frame_count = md5_read_count(reader, "frames", 8);
    if (clip.frame_count == 0)
        job_fail(work, DIAG_INVALID_DATA, md5_location(reader), "the clip has no frames");
    md5_expect(reader, "numJoints");
    clip.joint_count = md5_read_count(reader, "joints", 16);
    check_pose_count(work, md5_location(reader), clip.frame_count, clip.joint_count);
    md5_expect(reader, "frameRate");
    result.frame_rate = md5_read_number(reader);
    if (!(result.frame_rate > 0))
        job_fail(work, DIAG_INVALID_DATA, md5_location(reader),
                 "the frame rate is %g, and must be above 0", result.frame_rate);
    result.duration = (clip.frame_count - 1) / result.frame_rate;
    clip_check(work, md5_location(reader), &result);
    md5_expect(reader, "numAnimatedComponents");
    clip.component_count = md5_read_count(reader, "components", 2);

    clip.joints = ALLOC(reader->source->scratch, md5_joint, clip.joint_count);
    clip.components = ALLOC(reader->source->scratch, double, clip.component_count);
    read_hierarchy(reader, model, &clip);
    warn_unused_components(reader, &clip);
    read_base_frame(reader, model, &clip);
    for (uint32_t i = 0; i < clip.joint_count; i++) clip_add_node_tracks(work, &result, i);
    for (uint32_t frame = 0; frame < clip.frame_count; frame++)
        read_frame(reader, &clip, &result, frame);
    PUSH(work->memory, model->clips, result);
}
