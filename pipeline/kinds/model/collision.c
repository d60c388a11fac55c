// Builds a model's collision data: its triangles in an octree, convex hulls and hit capsules.
#include "pipeline/kinds/model/collision.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/kinds/model/collision_proxy.h"
#include "pipeline/process/topology.h"

typedef struct collision_builder {
    job *work;
    const kiln_asset *asset;
    kiln_pose pose;
    const model_options *options;
    collision_mesh mesh;
    LIST(kiln_vec3) concave_points; // those of the instances that are not convex proxies
} collision_builder;

// Adds the triangles of one submesh, except those that have no area.
static void add_part(collision_builder *builder, const kiln_instance *instance,
                     const kiln_part *part, uint32_t first_point) {
    collision_mesh *mesh = &builder->mesh;
    const kiln_mesh *source = &builder->asset->meshes.items[instance->mesh];
    bool mirrored = kiln_instance_is_mirrored(builder->asset, instance, &builder->pose);
    kiln_patch patch = {.first_number = mesh->triangles.count,
                        .material = part->material,
                        .node = builder->options->collision_proxy ? KILN_NONE : instance->node};
    RESERVE(builder->work->memory, mesh->triangles, part->index_count / 3);
    for (uint32_t i = 0; i < part->index_count; i += 3) {
        kiln_triangle triangle = {.number = mesh->triangles.count};
        uint32_t *p = triangle.points;
        for (uint32_t c = 0; c < 3; c++)
            p[mirrored && c ? 3 - c : c] =
                first_point + kiln_part_vertex(builder->asset, source, part, i + c);
        const kiln_vec3 *points = mesh->points.items;
        if (vec3_length(triangle_area_vector(points[p[0]], points[p[1]], points[p[2]])) > 0)
            mesh->triangles.items[mesh->triangles.count++] = triangle;
        else
            mesh->dropped++;
    }
    if (mesh->triangles.count > patch.first_number)
        PUSH(builder->work->memory, mesh->patches, patch);
}

// Adds the convex hull of the points. Returns false if they are flat, and so have none.
static bool add_hull(collision_builder *builder, const kiln_vec3 *points, uint32_t count) {
    cooked_hull hull = build_hull(builder->work, points, count, builder->options->hull_vertices);
    if (hull.faces.count) PUSH(builder->work->memory, builder->mesh.hulls, hull);
    return hull.faces.count > 0;
}

// A convex proxy gets a hull of its own. The points of all other instances share one hull.
static void add_to_hulls(collision_builder *builder, const kiln_instance *instance,
                         const kiln_vec3 *points, uint32_t count) {
    const char *name =
        kiln_string(builder->asset, builder->asset->nodes.items[instance->node].name);
    if (builder->options->no_hulls) return;
    if (!(instance->flags & INSTANCE_CONVEX_PROXY))
        APPEND(builder->work->memory, builder->concave_points, points, count);
    else if (!add_hull(builder, points, count))
        job_warn(builder->work, DIAG_FLAT_HULL, in_file(builder->work->path),
                 "\"%s\" is flat, so it has no convex hull", name);
}

static void add_instance(collision_builder *builder, const kiln_instance *instance) {
    const kiln_mesh *source = &builder->asset->meshes.items[instance->mesh];
    uint32_t first_point =
        APPEND(builder->work->memory, builder->mesh.points, NULL, source->vertex_count);
    kiln_posed_positions(builder->asset, instance, &builder->pose,
                         builder->mesh.points.items + first_point);
    add_to_hulls(builder, instance, builder->mesh.points.items + first_point, source->vertex_count);
    const kiln_lod *lod = &builder->asset->lods.items[source->first_lod];
    for (uint32_t i = 0; i < lod->part_count; i++)
        add_part(builder, instance, &builder->asset->parts.items[lod->first_part + i], first_point);
}

// Welds equal points, and sorts them by their first use in the leaves of the octree.
static void compact_points(job *work, collision_mesh *mesh) {
    arena *scratch = arena_begin(work->memory);
    const kiln_vec3 *old = COPY(scratch, mesh->points.items, mesh->points.count);
    weld_map positions = weld(scratch, old, mesh->points.count, sizeof *old);
    uint32_t *remap = ALLOC(scratch, uint32_t, positions.count); // the new index plus 1, or 0
    mesh->points.count = 0;
    EACH(kiln_triangle, triangle, mesh->triangles) {
        for (uint32_t *point = triangle->points; point < triangle->points + 3; point++) {
            uint32_t *index = &remap[positions.ids[*point]];
            if (!*index) mesh->points.items[(*index = ++mesh->points.count) - 1] = old[*point];
            *point = *index - 1;
        }
    }
    arena_end(scratch);
}

static void check_size(job *work, const kiln_asset *asset) {
    enum { MAX_TRIANGLES = 100000000 };
    double triangles = 0;
    EACH(const kiln_instance, instance, asset->instances) {
        triangles +=
            asset->lods.items[asset->meshes.items[instance->mesh].first_lod].triangle_count;
    }
    if (triangles > MAX_TRIANGLES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(work->path),
                 "the collision mesh would have %.0f triangles, and the limit is %d; give it a "
                 "simpler collision proxy, or use --no-collision",
                 triangles, MAX_TRIANGLES);
}

collision_mesh build_collision(job *work, const kiln_asset *render_asset,
                               const kiln_asset *collision_proxy, const model_options *options) {
    job_begin_step(work, "collision");
    const kiln_asset *asset = collision_proxy ? collision_proxy : render_asset;
    check_size(work, asset);
    collision_builder builder = {
        .work = work, .asset = asset, .options = options, .pose = make_pose(work, asset)};
    EACH(const kiln_instance, instance, asset->instances) {
        add_instance(&builder, instance);
    }
    builder.mesh.cells = build_octree(work, builder.mesh.points.items, builder.mesh.triangles.items,
                                      builder.mesh.triangles.count, options->octree);
    compact_points(work, &builder.mesh);
    add_hull(&builder, builder.concave_points.items, builder.concave_points.count);
    builder.mesh.capsules = fit_hit_capsules(work, render_asset);
    return builder.mesh;
}

void write_collision(blob *out, const collision_mesh *mesh) {
    BLOB_ADD(out, points, mesh->points.items, mesh->points.count);
    BLOB_ADD(out, triangles, mesh->triangles.items, mesh->triangles.count);
    BLOB_ADD(out, patches, mesh->patches.items, mesh->patches.count);
    BLOB_ADD(out, cells, mesh->cells.items, mesh->cells.count);
    BLOB_ADD(out, hit_capsules, mesh->capsules.items, mesh->capsules.count);
    EACH(const cooked_hull, hull, mesh->hulls) {
        kiln_hull record = hull->record;
        record.first_point = BLOB_ADD(out, hull_points, hull->points.items, hull->points.count);
        record.first_face = BLOB_ADD(out, hull_faces, hull->faces.items, hull->faces.count);
        BLOB_ADD(out, hulls, &record, 1);
    }
}
