#include "tests/support/poses.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/scene/track.h"

void use_dual_quaternions(job *work, rng *source, scene *model) {
    scene_mesh *mesh = model->meshes.items;
    mesh->dual_quaternion_blends = ALLOC(work->memory, float, mesh->point_count);
    for (uint32_t p = 0; p < mesh->point_count; p++)
        mesh->dual_quaternion_blends[p] =
            source && random_below(source, 3) == 0 ? (float)random_between(source, 0, 1) : 1;
}

scene make_elbow(job *work, float radius) {
    soup s = {0};
    soup_ball(work, &s, 8, 1, 0);
    EACH(kiln_vec3, p, s) {
        *p = kiln_v3(radius * p->x, p->y, radius * p->z);
    }
    scene model = scene_of_soup(work, s);
    scene_mesh *mesh = model.meshes.items;
    for (uint32_t joint = 0; joint < 2; joint++) {
        transform rest = TRANSFORM_IDENTITY;
        rest.translation.y = joint ? 1 : -1;
        scene_binding binding = {
            scene_add_node(work, &model, joint ? "upper" : "lower", joint, rest), AFFINE_IDENTITY};
        LAST(model.nodes).flags = KILN_NODE_JOINT;
        binding.mesh_to_joint.m[1][3] = joint ? 0 : 1;
        PUSH(work->memory, mesh->bindings, binding);
        for (uint32_t p = 0; p < mesh->point_count; p++) {
            float upper = kiln_clamp(0.5f + 2 * mesh->points[p].y, 0, 1);
            PUSH(work->memory, mesh->weights, (scene_weight){p, joint, joint ? upper : 1 - upper});
        }
    }
    scene_mesh_complete_skin(work, mesh, 0, AFFINE_IDENTITY);
    return model;
}

void pose_from_source(const kiln_asset *asset, const scene *model, const scene_clip *clip,
                      double time, kiln_pose *pose) {
    kiln_pose_rest(asset, pose);
    for (uint32_t node = 0; node < model->nodes.count; node++) {
        transform local = model->nodes.items[node].rest;
        EACH(const scene_track, track, clip->tracks) {
            if (track->target != node || track->kind > KILN_TRACK_SCALE) continue;
            scene_key key = track_sample(track, time, false);
            key_apply(&key, track->kind, &local);
        }
        pose->local[node] = transform_narrow(local);
    }
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind == KILN_TRACK_MORPH)
            pose->morphs[track->target] = (float)track_sample(track, time, false).value[0];
    }
    kiln_pose_resolve(asset, pose);
}

void jitter_pose(rng *source, const kiln_asset *asset, float scale_change, kiln_pose *pose) {
    for (size_t i = 0; i < asset->nodes.count; i++) {
        kiln_transform *local = &pose->local[i];
        local->rotation = kiln_quat_lerp(local->rotation, random_rotation(source), 0.2f);
        local->scale = kiln_add_scaled(local->scale, random_direction(source), scale_change);
    }
    kiln_pose_resolve(asset, pose);
}

double measure_playback_error(job *work, rng *source, const kiln_asset *asset, uint32_t clip,
                              const scene *model, const scene_clip *source_clip) {
    kiln_pose played = make_pose(work, asset), wanted = make_pose(work, asset);
    kiln_bounds bounds = asset->clips.items[clip].bounds, reached = bounds;
    const kiln_instance *instance = asset->instances.items;
    double worst = 0;
    for (int i = 0; i < 100; i++) {
        float time = (float)random_between(source, 0, source_clip->duration);
        pose_from_source(asset, model, source_clip, time, &wanted);
        kiln_pose_sample(asset, clip, time, &played);
        kiln_pose_resolve(asset, &played);
        for (uint32_t v = 0; v < asset->meshes.items->vertex_count; v++) {
            kiln_vec3 position = kiln_posed_vertex(asset, instance, &played, v).position;
            worst =
                fmax(worst, kiln_distance(position,
                                          kiln_posed_vertex(asset, instance, &wanted, v).position));
            reached = kiln_bounds_include(reached, position);
        }
    }
    assert_memory_equal(&reached, &bounds, sizeof bounds);
    return worst;
}
