// Where the copies of a node stand.
#include "pipeline/kinds/scene/scene_cooker.h"

static quat turn_about(double x, double y, double z, double degrees) {
    return quat_from_axis((vec3){x, y, z}, degrees * RADIANS_PER_DEGREE);
}

// A camera or a lamp looks down its -Z, and anything else faces +Z.
static quat read_rotation(job *work, const yaml_value *keys, vec3 position) {
    const yaml_value *rotation = yaml_member(keys, "rotation"),
                     *target = yaml_member(keys, "look-at");
    if (target && rotation)
        job_fail(work, DIAG_UNCLASSIFIED, target->key_where,
                 "a node has `rotation` or `look-at`, and not both");
    if (target) {
        bool looks = yaml_member(keys, "camera") || yaml_member(keys, "light");
        kiln_vec3 way = kiln_subtract(yaml_vector(work, target), narrow(position));
        kiln_quat q =
            kiln_quat_look_rotation(kiln_scale(way, looks ? -1.0f : 1.0f), kiln_v3(0, 1, 0));
        return (quat){q.x, q.y, q.z, q.w};
    }
    if (!rotation) return QUAT_IDENTITY;
    kiln_vec3 degrees = rotation->kind == VALUE_SCALAR
                            ? kiln_v3(0, yaml_float(work, rotation, -1e6, 1e6), 0)
                            : yaml_vector(work, rotation);
    return quat_multiply(
        turn_about(0, 1, 0, degrees.y),
        quat_multiply(turn_about(1, 0, 0, degrees.x), turn_about(0, 0, 1, degrees.z)));
}

static transform read_transform(job *work, const yaml_value *keys) {
    transform own = TRANSFORM_IDENTITY;
    const yaml_value *scale = yaml_member(keys, "scale");
    own.translation = widen(yaml_vector_or(work, keys, "position", kiln_v3(0, 0, 0)));
    own.rotation = read_rotation(work, keys, own.translation);
    if (scale)
        own.scale = scale->kind == VALUE_SCALAR
                        ? vec3_scale(own.scale, yaml_number(work, scale, -1e9, 1e9))
                        : widen(yaml_vector(work, scale));
    return own;
}

// The highest terrain above or below a place in the parent's space.
static bool find_ground(const scene_cooker *cooker, const affine *parent, vec3 spot,
                        kiln_hit *ground) {
    kiln_vec3 at = narrow(affine_point(parent, spot));
    kiln_segment drop = {{at.x, cooker->bounds.max.y + 1, at.z},
                         {at.x, cooker->bounds.min.y - 1, at.z}};
    bool found = false;
    EACH(const kiln_collider, terrain, cooker->terrains) {
        if (!kiln_cast_segment(terrain, &drop, ground)) continue;
        found = true;
        drop.to = ground->position;
    }
    return found;
}

// Its own y becomes its height over the ground.
static vec3 stand_on(const affine *parent, vec3 position, const kiln_hit *ground) {
    affine inverse;
    if (!affine_invert(parent, &inverse)) return position;
    return affine_point(&inverse, vec3_add(widen(ground->position), (vec3){0, position.y, 0}));
}

static transform_list repeat(job *work, const yaml_value *keys, transform own) {
    const yaml_value *count =
        yaml_required(work, yaml_map_of(work, keys, "count|step|turn"), "count");
    bool is_grid = count->kind == VALUE_LIST;
    if (is_grid) yaml_vector(work, count);
    uint64_t sides[3] = {1, 1, 1};
    for (uint32_t axis = 0; axis < (is_grid ? 3 : 1); axis++)
        sides[axis] =
            yaml_count(work, is_grid ? &count->members.items[axis] : count, 1, MAX_SCENE_NODES);
    if (sides[0] * sides[1] * sides[2] > MAX_SCENE_NODES)
        job_fail(work, DIAG_UNCLASSIFIED, count->where, "that is over %d nodes", MAX_SCENE_NODES);
    vec3 step = widen(yaml_vector_or(work, keys, "step", kiln_v3(0, 0, 0)));
    double degrees = yaml_float_or(work, keys, "turn", -360, 360, 0);
    transform_list copies = {0};
    for (uint64_t i = 0; i < sides[0] * sides[1] * sides[2]; i++) {
        uint64_t row = i / sides[0] % sides[1], layer = i / sides[0] / sides[1];
        quat turn = turn_about(0, 1, 0, degrees * (double)i);
        vec3 offset = is_grid ? (vec3){step.x * (double)(i % sides[0]), step.y * (double)row,
                                       step.z * (double)layer}
                              : vec3_scale(step, (double)i);
        PUSH(work->memory, copies,
             (transform){vec3_add(quat_rotate(turn, own.translation), offset),
                         quat_multiply(turn, own.rotation), own.scale});
    }
    return copies;
}

typedef struct scattering {
    kiln_vec2 area, scale, slope, elevation;
    LIST(kiln_vec3) clearings; // x, z and radius
    uint64_t state;
} scattering;

static double random_between(scattering *s, double low, double high) {
    s->state = s->state * 6364136223846793005u + 1442695040888963407u;
    return low + (high - low) * (double)(s->state >> 11) / 0x1p53;
}

static kiln_vec2 pair_or(job *work, const yaml_value *map, const char *key, kiln_vec2 fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_pair(work, member) : fallback;
}

static scattering read_scattering(job *work, const yaml_value *keys) {
    yaml_map_of(work, keys, "count|area|seed|scale|slope|elevation|clear");
    scattering s = {.area = yaml_pair(work, yaml_required(work, keys, "area")),
                    .state =
                        digest_of(&(uint32_t){yaml_count_or(work, keys, "seed", 0, UINT32_MAX, 0)},
                                  sizeof(uint32_t))
                            .low};
    s.scale = pair_or(work, keys, "scale", (kiln_vec2){1, 1});
    s.slope = pair_or(work, keys, "slope", (kiln_vec2){0, 90});
    s.elevation = pair_or(work, keys, "elevation", (kiln_vec2){-INFINITY, INFINITY});
    const yaml_value *clear = yaml_member(keys, "clear");
    for (uint32_t i = 0; clear && i < yaml_expect(work, clear, VALUE_LIST)->members.count; i++)
        PUSH(work->memory, s.clearings, yaml_vector(work, &clear->members.items[i]));
    return s;
}

static bool suits(const scene_cooker *cooker, const scattering *s, const affine *parent,
                  vec3 position, bool on_ground) {
    EACH(const kiln_vec3, clearing, s->clearings) {
        if (vec3_length((vec3){position.x - clearing->x, 0, position.z - clearing->y}) <
            clearing->z)
            return false;
    }
    kiln_hit ground;
    if (!on_ground) return true;
    if (!find_ground(cooker, parent, position, &ground)) return false;
    double slope = portable_acos(ground.normal.y) / RADIANS_PER_DEGREE;
    return slope >= s->slope.x && slope <= s->slope.y && ground.position.y >= s->elevation.x &&
           ground.position.y <= s->elevation.y;
}

static transform_list scatter(const scene_cooker *cooker, const yaml_value *keys, transform own,
                              const affine *parent, bool on_ground) {
    enum { TRIES_FOR_EACH = 200 };
    job *work = cooker->work;
    scattering s = read_scattering(work, keys);
    uint32_t count = yaml_count(work, yaml_required(work, keys, "count"), 1, MAX_SCENE_NODES);
    if (!on_ground && (yaml_member(keys, "slope") || yaml_member(keys, "elevation")))
        job_fail(work, DIAG_UNCLASSIFIED, keys->where,
                 "`slope` and `elevation` need `on-ground: true` on the node");
    transform_list copies = {0};
    for (uint64_t tries = 0;
         copies.count < count && tries < (uint64_t)TRIES_FOR_EACH * (copies.count + 50); tries++) {
        transform copy = own;
        copy.translation.x += random_between(&s, -s.area.x / 2, s.area.x / 2);
        copy.translation.z += random_between(&s, -s.area.y / 2, s.area.y / 2);
        copy.rotation =
            quat_multiply(turn_about(0, 1, 0, random_between(&s, 0, 360)), own.rotation);
        copy.scale = vec3_scale(own.scale, random_between(&s, s.scale.x, s.scale.y));
        if (suits(cooker, &s, parent, copy.translation, on_ground))
            PUSH(work->memory, copies, copy);
    }
    if (copies.count < count)
        job_warn(work, DIAG_UNCLASSIFIED, keys->where,
                 "so little of the area suits that only %u of %u were placed", copies.count, count);
    return copies;
}

transform_list instance_transforms(const scene_cooker *cooker, const yaml_value *keys,
                                   const affine *parent) {
    job *work = cooker->work;
    const yaml_value *repeats = yaml_member(keys, "repeat"),
                     *scatters = yaml_member(keys, "scatter");
    bool on_ground = yaml_bool_or(work, keys, "on-ground", false);
    if (repeats && scatters)
        job_fail(work, DIAG_UNCLASSIFIED, scatters->key_where,
                 "a node has `repeat` or `scatter`, and not both");
    if (on_ground && cooker->terrains.count == 0)
        job_fail(work, DIAG_UNCLASSIFIED, yaml_member(keys, "on-ground")->key_where,
                 "no node above this one has a terrain to stand on");
    transform own = read_transform(work, keys);
    transform_list copies = repeats    ? repeat(work, repeats, own)
                            : scatters ? scatter(cooker, scatters, own, parent, on_ground)
                                       : (transform_list){0};
    if (!repeats && !scatters) PUSH(work->memory, copies, own);
    EACH(transform, copy, copies) {
        kiln_hit ground;
        if (!on_ground) break;
        if (!find_ground(cooker, parent, copy->translation, &ground))
            job_fail(work, DIAG_UNCLASSIFIED, keys->where, "there is no terrain under this node");
        copy->translation = stand_on(parent, copy->translation, &ground);
    }
    return copies;
}
