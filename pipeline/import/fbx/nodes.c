// Builds the node hierarchy. FBX's transform is T · Roff · Rp · Rpre · R · Rpost⁻¹ · Rp⁻¹ · Soff ·
// Sp · S · Sp⁻¹, which is one translation, rotation and scale. Its inherit modes become ordinary
// ones by way of helper nodes.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/fbx/euler.h"
#include "pipeline/scene/names.h"

const char *const FBX_PART_NAMES[FBX_PART_COUNT] = {
    "Lcl Translation", "Lcl Rotation",  "Lcl Scaling",   "PreRotation", "PostRotation",
    "RotationOffset",  "RotationPivot", "ScalingOffset", "ScalingPivot"};

static const vec3 ONE = {1, 1, 1};

static vec3 evaluate_part(const fbx_model *model, fbx_transform_part part, double time) {
    return fbx_evaluate_channel(model->channels[part], model->parts[part], model->rotation_order,
                                time);
}

static transform evaluate_local_transform(const fbx_model *model, double time) {
    vec3 p[FBX_PART_COUNT];
    for (fbx_transform_part part = 0; part < FBX_PART_COUNT; part++)
        p[part] = evaluate_part(model, part, time);
    quat rotation = fbx_euler_to_quat(p[FBX_ROTATION], model->rotation_order);
    if (model->has_rotation_space) {
        quat post = quat_inverse(fbx_euler_to_quat(p[FBX_POST_ROTATION], FBX_ORDER_XYZ));
        rotation = quat_multiply(fbx_euler_to_quat(p[FBX_PRE_ROTATION], FBX_ORDER_XYZ),
                                 quat_multiply(rotation, post));
    }
    vec3 scaled = vec3_multiply(vec3_subtract(ONE, p[FBX_SCALING]), p[FBX_SCALING_PIVOT]);
    vec3 from_pivot = vec3_subtract(vec3_add(scaled, p[FBX_SCALING_OFFSET]), p[FBX_ROTATION_PIVOT]);
    vec3 pivot =
        vec3_add(vec3_add(p[FBX_TRANSLATION], p[FBX_ROTATION_OFFSET]), p[FBX_ROTATION_PIVOT]);
    return (transform){vec3_add(pivot, quat_rotate(rotation, from_pivot)), rotation,
                       p[FBX_SCALING]};
}

const fbx_model *fbx_scale_parent(const fbx_model *model) {
    return model->inherit == FBX_INHERIT_ALL ? NULL : model->parent;
}

// `inherited` is the scale that a model inherits along its own axes, and `total` is that times its
// own scale.
typedef struct accumulated_scale {
    vec3 inherited, total;
} accumulated_scale;

static accumulated_scale accumulate_scale(accumulated_scale parent, const fbx_model *model,
                                          vec3 own) {
    vec3 inherited = !fbx_scale_parent(model)                ? ONE
                     : model->inherit == FBX_INHERIT_BY_AXIS ? parent.total
                                                             : parent.inherited;
    return (accumulated_scale){inherited, vec3_multiply(inherited, own)};
}

static accumulated_scale evaluate_parent_scale(const fbx_model *model, double time) {
    const fbx_model *parent = fbx_scale_parent(model);
    if (!parent) return (accumulated_scale){ONE, ONE};
    return accumulate_scale(evaluate_parent_scale(parent, time), parent,
                            evaluate_part(parent, FBX_SCALING, time));
}

static double safe_divide(double value, double divisor) {
    return divisor != 0 ? value / divisor : 1;
}

void fbx_evaluate_transforms(const fbx_model *model, double time, transform result[2]) {
    transform local = evaluate_local_transform(model, time);
    const fbx_model *parent = fbx_scale_parent(model);
    if (parent) {
        accumulated_scale parent_scale = evaluate_parent_scale(model, time),
                          own = accumulate_scale(parent_scale, model, local.scale);
        if (parent->has_scale_helper) {
            local.translation = vec3_multiply(local.translation, parent_scale.total);
            local.scale = own.total;
        } else {
            local.scale = vec3_multiply(local.scale,
                                        (vec3){safe_divide(own.inherited.x, parent_scale.total.x),
                                               safe_divide(own.inherited.y, parent_scale.total.y),
                                               safe_divide(own.inherited.z, parent_scale.total.z)});
        }
    }
    result[0] = local;
    result[1] = TRANSFORM_IDENTITY;
    if (!model->has_scale_helper) return;
    result[0].scale = ONE;
    result[1].scale = local.scale;
}

static fbx_object *find_parent(const fbx_object *object) {
    EACH(const fbx_connection, link, object->destinations) {
        if (!*link->property && fbx_follow(link, "Model", NULL)) return link->object;
    }
    return NULL;
}

static affine geometric_transform(const fbx_object *object) {
    vec3 angles = fbx_property_vector(object, "GeometricRotation", (vec3){0});
    return affine_from((transform){fbx_property_vector(object, "GeometricTranslation", (vec3){0}),
                                   fbx_euler_to_quat(angles, FBX_ORDER_XYZ),
                                   fbx_property_vector(object, "GeometricScaling", ONE)});
}

static bool is_hidden(const fbx_object *object, const fbx_model *parent) {
    if (fbx_property_real(object, "Visibility", 1) == 0 ||
        fbx_property_real(object, "Show", 1) == 0)
        return true;
    if (!parent) return false;
    return parent->hidden && fbx_property_real(object, "Visibility Inheritance", 1) != 0;
}

static void check_depth(fbx_reader *reader, const fbx_object *object, uint32_t depth) {
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, fbx_location(reader->file, object->node),
                 "\"%s\" is its own ancestor, or is over %d levels deep", object->name,
                 MAX_NODE_DEPTH);
}

static void add_model(fbx_reader *reader, fbx_object *object, uint32_t depth) {
    if (object->index != KILN_NONE) return;
    check_depth(reader, object, depth);
    fbx_consume(object->node);
    fbx_object *parent = find_parent(object);
    if (parent) add_model(reader, parent, depth + 1);

    fbx_model model = {.object = object,
                       .parent = parent ? &reader->models.items[parent->index] : NULL,
                       .geometric = geometric_transform(object)};
    model.depth = model.parent ? model.parent->depth + 1 : 0;
    check_depth(reader, object, model.depth);
    for (fbx_transform_part part = 0; part < FBX_PART_COUNT; part++)
        model.parts[part] = fbx_property_vector(object, FBX_PART_NAMES[part],
                                                part == FBX_SCALING ? ONE : (vec3){0});
    model.has_rotation_space = fbx_property_real(object, "RotationActive", 1) != 0 &&
                               fbx_property_real(object, "RotationSpaceForLimitOnly", 0) == 0;
    double order = fbx_property_real(object, "RotationOrder", FBX_ORDER_XYZ);
    if (model.has_rotation_space && order > 0 && order < FBX_ORDER_COUNT)
        model.rotation_order = (uint32_t)order;
    double inherit = fbx_property_real(object, "InheritType", FBX_INHERIT_ALL);
    model.inherit = inherit == FBX_INHERIT_BY_AXIS ? FBX_INHERIT_BY_AXIS
                    : inherit == FBX_INHERIT_NONE  ? FBX_INHERIT_NONE
                                                   : FBX_INHERIT_ALL;
    model.hidden = is_hidden(object, model.parent);
    object->index = reader->models.count;
    PUSH(reader->scratch, reader->models, model);
}

// A scale that is the same on every axis, and never changes, can be divided out again by a child.
static bool has_constant_uniform_scale(const fbx_reader *reader, const fbx_model *model) {
    for (; model; model = fbx_scale_parent(model)) {
        vec3 s = model->parts[FBX_SCALING];
        if (!(fabs(s.y - s.x) + fabs(s.z - s.x) < 1e-5 * fabs(s.x))) return false;
        EACH(const fbx_stack, stack, reader->stacks) {
            if (fbx_channel_is_animated(fbx_find_channel(stack, model->object, "Lcl Scaling"), s))
                return false;
        }
    }
    return true;
}

// Decides which models need a helper node for their scale. A file of clips must have the same
// helpers as the model that it animates.
static void choose_scale_helpers(fbx_reader *reader) {
    const scene *skeleton = reader->file->source->options->skeleton;
    name_index skeleton_nodes = skeleton ? index_nodes(reader->scratch, skeleton) : (name_index){0};
    EACH(const fbx_model, child, reader->models) {
        if (!fbx_scale_parent(child)) continue;
        fbx_model *parent = &reader->models.items[child->parent->object->index];
        bool needed = !has_constant_uniform_scale(reader, parent);
        const char *name = parent->object->name;
        parent->has_scale_helper =
            skeleton ? name_lookup(&skeleton_nodes,
                                   string_format(reader->scratch, "%s$scale", name)) != KILN_NONE
                     : needed;
        if (needed && !parent->has_scale_helper)
            job_warn(reader->work, DIAG_SHEAR_DROPPED,
                     fbx_location(reader->file, parent->object->node),
                     "a clip scales \"%s\", whose children do not inherit its scale; they shear if "
                     "that scale is uneven, unless the model's own file scales it too",
                     name);
    }
}

static void add_nodes(fbx_reader *reader, fbx_model *model) {
    static const char *const joint_classes[] = {"LimbNode", "Limb", "Root"};
    scene *result = reader->model;
    transform rest[2];
    fbx_evaluate_transforms(model, 0, rest);
    uint32_t parent = !model->parent            ? KILN_NONE
                      : fbx_scale_parent(model) ? model->parent->node
                                                : model->parent->scaled_node;
    const char *name = model->object->name;
    model->node = model->scaled_node = scene_add_node(reader->work, result, name, parent, rest[0]);
    for (size_t i = 0; i < COUNT_OF(joint_classes); i++)
        if (fbx_object_is(model->object, "Model", joint_classes[i]))
            LAST(result->nodes).flags = KILN_NODE_JOINT;
    const fbx_object *attribute = fbx_first_source(model->object, "NodeAttribute", NULL);
    if (attribute) fbx_consume(attribute->node);
    fbx_read_user_properties(reader, model->object, &LAST(result->nodes).properties);
    fbx_read_user_properties(reader, attribute, &LAST(result->nodes).properties);
    if (!model->has_scale_helper) return;
    model->scaled_node =
        scene_add_node(reader->work, result, string_format(reader->scratch, "%s$scale", name),
                       model->node, rest[1]);
    LAST(result->nodes).flags = KILN_NODE_HELPER;
}

void fbx_read_nodes(fbx_reader *reader) {
    // Models point to their parents, so the list must never move.
    RESERVE(reader->scratch, reader->models, reader->graph->objects.count);
    EACH(fbx_object, object, reader->graph->objects) {
        if (!fbx_object_is(object, "Model", NULL)) continue;
        // The viewport's own cameras are in the file, but not in the scene.
        bool unconnected = !object->in_scene && !find_parent(object);
        if (!(unconnected && string_starts_with(object->subclass, "Camera")))
            add_model(reader, object, 0);
    }
    choose_scale_helpers(reader);
    EACH(fbx_model, model, reader->models) {
        add_nodes(reader, model);
    }
}
