// Bakes ambient occlusion into a 3D grid by casting rays from the centre of each cell. A cell
// stores a linear function of the surface normal: visibility = w + dot(xyz, normal).
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/parallel.h"

#include <string.h>

typedef struct occlusion_baker {
    kiln_world *world;
    kiln_vec3 origin, cell_size; // the first cell's centre, and the size of each
    const uint32_t *size;        // cells along each axis
    kiln_vec3 *rays;
    uint32_t ray_count;
    kiln_vec4 *cells; // xyz is the gradient of visibility, and w is its mean
    bool *is_inside;  // of solid geometry, judged by how many rays hit back faces
} occlusion_baker;

// Returns rays spread evenly over a sphere along a Fibonacci spiral. They come in opposite pairs,
// so that an unoccluded cell has a gradient of exactly zero.
static kiln_vec3 *fibonacci_sphere_rays(arena *memory, uint32_t count, double length) {
    const double golden_angle = 2.399963229728653;
    kiln_vec3 *rays = ALLOC(memory, kiln_vec3, count);
    for (uint32_t i = 0; i < count; i += 2) {
        double y = (i + 1.0) / count, radius = sqrt(1 - y * y), angle = golden_angle * i / 2;
        rays[i] = narrow(vec3_scale(
            (vec3){radius * portable_cos(angle), y, radius * portable_sin(angle)}, length));
        rays[i + 1] = kiln_scale(rays[i], -1);
    }
    return rays;
}

static void bake_cells(void *context, size_t first, size_t end) {
    const occlusion_baker *baker = context;
    for (size_t i = first; i < end; i++) {
        size_t row = i / baker->size[0] % baker->size[1],
               layer = i / baker->size[0] / baker->size[1];
        kiln_vec3 center =
            kiln_add(baker->origin,
                     kiln_v3(baker->cell_size.x * (float)(i % baker->size[0]),
                             baker->cell_size.y * (float)row, baker->cell_size.z * (float)layer));
        kiln_vec3 gradient = {0, 0, 0};
        float mean = 0, weight = 1 / (float)baker->ray_count;
        uint32_t back_face_hits = 0;
        for (const kiln_vec3 *ray = baker->rays; ray < baker->rays + baker->ray_count; ray++) {
            kiln_hit hit;
            bool hits = kiln_world_cast_segment(baker->world,
                                                &(kiln_segment){center, kiln_add(center, *ray)},
                                                (kiln_filter){0}, &hit);
            // Occlusion fades with distance, so that it has no hard edge at the ray length.
            float visibility = weight * (hits ? hit.fraction * hit.fraction : 1);
            back_face_hits += hits && hit.back_face;
            mean += visibility;
            gradient = kiln_add_scaled(gradient, kiln_normalize(*ray), 2 * visibility);
        }
        baker->cells[i] = (kiln_vec4){gradient.x, gradient.y, gradient.z, mean};
        baker->is_inside[i] = back_face_hits > baker->ray_count / 4;
    }
}

// Gives each cell inside solid geometry the mean of its neighbours that are outside. Otherwise
// texture filtering would leak its darkness onto nearby surfaces. One call fills one layer.
static void dilate_into_solid_cells(arena *memory, const occlusion_baker *baker, size_t count) {
    const size_t strides[3] = {1, baker->size[0], (size_t)baker->size[0] * baker->size[1]};
    const bool *was_inside = COPY(memory, baker->is_inside, count);
    for (size_t i = 0; i < count; i++) {
        kiln_vec4 sum = {0};
        float neighbors = 0;
        for (int side = 0; side < 6 && was_inside[i]; side++) {
            size_t stride = strides[side / 2], along = i / stride % baker->size[side / 2],
                   next = side % 2 ? i + stride : i - stride;
            if (along == (side % 2 ? baker->size[side / 2] - 1 : 0) || was_inside[next]) continue;
            sum = (kiln_vec4){sum.x + baker->cells[next].x, sum.y + baker->cells[next].y,
                              sum.z + baker->cells[next].z, sum.w + baker->cells[next].w};
            neighbors++;
        }
        if (neighbors == 0) continue;
        baker->cells[i] =
            (kiln_vec4){sum.x / neighbors, sum.y / neighbors, sum.z / neighbors, sum.w / neighbors};
        baker->is_inside[i] = false;
    }
    arena_free(memory, (void *)was_inside);
}

static void *allocate_from_arena(void *memory, size_t size) { return arena_alloc(memory, size, 1); }

static void free_to_arena(void *memory, void *block) { arena_free(memory, block); }

// Creates a collision world, in the job's memory, of the placements that are visible, static and
// cast shadows.
static kiln_world *create_occluder_world(const scene_cooker *cooker) {
    const kiln_asset *asset = &cooker->out.asset;
    kiln_world_options options = {
        .capacity = (uint32_t)asset->placements.count + 1,
        .allocator = {allocate_from_arena, free_to_arena, cooker->work->memory}};
    kiln_error error;
    kiln_world *world = kiln_world_create(&options, &error);
    if (!world)
        job_fail(cooker->work, DIAG_OUT_OF_MEMORY, in_file(cooker->work->path), "%s",
                 error.message);
    EACH(const kiln_placement, placement, asset->placements) {
        const node_state *state = &cooker->node_states.items[placement->node];
        kiln_affine to_world = affine_narrow(&state->world);
        if (!state->is_moving && !placement->clip &&
            !(placement->flags & (KILN_PLACEMENT_HIDDEN | KILN_PLACEMENT_NO_SHADOW)))
            kiln_world_add(world,
                           &(kiln_body_options){.asset = cooker->linked.items[placement->link],
                                                .transform = &to_world},
                           NULL);
    }
    return world;
}

// Stores the grid's bounds and cell counts in `record`, and returns the size of a cell.
static kiln_vec3 lay_out_grid(job *work, const yaml_value *settings, kiln_scene *record) {
    const float default_cells_per_side = 48;
    kiln_bounds *box = &record->occlusion_bounds;
    box->min = yaml_vector_or(work, settings, "min", kiln_bounds_pad(record->bounds, 0.5f).min);
    box->max = yaml_vector_or(work, settings, "max", kiln_bounds_pad(record->bounds, 0.5f).max);
    kiln_vec3 size = kiln_subtract(box->max, box->min);
    if (!(size.x > 0 && size.y > 0 && size.z > 0))
        job_fail(work, DIAG_INVALID_VALUE, settings->where,
                 "`max` must be above `min` on each axis");
    float cell_size =
              yaml_float_or(work, settings, "cell-size", 0.001, 1e6,
                            kiln_max(size.x, kiln_max(size.y, size.z)) / default_cells_per_side),
          sizes[3];
    for (int axis = 0; axis < 3; axis++) {
        float count = kiln_max(ceilf(kiln_component(size, axis) / cell_size), 1);
        if (count > KILN_MAX_OCCLUSION_SIDE)
            job_fail(work, DIAG_LIMIT_EXCEEDED, settings->where,
                     "that is %.0f cells along a side, and the limit is %d; use a larger "
                     "`cell-size`, or "
                     "give `min` and `max`",
                     count, KILN_MAX_OCCLUSION_SIDE);
        record->occlusion_size[axis] = (uint32_t)count;
        sizes[axis] = kiln_component(size, axis) / count;
    }
    return kiln_v3(sizes[0], sizes[1], sizes[2]);
}

void bake_ambient_occlusion(scene_cooker *cooker, const yaml_value *settings, kiln_scene *record) {
    job *work = cooker->work;
    if (*settings->scalar ? !yaml_bool(work, settings)
                          : !yaml_check_keys(work, settings, "min|max|cell-size|distance|rays"))
        return;
    occlusion_baker baker = {.cell_size = lay_out_grid(work, settings, record),
                             .size = record->occlusion_size};
    size_t count = (size_t)baker.size[0] * baker.size[1] * baker.size[2];
    baker.world = create_occluder_world(cooker);
    baker.origin = kiln_add_scaled(record->occlusion_bounds.min, baker.cell_size, 0.5f);
    baker.ray_count = yaml_integer_or(work, settings, "rays", 8, 4096, 64) / 2 * 2;
    baker.rays = fibonacci_sphere_rays(
        work->memory, baker.ray_count,
        yaml_float_or(work, settings, "distance", 0.001, 1e6, 8 * baker.cell_size.x));
    baker.cells = ALLOC(work->memory, kiln_vec4, count);
    baker.is_inside = ALLOC(work->memory, bool, count);
    parallel_for(work, count, 64, bake_cells, &baker);
    for (int round = 0; round < 3; round++) dilate_into_solid_cells(work->memory, &baker, count);
    uint8_t *texels = ALLOC(work->memory, uint8_t, 4 * count);
    for (size_t i = 0; i < count; i++) {
        const float channels[4] = {baker.cells[i].x, baker.cells[i].y, baker.cells[i].z,
                                   baker.cells[i].w};
        for (size_t c = 0; c < 4; c++)
            texels[4 * i + c] =
                (uint8_t)kiln_clamp(channels[c] * 255 + (c < 3 ? 128.5f : 0.5f), 0, 255);
    }
    BLOB_ADD_BYTES(&cooker->out, occlusion, texels, 4 * count, 1);
}
