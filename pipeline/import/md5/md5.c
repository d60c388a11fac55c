// The entry point of the md5 reader, and the parts that meshes and clips share.
#include "pipeline/import/md5/md5.h"

#include "pipeline/base/string.h"

#include <string.h>

quat md5_rotation_from_xyz(vec3 axis) {
    double w_squared = 1 - vec3_dot(axis, axis);
    return quat_normalize((quat){axis.x, axis.y, axis.z, w_squared > 0 ? -sqrt(w_squared) : 0});
}

scene_node *md5_read_joint(md5_reader *reader, scene *model, uint32_t joint_count) {
    uint32_t index = model->nodes.count;
    md5_expect_more(reader, "joints", index, joint_count);
    const char *name = md5_read_string(reader);
    source_tree_add(reader->source, 1, "joint", name, md5_location(reader));
    int64_t parent = md5_read_integer(reader);
    if (parent == index)
        job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                 "joint \"%s\" is its own parent", name);
    if (parent < -1 || parent >= joint_count)
        job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                 "the parent of \"%s\" is joint %lld, but there are %u joints", name,
                 (long long)parent, joint_count);
    if (parent > index)
        job_fail(
            reader->work, DIAG_INVALID_DATA, md5_location(reader),
            "the parent of \"%s\" is joint %lld, which comes after it; parents must come first",
            name, (long long)parent);
    scene_add_node(reader->work, model, name, parent < 0 ? KILN_NONE : (uint32_t)parent,
                   TRANSFORM_IDENTITY);
    LAST(model->nodes).flags = KILN_NODE_JOINT;
    return &LAST(model->nodes);
}

scene import_md5(const import_source *source) {
    md5_reader reader = {.source = source, .work = source->work, .input = scanner_open(source, 0)};
    reader.at = reader.token = skip_space_and_comments(reader.input.start);
    md5_expect(&reader, "MD5Version");
    int64_t version = md5_read_integer(&reader);
    if (version != 10)
        job_fail(source->work, DIAG_UNSUPPORTED_FEATURE, md5_location(&reader),
                 "this is md5 version %lld, and 10 is the one supported", (long long)version);
    if (md5_accept(&reader, "commandline")) {
        // Exporters put unescaped quotes inside it.
        const char *close = reader.at;
        for (const char *at = reader.at + (*reader.at != '\0'); *at && *at != '\n'; at++) {
            if (*at == '"') close = at;
            if (close != reader.at && string_starts_with(at, "num")) break;
        }
        if (*reader.at == '"') reader.at = skip_space_and_comments(close + 1);
    }

    scene model = scene_make(source->path);
    scene_axes(1, 3, -2, &model.axes);
    md5_reader lookahead = reader;
    if (md5_accept(&lookahead, "numFrames"))
        md5_read_clip(&reader, &model);
    else
        md5_read_mesh(&reader, &model);
    reader.block = NULL;
    if (*reader.at) md5_fail_expecting(&reader, "the end of the file");
    return model;
}
