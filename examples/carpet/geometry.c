// Direction helpers, and ray and height queries against the island.
#include "game.h"

kiln_vec3 forward_vector(const rider_transform *transform) {
    return direction_from_angles(transform->yaw, transform->pitch);
}

kiln_vec3 right_vector(const rider_transform *transform) {
    return kiln_v3(-cosf(transform->yaw), 0, sinf(transform->yaw));
}

float horizontal_distance(kiln_vec3 a, kiln_vec3 b) { return hypotf(a.x - b.x, a.z - b.z); }

// Returns `value` after one step of exponential smoothing toward `goal`.
float smooth_toward(float value, float goal, float rate) {
    return value + (goal - value) * rate * STEP;
}

// Returns the height of the terrain under a point, or of the sea if that is higher.
float surface_height(const game_state *game, kiln_vec3 point) {
    return kiln_max(kiln_terrain_height(game->config.terrain, point.x, point.z), 0);
}

bool has_line_of_sight(const game_state *game, kiln_vec3 from, kiln_vec3 to) {
    return !kiln_world_cast_segment(game->world, &(kiln_segment){from, to},
                                    (kiln_filter){.mask = SCENERY}, NULL);
}

// Shortens the segment to its first hit on `layers` or the sea, and returns whether it hit.
bool clip_segment(const game_state *game, kiln_segment *segment, uint32_t layers) {
    bool hits_sea = segment->from.y > 0 && segment->to.y <= 0;
    if (hits_sea) {
        segment->to = kiln_lerp(segment->from, segment->to,
                                segment->from.y / (segment->from.y - segment->to.y));
        segment->to.y = 0;
    }
    kiln_hit hit;
    if (!kiln_world_cast_segment(game->world, segment, (kiln_filter){.mask = layers}, &hit))
        return hits_sea;
    segment->to = hit.position;
    return true;
}
