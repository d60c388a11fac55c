// Closest points between a segment and a triangle, and conservative advancement for sweeps.
#include "runtime/core/collision/closest.h"

static double clamp_unit(double value) { return value > 0 ? value < 1 ? value : 1 : 0; }

// How far along `line`, from 0 to 1, it is nearest to `offset` from its start.
static double project(vec3 offset, vec3 line) {
    double square = vec3_dot(line, line);
    return square > 0 ? clamp_unit(vec3_dot(offset, line) / square) : 0;
}

static void keep_if_closer(kiln_closest_points *best, vec3 on_line, vec3 on_triangle,
                           vec3 weights) {
    vec3 gap = vec3_subtract(on_line, on_triangle);
    double square = vec3_dot(gap, gap);
    if (square < best->distance)
        *best = (kiln_closest_points){on_line, on_triangle, weights, square};
}

static void test_edge(kiln_closest_points *best, vec3 a, vec3 line, const vec3 corners[3],
                      int edge) {
    vec3 start = corners[edge], side = vec3_subtract(corners[(edge + 1) % 3], start),
         offset = vec3_subtract(start, a);
    vec3 across = vec3_cross(line, side);
    double square = vec3_dot(across, across);
    double along_line =
        square > 0 ? clamp_unit(vec3_dot(vec3_cross(offset, side), across) / square) : 0;
    // Each clamp may move the other line's best point, and after one round trip both are settled.
    double along_edge = project(vec3_subtract(vec3_scale(line, along_line), offset), side);
    along_line = project(vec3_add_scaled(offset, side, along_edge), line);
    double weights[3] = {0};
    weights[edge] = 1 - along_edge;
    weights[(edge + 1) % 3] = along_edge;
    keep_if_closer(best, vec3_add_scaled(a, line, along_line),
                   vec3_add_scaled(start, side, along_edge),
                   (vec3){weights[0], weights[1], weights[2]});
}

// Tests a point against the triangle's interior. `height` is its signed distance times the length
// of `area`.
static void test_face(kiln_closest_points *best, vec3 point, double height, const vec3 corners[3],
                      vec3 area) {
    double square = vec3_dot(area, area), weights[3];
    for (int i = 0; i < 3; i++) {
        vec3 next = corners[(i + 1) % 3], side = vec3_subtract(corners[(i + 2) % 3], next);
        weights[i] = vec3_dot(vec3_cross(side, vec3_subtract(point, next)), area) / square;
        if (!(weights[i] >= 0)) return;
    }
    keep_if_closer(best, point, vec3_add_scaled(point, area, -height / square),
                   (vec3){weights[0], weights[1], weights[2]});
}

kiln_closest_points kiln_closest_segment_triangle(vec3 a, vec3 b, const vec3 corners[3]) {
    kiln_closest_points best = {.distance = INFINITY}; // squared, until the end
    vec3 line = vec3_subtract(b, a);
    vec3 area =
        vec3_cross(vec3_subtract(corners[1], corners[0]), vec3_subtract(corners[2], corners[0]));
    if (vec3_dot(area, area) > 0) {
        double of_a = vec3_dot(vec3_subtract(a, corners[0]), area),
               of_b = vec3_dot(vec3_subtract(b, corners[0]), area);
        if (of_a * of_b < 0)
            test_face(&best, vec3_add_scaled(a, line, of_a / (of_a - of_b)), 0, corners, area);
        test_face(&best, a, of_a, corners, area);
        if (vec3_dot(line, line) > 0) test_face(&best, b, of_b, corners, area);
    }
    for (int edge = 0; edge < 3 && best.distance > 0; edge++)
        test_edge(&best, a, line, corners, edge);
    best.distance = sqrt(best.distance);
    return best;
}

// The distance between two convex shapes is a convex function of a straight move. So Newton's
// method from the start never passes the first touch, and once the distance stops falling there is
// none.
bool kiln_time_of_impact(vec3 a, vec3 b, double radius, vec3 move, const vec3 corners[3],
                         double limit, double *fraction, kiln_closest_points *closest,
                         vec3 *normal) {
    enum { MAX_ROUNDS = 64 };
    const double epsilon = 1e-11 * (vec3_length(a) + vec3_length(move) + radius);
    *fraction = 0;
    *normal = (vec3){0};
    for (int round = 0;; round++) {
        *closest = kiln_closest_segment_triangle(vec3_add_scaled(a, move, *fraction),
                                                 vec3_add_scaled(b, move, *fraction), corners);
        if (closest->distance > epsilon)
            *normal = vec3_scale(vec3_subtract(closest->on_line, closest->on_triangle),
                                 1 / closest->distance);
        double gap = closest->distance - radius, closing = -vec3_dot(*normal, move);
        if (gap < -epsilon || closest->distance <= epsilon) return true;
        if (gap <= epsilon || round == MAX_ROUNDS) return round > 0 || closing > 0;
        if (!(closing > 0)) return false;
        *fraction += gap / closing;
        if (!(*fraction <= limit)) return false;
    }
}
