// A change of space is baked into the data, not left on a root node, so that every joint of a
// cooked model is in metres and has the scale that the artist gave it.
#include "pipeline/scene/scene.h"

#include "pipeline/scene/track.h"

#include <stdlib.h>

typedef struct space {
    affine axes, whole, whole_inverse;
    double unit, handedness;
} space;

bool scene_axes(int right, int up, int front, affine *axes) {
    const int rows[3] = {right, up, front};
    *axes = (affine){0};
    for (int r = 0; r < 3; r++) {
        if (rows[r] == 0 || abs(rows[r]) > 3) return false;
        axes->m[r][abs(rows[r]) - 1] = rows[r] < 0 ? -1 : 1;
    }
    return affine_determinant(axes) != 0;
}

static kiln_vec3 turn(const affine *matrix, kiln_vec3 v) {
    return narrow(affine_vector(matrix, widen(v)));
}

static transform convert_transform(const space *to, transform t) {
    // A rotation's axis is a pseudovector, and a scale moves with its axis but keeps its sign.
    vec3 axis = {t.rotation.x, t.rotation.y, t.rotation.z};
    axis = vec3_scale(affine_vector(&to->axes, axis), to->handedness);
    vec3 signs = affine_vector(&to->axes, (vec3){1, 1, 1});
    return (transform){affine_vector(&to->whole, t.translation),
                       {axis.x, axis.y, axis.z, t.rotation.w},
                       vec3_multiply(affine_vector(&to->axes, t.scale), signs)};
}

static void convert_mesh(const space *to, scene_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->point_count; i++)
        mesh->points[i] = turn(&to->whole, mesh->points[i]);
    for (uint32_t i = 0; mesh->normals && i < mesh->corner_count; i++)
        mesh->normals[i] = turn(&to->axes, mesh->normals[i]);
    for (uint32_t i = 0; mesh->tangents && i < mesh->corner_count; i++) {
        kiln_vec4 old = mesh->tangents[i];
        kiln_vec3 t = turn(&to->axes, kiln_v3(old.x, old.y, old.z));
        mesh->tangents[i] = (kiln_vec4){t.x, t.y, t.z, old.w * (float)to->handedness};
    }
    EACH(scene_binding, binding, mesh->bindings) {
        binding->mesh_to_joint =
            affine_multiply(to->whole, affine_multiply(binding->mesh_to_joint, to->whole_inverse));
    }
    EACH(scene_morph_target, shape, mesh->shapes) {
        EACH(scene_offset, moved, shape->offsets) {
            moved->offset = turn(&to->whole, moved->offset);
        }
    }
    if (to->handedness < 0) scene_mesh_reverse(mesh);
}

static void convert_track(const space *to, scene_track *track) {
    if (track->kind == KILN_TRACK_MORPH) return;
    EACH(scene_key, key, track->keys) {
        transform value = TRANSFORM_IDENTITY;
        key_apply(key, track->kind, &value);
        *key = key_from(key->time, track->kind, convert_transform(to, value));
    }
}

void scene_convert(scene *model) {
    space to = {
        .axes = model->axes, .unit = model->unit, .handedness = affine_determinant(&model->axes)};
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++) {
            to.whole.m[r][c] = to.axes.m[r][c] * to.unit;
            to.whole_inverse.m[c][r] = to.axes.m[r][c] / to.unit;
        }

    EACH(scene_node, node, model->nodes) {
        node->rest = convert_transform(&to, node->rest);
    }
    EACH(scene_mesh, mesh, model->meshes) {
        convert_mesh(&to, mesh);
    }
    EACH(scene_clip, clip, model->clips) {
        EACH(scene_track, track, clip->tracks) {
            convert_track(&to, track);
        }
    }
    EACH(kiln_camera, camera, model->cameras) {
        camera->forward = turn(&to.axes, camera->forward);
        camera->up = turn(&to.axes, camera->up);
        camera->height *= (float)to.unit;
        camera->near_plane *= (float)to.unit;
        camera->far_plane *= (float)to.unit;
    }
    EACH(kiln_light, light, model->lights) {
        light->direction = turn(&to.axes, light->direction);
        light->range *= (float)to.unit;
    }
    model->axes = AFFINE_IDENTITY;
    model->unit = 1;
}
