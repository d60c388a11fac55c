#include "pipeline/animation/reach.h"

#include <kiln/pose.h>

typedef struct span {
    float low, high;
} span;

// The weights that each morph takes, in any clip or from a game that keeps to 0 to 1.
static span *morph_spans(arena *memory, const scene *model) {
    span *spans = ALLOC(memory, span, model->morphs.count);
    for (uint32_t i = 0; i < model->morphs.count; i++) {
        float rest = (float)model->morphs.items[i].rest_weight;
        spans[i] = (span){kiln_min(rest, 0), kiln_max(rest, 1)};
    }
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            for (uint32_t i = 0; track->kind == KILN_TRACK_MORPH && i < track->keys.count; i++) {
                span *s = &spans[track->target];
                float weight = (float)track->keys.items[i].value[0];
                *s = (span){kiln_min(s->low, weight), kiln_max(s->high, weight)};
            }
        }
    }
    return spans;
}

static kiln_bounds vertex_range(const cooked_mesh *mesh, const span *spans, size_t vertex) {
    kiln_bounds range = {mesh->positions[vertex], mesh->positions[vertex]};
    const uint32_t *runs = mesh->streams[KILN_ATTRIBUTE_DELTAS];
    for (uint32_t i = 0; runs && i < runs[2 * vertex + 1]; i++) {
        const kiln_delta *delta = &mesh->deltas.items[runs[2 * vertex] + i];
        const kiln_morph_target *shape = &mesh->shapes.items[delta->target];
        kiln_vec3 offset =
            kiln_scale(kiln_v3(delta->position[0], delta->position[1], delta->position[2]),
                       shape->position_step);
        kiln_bounds swept = kiln_bounds_include((kiln_bounds){0}, offset);
        swept = kiln_bounds_include(
            swept, kiln_scale(offset, kiln_morph_target_weight(shape, spans[shape->morph].low)));
        swept = kiln_bounds_include(
            swept, kiln_scale(offset, kiln_morph_target_weight(shape, spans[shape->morph].high)));
        range = (kiln_bounds){kiln_add(range.min, swept.min), kiln_add(range.max, swept.max)};
    }
    return range;
}

// Returns the bounds of a rigid mesh, and grows the boxes of a skinned one's joints.
static kiln_bounds add_mesh(arena *scratch, const cooked_mesh *mesh, const span *spans,
                            kiln_bounds *boxes) {
    const skin *skinning = &mesh->skinning;
    kiln_affine *to_joint = ALLOC(scratch, kiln_affine, skinning->bindings.count);
    for (uint32_t i = 0; i < skinning->bindings.count; i++)
        to_joint[i] = affine_narrow(&skinning->bindings.items[i].mesh_to_joint);
    kiln_bounds whole = kiln_bounds_empty();
    for (uint32_t v = 0; v < mesh->record.vertex_count; v++) {
        kiln_bounds range = vertex_range(mesh, spans, v);
        if (!skinning->points) {
            whole = kiln_bounds_union(whole, range);
            continue;
        }
        for (uint32_t i = 0; i < skinning->most && skinning->points[mesh->points[v]].weights[i];
             i++) {
            uint32_t joint = skinning->points[mesh->points[v]].joints[i];
            kiln_bounds *box = &boxes[skinning->bindings.items[joint].node];
            *box = kiln_bounds_union(*box, kiln_affine_bounds(&to_joint[joint], range));
        }
    }
    return whole;
}

static void add_levers(const cooked_mesh *mesh, const affine *rest, uint32_t node, double *levers) {
    double stretch = mesh->skinning.points ? 0 : affine_stretch(&rest[node]);
    EACH(const scene_binding, binding, mesh->skinning.bindings) {
        affine matrix = affine_multiply(rest[binding->node], binding->mesh_to_joint);
        stretch = fmax(stretch, affine_stretch(&matrix));
    }
    EACH(const kiln_morph_target, shape, mesh->shapes) {
        double gap = fabsf(shape->peak - shape->start);
        // One in-between fades out as the next fades in, so two move at once.
        if (!(shape->flags & KILN_MORPH_TARGET_LAST))
            gap = fmin(gap, fabsf(shape->end - shape->peak));
        if (shape->flags != (KILN_MORPH_TARGET_FIRST | KILN_MORPH_TARGET_LAST)) gap /= 2;
        levers[shape->morph] =
            fmax(levers[shape->morph], stretch * shape->position_step * INT16_MAX / gap);
    }
}

reach measure_reach(job *work, const scene *model, const cooked_mesh *meshes,
                    kiln_bounds rest_bounds) {
    arena *scratch = arena_begin(work->memory);
    reach result = {ALLOC(work->memory, kiln_bounds, model->nodes.count),
                    ALLOC(work->memory, double, model->morphs.count),
                    kiln_distance(rest_bounds.min, rest_bounds.max)};
    if (!(result.diagonal > 0)) result.diagonal = 1;
    for (uint32_t i = 0; i < model->nodes.count; i++) result.boxes[i] = kiln_bounds_empty();
    const span *spans = morph_spans(scratch, model);
    const affine *rest = scene_rest_matrices(scratch, model);
    kiln_bounds *rigid = ALLOC(scratch, kiln_bounds, model->meshes.count);
    for (uint32_t i = 0; i < model->meshes.count; i++)
        rigid[i] = add_mesh(scratch, &meshes[i], spans, result.boxes);
    EACH(const kiln_instance, instance, model->instances) {
        result.boxes[instance->node] =
            kiln_bounds_union(result.boxes[instance->node], rigid[instance->mesh]);
        add_levers(&meshes[instance->mesh], rest, instance->node, result.morph_levers);
    }
    arena_end(scratch);
    return result;
}
