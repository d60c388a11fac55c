// Reads and multiplies the transform elements of a node.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/portable_math.h"

collada_node *collada_read_node(collada_reader *reader, xml_element *element) {
    static const struct {
        const char *tag;
        uint32_t value_count;
    } types[COLLADA_TRANSFORM_TYPE_COUNT] = {{"translate", 3}, {"rotate", 4}, {"scale", 3},
                                             {"matrix", 16},   {"lookat", 9}, {"skew", 7}};
    if (element->cache) return element->cache;
    collada_node *node = element->cache = ALLOC(reader->scratch, collada_node, 1);
    XML_EACH_CHILD(child, element) {
        for (collada_transform_type type = 0; type < COLLADA_TRANSFORM_TYPE_COUNT; type++) {
            if (!xml_has_tag(child, types[type].tag)) continue;
            collada_transform item = {type, types[type].value_count, {0}, xml_consume(child)};
            if (!*child->text) continue;
            collada_read_numbers(reader, child, item.values, item.value_count);
            const double *v = item.values;
            if (type == COLLADA_MATRIX &&
                fabs(v[12]) + fabs(v[13]) + fabs(v[14]) + fabs(v[15] - 1) > 1e-3)
                collada_ignore(reader, child, "the projection in the last row of a <matrix>");
            PUSH(reader->scratch, node->transforms, item);
        }
    }
    return node;
}

affine collada_matrix(const double numbers[16]) {
    affine matrix;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) matrix.m[r][c] = numbers[4 * r + c];
    return matrix;
}

static vec3 vector_at(const double *v) { return (vec3){v[0], v[1], v[2]}; }

static affine matrix_from_columns(vec3 x, vec3 y, vec3 z, vec3 origin) {
    return (affine){
        {{x.x, y.x, z.x, origin.x}, {x.y, y.y, z.y, origin.y}, {x.z, y.z, z.z, origin.z}}};
}

// The values are the eye, the point that -Z faces, and the up direction.
static affine look_at_matrix(const double *values) {
    vec3 eye = vector_at(values), back = vec3_normalize(vec3_subtract(eye, vector_at(values + 3)));
    if (vec3_length(back) == 0) back = (vec3){0, 0, 1};
    vec3 right = vec3_normalize(vec3_cross(vector_at(values + 6), back));
    if (vec3_length(right) == 0) right = vec3_perpendicular(back);
    return matrix_from_columns(right, vec3_cross(back, right), back, eye);
}

// As in RenderMan: points move along the second axis, so that the first axis turns by the angle.
static affine skew_matrix(const double *values) {
    vec3 turned = vector_at(values + 1), along = vec3_normalize(vector_at(values + 4));
    double y = vec3_dot(turned, along);
    vec3 across = vec3_normalize(vec3_add_scaled(turned, along, -y));
    double x = vec3_dot(turned, across), radians = values[0] * RADIANS_PER_DEGREE;
    double cosine = portable_cos(radians), sine = portable_sin(radians);
    double new_x = x * cosine - y * sine, new_y = x * sine + y * cosine;
    if (!(x > 0 && new_x > 1e-9 * x)) return AFFINE_IDENTITY;
    vec3 shift = vec3_scale(along, new_y / new_x - y / x);
    return matrix_from_columns(vec3_add_scaled((vec3){1, 0, 0}, shift, across.x),
                               vec3_add_scaled((vec3){0, 1, 0}, shift, across.y),
                               vec3_add_scaled((vec3){0, 0, 1}, shift, across.z), (vec3){0});
}

// Multiplies `result` by an element, if the product is still a translation, rotation and scale.
static bool append_simple(transform *result, const collada_transform *item) {
    vec3 v = vector_at(item->values), scale = result->scale;
    switch (item->type) {
    case COLLADA_TRANSLATE:
        result->translation =
            vec3_add(result->translation, quat_rotate(result->rotation, vec3_multiply(scale, v)));
        return true;
    case COLLADA_SCALE: result->scale = vec3_multiply(scale, v); return true;
    case COLLADA_ROTATE:
        if (item->values[3] == 0 || vec3_length(v) == 0) return true;
        if (scale.x != scale.y || scale.x != scale.z) return false;
        result->rotation =
            quat_multiply(result->rotation,
                          quat_from_axis(vec3_normalize(v), item->values[3] * RADIANS_PER_DEGREE));
        return true;
    default: return false;
    }
}

static affine element_matrix(const collada_transform *item) {
    transform simple = TRANSFORM_IDENTITY;
    if (append_simple(&simple, item)) return affine_from(simple);
    if (item->type == COLLADA_MATRIX) return collada_matrix(item->values);
    return item->type == COLLADA_LOOKAT ? look_at_matrix(item->values) : skew_matrix(item->values);
}

// Avoiding matrices keeps the rotation of a node whose scale is zero, and the signs of its scale.
bool collada_compose(const collada_transform *transforms, uint32_t count, transform *result,
                     affine *matrix) {
    *result = TRANSFORM_IDENTITY;
    uint32_t i = 0;
    while (i < count && append_simple(result, &transforms[i])) i++;
    if (i == count) return true;
    *matrix = affine_from(*result);
    for (; i < count; i++) *matrix = affine_multiply(*matrix, element_matrix(&transforms[i]));
    return false;
}

transform collada_decompose(affine matrix, vec3 rest_scale) {
    transform signs = TRANSFORM_IDENTITY;
    if (affine_determinant(&matrix) < 0)
        signs.scale = rest_scale.y < 0   ? (vec3){1, -1, 1}
                      : rest_scale.z < 0 ? (vec3){1, 1, -1}
                                         : (vec3){-1, 1, 1};
    matrix = affine_multiply(matrix, affine_from(signs));
    transform result = affine_approximate(&matrix);
    result.scale = vec3_multiply(result.scale, signs.scale);
    return result;
}
