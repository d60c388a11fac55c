// Reads the placement of a texture. FBX stores a translation, a rotation and a scale without saying
// how they combine, and each exporter writes the numbers of its own program's convention.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/import/fbx/euler.h"

// In UV space, with v up.
typedef struct placement {
    vec3 translation, degrees, scale;
    vec3 rotation_pivot, scale_pivot;
} placement;

static const vec3 CENTER = {0.5, 0.5, 0};

static vec3 rotate_about(vec3 point, vec3 pivot, vec3 degrees) {
    quat rotation = fbx_euler_to_quat(degrees, FBX_ORDER_XYZ);
    return vec3_add(pivot, quat_rotate(rotation, vec3_subtract(point, pivot)));
}

static vec3 reciprocal(vec3 v) { return (vec3){v.x != 0 ? 1 / v.x : 1, v.y != 0 ? 1 / v.y : 1, 1}; }

// Returns the point of the image that a UV coordinate samples.
static vec3 transform_uv(fbx_exporter exporter, const placement *p, vec3 uv) {
    switch (exporter) {
    case FBX_FROM_BLENDER:
        // A Mapping node of type Point. The file has its angles negated and in radians, and the
        // reciprocal of its scale.
        return vec3_add(p->translation,
                        rotate_about(vec3_multiply(uv, reciprocal(p->scale)), (vec3){0},
                                     vec3_scale(p->degrees, -1 / RADIANS_PER_DEGREE)));
    case FBX_FROM_MAYA:
        // place2dTexture repeats and offsets, and then turns the image anticlockwise about its
        // centre.
        return rotate_about(vec3_add(vec3_multiply(uv, p->scale), p->translation), CENTER,
                            vec3_scale(p->degrees, -1));
    case FBX_FROM_3DS_MAX: {
        // A map is offset, then turned clockwise and tiled about its centre. The file's translation
        // is 0.5 - (offset + 0.5) * tiling.
        vec3 from_center = vec3_add(
            uv, vec3_multiply(vec3_subtract(p->translation, CENTER), reciprocal(p->scale)));
        return vec3_add(CENTER,
                        vec3_multiply(rotate_about(from_center, (vec3){0}, p->degrees), p->scale));
    }
    default: {
        // The order of a node's transform.
        vec3 scaled =
            vec3_add(p->scale_pivot, vec3_multiply(vec3_subtract(uv, p->scale_pivot), p->scale));
        return vec3_add(p->translation, rotate_about(scaled, p->rotation_pivot, p->degrees));
    }
    }
}

// Reads a property, or the child node that held the same value before FBX had properties.
static vec3 read_vector(const fbx_object *texture, const char *property, const char *child,
                        double neutral) {
    const fbx_node *node = fbx_child(texture->node, child);
    vec3 old = {fbx_real(node, 0, neutral), fbx_real(node, 1, neutral), neutral};
    vec3 value = fbx_property_vector(texture, property, (vec3){neutral, neutral, neutral});
    bool use_old = value.x == neutral && value.y == neutral && fabs(old.x) + fabs(old.y) < 1e30 &&
                   (neutral == 0 || old.x * old.y != 0);
    return use_old ? old : (vec3){value.x, value.y, neutral};
}

// Rounds away the error of a rotation by a multiple of 90 degrees, and the sign of a zero.
static float round_element(double value) { return fabs(value) < 1e-12 ? 0 : (float)value; }

void fbx_read_uv_transform(const fbx_reader *reader, const fbx_object *texture, kiln_map *map) {
    placement p = {.translation = read_vector(texture, "Translation", "ModelUVTranslation", 0),
                   .degrees = fbx_property_vector(texture, "Rotation", (vec3){0}),
                   .scale = read_vector(texture, "Scaling", "ModelUVScaling", 1)};
    // The programs with conventions of their own have no pivots.
    if (reader->exporter == FBX_FROM_OTHER) {
        p.rotation_pivot = fbx_property_vector(texture, "TextureRotationPivot", (vec3){0});
        p.scale_pivot = fbx_property_vector(texture, "TextureScalingPivot", (vec3){0});
    }
    bool is_autodesk = reader->exporter == FBX_FROM_MAYA || reader->exporter == FBX_FROM_3DS_MAX;
    if (is_autodesk && fabs(remainder(p.degrees.z, 180)) > 1e-3)
        job_warn(
            reader->work, DIAG_APPROXIMATED_FEATURE, fbx_location(reader->file, texture->node),
            "texture \"%s\" is rotated, and FBX does not say about what point or which way, so "
            "%s's convention is assumed; check the result, or rotate the UVs instead",
            texture->name, reader->exporter == FBX_FROM_MAYA ? "Maya" : "3ds Max");
    bool swap = fbx_property_real(texture, "UVSwap", 0) != 0;

    // Kiln's v points down. These are Kiln's (1, 0), (0, 1) and (0, 0), with v up.
    static const vec3 basis[3] = {{1, 1, 0}, {0, 0, 0}, {0, 1, 0}};
    vec3 mapped[3];
    for (int i = 0; i < 3; i++)
        mapped[i] =
            transform_uv(reader->exporter, &p, swap ? (vec3){basis[i].y, basis[i].x, 0} : basis[i]);
    for (int i = 0; i < 3; i++) {
        vec3 origin = i < 2 ? mapped[2] : (vec3){0, 1, 0};
        map->uv_transform[0][i] = round_element(mapped[i].x - origin.x);
        map->uv_transform[1][i] = round_element(origin.y - mapped[i].y);
    }
}
