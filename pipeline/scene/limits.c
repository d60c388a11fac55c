// Checks the limits that keep a small file from expanding into a huge scene.
#include "pipeline/scene/limits.h"

enum {
    FREE_READS = 4, // how often each number may be read before repeats count
    MAX_REPEATED_NUMBERS = 30000000,
    MAX_POSES = 250000000,
    MAX_POLYGON_CORNERS = 100000,
    MAX_INSTANCED_TRIANGLES = 1000000000,
};

read_budget read_budget_for(uint64_t numbers_in_file) {
    return (read_budget){FREE_READS * numbers_in_file + MAX_REPEATED_NUMBERS};
}

void fail_read_budget(job *work, source_location where) {
    job_fail(work, DIAG_LIMIT_EXCEEDED, where,
             "references to this and other objects repeat over %d of the file's numbers; cook one "
             "copy, and place it in a scene",
             MAX_REPEATED_NUMBERS);
}

void check_pose_count(job *work, source_location where, double frames, uint32_t nodes) {
    if (frames * nodes > MAX_POSES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, where,
                 "the clips have %.0f frames of %u nodes, and the limit is %d frames times nodes; "
                 "split the file",
                 frames, nodes, MAX_POSES);
}

static void check_polygons(job *work, const scene_mesh *mesh) {
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        uint32_t corners = mesh->face_starts[face + 1] - mesh->face_starts[face];
        if (corners > MAX_POLYGON_CORNERS)
            job_fail(work, DIAG_LIMIT_EXCEEDED, mesh->where,
                     "a polygon of \"%s\" has %u corners, and the limit is %d; triangulate it",
                     mesh->name, corners, MAX_POLYGON_CORNERS);
    }
}

void check_scene_limits(job *work, const scene *model) {
    EACH(const scene_mesh, mesh, model->meshes) {
        check_polygons(work, mesh);
    }
    double triangles = 0, frames = 0;
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        triangles += mesh->corner_count - 2.0 * mesh->face_count;
    }
    if (triangles > MAX_INSTANCED_TRIANGLES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(model->path),
                 "the instances add up to %.0f triangles, and the limit is %d; split the file",
                 triangles, MAX_INSTANCED_TRIANGLES);
    EACH(const scene_clip, clip, model->clips) {
        frames += clip->duration * clip->frame_rate + 1;
    }
    check_pose_count(work, in_file(model->path), frames, model->nodes.count + model->morphs.count);
}
