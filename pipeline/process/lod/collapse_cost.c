// Chooses the cheapest collapse of a point. The cost of the shape is its quadric. The cost of the
// attributes is memoryless, as in Hoppe's "New quadric metric for simplifying meshes with
// appearance attributes": it compares the point's own with those that the new triangles have in its
// place.
#include "pipeline/process/lod/simplifier.h"

// The weights of squared attribute errors, relative to a squared distance from the surface.
static const float UV_WEIGHT = 0.1f;
static const float MOTION_WEIGHT = 0.3f;
// This is for the point's distance from the new triangles on its own side of each seam.
static const float OUTLINE_WEIGHT = 0.2f;
// These two are also multiplied by the area of the point's triangles.
static const float NORMAL_WEIGHT = 0.01f;
static const float COLOR_WEIGHT = 0.03f;
// Where nothing else differs, the shortest edge goes first.
static const float LENGTH_WEIGHT = 1e-7f;
// A triangle may turn by no more than the angle with this cosine.
static const float MIN_COSINE = 0.25f;

// The triangles around the point, each with its other two corners in order.
typedef struct neighborhood {
    const simplifier *state;
    uint32_t point, count;
    const uint32_t *corners;
    uint32_t others[MAX_FAN_SIZE][2];   // points
    kiln_vec3 offsets[MAX_FAN_SIZE][2]; // from the point
    kiln_vec3 crosses[MAX_FAN_SIZE];    // of the two offsets
    // Each triangle's side of the seams through the point: the first triangle with its wedge.
    uint8_t sides[MAX_FAN_SIZE];
} neighborhood;

corner_attributes map_attributes(const simplifier *state, uint32_t corner, const uint32_t *shared,
                                 uint32_t shared_count, uint32_t target) {
    const corner_attributes *attributes = state->triangles.attributes;
    const uint32_t *normals = state->source->mesh->streams[KILN_ATTRIBUTE_NORMAL];
    // A corner that is across a seam from the collapsing edge keeps what it has. So no triangle
    // ever mixes two UV islands or two materials.
    corner_attributes own = attributes[corner], mapped = own;
    for (uint32_t i = 0; i < shared_count; i++) {
        corner_attributes beside = attributes[shared[i]];
        if (beside.wedge != own.wedge) continue;
        uint32_t next = next_in_triangle(shared[i]);
        corner_attributes at_target =
            attributes[state->triangles.points[next] == target ? next : next_in_triangle(next)];
        if (beside.frame == own.frame || normals[beside.frame] == normals[own.frame])
            return at_target;
        mapped.wedge = at_target.wedge;
    }
    return mapped;
}

// Returns the squared difference between `own` and a blend of three other lists of numbers.
static float squared_residual(const float *own, const float *const blended[3],
                              const float weights[3], uint32_t first, uint32_t end) {
    float sum = 0;
    for (uint32_t i = first; i < end; i++) {
        float difference = weights[0] * (blended[0][i] - own[i]) +
                           weights[1] * (blended[1][i] - own[i]) +
                           weights[2] * (blended[2][i] - own[i]);
        sum += difference * difference;
    }
    return sum;
}

// Returns the weighted squared error at the point's old place, once triangle `i` covers it.
// `moved` are the attributes of that triangle's corner at the target.
static float compute_residual(const neighborhood *around, uint32_t i, uint32_t target,
                              kiln_vec3 offset, corner_attributes moved) {
    const simplifier *state = around->state;
    const lod_source *source = state->source;
    const kiln_vec3 *others = around->offsets[i];
    triangle_products products = compute_products(offset, others[0], others[1], kiln_v3(0, 0, 0));
    float weights[3];
    find_closest_weights(&products, weights);

    uint32_t corner = around->corners[i];
    const corner_attributes *attributes = state->triangles.attributes;
    corner_attributes own = attributes[corner], second = attributes[next_in_triangle(corner)],
                      third = attributes[previous_in_triangle(corner)];
    const surface_vertex *frames = source->full.vertices;
    kiln_vec3 normal = blend_vectors(frames[moved.frame].normal, frames[second.frame].normal,
                                     frames[third.frame].normal, weights);
    const float *own_values = wedge_values(source, own.wedge);
    const float *values[3] = {wedge_values(source, moved.wedge), wedge_values(source, second.wedge),
                              wedge_values(source, third.wedge)};
    float shading =
        NORMAL_WEIGHT * squared_length(kiln_subtract(normal, frames[own.frame].normal)) +
        COLOR_WEIGHT *
            squared_residual(own_values, values, weights, source->uv_count, source->value_count);
    float sum =
        shading * state->quadrics[around->point].area +
        UV_WEIGHT * squared_residual(own_values, values, weights, 0, source->uv_count) +
        OUTLINE_WEIGHT * squared_length(blend_vectors(offset, others[0], others[1], weights));
    if (!state->signatures) return sum;
    const float *all = state->signatures;
    const float *signatures[3] = {all + (size_t)target * SIGNATURE_SIZE,
                                  all + (size_t)around->others[i][0] * SIGNATURE_SIZE,
                                  all + (size_t)around->others[i][1] * SIGNATURE_SIZE};
    return sum + MOTION_WEIGHT * squared_residual(all + (size_t)around->point * SIGNATURE_SIZE,
                                                  signatures, weights, 0, SIGNATURE_SIZE);
}

// Returns the weighted squared error of the attributes after a collapse, or INFINITY if the
// collapse would flip a triangle.
static float compute_attribute_error(const neighborhood *around, uint32_t target,
                                     kiln_vec3 offset) {
    const simplifier *state = around->state;
    uint32_t shared[MAX_FAN_SIZE], shared_count = 0;
    // For each side, the new triangle that the point is most nearly inside.
    uint32_t covering[MAX_FAN_SIZE];
    float depths[MAX_FAN_SIZE];
    for (uint32_t i = 0; i < around->count; i++) {
        covering[i] = KILN_NONE;
        if (around->others[i][0] == target || around->others[i][1] == target) {
            shared[shared_count++] = around->corners[i];
            continue;
        }
        // These three are proportional to the point's barycentric weights in the new triangle.
        kiln_vec3 old = around->crosses[i], second = kiln_cross(around->offsets[i][1], offset),
                  third = kiln_cross(offset, around->offsets[i][0]);
        kiln_vec3 cross = kiln_add(old, kiln_add(second, third));
        double agreement = kiln_dot(old, cross), size = squared_length(cross),
               old_size = squared_length(old);
        if (old_size > 0 && (agreement <= 0 || size < 1e-8 * old_size ||
                             agreement * agreement < MIN_COSINE * MIN_COSINE * size * old_size))
            return INFINITY;
        float depth =
            size > 0 ? kiln_min(kiln_dot(second, cross), kiln_dot(third, cross)) / (float)size : -1;
        uint32_t side = around->sides[i];
        if (covering[side] != KILN_NONE && depth <= depths[side]) continue;
        covering[side] = i;
        depths[side] = depth;
    }
    float error = 0;
    for (uint32_t side = 0; side < around->count; side++) {
        uint32_t i = covering[side];
        if (i == KILN_NONE) continue;
        corner_attributes moved =
            map_attributes(state, around->corners[i], shared, shared_count, target);
        error = kiln_max(error, compute_residual(around, i, target, offset, moved));
    }
    if (shared_count < around->count) return error;
    // The point's triangles all vanish. If the target's do too, then a loose part is gone.
    float gap = state->fans[target].count == shared_count ? state->part_gaps[target] : 0;
    return OUTLINE_WEIGHT * squared_length(offset) + gap * gap;
}

static void gather_neighborhood(neighborhood *around) {
    const simplifier *state = around->state;
    const corner_attributes *attributes = state->triangles.attributes;
    kiln_vec3 position = state->positions[around->point];
    for (uint32_t i = 0; i < around->count; i++) {
        uint32_t corner = around->corners[i], side = 0;
        around->others[i][0] = state->triangles.points[next_in_triangle(corner)];
        around->others[i][1] = state->triangles.points[previous_in_triangle(corner)];
        for (int k = 0; k < 2; k++)
            around->offsets[i][k] = kiln_subtract(state->positions[around->others[i][k]], position);
        around->crosses[i] = kiln_cross(around->offsets[i][0], around->offsets[i][1]);
        while (attributes[around->corners[side]].wedge != attributes[corner].wedge) side++;
        around->sides[i] = (uint8_t)side;
    }
}

typedef struct candidate {
    float shape_error;
    uint32_t triangle, other; // indices into the neighborhood's `others`
} candidate;

// Lists each adjacent point once, in ascending order of the quadric's value there.
static uint32_t list_candidates(const neighborhood *around, candidate *list) {
    const quadric *q = &around->state->quadrics[around->point];
    // In a closed fan the second corners are the first corners again.
    uint32_t count = 0, difference = 0;
    for (uint32_t i = 0; i < around->count; i++)
        difference += around->others[i][0] - around->others[i][1];
    for (uint32_t other = 0; other < (difference ? 2u : 1u); other++)
        for (uint32_t i = 0; i < around->count; i++) {
            bool is_listed = false;
            for (uint32_t k = 0; other && k < around->count; k++)
                is_listed |= around->others[k][0] == around->others[i][1];
            if (is_listed) continue;
            kiln_vec3 offset = around->offsets[i][other];
            float error =
                quadric_evaluate(q, offset) + LENGTH_WEIGHT * q->area * squared_length(offset);
            uint32_t at = count++;
            for (; at > 0 && list[at - 1].shape_error > error; at--) list[at] = list[at - 1];
            list[at] = (candidate){error, i, other};
        }
    return count;
}

collapse choose_collapse(const simplifier *state, uint32_t point) {
    collapse best = {KILN_NONE, INFINITY, 0};
    fan own = state->fans[point];
    if (state->locked[point] || own.count > MAX_FAN_SIZE) return best;
    neighborhood around;
    around.state = state;
    around.point = point;
    around.count = own.count;
    around.corners = state->fan_corners + own.first;
    gather_neighborhood(&around);

    candidate list[2 * MAX_FAN_SIZE];
    uint32_t count = list_candidates(&around, list);
    float area = kiln_max(state->quadrics[point].area, 1e-24f);
    // A large mesh tries another target only if that could be several times cheaper.
    float min_gain = state->triangles.count > LARGE_TRIANGLE_COUNT ? 4 : 1;
    for (const candidate *c = list; c < list + count && min_gain * c->shape_error < best.cost;
         c++) {
        uint32_t target = around.others[c->triangle][c->other];
        float error =
            area * compute_attribute_error(&around, target, around.offsets[c->triangle][c->other]);
        if (c->shape_error + error < best.cost)
            best = (collapse){target, c->shape_error + error, error};
    }
    // The integrated error would minimize the RMS distance, and its mean the largest distance,
    // which decides when a LOD can be used. This is half way between the two.
    best.cost /= sqrtf(area);
    return best;
}
