// Skins and blend shapes.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <stdlib.h>

typedef struct builder {
    fbx_reader *reader;
    fbx_file *file;
    job *work;
    arena *scratch;
    scene_mesh *mesh;
} builder;

static bool is_point(const builder *b, const fbx_node *owner, double index) {
    if (index >= 0 && index < b->mesh->point_count) return true;
    job_warn(b->work, DIAG_UNCLASSIFIED, fbx_place(b->file, owner),
             "a deformer of \"%s\" moves vertices that the mesh, with %u, does not have",
             b->mesh->name, b->mesh->point_count);
    return false;
}

static void read_cluster(builder *b, const fbx_model *model, const fbx_object *cluster) {
    const fbx_object *bone = fbx_first_source(cluster, "Model", NULL);
    fbx_numbers points = fbx_array(b->file, b->scratch, fbx_child(cluster->node, "Indexes"));
    fbx_numbers weights = fbx_array(b->file, b->scratch, fbx_child(cluster->node, "Weights"));
    fbx_numbers matrix = fbx_array(b->file, b->scratch, fbx_child(cluster->node, "Transform"));
    if (!bone || bone->index == KILN_NONE) {
        if (points.count)
            job_warn(b->work, DIAG_UNCLASSIFIED, fbx_place(b->file, cluster->node),
                     "cluster \"%s\" of \"%s\" has no bone, and moves nothing", cluster->name,
                     b->mesh->name);
        return;
    }
    const fbx_model *joint = &b->reader->models.items[bone->index];
    b->reader->model->nodes.items[joint->node].flags |= KILN_NODE_JOINT;
    if (points.count == 0) return;
    if (points.count != weights.count || matrix.count != 16)
        job_fail(b->work, DIAG_UNCLASSIFIED, fbx_place(b->file, cluster->node),
                 "the cluster of \"%s\" has %u indices, %u weights and %u numbers in its matrix",
                 bone->name, points.count, weights.count, matrix.count);
    if (fbx_string_is(fbx_child(cluster->node, "Mode"), 0, "Additive"))
        job_warn(b->work, DIAG_UNCLASSIFIED, b->mesh->where,
                 "the skin of \"%s\" is additive, and is played normalised", b->mesh->name);

    for (uint32_t i = 0; i < points.count; i++)
        if (is_point(b, cluster->node, points.items[i]))
            PUSH(b->work->memory, b->mesh->weights,
                 (scene_weight){(uint32_t)points.items[i], b->mesh->bindings.count,
                                (float)weights.items[i]});
    // In the file, `Transform` leads from the mesh's node to the bone.
    PUSH(b->work->memory, b->mesh->bindings,
         (scene_binding){joint->scaled_node,
                         affine_multiply(affine_from_numbers(matrix.items), model->geometric)});
}

static void read_skin(builder *b, const fbx_model *model, const fbx_object *skin) {
    source_location where = fbx_place(b->file, skin->node);
    if (b->mesh->weights.count) {
        job_warn(b->work, DIAG_UNCLASSIFIED, where, "\"%s\" has a second skin, which is left out",
                 b->mesh->name);
        return;
    }
    const fbx_node *type = fbx_child(skin->node, "SkinningType");
    if (fbx_string_is(type, 0, "DualQuaternion") || fbx_string_is(type, 0, "Blend"))
        job_warn(
            b->work, DIAG_UNCLASSIFIED, where,
            "the dual-quaternion skin of \"%s\" is played as linear, so twisted joints lose volume",
            b->mesh->name);
    EACH(const fbx_link, link, skin->sources) {
        if (fbx_object_is(link->object, "Deformer", "Cluster"))
            read_cluster(b, model, link->object);
    }
}

static uint32_t find_morph(builder *b, fbx_slider slider, const char *name, double percent) {
    fbx_reader *reader = b->reader;
    for (uint32_t i = 0; i < reader->sliders.count; i++)
        if (reader->sliders.items[i].object == slider.object &&
            string_equal(reader->sliders.items[i].property, slider.property))
            return i;
    percent = fbx_property_real(slider.object, slider.property, isfinite(percent) ? percent : 0);
    PUSH(reader->scratch, reader->sliders, slider);
    PUSH(b->work->memory, reader->model->morphs,
         (scene_morph){string_copy(b->work->memory, name), percent / 100});
    return reader->sliders.count - 1;
}

// `percents` scale the offsets, if there is one for each.
static void read_shape(builder *b, const fbx_node *node, uint32_t morph, double peak,
                       fbx_numbers percents) {
    fbx_numbers points = fbx_array(b->file, b->scratch, fbx_child(node, "Indexes"));
    fbx_numbers offsets = fbx_array(b->file, b->scratch, fbx_child(node, "Vertices"));
    if (offsets.count / 3 != points.count)
        job_fail(b->work, DIAG_UNCLASSIFIED, fbx_place(b->file, node),
                 "a shape of \"%s\" has %u indices and %u offsets", b->mesh->name, points.count,
                 offsets.count / 3);
    scene_morph_target shape = {.morph = morph, .peak = peak};
    for (size_t i = 0; i < points.count; i++) {
        const double *v = offsets.items + 3 * i;
        double part = percents.count == points.count ? percents.items[i] / 100 : 1;
        if (is_point(b, node, points.items[i]))
            PUSH(b->work->memory, shape.offsets,
                 (scene_offset){(uint32_t)points.items[i],
                                narrow(vec3_scale((vec3){v[0], v[1], v[2]}, part))});
    }
    PUSH(b->work->memory, b->mesh->morph_targets, shape);
}

static int compare_peaks(const void *a, const void *b) {
    double left = ((const scene_morph_target *)a)->peak,
           right = ((const scene_morph_target *)b)->peak;
    return (left > right) - (left < right);
}

static void read_channel(builder *b, const fbx_object *channel) {
    uint32_t morph = find_morph(b, (fbx_slider){channel, "DeformPercent"}, channel->name,
                                fbx_real(fbx_child(channel->node, "DeformPercent"), 0, 0));
    fbx_numbers peaks = fbx_array(b->file, b->scratch, fbx_child(channel->node, "FullWeights"));
    uint32_t first = b->mesh->morph_targets.count, count = 0, index = 0;
    EACH(const fbx_link, link, channel->sources) {
        count += fbx_object_is(link->object, "Geometry", "Shape");
    }
    EACH(const fbx_link, link, channel->sources) {
        if (!fbx_object_is(link->object, "Geometry", "Shape")) continue;
        // Blender fills FullWeights with something else: the shape key's vertex group.
        bool are_peaks = peaks.count == count && b->reader->blender_release == 0;
        double peak = are_peaks ? peaks.items[index] / 100 : (index + 1.0) / count;
        index++;
        bool usable = fabs(peak) > 1e-6 && fabs(peak) < 1e6;
        for (uint32_t i = first; i < b->mesh->morph_targets.count; i++)
            usable &= fabs(b->mesh->morph_targets.items[i].peak - peak) > 1e-6;
        if (usable)
            read_shape(b, link->object->node, morph, peak, are_peaks ? (fbx_numbers){0} : peaks);
        else
            job_warn(
                b->work, DIAG_UNCLASSIFIED, fbx_place(b->file, channel->node),
                "shape \"%s\" is left out: it would show in full at %g%%, as does another or none",
                link->object->name, peak * 100);
    }
    if (b->mesh->morph_targets.count > first)
        qsort(b->mesh->morph_targets.items + first, b->mesh->morph_targets.count - first,
              sizeof(scene_morph_target), compare_peaks);
}

void fbx_read_deformers(fbx_reader *reader, const fbx_model *model, const fbx_object *geometry,
                        scene_mesh *mesh) {
    builder b = {reader, reader->file, reader->work, arena_begin(reader->scratch), mesh};
    EACH(const fbx_link, link, geometry->sources) {
        if (fbx_object_is(link->object, "Deformer", "Skin")) read_skin(&b, model, link->object);
        if (!fbx_object_is(link->object, "Deformer", "BlendShape")) continue;
        EACH(const fbx_link, channel, link->object->sources) {
            if (fbx_object_is(channel->object, "Deformer", "BlendShapeChannel"))
                read_channel(&b, channel->object);
        }
    }
    // Before 7.2, shapes lie inside the geometry, and each is weighed by a property of its name.
    EACH(const fbx_node, node, geometry->node->children) {
        if (!fbx_is(node, "Shape")) continue;
        const char *name = fbx_string(b.file, node, 0);
        const fbx_object *owner = fbx_property(geometry, name) ? geometry : model->object;
        read_shape(&b, node, find_morph(&b, (fbx_slider){owner, name}, name, 0), 1,
                   (fbx_numbers){0});
    }
    scene_mesh_complete_skin(b.work, mesh, model->scaled_node, model->geometric);
    arena_end(b.scratch);
}
