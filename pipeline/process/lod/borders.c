// Finds the open borders where modular pieces meet, and how far each loose part is from the rest.
#include "pipeline/process/lod/borders.h"

// Returns a bit for each face of the bounds that a position is in. The two faces of a flat mesh do
// not count, since all of it is in them.
static uint32_t find_bounds_faces(kiln_bounds bounds, kiln_vec3 position) {
    float tolerance = 1e-5f * kiln_distance(bounds.min, bounds.max);
    uint32_t faces = 0;
    for (int axis = 0; axis < 3; axis++) {
        float min = kiln_component(bounds.min, axis), max = kiln_component(bounds.max, axis);
        if (max - min <= 4 * tolerance) continue;
        faces |= (kiln_component(position, axis) - min <= tolerance ? 1u : 0u) << 2 * axis;
        faces |= (max - kiln_component(position, axis) <= tolerance ? 2u : 0u) << 2 * axis;
    }
    return faces;
}

bool *find_locked_points(arena *memory, const lod_source *source, border_mode mode,
                         const bool *touching) {
    const cooked_mesh *mesh = source->mesh;
    const surface *full = &source->full;
    bool *locked = ALLOC(memory, bool, source->point_count);
    for (uint32_t corner = 0; mode != BORDERS_NONE && corner < 3 * full->triangle_count; corner++) {
        if (full->opposite[corner] != KILN_NONE) continue;
        uint32_t a = full->indices[corner], b = full->indices[next_in_triangle(corner)];
        if (mode == BORDERS_ALL ||
            (touching && touching[mesh->points[a]] && touching[mesh->points[b]]) ||
            (find_bounds_faces(mesh->record.bounds, mesh->positions[a]) &
             find_bounds_faces(mesh->record.bounds, mesh->positions[b])))
            locked[full->vertices[a].point] = locked[full->vertices[b].point] = true;
    }
    return locked;
}

typedef struct gap_search {
    const surface *full;
    const uint32_t *parts; // for each point, the lowest point that it is connected to
    const float *areas;    // for each part
    uint32_t part;
    kiln_vec3 position;
    float gap;
} gap_search;

static float keep_if_larger_part(void *context, uint32_t triangle) {
    gap_search *search = context;
    uint32_t part = search->parts[surface_corner(search->full, triangle, 0)->point];
    float area = search->areas[part], own_area = search->areas[search->part];
    if (area > own_area || (area == own_area && part < search->part)) {
        surface_point at = surface_closest_in_triangle(search->full, triangle, search->position);
        search->gap = kiln_min(
            search->gap, kiln_distance(surface_position(search->full, &at), search->position));
    }
    return search->gap;
}

float *measure_part_gaps(arena *memory, const lod_source *source) {
    const surface *full = &source->full;
    float *gaps = ALLOC(memory, float, source->point_count);
    arena *scratch = arena_begin(memory);
    uint32_t *parts = union_find_make(scratch, source->point_count);
    float *areas = ALLOC(scratch, float, source->point_count);
    for (uint32_t t = 0; t < full->triangle_count; t++)
        for (int c = 1; c < 3; c++)
            union_find_merge(parts, surface_corner(full, t, 0)->point,
                             surface_corner(full, t, c)->point);
    for (uint32_t point = 0; point < source->point_count; point++)
        parts[point] = union_find_root(parts, point);
    for (uint32_t t = 0; t < full->triangle_count; t++)
        areas[parts[surface_corner(full, t, 0)->point]] += kiln_length(surface_cross(full, t));
    for (uint32_t point = 0; point < source->point_count; point++) {
        gap_search search = {
            full,    parts, areas, point, full->vertices[source->point_vertices[point]].position,
            INFINITY};
        if (parts[point] == point)
            surface_search(full, search.position, INFINITY, keep_if_larger_part, &search);
        gaps[point] = parts[point] == point ? search.gap : gaps[parts[point]];
    }
    arena_end(scratch);
    return gaps;
}
