// Directions, and questions about the island's shape.
#include "carpet.h"

kiln_vec3 ahead_of(const bearing *b) { return heading(b->yaw, b->pitch); }

kiln_vec3 right_of(const bearing *b) { return kiln_v3(-cosf(b->yaw), 0, sinf(b->yaw)); }

float level_distance(kiln_vec3 a, kiln_vec3 b) { return hypotf(a.x - b.x, a.z - b.z); }

float eased(float value, float goal, float rate) { return value + (goal - value) * rate * STEP; }

float floor_under(const siege *s, kiln_vec3 point) {
    return kiln_max(kiln_terrain_height(s->lore.terrain, point.x, point.z), 0);
}

bool is_in_sight(const siege *s, kiln_vec3 from, kiln_vec3 to) {
    return !kiln_world_cast_segment(s->world, &(kiln_segment){from, to},
                                    (kiln_filter){.mask = SCENERY}, NULL);
}

bool stop_short(const siege *s, kiln_segment *way, uint32_t layers) {
    bool dives = way->from.y > 0 && way->to.y <= 0;
    if (dives) {
        way->to = kiln_lerp(way->from, way->to, way->from.y / (way->from.y - way->to.y));
        way->to.y = 0;
    }
    kiln_hit hit;
    if (!kiln_world_cast_segment(s->world, way, (kiln_filter){.mask = layers}, &hit)) return dives;
    way->to = hit.position;
    return true;
}
