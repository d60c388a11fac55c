// Baking how much of its surroundings each cell of a grid can see.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/parallel.h"

#include <string.h>

typedef struct bakery {
    kiln_world *world;
    kiln_vec3 origin, cell; // the first cell's centre, and the size of each
    const uint32_t *size;
    kiln_vec3 *rays;
    uint32_t ray_count;
    kiln_vec4 *cells; // the slope of the visibility with the normal, and its mean
    bool *is_buried;
} bakery;

// Evenly over the sphere, in opposite pairs, so that open air has no slope at all.
static kiln_vec3 *make_rays(arena *memory, uint32_t count, double length) {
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
    const bakery *b = context;
    for (size_t i = first; i < end; i++) {
        size_t row = i / b->size[0] % b->size[1], layer = i / b->size[0] / b->size[1];
        kiln_vec3 centre =
            kiln_add(b->origin, kiln_v3(b->cell.x * (float)(i % b->size[0]), b->cell.y * (float)row,
                                        b->cell.z * (float)layer));
        kiln_vec3 slope = {0, 0, 0};
        float mean = 0, share = 1 / (float)b->ray_count;
        uint32_t backs = 0;
        for (const kiln_vec3 *ray = b->rays; ray < b->rays + b->ray_count; ray++) {
            kiln_hit hit;
            bool hits = kiln_world_cast_segment(
                b->world, &(kiln_segment){centre, kiln_add(centre, *ray)}, (kiln_filter){0}, &hit);
            // What is far blocks less, so that its shade has no edge.
            float open = share * (hits ? hit.fraction * hit.fraction : 1);
            backs += hits && hit.back_face;
            mean += open;
            slope = kiln_add_scaled(slope, kiln_normalize(*ray), 2 * open);
        }
        b->cells[i] = (kiln_vec4){slope.x, slope.y, slope.z, mean};
        b->is_buried[i] = backs > b->ray_count / 4;
    }
}

// A cell inside a wall would darken the surface beside it, so it takes its neighbours' values.
static void fill_buried(arena *memory, const bakery *b, size_t count) {
    const size_t strides[3] = {1, b->size[0], (size_t)b->size[0] * b->size[1]};
    const bool *was_buried = COPY(memory, b->is_buried, count);
    for (size_t i = 0; i < count; i++) {
        kiln_vec4 sum = {0};
        float found = 0;
        for (int side = 0; side < 6 && was_buried[i]; side++) {
            size_t stride = strides[side / 2], along = i / stride % b->size[side / 2],
                   next = side % 2 ? i + stride : i - stride;
            if (along == (side % 2 ? b->size[side / 2] - 1 : 0) || was_buried[next]) continue;
            sum = (kiln_vec4){sum.x + b->cells[next].x, sum.y + b->cells[next].y,
                              sum.z + b->cells[next].z, sum.w + b->cells[next].w};
            found++;
        }
        if (found == 0) continue;
        b->cells[i] = (kiln_vec4){sum.x / found, sum.y / found, sum.z / found, sum.w / found};
        b->is_buried[i] = false;
    }
    arena_free(memory, (void *)was_buried);
}

static void *allocate(void *memory, size_t size) { return arena_alloc(memory, size, 1); }

static void release(void *memory, void *block) { arena_free(memory, block); }

// Of all that shows, casts shadows and stands still. It lives in the job's memory.
static kiln_world *gather_world(const scene_cooker *cooker) {
    const kiln_asset *asset = &cooker->out.asset;
    kiln_world_options options = {.capacity = (uint32_t)asset->placements.count + 1,
                                  .allocator = {allocate, release, cooker->work->memory}};
    kiln_error error;
    kiln_world *world = kiln_world_create(&options, &error);
    if (!world)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, in_file(cooker->work->path), "%s", error.message);
    EACH(const kiln_placement, p, asset->placements) {
        const node_state *node_states = &cooker->node_states.items[p->node];
        kiln_affine to_world = affine_narrow(&node_states->world);
        if (!node_states->is_moving && !p->clip &&
            !(p->flags & (KILN_PLACEMENT_HIDDEN | KILN_PLACEMENT_NO_SHADOW)))
            kiln_world_add(world,
                           &(kiln_body_options){.asset = cooker->linked.items[p->link],
                                                .transform = &to_world},
                           NULL);
    }
    return world;
}

// Returns the size of a cell.
static kiln_vec3 lay_out_grid(job *work, const yaml_value *settings, kiln_scene *record) {
    const float usual_side = 48;
    kiln_bounds *box = &record->occlusion_bounds;
    box->min = yaml_vector_or(work, settings, "min", kiln_bounds_pad(record->bounds, 0.5f).min);
    box->max = yaml_vector_or(work, settings, "max", kiln_bounds_pad(record->bounds, 0.5f).max);
    kiln_vec3 size = kiln_subtract(box->max, box->min);
    if (!(size.x > 0 && size.y > 0 && size.z > 0))
        job_fail(work, DIAG_UNCLASSIFIED, settings->where,
                 "`max` must be above `min` on each axis");
    float cell = yaml_float_or(work, settings, "cell", 0.001, 1e6,
                               kiln_max(size.x, kiln_max(size.y, size.z)) / usual_side),
          sizes[3];
    for (int axis = 0; axis < 3; axis++) {
        float count = kiln_max(ceilf(kiln_component(size, axis) / cell), 1);
        if (count > KILN_MAX_OCCLUSION_SIDE)
            job_fail(work, DIAG_UNCLASSIFIED, settings->where,
                     "that is %.0f cells along a side, and the most is %d; use a larger `cell`, or "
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
                          : !yaml_map_of(work, settings, "min|max|cell|distance|rays"))
        return;
    bakery b = {.cell = lay_out_grid(work, settings, record), .size = record->occlusion_size};
    size_t count = (size_t)b.size[0] * b.size[1] * b.size[2];
    b.world = gather_world(cooker);
    b.origin = kiln_add_scaled(record->occlusion_bounds.min, b.cell, 0.5f);
    b.ray_count = yaml_count_or(work, settings, "rays", 8, 4096, 64) / 2 * 2;
    b.rays = make_rays(work->memory, b.ray_count,
                       yaml_float_or(work, settings, "distance", 0.001, 1e6, 8 * b.cell.x));
    b.cells = ALLOC(work->memory, kiln_vec4, count);
    b.is_buried = ALLOC(work->memory, bool, count);
    parallel_for(work, count, 64, bake_cells, &b);
    for (int round = 0; round < 3; round++) fill_buried(work->memory, &b, count);
    uint8_t *texels = ALLOC(work->memory, uint8_t, 4 * count);
    for (size_t i = 0; i < count; i++) {
        const float parts[4] = {b.cells[i].x, b.cells[i].y, b.cells[i].z, b.cells[i].w};
        for (size_t c = 0; c < 4; c++)
            texels[4 * i + c] =
                (uint8_t)kiln_clamp(parts[c] * 255 + (c < 3 ? 128.5f : 0.5f), 0, 255);
    }
    BLOB_ADD_BYTES(&cooker->out, occlusion, texels, 4 * count, 1);
}
