// Generates models, skeletons and clips for tests, and cooks them. A soup is a list of triangles,
// stored as three positions each.
#include "tests/support/models.h"

#include "pipeline/cook/options.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

void soup_triangle(job *work, soup *s, kiln_vec3 a, kiln_vec3 b, kiln_vec3 c) {
    const kiln_vec3 corners[3] = {a, b, c};
    APPEND(work->memory, *s, corners, 3);
}

void soup_quad(job *work, soup *s, kiln_vec3 a, kiln_vec3 b, kiln_vec3 c, kiln_vec3 d) {
    soup_triangle(work, s, a, b, c);
    soup_triangle(work, s, a, c, d);
}

// A cube from -1 to 1, with n by n quads on each side.
static void soup_cube(job *work, soup *s, int n) {
    for (int side = 0; side < 6; side++)
        for (int cell = 0; cell < n * n; cell++) {
            kiln_vec3 quad[4];
            for (int c = 0; c < 4; c++) {
                float at[3], sign = side < 3 ? 1 : -1;
                int across = cell % n + (c == 1 || c == 2), up = cell / n + (c >= 2);
                at[side % 3] = sign;
                at[(side + 1) % 3] = (float)((side < 3 ? 1 : -1) * (2 * across - n)) / (float)n;
                at[(side + 2) % 3] = (float)(2 * up - n) / (float)n;
                quad[c] = kiln_v3(at[0], at[1], at[2]);
            }
            soup_quad(work, s, quad[0], quad[1], quad[2], quad[3]);
        }
}

void soup_box(job *work, soup *s, kiln_vec3 low, kiln_vec3 high) {
    uint32_t first = s->count;
    soup_cube(work, s, 1);
    for (kiln_vec3 *p = s->items + first; p < s->items + s->count; p++)
        *p = kiln_v3(p->x < 0 ? low.x : high.x, p->y < 0 ? low.y : high.y,
                     p->z < 0 ? low.z : high.z);
}

// Adds a sphere of 12 n² triangles, whose radius varies by the fraction `bumps`.
void soup_ball(job *work, soup *s, int n, float radius, float bumps) {
    uint32_t first = s->count;
    soup_cube(work, s, n);
    for (kiln_vec3 *p = s->items + first; p < s->items + s->count; p++) {
        kiln_vec3 d = kiln_normalize(*p);
        *p = kiln_scale(d, radius * (1 + bumps * sinf(7 * d.x) * cosf(5 * d.y + 6 * d.z)));
    }
}

scene scene_of_soup(job *work, soup s) {
    scene model = scene_make("soup");
    scene_mesh mesh = {.name = "soup",
                       .where = in_file("soup"),
                       .point_count = s.count,
                       .corner_count = s.count,
                       .face_count = s.count / 3};
    scene_mesh_allocate(work, &mesh);
    for (uint32_t i = 0; i < s.count; i++) {
        mesh.points[i] = narrow(widen(s.items[i]));
        mesh.corners[i] = i;
        mesh.face_starts[i / 3 + 1] = i + 1;
    }
    PUSH(work->memory, model.meshes, mesh);
    PUSH(work->memory, model.instances,
         (kiln_instance){.node =
                             scene_add_node(work, &model, "soup", KILN_NONE, TRANSFORM_IDENTITY)});
    return model;
}

const kiln_asset *cook_test_scene(job *work, scene *model, const model_options *options) {
    model_options chosen = options ? *options : default_model_options();
    blob out = cook_model(work, model, &chosen);
    kiln_asset asset = open_pieces(work, blob_finish(&out));
    return COPY(work->memory, &asset, 1);
}

const kiln_asset *cook_soup(job *work, soup s, const model_options *options) {
    scene model = scene_of_soup(work, s);
    return cook_test_scene(work, &model, options);
}

const kiln_asset *cook_file(job *work, const char *path, const char *options) {
    cook_request request = {.sources = {&path, 1, 1}};
    for (char *rest = options ? string_copy(work->memory, options) : NULL; rest && *rest;) {
        char *value = string_split(&rest, ' ');
        const char *name = string_split(&value, '=');
        option_setting setting = setting_find_option(cook_option_groups(work->memory), name);
        setting.value = value ? value : "true";
        if (!setting.row || settings_add(work->memory, &request.settings, setting))
            job_fail(work, DIAG_WRONG_USAGE, in_file(path), "the option \"%s\" is wrong", name);
    }
    kiln_asset asset = cook_in_memory(work, &request);
    return COPY(work->memory, &asset, 1);
}

kiln_vec3 random_point(rng *source, kiln_bounds within) {
    double x = random_between(source, within.min.x, within.max.x),
           y = random_between(source, within.min.y, within.max.y);
    return narrow((vec3){x, y, random_between(source, within.min.z, within.max.z)});
}

kiln_vec3 random_direction(rng *source) {
    return kiln_normalize(random_point(source, (kiln_bounds){{-1, -1, -1}, {1, 1, 1}}));
}

kiln_quat random_rotation(rng *source) {
    kiln_vec3 axis = random_direction(source);
    return kiln_quat_from_axis(axis, (float)random_between(source, -3, 3));
}

static void add_skeleton(job *work, rng *source, scene *model, uint32_t joints) {
    for (uint32_t j = 0; j < joints; j++) {
        transform rest = TRANSFORM_IDENTITY;
        rest.translation.y = j ? 2.0 / fmin(joints, 16) : 0;
        vec3 axis = widen(random_direction(source));
        rest.rotation = quat_from_axis(axis, random_between(source, -0.3, 0.3));
        // Mostly a chain, with branches. Node 0 is the mesh's own.
        uint32_t parent = j == 0                              ? KILN_NONE
                          : j < 16 && random_below(source, 4) ? j
                                                              : 1 + random_below(source, j);
        scene_add_node(work, model, string_format(work->memory, "joint%u", j), parent, rest);
        LAST(model->nodes).flags = KILN_NODE_JOINT;
    }
    const affine *rest = scene_rest_matrices(work->memory, model);
    for (uint32_t j = 0; j < joints; j++) {
        scene_binding binding = {.node = j + 1};
        affine_invert(&rest[j + 1], &binding.mesh_to_joint);
        PUSH(work->memory, model->meshes.items->bindings, binding);
    }
}

// Returns a skinned bar along +Y with one morph target. Each vertex has up to `influences` joints.
scene make_skinned_bar(job *work, rng *source, uint32_t joints, uint32_t influences) {
    soup s = {0};
    soup_ball(work, &s, 2 + (int)sqrt(joints / 8.0), 1, 0);
    EACH(kiln_vec3, p, s) {
        *p = kiln_v3(0.2f * p->x, p->y + 1, 0.2f * p->z);
    }
    scene model = scene_of_soup(work, s);
    add_skeleton(work, source, &model, joints);
    scene_mesh *mesh = model.meshes.items;
    scene_morph_target bulge = {.peak = 1};
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        for (uint32_t i = 0; i < 1 + p % influences; i++) {
            uint32_t joint = i ? random_below(source, joints) : p % joints;
            PUSH(work->memory, mesh->weights,
                 (scene_weight){p, joint, (float)random_between(source, 0.1, 1)});
        }
        PUSH(work->memory, bulge.offsets,
             (scene_offset){p, {mesh->points[p].x, 0, mesh->points[p].z}});
    }
    PUSH(work->memory, mesh->morph_targets, bulge);
    PUSH(work->memory, model.morphs, (scene_morph){"bulge", 0.25});
    return model;
}

static scene_key random_key(rng *source, double time, const scene_track *track,
                            const scene *model) {
    if (track->kind == KILN_TRACK_MORPH) return (scene_key){time, {random_between(source, 0, 1)}};
    transform value = model->nodes.items[track->target].rest;
    value.translation = vec3_add_scaled(value.translation, widen(random_direction(source)), 0.05);
    value.scale = vec3_add_scaled(value.scale, widen(random_direction(source)), 0.1);
    vec3 axis = widen(random_direction(source));
    value.rotation =
        quat_from_axis(axis, random_between(source, -1, 1) * (track->target % 5 == 0 ? 3 : 0.6));
    return key_from(time, track->kind, value);
}

scene_clip *add_random_clip(job *work, rng *source, scene *model, const char *name) {
    scene_clip clip = {.name = name, .duration = random_between(source, 0.5, 2), .frame_rate = 30};
    for (uint32_t i = 2; i < 3 * model->nodes.count; i++) {
        scene_track track = {.kind = i == 2 ? KILN_TRACK_MORPH : i % 3, .target = i / 3};
        if (track.kind % 2 == 0 && random_below(source, 3)) continue;
        for (double time = 0, before = 0; before < clip.duration;) {
            PUSH(work->memory, track.keys, random_key(source, time, &track, model));
            if (time > 0 && random_below(source, 20) == 0)
                PUSH(work->memory, track.keys, random_key(source, time, &track, model));
            before = time;
            time += random_between(source, 0.05, 0.6);
        }
        PUSH(work->memory, clip.tracks, track);
    }
    PUSH(work->memory, model->clips, clip);
    return &LAST(model->clips);
}

// Skins and morphs the model's points at a time in double precision, without using the runtime.
vec3 *reference_points(arena *memory, const scene *model, const scene_clip *clip, double time) {
    scene posed = *model;
    posed.nodes.items = COPY(memory, model->nodes.items, model->nodes.count);
    double morph = model->morphs.count ? model->morphs.items->rest_weight : 0;
    EACH(const scene_track, track, clip->tracks) {
        scene_key key = track_sample(track, time, false);
        if (track->kind == KILN_TRACK_MORPH)
            morph = key.value[0];
        else
            key_apply(&key, track->kind, &posed.nodes.items[track->target].rest);
    }
    const affine *matrices = scene_rest_matrices(memory, &posed);
    const scene_mesh *mesh = model->meshes.items;
    vec3 *points = ALLOC(memory, vec3, mesh->point_count);
    double *totals = ALLOC(memory, double, mesh->point_count);
    EACH(const scene_weight, w, mesh->weights) {
        totals[w->point] += w->weight;
    }
    EACH(const scene_weight, w, mesh->weights) {
        const scene_binding *binding = &mesh->bindings.items[w->binding];
        vec3 p = widen(mesh->points[w->point]);
        if (mesh->morph_targets.count)
            p = vec3_add_scaled(p, widen(mesh->morph_targets.items->offsets.items[w->point].offset),
                                morph);
        p = affine_point(&matrices[binding->node], affine_point(&binding->mesh_to_joint, p));
        points[w->point] = vec3_add_scaled(points[w->point], p, w->weight / totals[w->point]);
    }
    return points;
}
