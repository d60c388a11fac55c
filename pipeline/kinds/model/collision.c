#include "pipeline/kinds/model/collision.h"

#include "pipeline/base/open_blob.h"
#include "pipeline/kinds/model/stand_in.h"
#include "pipeline/process/topology.h"

typedef struct builder {
    job *work;
    const kiln_asset *asset;
    kiln_pose pose;
    const cook_options *options;
    collision_mesh mesh;
    LIST(kiln_vec3) loose; // the points that are in no convex piece
} builder;

static void add_part(builder *b, const kiln_instance *instance, const kiln_part *part,
                     uint32_t first_point) {
    collision_mesh *mesh = &b->mesh;
    const kiln_mesh *source = &b->asset->meshes.items[instance->mesh];
    bool mirrored = kiln_instance_is_mirrored(b->asset, instance, &b->pose);
    kiln_patch patch = {.first_number = mesh->triangles.count,
                        .material = part->material,
                        .node = b->options->collision_proxy ? KILN_NONE : instance->node};
    RESERVE(b->work->memory, mesh->triangles, part->index_count / 3);
    for (uint32_t i = 0; i < part->index_count; i += 3) {
        kiln_triangle triangle = {.number = mesh->triangles.count};
        uint32_t *p = triangle.points;
        for (uint32_t c = 0; c < 3; c++)
            p[mirrored && c ? 3 - c : c] =
                first_point + kiln_part_vertex(b->asset, source, part, i + c);
        const kiln_vec3 *points = mesh->points.items;
        if (vec3_length(triangle_area_vector(points[p[0]], points[p[1]], points[p[2]])) > 0)
            mesh->triangles.items[mesh->triangles.count++] = triangle;
        else
            mesh->dropped++;
    }
    if (mesh->triangles.count > patch.first_number) PUSH(b->work->memory, mesh->patches, patch);
}

// Returns whether the points had any volume.
static bool add_hull(builder *b, const kiln_vec3 *points, uint32_t count) {
    cooked_hull hull = build_hull(b->work, points, count, b->options->hull_vertices);
    if (hull.faces.count) PUSH(b->work->memory, b->mesh.hulls, hull);
    return hull.faces.count > 0;
}

static void add_to_hulls(builder *b, const kiln_instance *instance, const kiln_vec3 *points,
                         uint32_t count) {
    const char *name = kiln_string(b->asset, b->asset->nodes.items[instance->node].name);
    if (b->options->no_hulls) return;
    if (!(instance->flags & STAND_IN_CONVEX))
        APPEND(b->work->memory, b->loose, points, count);
    else if (!add_hull(b, points, count))
        job_warn(b->work, DIAG_UNCLASSIFIED, in_file(b->work->path),
                 "\"%s\" is flat, so it has no convex hull", name);
}

static void add_instance(builder *b, const kiln_instance *instance) {
    const kiln_mesh *source = &b->asset->meshes.items[instance->mesh];
    uint32_t first_point = APPEND(b->work->memory, b->mesh.points, NULL, source->vertex_count);
    kiln_posed_positions(b->asset, instance, &b->pose, b->mesh.points.items + first_point);
    add_to_hulls(b, instance, b->mesh.points.items + first_point, source->vertex_count);
    const kiln_lod *lod = &b->asset->lods.items[source->first_lod];
    for (uint32_t i = 0; i < lod->part_count; i++)
        add_part(b, instance, &b->asset->parts.items[lod->first_part + i], first_point);
}

// One point for each position, in the order in which the leaves use them.
static void compact_points(job *work, collision_mesh *mesh) {
    arena *scratch = arena_begin(work->memory);
    const kiln_vec3 *old = COPY(scratch, mesh->points.items, mesh->points.count);
    weld_map positions = weld(scratch, old, mesh->points.count, sizeof *old);
    uint32_t *places = ALLOC(scratch, uint32_t, positions.count); // plus 1
    mesh->points.count = 0;
    EACH(kiln_triangle, triangle, mesh->triangles) {
        for (uint32_t *point = triangle->points; point < triangle->points + 3; point++) {
            uint32_t *known = &places[positions.ids[*point]];
            if (!*known) mesh->points.items[(*known = ++mesh->points.count) - 1] = old[*point];
            *point = *known - 1;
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
        job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path),
                 "the collision mesh would have %.0f triangles, and the limit is %d; give it a "
                 "simpler stand-in, or use --no-collision",
                 triangles, MAX_TRIANGLES);
}

collision_mesh build_collision(job *work, const kiln_asset *drawn,
                               const kiln_asset *collision_proxy, const cook_options *options) {
    job_begin_step(work, "collision");
    const kiln_asset *asset = collision_proxy ? collision_proxy : drawn;
    check_size(work, asset);
    builder b = {.work = work, .asset = asset, .options = options, .pose = make_pose(work, asset)};
    EACH(const kiln_instance, instance, asset->instances) {
        add_instance(&b, instance);
    }
    b.mesh.cells = build_octree(work, b.mesh.points.items, b.mesh.triangles.items,
                                b.mesh.triangles.count, options->octree);
    compact_points(work, &b.mesh);
    add_hull(&b, b.loose.items, b.loose.count);
    b.mesh.capsules = fit_hit_capsules(work, drawn);
    return b.mesh;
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

void note_dropped_triangles(job *work, const char *path, const kiln_asset *asset) {
    uint32_t count = asset->model.count ? asset->model.items->dropped_triangles : 0;
    if (count)
        job_note(work, DIAG_UNCLASSIFIED, in_file(path),
                 count == 1 ? "%u triangle has no area, and is dropped"
                            : "%u triangles have no area, and are dropped",
                 count);
}
