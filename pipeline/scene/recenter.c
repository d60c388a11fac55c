// Detects models that are far from the origin, and moves them to it.
//
// Moving only the root would leave the large numbers in the vertices and in the other nodes. So
// each mesh and each node gets a shift, which is subtracted from the coordinates in its own space.
#include "pipeline/scene/recenter.h"

#include "pipeline/scene/track.h"

static const double FAR_DISTANCE = 8192; // metres; floats beyond it are about 1 mm apart

typedef struct box {
    vec3 min, max;
} box;

#define EMPTY_BOX ((box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static box include_point(box b, vec3 p) {
    return (box){{p.x < b.min.x ? p.x : b.min.x, p.y < b.min.y ? p.y : b.min.y,
                  p.z < b.min.z ? p.z : b.min.z},
                 {p.x > b.max.x ? p.x : b.max.x, p.y > b.max.y ? p.y : b.max.y,
                  p.z > b.max.z ? p.z : b.max.z}};
}

// Returns the centre in whole units, or the origin if the box is empty or not finite.
static vec3 rounded_center(box b) {
    vec3 c = vec3_scale(vec3_add(b.min, b.max), 0.5);
    return vec3_length(c) < 1e18 ? (vec3){round(c.x) + 0.0, round(c.y) + 0.0, round(c.z) + 0.0}
                                 : (vec3){0};
}

// Returns whether most of the magnitude of a box's coordinates is due to its offset.
static bool is_off_center(box b) {
    return vec3_length(rounded_center(b)) > 2 * vec3_distance(b.min, b.max);
}

typedef struct scene_bounds {
    const affine *rest; // of each node
    box *meshes;        // each in its own space
    double *scales;     // for each mesh, the largest scale of its instances
    box whole;
} scene_bounds;

static scene_bounds compute_bounds(job *work, arena *scratch, const scene *model) {
    scene_bounds bounds = {scene_rest_matrices(scratch, model),
                           ALLOC(scratch, box, model->meshes.count),
                           ALLOC(scratch, double, model->meshes.count), EMPTY_BOX};
    for (uint32_t m = 0; m < model->meshes.count; m++) {
        const scene_mesh *mesh = &model->meshes.items[m];
        bounds.meshes[m] = EMPTY_BOX;
        for (uint32_t i = 0; i < mesh->point_count; i++)
            bounds.meshes[m] = include_point(bounds.meshes[m], widen(mesh->points[i]));
    }
    EACH(const kiln_instance, instance, model->instances) {
        const scene_mesh *mesh = &model->meshes.items[instance->mesh];
        affine matrix = bounds.rest[instance->node];
        if (mesh->bindings.count) {
            const scene_binding *joint = &mesh->bindings.items[scene_mesh_main_binding(work, mesh)];
            matrix = affine_multiply(bounds.rest[joint->node], joint->mesh_to_joint);
        }
        bounds.scales[instance->mesh] =
            fmax(bounds.scales[instance->mesh], affine_stretch(&matrix));
        box b = bounds.meshes[instance->mesh];
        for (int i = 0; i < 8; i++) {
            vec3 corner = {(i & 1 ? b.max : b.min).x, (i & 2 ? b.max : b.min).y,
                           (i & 4 ? b.max : b.min).z};
            bounds.whole = include_point(bounds.whole, affine_point(&matrix, corner));
        }
    }
    return bounds;
}

void check_distance_from_origin(job *work, const scene *model, bool was_recentered) {
    arena *scratch = arena_begin(work->memory);
    scene_bounds bounds = compute_bounds(work, scratch, model);
    double distance = is_off_center(bounds.whole) ? vec3_length(rounded_center(bounds.whole)) : 0;
    for (uint32_t m = 0; m < model->meshes.count; m++)
        if (is_off_center(bounds.meshes[m]))
            distance =
                fmax(distance, vec3_length(rounded_center(bounds.meshes[m])) * bounds.scales[m]);
    arena_end(scratch);
    if (distance >= FAR_DISTANCE && distance < 1e18)
        job_warn(work, DIAG_FAR_FROM_ORIGIN, in_file(model->path),
                 "the vertices are %.0f km from the origin, where floats have a precision of only "
                 "%.2g m; %s",
                 distance / 1000, ldexp(1, ilogb(distance) - 23),
                 was_recentered ? "move the origin of each animated mesh close to its vertices"
                                : "--recenter moves the model to the origin");
}

// Returns which nodes must keep their origin: it is a pivot, or it places more than one mesh.
static bool *find_pinned_nodes(arena *scratch, const scene *model) {
    bool *is_pinned = ALLOC(scratch, bool, model->nodes.count),
         *has_mesh = ALLOC(scratch, bool, model->nodes.count);
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind != KILN_TRACK_ROTATION && track->kind != KILN_TRACK_SCALE) continue;
            scene_key rest = key_from(0, track->kind, model->nodes.items[track->target].rest);
            EACH(const scene_key, key, track->keys) {
                for (int i = 0; i < 4; i++)
                    is_pinned[track->target] |= key->value[i] != rest.value[i];
            }
        }
    }
    EACH(const kiln_camera, camera, model->cameras) {
        is_pinned[camera->node] = true;
    }
    EACH(const kiln_light, light, model->lights) {
        is_pinned[light->node] = true;
    }
    EACH(const kiln_instance, instance, model->instances) {
        is_pinned[instance->node] |= has_mesh[instance->node];
        has_mesh[instance->node] = true;
    }
    for (uint32_t i = 0; i < model->nodes.count; i++)
        is_pinned[i] |= (model->nodes.items[i].flags & KILN_NODE_JOINT) != 0;
    return is_pinned;
}

static vec3 *choose_mesh_shifts(arena *scratch, const scene *model, const scene_bounds *bounds,
                                const bool *is_pinned) {
    vec3 *shifts = ALLOC(scratch, vec3, model->meshes.count);
    for (uint32_t m = 0; m < model->meshes.count; m++) {
        vec3 center = rounded_center(bounds->meshes[m]);
        if (vec3_length(center) * bounds->scales[m] >= FAR_DISTANCE / 8) shifts[m] = center;
    }
    EACH(const kiln_instance, instance, model->instances) {
        if (is_pinned[instance->node] && !model->meshes.items[instance->mesh].bindings.count)
            shifts[instance->mesh] = (vec3){0};
    }
    return shifts;
}

// A node with a rigid mesh takes the mesh's shift. A group that is far from the model's centre gets
// its origin there, so that its children's translations become small.
static vec3 *choose_node_shifts(arena *scratch, const scene *model, const scene_bounds *bounds,
                                const bool *is_pinned, const vec3 *mesh_shifts) {
    vec3 *shifts = ALLOC(scratch, vec3, model->nodes.count), center = model->origin;
    bool *is_group = ALLOC(scratch, bool, model->nodes.count);
    EACH(const scene_node, node, model->nodes) {
        if (node->parent != KILN_NONE) is_group[node->parent] = true;
    }
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        affine inverse;
        if (is_group[i] && !is_pinned[i] &&
            vec3_distance(affine_column(&bounds->rest[i], 3), center) >= FAR_DISTANCE / 8 &&
            affine_invert(&bounds->rest[i], &inverse))
            shifts[i] = affine_point(&inverse, center);
    }
    EACH(const kiln_instance, instance, model->instances) {
        if (!model->meshes.items[instance->mesh].bindings.count)
            shifts[instance->node] = mesh_shifts[instance->mesh];
    }
    return shifts;
}

static void shift_mesh(scene_mesh *mesh, vec3 shift, const vec3 *node_shifts) {
    for (uint32_t i = 0; i < mesh->point_count; i++) {
        vec3 point = widen(mesh->points[i]);
        // A precise point is out of date if a reader moved the float one afterwards.
        if (mesh->precise_points &&
            vec3_distance(mesh->precise_points[i], point) <= 0x1p-21 * vec3_length(point))
            point = mesh->precise_points[i];
        mesh->points[i] = narrow(vec3_subtract(point, shift));
    }
    mesh->precise_points = NULL;
    EACH(scene_binding, binding, mesh->bindings) {
        affine *matrix = &binding->mesh_to_joint;
        vec3 t = vec3_subtract(affine_point(matrix, shift), node_shifts[binding->node]);
        matrix->m[0][3] = t.x;
        matrix->m[1][3] = t.y;
        matrix->m[2][3] = t.z;
    }
}

static void shift_nodes(arena *scratch, scene *model, const vec3 *shifts, vec3 center) {
    vec3 *changes = ALLOC(scratch, vec3, model->nodes.count);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        scene_node *node = &model->nodes.items[i];
        affine local = affine_from(node->rest);
        changes[i] = vec3_subtract(affine_vector(&local, shifts[i]),
                                   node->parent == KILN_NONE ? center : shifts[node->parent]);
        node->rest.translation = vec3_add(node->rest.translation, changes[i]);
    }
    EACH(scene_clip, clip, model->clips) {
        EACH(scene_track, track, clip->tracks) {
            if (track->kind != KILN_TRACK_TRANSLATION) continue;
            EACH(scene_key, key, track->keys) {
                key->value[0] += changes[track->target].x;
                key->value[1] += changes[track->target].y;
                key->value[2] += changes[track->target].z;
            }
        }
    }
}

void scene_recenter(job *work, scene *model, const vec3 *origin) {
    arena *scratch = arena_begin(work->memory);
    scene_bounds bounds = compute_bounds(work, scratch, model);
    vec3 center = model->origin = origin ? *origin : rounded_center(bounds.whole);
    const bool *is_pinned = find_pinned_nodes(scratch, model);
    const vec3 *mesh_shifts = choose_mesh_shifts(scratch, model, &bounds, is_pinned),
               *node_shifts = choose_node_shifts(scratch, model, &bounds, is_pinned, mesh_shifts);
    for (uint32_t m = 0; m < model->meshes.count; m++)
        shift_mesh(&model->meshes.items[m], mesh_shifts[m], node_shifts);
    shift_nodes(scratch, model, node_shifts, center);
    arena_end(scratch);

    scene_property property = {.name = "kiln_origin", .type = KILN_VALUE_ARRAY};
    const double coordinates[] = {center.x, center.y, center.z};
    for (size_t i = 0; i < COUNT_OF(coordinates); i++)
        PUSH(work->memory, property.children,
             (scene_property){
                 .name = "", .type = KILN_VALUE_INT, .integer = (int64_t)coordinates[i]});
    PUSH(work->memory, model->properties, property);
}
