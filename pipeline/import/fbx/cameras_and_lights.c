// Cameras and lights. Their settings are on a NodeAttribute, or in 6.1 on the Model itself.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

typedef struct builder {
    fbx_reader *reader;
    const fbx_model *model;
    const fbx_object *settings;
    const affine *rest;
} builder;

// Points `forward` at the look-at target, if there is one, in the rest pose.
static void apply_look_at(const builder *b, vec3 *forward, vec3 *up) {
    EACH(const fbx_connection, link, b->model->object->sources) {
        affine to_local;
        if (!string_equal(link->property, "LookAtProperty") || !fbx_follow(link, "Model", NULL) ||
            link->object->index == KILN_NONE || !affine_invert(&b->rest[b->model->node], &to_local))
            continue;
        const affine *target = &b->rest[b->reader->models.items[link->object->index].node];
        vec3 towards = vec3_normalize(affine_point(&to_local, affine_column(target, 3)));
        const double *world_up = b->reader->model->axes.m[1];
        vec3 side = vec3_cross(
            towards, affine_vector(&to_local, (vec3){world_up[0], world_up[1], world_up[2]}));
        if (vec3_length(towards) == 0) continue;
        *forward = towards;
        *up = vec3_length(side) > 0 ? vec3_normalize(vec3_cross(side, towards))
                                    : vec3_perpendicular(towards);
        if (b->reader->stacks.count)
            job_warn(b->reader->work, DIAG_APPROXIMATED_FEATURE,
                     fbx_location(b->reader->file, b->model->object->node),
                     "\"%s\" faces its target at rest, and does not follow it in clips",
                     b->model->object->name);
    }
}

static double tan_half_angle(double degrees) {
    double half = fmin(fmax(degrees, 0.01), 179) * RADIANS_PER_DEGREE / 2;
    return portable_sin(half) / portable_cos(half);
}

static double tan_half_vertical_fov(const fbx_object *camera, double aspect) {
    enum { BOTH, HORIZONTAL, VERTICAL, FOCAL_LENGTH };
    const double millimetres_per_inch = 25.4;
    double mode = fbx_property_real(camera, "ApertureMode", VERTICAL);
    double angle = fbx_property_real(camera, "FieldOfView", 40);
    if (mode == BOTH) return tan_half_angle(fbx_property_real(camera, "FieldOfViewY", 40));
    if (mode == HORIZONTAL) return tan_half_angle(angle) / aspect;
    if (mode != FOCAL_LENGTH) return tan_half_angle(angle);
    return fbx_property_real(camera, "FilmWidth", 0.816) * millimetres_per_inch / aspect /
           (2 * fmax(fbx_property_real(camera, "FocalLength", 35), 1e-3));
}

static void read_camera(const builder *b) {
    const double orthographic_extent = 30; // at an OrthoZoom of 1
    const fbx_object *camera = b->settings;
    vec3 forward = {1, 0, 0}, up = {0, 1, 0};
    apply_look_at(b, &forward, &up);
    double aspect = fmax(fbx_property_real(camera, "FilmWidth", 0.816), 1e-6) /
                    fmax(fbx_property_real(camera, "FilmHeight", 0.612), 1e-6);
    kiln_camera result = {.node = b->model->node,
                          .forward = narrow(forward),
                          .up = narrow(up),
                          .aspect = (float)aspect,
                          .near_plane = (float)fbx_property_real(camera, "NearPlane", 10),
                          .far_plane = (float)fbx_property_real(camera, "FarPlane", 4000)};
    if (fbx_property_real(camera, "CameraProjectionType", 0) != 0)
        result.height =
            (float)(fbx_property_real(camera, "OrthoZoom", 1) * orthographic_extent / aspect);
    else
        result.vertical_fov = (float)(2 * portable_atan2(tan_half_vertical_fov(camera, aspect), 1));
    PUSH(b->reader->work->memory, b->reader->model->cameras, result);
}

static void read_light(const builder *b) {
    enum { POINT, DIRECTIONAL, SPOT };
    const fbx_object *light = b->settings;
    vec3 forward = {0, -1, 0}, up;
    apply_look_at(b, &forward, &up);
    double type = fbx_property_real(light, "LightType", POINT);
    // Falloff means nothing to a directional light, and the next warning covers an area light's.
    if (type != POINT && type != SPOT) fbx_property(light, "DecayType");
    if (type > SPOT)
        job_warn(b->reader->work, DIAG_APPROXIMATED_FEATURE,
                 fbx_location(b->reader->file, light->node),
                 "\"%s\" is an area or volume light, and is cooked as a point light",
                 b->model->object->name);
    kiln_light result = {.node = b->model->node,
                         .type = type == DIRECTIONAL ? KILN_LIGHT_DIRECTIONAL
                                 : type == SPOT      ? KILN_LIGHT_SPOT
                                                     : KILN_LIGHT_POINT,
                         .direction = narrow(forward),
                         .color = narrow(fbx_property_vector(light, "Color", (vec3){1, 1, 1})),
                         .intensity = (float)(fbx_property_real(light, "Intensity", 100) / 100)};
    if (fbx_property_real(light, "EnableFarAttenuation", 0) != 0)
        result.range = (float)fbx_property_real(light, "FarAttenuationEnd", 0);
    if (type == SPOT) {
        // The file gives whole cones, in degrees.
        double outer =
            fbx_property_real(light, "OuterAngle", fbx_property_real(light, "Cone angle", 45));
        double inner =
            fbx_property_real(light, "InnerAngle", fbx_property_real(light, "HotSpot", 0));
        result.outer_angle = (float)(outer * RADIANS_PER_DEGREE / 2);
        result.inner_angle = (float)(fmin(inner, outer) * RADIANS_PER_DEGREE / 2);
    }
    PUSH(b->reader->work->memory, b->reader->model->lights, result);
}

void fbx_read_cameras_and_lights(fbx_reader *reader) {
    builder b = {.reader = reader, .rest = scene_rest_matrices(reader->scratch, reader->model)};
    EACH(const fbx_model, model, reader->models) {
        const fbx_object *attribute = fbx_first_source(model->object, "NodeAttribute", NULL);
        b.model = model;
        b.settings = attribute ? attribute : model->object;
        if (fbx_object_is(model->object, "Model", "Camera")) read_camera(&b);
        if (fbx_object_is(model->object, "Model", "Light")) read_light(&b);
    }
}
