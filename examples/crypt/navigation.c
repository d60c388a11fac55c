// Pathfinding on a navigation grid, which is built once per round. A flow field stores each cell's
// path cost to a goal, so any number of agents share one search and just move to cheaper cells.
#include "game.h"

#include <string.h>

enum { STRAIGHT_COST = 5, DIAGONAL_COST = 7 }; // costs, in fifths of a metre

// Cell offsets in compass order, so that each diagonal lies between its two straight neighbours.
static const int NEIGHBOURS[8] = {1,  GRID_SIDE + 1,  GRID_SIDE,  GRID_SIDE - 1,
                                  -1, -GRID_SIDE - 1, -GRID_SIDE, -GRID_SIDE + 1};

static uint32_t neighbour(uint32_t cell, int direction) {
    return cell + (uint32_t)NEIGHBOURS[direction];
}

static kiln_vec3 cell_centre(const nav_grid *grid, uint32_t cell) {
    uint32_t row = cell / GRID_SIDE;
    return kiln_v3(grid->origin.x + (float)(cell % GRID_SIDE), grid->heights[cell],
                   grid->origin.z + (float)row);
}

// Returns the cell that contains a point, clamped off the grid's border so that it has all eight
// neighbours.
static uint32_t cell_at(const nav_grid *grid, kiln_vec3 point) {
    return (uint32_t)kiln_clamp(point.x - grid->origin.x + 0.5f, 1, GRID_SIDE - 2) +
           (uint32_t)kiln_clamp(point.z - grid->origin.z + 0.5f, 1, GRID_SIDE - 2) * GRID_SIDE;
}

// Returns true if the floor drops away beside a point. A path along the very edge of a ramp would
// lead agents into its side.
static bool is_near_ledge(const game_state *game, kiln_vec3 ground) {
    const float probe_offset = 0.15f, max_drop = 0.35f;
    for (int i = 0; i < 4; i++) {
        kiln_vec3 probe = kiln_add(ground, kiln_v3(i & 1 ? probe_offset : -probe_offset, 0,
                                                   i & 2 ? probe_offset : -probe_offset));
        if (has_line_of_sight(game, kiln_add(probe, UP), kiln_add_scaled(probe, UP, -max_drop)))
            return true;
    }
    return false;
}

// Returns the floor's height at a position, or NaN if a character does not fit there. The ray
// starts below the door lintels and above any floor in the room.
static float floor_height(game_state *game, kiln_vec3 position) {
    const kiln_filter stone = {.mask = STONE};
    const room *containing_room = room_at(game, position);
    if (!containing_room) return NAN;
    position.y = containing_room->box.min.y;
    kiln_segment drop = {kiln_add_scaled(position, UP, 2.8f), kiln_add_scaled(position, UP, -0.1f)};
    kiln_hit ground;
    if (!kiln_world_cast_segment(game->world, &drop, stone, &ground) || ground.back_face)
        return NAN;
    kiln_capsule character = {kiln_add_scaled(ground.position, UP, 1),
                              kiln_add_scaled(ground.position, UP, 1.5f), 0.5f};
    bool is_cramped = kiln_world_overlap_capsule(game->world, &character, stone, NULL, 0);
    return is_cramped || is_near_ledge(game, ground.position) ? NAN : ground.position.y;
}

// Connects a cell to the neighbours within step height. A diagonal also needs both adjacent
// straight neighbours, so that paths don't cut corners.
static void link_cell(nav_grid *grid, uint32_t cell) {
    bool is_reachable[8];
    for (int direction = 0; direction < 8; direction++)
        is_reachable[direction] =
            fabsf(grid->heights[neighbour(cell, direction)] - grid->heights[cell]) < STEP_HEIGHT;
    for (int direction = 0; direction < 8; direction++)
        if (is_reachable[direction] && (direction % 2 == 0 || (is_reachable[direction - 1] &&
                                                               is_reachable[(direction + 1) % 8])))
            grid->exits[cell] |= (uint8_t)(1 << direction);
}

// Samples the floor height of every cell with ray casts, and then links the cells.
void build_nav_grid(game_state *game) {
    nav_grid *grid = &game->grid;
    kiln_bounds bounds = kiln_bounds_empty();
    EACH(const room, r, game->rooms) bounds = kiln_bounds_union(bounds, r->box);
    grid->origin = kiln_v3(floorf(bounds.min.x) - 1, 0, floorf(bounds.min.z) - 1);
    if (kiln_max(bounds.max.x - grid->origin.x, bounds.max.z - grid->origin.z) >= GRID_SIDE - 1) {
        report_error(game, "the level is over %d m across", GRID_SIDE - 4);
        return;
    }
    for (uint32_t cell = 0; cell < GRID_CELLS; cell++)
        grid->heights[cell] = floor_height(game, cell_centre(grid, cell));
    for (uint32_t cell = 0; cell < GRID_CELLS; cell++)
        if (!isnan(grid->heights[cell])) link_cell(grid, cell);
}

// Returns the walkable cell at or next to a point. A character against a wall stands in a blocked
// cell.
static uint32_t nearest_cell(const nav_grid *grid, kiln_vec3 point) {
    uint32_t home = cell_at(grid, point), best = home;
    if (grid->exits[home]) return home;
    float nearest = INFINITY;
    for (int direction = 0; direction < 8; direction++) {
        uint32_t cell = neighbour(home, direction);
        float distance = kiln_distance(cell_centre(grid, cell), point);
        if (grid->exits[cell] && distance < nearest) nearest = distance, best = cell;
    }
    return best;
}

// Recomputes the costs if the goal's cell has changed. This is a breadth-first search that requeues
// a cell whenever it finds a cheaper path to it (queue-based Bellman-Ford).
void update_flow_field(const nav_grid *grid, flow_field *field, kiln_vec3 goal) {
    uint32_t start = nearest_cell(grid, goal);
    if (start == field->goal) return;
    field->goal = start;
    memset(field->costs, 0, sizeof field->costs);
    bool is_queued[GRID_CELLS] = {0};
    uint16_t queue[GRID_CELLS];
    queue[0] = (uint16_t)start;
    field->costs[start] = 1;
    for (uint32_t head = 0, tail = 1; head != tail; head++) {
        uint32_t cell = queue[head % GRID_CELLS];
        is_queued[cell] = false;
        for (int direction = 0; direction < 8; direction++) {
            if (!(grid->exits[cell] >> direction & 1)) continue;
            uint32_t next = neighbour(cell, direction),
                     cost = field->costs[cell] +
                            (uint32_t)(direction % 2 ? DIAGONAL_COST : STRAIGHT_COST);
            if (cost >= (field->costs[next] ? field->costs[next] : UINT16_MAX)) continue;
            field->costs[next] = (uint16_t)cost;
            if (!is_queued[next]) queue[tail++ % GRID_CELLS] = (uint16_t)next;
            is_queued[next] = true;
        }
    }
}

static uint32_t cheapest_neighbour(const nav_grid *grid, const flow_field *field, uint32_t cell) {
    uint32_t best = cell;
    for (int direction = 0; direction < 8; direction++) {
        uint32_t next = neighbour(cell, direction);
        if (grid->exits[cell] >> direction & 1 && field->costs[next] &&
            field->costs[next] < field->costs[best])
            best = next;
    }
    return best;
}

// Returns the direction to the cell that is `cells_ahead` along the path. Looking further ahead
// gives a straighter path that cuts more corners. If there is no path, it points straight at the
// goal.
kiln_vec3 flow_direction(const nav_grid *grid, const flow_field *field, kiln_vec3 from,
                         int cells_ahead) {
    uint32_t cell = nearest_cell(grid, from);
    if (!field->costs[cell]) cell = field->goal;
    for (int i = 0; i < cells_ahead; i++) cell = cheapest_neighbour(grid, field, cell);
    return horizontal_direction(from, cell_centre(grid, cell));
}

// Returns the length of the path to the goal in metres, or infinity if there is none.
float path_distance(const nav_grid *grid, const flow_field *field, kiln_vec3 from) {
    uint16_t cost = field->costs[nearest_cell(grid, from)];
    return cost ? (float)(cost - 1) / STRAIGHT_COST : INFINITY;
}

bool is_walkable(const nav_grid *grid, kiln_vec3 point) {
    uint32_t cell = cell_at(grid, point);
    return grid->exits[cell] && fabsf(grid->heights[cell] - point.y) < 1;
}
