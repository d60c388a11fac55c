// Computes a node's local transform, expands `repeat` and `scatter` into instances, and snaps them
// to the terrain for `on-ground`.
#include "pipeline/kinds/scene/scene_cooker.h"

static quat rotation_about(double x, double y, double z, double degrees) {
    return quat_from_axis((vec3){x, y, z}, degrees * RADIANS_PER_DEGREE);
}

// Reads `rotation` (a yaw, or Euler angles applied about Z, X, then Y) or `look-at`. For `look-at`,
// a camera or a light points its -Z at the target, and any other node its +Z.
static quat read_rotation(job *work, const yaml_value *keys, vec3 position) {
    const yaml_value *rotation = yaml_member(keys, "rotation"),
                     *target = yaml_member(keys, "look-at");
    if (target && rotation)
        job_fail(work, DIAG_CONFLICTING_KEYS, target->key_where,
                 "a node has `rotation` or `look-at`, and not both");
    if (target) {
        bool faces_negative_z = yaml_member(keys, "camera") || yaml_member(keys, "light");
        kiln_vec3 direction = kiln_subtract(yaml_vector(work, target), narrow(position));
        kiln_quat facing = kiln_quat_look_rotation(
            kiln_scale(direction, faces_negative_z ? -1.0f : 1.0f), kiln_v3(0, 1, 0));
        return (quat){facing.x, facing.y, facing.z, facing.w};
    }
    if (!rotation) return QUAT_IDENTITY;
    kiln_vec3 degrees = rotation->kind == VALUE_SCALAR
                            ? kiln_v3(0, yaml_float(work, rotation, -1e6, 1e6), 0)
                            : yaml_vector(work, rotation);
    return quat_multiply(
        rotation_about(0, 1, 0, degrees.y),
        quat_multiply(rotation_about(1, 0, 0, degrees.x), rotation_about(0, 0, 1, degrees.z)));
}

static transform read_transform(job *work, const yaml_value *keys) {
    transform local = TRANSFORM_IDENTITY;
    const yaml_value *scale = yaml_member(keys, "scale");
    local.translation = widen(yaml_vector_or(work, keys, "position", kiln_v3(0, 0, 0)));
    local.rotation = read_rotation(work, keys, local.translation);
    if (scale)
        local.scale = scale->kind == VALUE_SCALAR
                          ? vec3_scale(local.scale, yaml_number(work, scale, -1e9, 1e9))
                          : widen(yaml_vector(work, scale));
    return local;
}

// Finds the highest terrain surface above or below `position`, which is in the parent's space.
static bool find_ground(const scene_cooker *cooker, const affine *parent, vec3 position,
                        kiln_hit *ground) {
    kiln_vec3 world = narrow(affine_point(parent, position));
    kiln_segment ray = {{world.x, cooker->bounds.max.y + 1, world.z},
                        {world.x, cooker->bounds.min.y - 1, world.z}};
    bool found = false;
    EACH(const kiln_collider, terrain, cooker->terrains) {
        if (!kiln_cast_segment(terrain, &ray, ground)) continue;
        found = true;
        ray.to = ground->position;
    }
    return found;
}

// Returns the local position that is `position.y` above the ground.
static vec3 snap_to_ground(const affine *parent, vec3 position, const kiln_hit *ground) {
    affine inverse;
    if (!affine_invert(parent, &inverse)) return position;
    return affine_point(&inverse, vec3_add(widen(ground->position), (vec3){0, position.y, 0}));
}

// Expands `repeat` into a row or a grid. Each instance is rotated a further `rotation-step` about
// the parent's Y axis, and then offset by its multiple of `step`.
static transform_list repeat_instances(job *work, const yaml_value *keys, transform local) {
    const yaml_value *count =
        yaml_required(work, yaml_check_keys(work, keys, "count|step|rotation-step"), "count");
    bool is_grid = count->kind == VALUE_LIST;
    if (is_grid) yaml_vector(work, count);
    uint64_t counts[3] = {1, 1, 1};
    for (uint32_t axis = 0; axis < (is_grid ? 3 : 1); axis++)
        counts[axis] =
            yaml_integer(work, is_grid ? &count->members.items[axis] : count, 1, MAX_SCENE_NODES);
    if (counts[0] * counts[1] * counts[2] > MAX_SCENE_NODES)
        job_fail(work, DIAG_LIMIT_EXCEEDED, count->where, "that is over %d nodes", MAX_SCENE_NODES);
    vec3 step = widen(yaml_vector_or(work, keys, "step", kiln_v3(0, 0, 0)));
    double degrees = yaml_float_or(work, keys, "rotation-step", -360, 360, 0);
    transform_list instances = {0};
    for (uint64_t i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        uint64_t row = i / counts[0] % counts[1], layer = i / counts[0] / counts[1];
        quat rotation = rotation_about(0, 1, 0, degrees * (double)i);
        vec3 offset = is_grid ? (vec3){step.x * (double)(i % counts[0]), step.y * (double)row,
                                       step.z * (double)layer}
                              : vec3_scale(step, (double)i);
        PUSH(work->memory, instances,
             (transform){vec3_add(quat_rotate(rotation, local.translation), offset),
                         quat_multiply(rotation, local.rotation), local.scale});
    }
    return instances;
}

typedef struct scatter_settings {
    kiln_vec2 area;                    // metres along X and Z
    kiln_vec2 scale, slope, elevation; // ranges, as (min, max)
    LIST(kiln_vec3) excluded;          // circles, as (x, z, radius)
    uint64_t random_state;
} scatter_settings;

// Returns a uniform random number, from Knuth's 64-bit linear congruential generator.
static double random_between(scatter_settings *settings, double low, double high) {
    settings->random_state = settings->random_state * 6364136223846793005u + 1442695040888963407u;
    return low + (high - low) * (double)(settings->random_state >> 11) / 0x1p53;
}

static kiln_vec2 pair_or(job *work, const yaml_value *map, const char *key, kiln_vec2 fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_pair(work, member) : fallback;
}

static scatter_settings read_scatter_settings(job *work, const yaml_value *keys) {
    yaml_check_keys(work, keys, "count|area|seed|scale|slope|elevation|exclude");
    scatter_settings settings = {
        .area = yaml_pair(work, yaml_required(work, keys, "area")),
        .random_state =
            digest_of(&(uint32_t){yaml_integer_or(work, keys, "seed", 0, UINT32_MAX, 0)},
                      sizeof(uint32_t))
                .low};
    settings.scale = pair_or(work, keys, "scale", (kiln_vec2){1, 1});
    settings.slope = pair_or(work, keys, "slope", (kiln_vec2){0, 90});
    settings.elevation = pair_or(work, keys, "elevation", (kiln_vec2){-INFINITY, INFINITY});
    const yaml_value *exclude = yaml_member(keys, "exclude");
    for (uint32_t i = 0; exclude && i < yaml_expect(work, exclude, VALUE_LIST)->members.count; i++)
        PUSH(work->memory, settings.excluded, yaml_vector(work, &exclude->members.items[i]));
    return settings;
}

// Returns whether a position is outside every excluded circle and, with `on_ground`, over terrain
// that is within the slope and elevation ranges.
static bool passes_scatter_filters(const scene_cooker *cooker, const scatter_settings *settings,
                                   const affine *parent, vec3 position, bool on_ground) {
    EACH(const kiln_vec3, circle, settings->excluded) {
        if (vec3_length((vec3){position.x - circle->x, 0, position.z - circle->y}) < circle->z)
            return false;
    }
    kiln_hit ground;
    if (!on_ground) return true;
    if (!find_ground(cooker, parent, position, &ground)) return false;
    double slope = portable_acos(ground.normal.y) / RADIANS_PER_DEGREE;
    return slope >= settings->slope.x && slope <= settings->slope.y &&
           ground.position.y >= settings->elevation.x && ground.position.y <= settings->elevation.y;
}

// Expands `scatter` by rejection sampling, with a random position, yaw and scale for each instance.
// It gives up with a warning if almost all candidates are rejected.
static transform_list scatter_instances(const scene_cooker *cooker, const yaml_value *keys,
                                        transform local, const affine *parent, bool on_ground) {
    enum { TRIES_PER_INSTANCE = 200 };
    job *work = cooker->work;
    scatter_settings settings = read_scatter_settings(work, keys);
    uint32_t count = yaml_integer(work, yaml_required(work, keys, "count"), 1, MAX_SCENE_NODES);
    if (!on_ground && (yaml_member(keys, "slope") || yaml_member(keys, "elevation")))
        job_fail(work, DIAG_MISSING_KEY, keys->where,
                 "`slope` and `elevation` need `on-ground: true` on the node");
    transform_list instances = {0};
    for (uint64_t tries = 0;
         instances.count < count && tries < (uint64_t)TRIES_PER_INSTANCE * (instances.count + 50);
         tries++) {
        transform instance = local;
        instance.translation.x +=
            random_between(&settings, -settings.area.x / 2, settings.area.x / 2);
        instance.translation.z +=
            random_between(&settings, -settings.area.y / 2, settings.area.y / 2);
        instance.rotation = quat_multiply(
            rotation_about(0, 1, 0, random_between(&settings, 0, 360)), local.rotation);
        instance.scale =
            vec3_scale(local.scale, random_between(&settings, settings.scale.x, settings.scale.y));
        if (passes_scatter_filters(cooker, &settings, parent, instance.translation, on_ground))
            PUSH(work->memory, instances, instance);
    }
    if (instances.count < count)
        job_warn(work, DIAG_SCATTER_INCOMPLETE, keys->where,
                 "only %u of %u instances were placed, because `slope`, `elevation` and `exclude` "
                 "reject most of the area",
                 instances.count, count);
    return instances;
}

transform_list instance_transforms(const scene_cooker *cooker, const yaml_value *keys,
                                   const affine *parent) {
    job *work = cooker->work;
    const yaml_value *repeat = yaml_member(keys, "repeat"), *scatter = yaml_member(keys, "scatter");
    bool on_ground = yaml_bool_or(work, keys, "on-ground", false);
    if (repeat && scatter)
        job_fail(work, DIAG_CONFLICTING_KEYS, scatter->key_where,
                 "a node has `repeat` or `scatter`, and not both");
    if (on_ground && cooker->terrains.count == 0)
        job_fail(work, DIAG_INVALID_VALUE, yaml_member(keys, "on-ground")->key_where,
                 "no node above this one has a terrain to stand on");
    transform local = read_transform(work, keys);
    transform_list instances = repeat ? repeat_instances(work, repeat, local)
                               : scatter
                                   ? scatter_instances(cooker, scatter, local, parent, on_ground)
                                   : (transform_list){0};
    if (!repeat && !scatter) PUSH(work->memory, instances, local);
    EACH(transform, instance, instances) {
        kiln_hit ground;
        if (!on_ground) break;
        if (!find_ground(cooker, parent, instance->translation, &ground))
            job_fail(work, DIAG_INVALID_VALUE, keys->where, "there is no terrain under this node");
        instance->translation = snap_to_ground(parent, instance->translation, &ground);
    }
    return instances;
}
