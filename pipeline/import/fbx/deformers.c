// Reads skins and morph targets (blend shapes).
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

typedef struct builder {
    fbx_reader *reader;
    fbx_file *file;
    job *work;
    arena *scratch;
    scene_mesh *mesh;
} builder;

static bool check_point_index(const builder *b, const fbx_node *owner, double index) {
    if (index >= 0 && index < b->mesh->point_count) return true;
    job_warn(b->work, DIAG_INVALID_DATA, fbx_location(b->file, owner),
             "a deformer of \"%s\" moves vertices that the mesh, with %u, does not have",
             b->mesh->name, b->mesh->point_count);
    return false;
}

static void read_cluster(builder *b, const fbx_model *model, const fbx_object *cluster) {
    fbx_consume(cluster->node);
    const fbx_object *joint_object = fbx_first_source(cluster, "Model", NULL);
    fbx_numbers points = fbx_read_array(b->file, b->scratch, fbx_child(cluster->node, "Indexes"));
    fbx_numbers weights = fbx_read_array(b->file, b->scratch, fbx_child(cluster->node, "Weights"));
    fbx_numbers matrix = fbx_read_array(b->file, b->scratch, fbx_child(cluster->node, "Transform"));
    if (!joint_object || joint_object->index == KILN_NONE) {
        if (points.count)
            job_warn(b->work, DIAG_BROKEN_REFERENCE, fbx_location(b->file, cluster->node),
                     "cluster \"%s\" of \"%s\" has no joint, and moves nothing", cluster->name,
                     b->mesh->name);
        return;
    }
    const fbx_model *joint = &b->reader->models.items[joint_object->index];
    b->reader->model->nodes.items[joint->node].flags |= KILN_NODE_JOINT;
    if (points.count == 0) return;
    if (points.count != weights.count || matrix.count != 16)
        job_fail(b->work, DIAG_INVALID_DATA, fbx_location(b->file, cluster->node),
                 "the cluster of \"%s\" has %u indices, %u weights and %u numbers in its matrix",
                 joint_object->name, points.count, weights.count, matrix.count);
    if (fbx_string_is(fbx_child(cluster->node, "Mode"), 0, "Additive"))
        job_warn(b->work, DIAG_APPROXIMATED_FEATURE, b->mesh->where,
                 "the skin of \"%s\" is additive, and is played normalised", b->mesh->name);

    for (uint32_t i = 0; i < points.count; i++)
        if (check_point_index(b, cluster->node, points.items[i]))
            PUSH(b->work->memory, b->mesh->weights,
                 (scene_weight){(uint32_t)points.items[i], b->mesh->bindings.count,
                                (float)weights.items[i]});
    // In the file, `Transform` maps from the mesh's node to the joint.
    PUSH(b->work->memory, b->mesh->bindings,
         (scene_binding){joint->scaled_node,
                         affine_multiply(affine_from_numbers(matrix.items), model->geometric)});
}

// A "Blend" skin lists how much of dual-quaternion skinning each point has. Others are linear.
static void read_skinning_type(builder *b, const fbx_node *skin) {
    const fbx_node *type = fbx_child(skin, "SkinningType");
    bool is_blend = fbx_string_is(type, 0, "Blend");
    b->mesh->dual_quaternion_blends = NULL;
    if (!is_blend && !fbx_string_is(type, 0, "DualQuaternion")) return;
    float *blends = b->mesh->dual_quaternion_blends =
        ALLOC(b->work->memory, float, b->mesh->point_count);
    if (!is_blend) {
        for (uint32_t i = 0; i < b->mesh->point_count; i++) blends[i] = 1;
        return;
    }
    fbx_numbers points = fbx_read_array(b->file, b->scratch, fbx_child(skin, "Indexes"));
    fbx_numbers weights = fbx_read_array(b->file, b->scratch, fbx_child(skin, "BlendWeights"));
    if (weights.count && points.count != weights.count)
        job_warn(b->work, DIAG_INVALID_DATA, fbx_location(b->file, skin),
                 "the skin of \"%s\" has %u indices and %u blend weights; vertices without both "
                 "get linear skinning",
                 b->mesh->name, points.count, weights.count);
    for (uint32_t i = 0; i < points.count && i < weights.count; i++)
        if (check_point_index(b, skin, points.items[i]))
            blends[(uint32_t)points.items[i]] = (float)fmin(fmax(weights.items[i], 0), 1);
}

static void read_skin(builder *b, const fbx_model *model, const fbx_object *skin) {
    source_location where = fbx_location(b->file, skin->node);
    if (b->mesh->weights.count) {
        job_warn(b->work, DIAG_IGNORED_FEATURE, where,
                 "\"%s\" has a second skin, which is left out", b->mesh->name);
        return;
    }
    read_skinning_type(b, fbx_consume(skin->node));
    EACH(const fbx_connection, link, skin->sources) {
        if (fbx_follow(link, "Deformer", "Cluster")) read_cluster(b, model, link->object);
    }
}

const char *fbx_morph_key(const fbx_reader *reader, const fbx_object *object,
                          const char *property) {
    return string_format(reader->scratch, "%td %s", object - reader->graph->objects.items,
                         property);
}

static uint32_t find_or_add_morph(builder *b, fbx_morph_property morph_property, const char *name,
                                  double percent) {
    fbx_reader *reader = b->reader;
    uint32_t morph = hash_table_add_name(
        &reader->morphs, fbx_morph_key(reader, morph_property.object, morph_property.property),
        reader->morph_properties.count);
    if (morph < reader->morph_properties.count) return morph;
    hash_table_add_name(&reader->morph_names, morph_property.property, morph);
    hash_table_add_name(&reader->morph_names, morph_property.object->name, morph);
    percent = fbx_property_real(morph_property.object, morph_property.property,
                                isfinite(percent) ? percent : 0);
    PUSH(reader->scratch, reader->morph_properties, morph_property);
    PUSH(b->work->memory, reader->model->morphs,
         (scene_morph){string_copy(b->work->memory, name), percent / 100});
    return morph;
}

// `percents` scale the offsets, if there is one for each.
static void read_morph_target(builder *b, const fbx_node *node, uint32_t morph, double peak,
                              fbx_numbers percents) {
    fbx_consume(node);
    fbx_numbers points = fbx_read_array(b->file, b->scratch, fbx_child(node, "Indexes"));
    fbx_numbers offsets = fbx_read_array(b->file, b->scratch, fbx_child(node, "Vertices"));
    if (offsets.count / 3 != points.count)
        job_fail(b->work, DIAG_INVALID_DATA, fbx_location(b->file, node),
                 "a morph target of \"%s\" has %u indices and %u offsets", b->mesh->name,
                 points.count, offsets.count / 3);
    scene_morph_target target = {.morph = morph, .peak = peak};
    for (size_t i = 0; i < points.count; i++) {
        const double *v = offsets.items + 3 * i;
        double factor = percents.count == points.count ? percents.items[i] / 100 : 1;
        if (check_point_index(b, node, points.items[i]))
            PUSH(b->work->memory, target.offsets,
                 (scene_offset){(uint32_t)points.items[i],
                                narrow(vec3_scale((vec3){v[0], v[1], v[2]}, factor))});
    }
    PUSH(b->work->memory, b->mesh->morph_targets, target);
}

static int compare_peaks(const void *a, const void *b) {
    double left = ((const scene_morph_target *)a)->peak,
           right = ((const scene_morph_target *)b)->peak;
    return (left > right) - (left < right);
}

static void read_channel(builder *b, const fbx_object *channel) {
    fbx_consume(channel->node);
    uint32_t morph =
        find_or_add_morph(b, (fbx_morph_property){channel, "DeformPercent"}, channel->name,
                          fbx_real(fbx_child(channel->node, "DeformPercent"), 0, 0));
    fbx_numbers peaks =
        fbx_read_array(b->file, b->scratch, fbx_child(channel->node, "FullWeights"));
    uint32_t first = b->mesh->morph_targets.count, count = 0, index = 0;
    EACH(const fbx_connection, link, channel->sources) {
        count += fbx_follow(link, "Geometry", "Shape");
    }
    EACH(const fbx_connection, link, channel->sources) {
        if (!fbx_object_is(link->object, "Geometry", "Shape")) continue;
        // Blender fills FullWeights with something else: the shape key's vertex group.
        bool are_peaks = peaks.count == count && b->reader->exporter != FBX_FROM_BLENDER &&
                         b->reader->exporter != FBX_FROM_OLD_BLENDER;
        double peak = are_peaks ? peaks.items[index] / 100 : (index + 1.0) / count;
        index++;
        bool usable = fabs(peak) > 1e-6 && fabs(peak) < 1e6;
        for (uint32_t i = first; i < b->mesh->morph_targets.count; i++)
            usable &= fabs(b->mesh->morph_targets.items[i].peak - peak) > 1e-6;
        if (usable)
            read_morph_target(b, link->object->node, morph, peak,
                              are_peaks ? (fbx_numbers){0} : peaks);
        else
            job_warn(b->work, DIAG_INVALID_DATA, fbx_location(b->file, channel->node),
                     "morph target \"%s\" is left out: its full weight, %g%%, is zero, out of "
                     "range or the same as another's",
                     link->object->name, peak * 100);
    }
    if (b->mesh->morph_targets.count > first)
        qsort(b->mesh->morph_targets.items + first, b->mesh->morph_targets.count - first,
              sizeof(scene_morph_target), compare_peaks);
}

void fbx_read_deformers(fbx_reader *reader, const fbx_model *model, const fbx_object *geometry,
                        scene_mesh *mesh) {
    builder b = {reader, reader->file, reader->work, arena_begin(reader->scratch), mesh};
    EACH(const fbx_connection, link, geometry->sources) {
        if (fbx_follow(link, "Deformer", "Skin")) read_skin(&b, model, link->object);
        if (!fbx_follow(link, "Deformer", "BlendShape")) continue;
        fbx_consume(link->object->node);
        EACH(const fbx_connection, channel, link->object->sources) {
            if (!fbx_follow(channel, "Deformer", "BlendShapeChannel")) continue;
            read_channel(&b, channel->object);
            // For old readers, the geometry repeats the weight under the name of the channel, which
            // in Maya's files may lack the name of the deformer.
            const char *name = channel->object->name, *dot = strchr(name, '.');
            if (!fbx_own_property(geometry, name) && dot) fbx_own_property(geometry, dot + 1);
        }
    }
    // Before 7.2, shapes lie inside the geometry, and each takes its weight from a property of the
    // same name.
    EACH(const fbx_node, node, geometry->node->children) {
        if (!fbx_node_is(node, "Shape")) continue;
        const char *name = fbx_string(b.file, node, 0);
        const fbx_object *owner = fbx_property(geometry, name) ? geometry : model->object;
        read_morph_target(&b, node,
                          find_or_add_morph(&b, (fbx_morph_property){owner, name}, name, 0), 1,
                          (fbx_numbers){0});
    }
    scene_mesh_complete_skin(b.work, mesh, model->scaled_node, model->geometric);
    arena_end(b.scratch);
}
