// FBX's transform is T · Roff · Rp · Rpre · R · Rpost⁻¹ · Rp⁻¹ · Soff · Sp · S · Sp⁻¹, which is one
// translation, rotation and scale. Its inherit modes become ordinary ones by way of helper nodes.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/fbx/rotation.h"
#include "pipeline/scene/names.h"

const char *const FBX_PART_NAMES[FBX_PART_COUNT] = {
    "Lcl Translation", "Lcl Rotation",  "Lcl Scaling",   "PreRotation", "PostRotation",
    "RotationOffset",  "RotationPivot", "ScalingOffset", "ScalingPivot"};

static const vec3 ONE = {1, 1, 1};

static vec3 part_at(const fbx_model *model, fbx_part part, double time) {
    return fbx_channel_value(model->channels[part], model->parts[part], model->rotation_order,
                             time);
}

static transform own_transform(const fbx_model *model, double time) {
    vec3 p[FBX_PART_COUNT];
    for (fbx_part part = 0; part < FBX_PART_COUNT; part++) p[part] = part_at(model, part, time);
    quat rotation = fbx_rotation(p[FBX_ROTATION], model->rotation_order);
    if (model->has_rotation_space) {
        quat post = quat_inverse(fbx_rotation(p[FBX_POST_ROTATION], FBX_ORDER_XYZ));
        rotation = quat_multiply(fbx_rotation(p[FBX_PRE_ROTATION], FBX_ORDER_XYZ),
                                 quat_multiply(rotation, post));
    }
    vec3 scaled = vec3_multiply(vec3_subtract(ONE, p[FBX_SCALING]), p[FBX_SCALING_PIVOT]);
    vec3 turned = vec3_subtract(vec3_add(scaled, p[FBX_SCALING_OFFSET]), p[FBX_ROTATION_PIVOT]);
    vec3 pivot =
        vec3_add(vec3_add(p[FBX_TRANSLATION], p[FBX_ROTATION_OFFSET]), p[FBX_ROTATION_PIVOT]);
    return (transform){vec3_add(pivot, quat_rotate(rotation, turned)), rotation, p[FBX_SCALING]};
}

const fbx_model *fbx_scale_source(const fbx_model *model) {
    return model->inherit == FBX_INHERIT_ALL ? NULL : model->parent;
}

// `taken` is what a model takes from above into its own axes, and `whole` is that times its own.
typedef struct scales {
    vec3 taken, whole;
} scales;

static scales scales_below(scales parent, const fbx_model *model, vec3 own) {
    vec3 taken = !fbx_scale_source(model)                ? ONE
                 : model->inherit == FBX_INHERIT_BY_AXIS ? parent.whole
                                                         : parent.taken;
    return (scales){taken, vec3_multiply(taken, own)};
}

static scales scales_above(const fbx_model *model, double time) {
    const fbx_model *parent = fbx_scale_source(model);
    if (!parent) return (scales){ONE, ONE};
    return scales_below(scales_above(parent, time), parent, part_at(parent, FBX_SCALING, time));
}

static double ratio(double value, double divisor) { return divisor != 0 ? value / divisor : 1; }

void fbx_model_transforms(const fbx_model *model, double time, transform result[2]) {
    transform local = own_transform(model, time);
    const fbx_model *parent = fbx_scale_source(model);
    if (parent) {
        scales above = scales_above(model, time), own = scales_below(above, model, local.scale);
        if (parent->splits_scale) {
            local.translation = vec3_multiply(local.translation, above.whole);
            local.scale = own.whole;
        } else {
            local.scale = vec3_multiply(local.scale, (vec3){ratio(own.taken.x, above.whole.x),
                                                            ratio(own.taken.y, above.whole.y),
                                                            ratio(own.taken.z, above.whole.z)});
        }
    }
    result[0] = local;
    result[1] = TRANSFORM_IDENTITY;
    if (!model->splits_scale) return;
    result[0].scale = ONE;
    result[1].scale = local.scale;
}

static fbx_object *parent_of(const fbx_object *object) {
    EACH(const fbx_link, link, object->destinations) {
        if (!*link->property && fbx_object_is(link->object, "Model", NULL)) return link->object;
    }
    return NULL;
}

static affine geometric_transform(const fbx_object *object) {
    vec3 angles = fbx_property_vector(object, "GeometricRotation", (vec3){0});
    return affine_from((transform){fbx_property_vector(object, "GeometricTranslation", (vec3){0}),
                                   fbx_rotation(angles, FBX_ORDER_XYZ),
                                   fbx_property_vector(object, "GeometricScaling", ONE)});
}

static bool is_hidden(const fbx_object *object, const fbx_model *parent) {
    if (fbx_property_real(object, "Visibility", 1) == 0 ||
        fbx_property_real(object, "Show", 1) == 0)
        return true;
    if (!parent) return false;
    if (fbx_object_is(parent->object, "Model", "LodGroup") &&
        object != fbx_first_source(parent->object, "Model", NULL))
        return true;
    return parent->hidden && fbx_property_real(object, "Visibility Inheritance", 1) != 0;
}

static void check_depth(fbx_reader *reader, const fbx_object *object, uint32_t depth) {
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_UNCLASSIFIED, fbx_place(reader->file, object->node),
                 "\"%s\" is its own ancestor, or is over %d levels deep", object->name,
                 MAX_NODE_DEPTH);
}

static void add_model(fbx_reader *reader, fbx_object *object, uint32_t depth) {
    if (object->index != KILN_NONE) return;
    check_depth(reader, object, depth);
    fbx_object *parent = parent_of(object);
    if (parent) add_model(reader, parent, depth + 1);

    fbx_model model = {.object = object,
                       .parent = parent ? &reader->models.items[parent->index] : NULL,
                       .geometric = geometric_transform(object)};
    model.depth = model.parent ? model.parent->depth + 1 : 0;
    check_depth(reader, object, model.depth);
    for (fbx_part part = 0; part < FBX_PART_COUNT; part++)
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
static bool has_plain_scale(const fbx_reader *reader, const fbx_model *model) {
    for (; model; model = fbx_scale_source(model)) {
        vec3 s = model->parts[FBX_SCALING];
        if (!(fabs(s.y - s.x) + fabs(s.z - s.x) < 1e-5 * fabs(s.x))) return false;
        EACH(const fbx_stack, stack, reader->stacks) {
            if (fbx_channel_moves(fbx_find_channel(stack, model->object, "Lcl Scaling"), s))
                return false;
        }
    }
    return true;
}

// A file of clips must split its nodes just as the model that they are for does.
static void choose_splits(fbx_reader *reader) {
    const scene *skeleton = reader->file->source->options->skeleton;
    name_index known = skeleton ? index_nodes(reader->scratch, skeleton) : (name_index){0};
    EACH(const fbx_model, child, reader->models) {
        if (!fbx_scale_source(child)) continue;
        fbx_model *parent = &reader->models.items[child->parent->object->index];
        bool needed = !has_plain_scale(reader, parent);
        const char *name = parent->object->name;
        parent->splits_scale =
            skeleton
                ? name_lookup(&known, string_format(reader->scratch, "%s$scale", name)) != KILN_NONE
                : needed;
        if (needed && !parent->splits_scale)
            job_warn(reader->work, DIAG_UNCLASSIFIED, fbx_place(reader->file, parent->object->node),
                     "a clip scales \"%s\", whose children do not inherit its scale; they shear if "
                     "that scale is uneven, unless the model's own file scales it too",
                     name);
    }
}

static void add_nodes(fbx_reader *reader, fbx_model *model) {
    static const char *const joint_classes[] = {"LimbNode", "Limb", "Root"};
    scene *result = reader->model;
    transform rest[2];
    fbx_model_transforms(model, 0, rest);
    uint32_t parent = !model->parent            ? KILN_NONE
                      : fbx_scale_source(model) ? model->parent->node
                                                : model->parent->scaled_node;
    const char *name = model->object->name;
    model->node = model->scaled_node = scene_add_node(reader->work, result, name, parent, rest[0]);
    for (size_t i = 0; i < COUNT_OF(joint_classes); i++)
        if (fbx_object_is(model->object, "Model", joint_classes[i]))
            LAST(result->nodes).flags = KILN_NODE_JOINT;
    if (!model->splits_scale) return;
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
        bool loose = !object->in_scene && !parent_of(object);
        if (!(loose && string_starts_with(object->subclass, "Camera")))
            add_model(reader, object, 0);
    }
    choose_splits(reader);
    EACH(fbx_model, model, reader->models) {
        add_nodes(reader, model);
    }
}
