// Finding the way. The floor is surveyed once, and a route map then holds each cell's distance from
// a goal, so that any number of walkers share one search and need only go downhill.
#include "crypt.h"

#include <string.h>

enum { STRAIGHT = 5, SLANTED = 7 }; // costs, in fifths of a metre

// Round the compass, so that each slanted one lies between its two straight ones.
static const int NEIGHBOURS[8] = {1,  GRID_SIDE + 1,  GRID_SIDE,  GRID_SIDE - 1,
                                  -1, -GRID_SIDE - 1, -GRID_SIDE, -GRID_SIDE + 1};

static uint32_t neighbour(uint32_t cell, int way) { return cell + (uint32_t)NEIGHBOURS[way]; }

static kiln_vec3 centre_of(const floor_plan *plan, uint32_t cell) {
    uint32_t row = cell / GRID_SIDE;
    return kiln_v3(plan->origin.x + (float)(cell % GRID_SIDE), plan->heights[cell],
                   plan->origin.z + (float)row);
}

// Never on the grid's rim, so it has all its neighbours.
static uint32_t cell_at(const floor_plan *plan, kiln_vec3 point) {
    return (uint32_t)kiln_clamp(point.x - plan->origin.x + 0.5f, 1, GRID_SIDE - 2) +
           (uint32_t)kiln_clamp(point.z - plan->origin.z + 0.5f, 1, GRID_SIDE - 2) * GRID_SIDE;
}

// A route along the very edge of a ramp would lead walkers into its side.
static bool is_brink(const crypt *c, kiln_vec3 ground) {
    const float aside = 0.15f, most_drop = 0.35f;
    for (int i = 0; i < 4; i++) {
        kiln_vec3 probe =
            kiln_add(ground, kiln_v3(i & 1 ? aside : -aside, 0, i & 2 ? aside : -aside));
        if (is_clear(c, kiln_add(probe, UP), kiln_add_scaled(probe, UP, -most_drop))) return true;
    }
    return false;
}

// NaN where nobody fits. The search starts under the lintels, and above any floor of the room.
static float floor_height(crypt *c, kiln_vec3 spot) {
    const kiln_filter stone = {.mask = STONE};
    const room *around = room_at(c, spot);
    if (!around) return NAN;
    spot.y = around->box.min.y;
    kiln_segment drop = {kiln_add_scaled(spot, UP, 2.8f), kiln_add_scaled(spot, UP, -0.1f)};
    kiln_hit ground;
    if (!kiln_world_cast_segment(c->world, &drop, stone, &ground) || ground.back_face) return NAN;
    kiln_capsule walker = {kiln_add_scaled(ground.position, UP, 1),
                           kiln_add_scaled(ground.position, UP, 1.5f), 0.5f};
    bool is_cramped = kiln_world_overlap_capsule(c->world, &walker, stone, NULL, 0);
    return is_cramped || is_brink(c, ground.position) ? NAN : ground.position.y;
}

static void link_cell(floor_plan *plan, uint32_t cell) {
    bool is_level[8];
    for (int way = 0; way < 8; way++)
        is_level[way] = fabsf(plan->heights[neighbour(cell, way)] - plan->heights[cell]) < STEP_UP;
    for (int way = 0; way < 8; way++)
        if (is_level[way] && (way % 2 == 0 || (is_level[way - 1] && is_level[(way + 1) % 8])))
            plan->exits[cell] |= (uint8_t)(1 << way);
}

void survey_floor(crypt *c) {
    floor_plan *plan = &c->plan;
    kiln_bounds all = kiln_bounds_empty();
    EACH(const room, r, c->rooms) all = kiln_bounds_union(all, r->box);
    plan->origin = kiln_v3(floorf(all.min.x) - 1, 0, floorf(all.min.z) - 1);
    if (kiln_max(all.max.x - plan->origin.x, all.max.z - plan->origin.z) >= GRID_SIDE - 1) {
        complain(c, "the level is over %d m across", GRID_SIDE - 4);
        return;
    }
    for (uint32_t cell = 0; cell < GRID_CELLS; cell++)
        plan->heights[cell] = floor_height(c, centre_of(plan, cell));
    for (uint32_t cell = 0; cell < GRID_CELLS; cell++)
        if (!isnan(plan->heights[cell])) link_cell(plan, cell);
}

// Someone against a wall stands in a cell that is closed, so its neighbours are tried too.
static uint32_t nearest_cell(const floor_plan *plan, kiln_vec3 point) {
    uint32_t own = cell_at(plan, point), best = own;
    if (plan->exits[own]) return own;
    float nearest = INFINITY;
    for (int way = 0; way < 8; way++) {
        uint32_t cell = neighbour(own, way);
        float distance = kiln_distance(centre_of(plan, cell), point);
        if (plan->exits[cell] && distance < nearest) nearest = distance, best = cell;
    }
    return best;
}

// Breadth first, and a cell goes back in the queue whenever a cheaper way to it is found.
void lead_to(const floor_plan *plan, route_map *map, kiln_vec3 goal) {
    uint32_t start = nearest_cell(plan, goal);
    if (start == map->goal) return;
    map->goal = start;
    memset(map->costs, 0, sizeof map->costs);
    bool is_queued[GRID_CELLS] = {0};
    uint16_t queue[GRID_CELLS];
    queue[0] = (uint16_t)start;
    map->costs[start] = 1;
    for (uint32_t head = 0, tail = 1; head != tail; head++) {
        uint32_t cell = queue[head % GRID_CELLS];
        is_queued[cell] = false;
        for (int way = 0; way < 8; way++) {
            if (!(plan->exits[cell] >> way & 1)) continue;
            uint32_t next = neighbour(cell, way),
                     cost = map->costs[cell] + (uint32_t)(way % 2 ? SLANTED : STRAIGHT);
            if (cost >= (map->costs[next] ? map->costs[next] : UINT16_MAX)) continue;
            map->costs[next] = (uint16_t)cost;
            if (!is_queued[next]) queue[tail++ % GRID_CELLS] = (uint16_t)next;
            is_queued[next] = true;
        }
    }
}

static uint32_t downhill(const floor_plan *plan, const route_map *map, uint32_t cell) {
    uint32_t best = cell;
    for (int way = 0; way < 8; way++) {
        uint32_t next = neighbour(cell, way);
        if (plan->exits[cell] >> way & 1 && map->costs[next] && map->costs[next] < map->costs[best])
            best = next;
    }
    return best;
}

// Looking further ahead straightens the walk, and cuts corners more. With no way, it is direct.
kiln_vec3 way_along(const floor_plan *plan, const route_map *map, kiln_vec3 from, int cells_ahead) {
    uint32_t cell = nearest_cell(plan, from);
    if (!map->costs[cell]) cell = map->goal;
    for (int i = 0; i < cells_ahead; i++) cell = downhill(plan, map, cell);
    return level_way(from, centre_of(plan, cell));
}

float metres_along(const floor_plan *plan, const route_map *map, kiln_vec3 from) {
    uint16_t cost = map->costs[nearest_cell(plan, from)];
    return cost ? (float)(cost - 1) / STRAIGHT : INFINITY;
}

bool is_open_floor(const floor_plan *plan, kiln_vec3 point) {
    uint32_t cell = cell_at(plan, point);
    return plan->exits[cell] && fabsf(plan->heights[cell] - point.y) < 1;
}
