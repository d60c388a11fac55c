// Converts a scene's coordinate system and units. The conversion is baked into the data, not left
// on a root node, so that every joint of a cooked model is in metres and keeps its authored scale.
#include "pipeline/scene/scene.h"

#include "pipeline/scene/track.h"

#include <stdlib.h>

typedef struct conversion {
    affine axes, matrix, inverse; // `matrix` is `axes` scaled by `unit`
    double unit, handedness;
} conversion;

bool scene_axes(int right, int up, int front, affine *axes) {
    const int rows[3] = {right, up, front};
    *axes = (affine){0};
    for (int r = 0; r < 3; r++) {
        if (rows[r] == 0 || abs(rows[r]) > 3) return false;
        axes->m[r][abs(rows[r]) - 1] = rows[r] < 0 ? -1 : 1;
    }
    return affine_determinant(axes) != 0;
}

static kiln_vec3 transform_vector(const affine *matrix, kiln_vec3 v) {
    return narrow(affine_vector(matrix, widen(v)));
}

static transform convert_transform(const conversion *change, transform t) {
    // A rotation's axis is a pseudovector, and a scale moves with its axis but keeps its sign.
    vec3 axis = {t.rotation.x, t.rotation.y, t.rotation.z};
    axis = vec3_scale(affine_vector(&change->axes, axis), change->handedness);
    vec3 signs = affine_vector(&change->axes, (vec3){1, 1, 1});
    return (transform){affine_vector(&change->matrix, t.translation),
                       {axis.x, axis.y, axis.z, t.rotation.w},
                       vec3_multiply(affine_vector(&change->axes, t.scale), signs)};
}

static void convert_mesh(const conversion *change, scene_mesh *mesh) {
    for (uint32_t i = 0; i < mesh->point_count; i++)
        mesh->points[i] = transform_vector(&change->matrix, mesh->points[i]);
    for (uint32_t i = 0; mesh->precise_points && i < mesh->point_count; i++)
        mesh->precise_points[i] = affine_vector(&change->matrix, mesh->precise_points[i]);
    for (uint32_t i = 0; mesh->normals && i < mesh->corner_count; i++)
        mesh->normals[i] = transform_vector(&change->axes, mesh->normals[i]);
    for (uint32_t i = 0; mesh->tangents && i < mesh->corner_count; i++) {
        kiln_vec4 old = mesh->tangents[i];
        kiln_vec3 t = transform_vector(&change->axes, kiln_v3(old.x, old.y, old.z));
        mesh->tangents[i] = (kiln_vec4){t.x, t.y, t.z, old.w * (float)change->handedness};
    }
    EACH(scene_binding, binding, mesh->bindings) {
        binding->mesh_to_joint = affine_multiply(
            change->matrix, affine_multiply(binding->mesh_to_joint, change->inverse));
    }
    EACH(scene_morph_target, target, mesh->morph_targets) {
        EACH(scene_offset, delta, target->offsets) {
            delta->offset = transform_vector(&change->matrix, delta->offset);
        }
    }
    if (change->handedness < 0) scene_mesh_flip_winding(mesh);
}

static void convert_track(const conversion *change, scene_track *track) {
    if (track->kind == KILN_TRACK_MORPH) return;
    EACH(scene_key, key, track->keys) {
        transform value = TRANSFORM_IDENTITY;
        key_apply(key, track->kind, &value);
        *key = key_from(key->time, track->kind, convert_transform(change, value));
    }
}

void scene_convert(scene *model) {
    conversion change = {
        .axes = model->axes, .unit = model->unit, .handedness = affine_determinant(&model->axes)};
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++) {
            change.matrix.m[r][c] = change.axes.m[r][c] * change.unit;
            change.inverse.m[c][r] = change.axes.m[r][c] / change.unit;
        }

    EACH(scene_node, node, model->nodes) {
        node->lod.distance *= change.unit;
        node->rest = convert_transform(&change, node->rest);
    }
    EACH(scene_mesh, mesh, model->meshes) {
        convert_mesh(&change, mesh);
    }
    EACH(scene_clip, clip, model->clips) {
        EACH(scene_track, track, clip->tracks) {
            convert_track(&change, track);
        }
    }
    EACH(kiln_camera, camera, model->cameras) {
        camera->forward = transform_vector(&change.axes, camera->forward);
        camera->up = transform_vector(&change.axes, camera->up);
        camera->height *= (float)change.unit;
        camera->near_plane *= (float)change.unit;
        camera->far_plane *= (float)change.unit;
    }
    EACH(kiln_light, light, model->lights) {
        light->direction = transform_vector(&change.axes, light->direction);
        light->range *= (float)change.unit;
    }
    model->axes = AFFINE_IDENTITY;
    model->unit = 1;
}
