// Reads animation stacks and layers, and the takes of FBX 6.1.
#include "pipeline/import/fbx/stacks.h"

#include "pipeline/base/string.h"

#include <string.h>

typedef struct builder {
    fbx_graph *graph;
    fbx_file *file;
    double ticks_per_second;
    fbx_stack stack;
    double first_key, last_key;
    const fbx_node *takes;   // or NULL
    hash_table take_indices; // among its children, by name
} builder;

enum { MAX_PROPERTY_NAME = 240 };

typedef struct channel_key {
    const fbx_object *object;
    char property[MAX_PROPERTY_NAME];
} channel_key;

static size_t make_key(channel_key *key, const fbx_object *object, const char *property) {
    size_t length = string_length_within(property, MAX_PROPERTY_NAME);
    key->object = object;
    memcpy(key->property, property, length);
    return offsetof(channel_key, property) + length;
}

const fbx_channel *fbx_find_channel(const fbx_stack *stack, const fbx_object *object,
                                    const char *property) {
    if (!stack) return NULL;
    channel_key key;
    uint32_t index =
        hash_table_find(&stack->channel_indices, &key, make_key(&key, object, property));
    if (index == KILN_NONE) return NULL;
    stack->channels.items[index].consumed = true;
    return &stack->channels.items[index];
}

static void add_layer_curves(builder *b, const fbx_object *object, const char *property,
                             fbx_layer_curves layer_curves) {
    fbx_stack *stack = &b->stack;
    channel_key key;
    uint32_t index = hash_table_add(&stack->channel_indices, &key, make_key(&key, object, property),
                                    stack->channels.count);
    if (index == stack->channels.count)
        PUSH(b->file->scratch, stack->channels,
             (fbx_channel){.object = object, .property = property});
    PUSH(b->file->scratch, stack->channels.items[index].layers, layer_curves);
}

static const fbx_curve *read_curve(builder *b, const fbx_node *node, const char *owner) {
    const fbx_curve *curve = fbx_read_curve(b->file, fbx_consume(node), b->ticks_per_second);
    if (!curve) return NULL;
    b->first_key = fmin(b->first_key, curve->keys.items[0].time);
    b->last_key = fmax(b->last_key, LAST(curve->keys).time);
    EACH(const fbx_key, key, curve->keys) {
        if (!(key->flags & FBX_KEY_VELOCITY && key->flags & FBX_KEY_CUBIC)) continue;
        job_warn(b->file->work, DIAG_IGNORED_FEATURE, fbx_location(b->file, b->stack.node),
                 "keys of \"%s\" in \"%s\" have velocity, which is ignored; bake them on export",
                 owner, b->stack.name);
        break;
    }
    return curve;
}

static int component_index(const char *name) {
    if (string_starts_with(name, "d|")) name += 2;
    return string_equal(name, "Y") ? 1 : string_equal(name, "Z") ? 2 : 0;
}

static void read_curve_node(builder *b, const fbx_object *curve_node, fbx_layer *layer) {
    fbx_consume(curve_node->node);
    EACH(const fbx_connection, target, curve_node->destinations) {
        if (!*target->property) continue;
        fbx_layer_curves layer_curves = {.layer = layer, .fixed = {NAN, NAN, NAN}};
        const fbx_node *properties = curve_node->properties;
        for (uint32_t i = 0; properties && i < properties->children.count; i++) {
            const char *name = fbx_string(b->file, &properties->children.items[i], 0);
            if (!string_equal(name, "d"))
                layer_curves.fixed[component_index(name)] =
                    fbx_property_real(curve_node, name, NAN);
        }
        EACH(const fbx_connection, link, curve_node->sources) {
            int component = component_index(link->property);
            if (!layer_curves.curves[component] && fbx_follow(link, "AnimationCurve", NULL))
                layer_curves.curves[component] =
                    read_curve(b, link->object->node, target->object->name);
        }
        add_layer_curves(b, target->object, target->property, layer_curves);
    }
}

static void read_layer(builder *b, const fbx_object *object, bool is_base) {
    fbx_consume(object->node);
    double blend = fbx_property_real(object, "BlendMode", FBX_ADDITIVE);
    fbx_layer *layer = ALLOC(b->file->scratch, fbx_layer, 1);
    *layer = (fbx_layer){
        .is_base = is_base,
        .blend = blend == FBX_OVERRIDE      ? FBX_OVERRIDE
                 : blend == FBX_PASSTHROUGH ? FBX_PASSTHROUGH
                                            : FBX_ADDITIVE,
        .weight = fbx_property_real(object, "Weight", 100) / 100,
        .composes_rotation = fbx_property_real(object, "RotationAccumulationMode", 0) == 0,
        .multiplies_scale = fbx_property_real(object, "ScaleAccumulationMode", 0) == 0};
    EACH(const fbx_connection, link, object->sources) {
        if (!fbx_object_is(link->object, "AnimationCurveNode", NULL)) continue;
        if (!*link->property) read_curve_node(b, link->object, layer);
        if (!string_equal(link->property, "Weight")) continue;
        const fbx_object *curve = fbx_first_source(link->object, "AnimationCurve", NULL);
        if (curve) layer->weight_curve = read_curve(b, curve->node, object->name);
    }
}

static void read_layers(builder *b, const fbx_object *stack) {
    bool any_solo = false, is_base = true;
    EACH(const fbx_connection, link, stack->sources) {
        any_solo |= fbx_property_real(link->object, "Solo", 0) != 0;
    }
    EACH(const fbx_connection, link, stack->sources) {
        if (!fbx_follow(link, "AnimationLayer", NULL)) continue;
        bool is_active = is_base || !any_solo || fbx_property_real(link->object, "Solo", 0) != 0;
        if (is_active && fbx_property_real(link->object, "Mute", 0) == 0)
            read_layer(b, link->object, is_base);
        is_base = false;
    }
}

static void read_take_channel(builder *b, const fbx_object *object, const fbx_node *channel) {
    static const fbx_layer base = {.is_base = true, .weight = 1};
    const char *name = fbx_string(b->file, channel, 0);
    fbx_layer_curves layer_curves = {
        .layer = &base,
        .curves = {read_curve(b, channel, object->name)},
        .fixed = {fbx_real(fbx_child(channel, "Default"), 0, NAN), NAN, NAN}};
    bool is_group = string_equal(name, "Transform");
    EACH(const fbx_node, part, channel->children) {
        if (!fbx_node_is(part, "Channel")) continue;
        if (is_group) {
            read_take_channel(b, object, part);
            continue;
        }
        int component = component_index(fbx_string(b->file, part, 0));
        layer_curves.curves[component] = read_curve(b, part, object->name);
        layer_curves.fixed[component] = fbx_real(fbx_child(part, "Default"), 0, NAN);
    }
    if (string_equal(name, "T")) name = "Lcl Translation";
    if (string_equal(name, "R")) name = "Lcl Rotation";
    if (string_equal(name, "S")) name = "Lcl Scaling";
    if (string_ends_with_ignore_case(name, " (Shape)"))
        name = string_copy_part(b->file->scratch, name, strlen(name) - strlen(" (Shape)"));
    if (!is_group) add_layer_curves(b, object, name, layer_curves);
}

static void read_take(builder *b, const fbx_node *take) {
    EACH(const fbx_node, animated, take->children) {
        const fbx_object *object = fbx_find_object(b->graph, animated, 0);
        if (!object && fbx_child(animated, "Channel"))
            job_warn(b->file->work, DIAG_BROKEN_REFERENCE, fbx_location(b->file, animated),
                     "take \"%s\" animates \"%s\", which is not in the file", b->stack.name,
                     fbx_string(b->file, animated, 0));
        EACH(const fbx_node, channel, animated->children) {
            if (object && fbx_node_is(channel, "Channel")) read_take_channel(b, object, channel);
        }
    }
}

static void index_takes(builder *b) {
    b->takes = fbx_child(&b->file->root, "Takes");
    b->take_indices.memory = b->file->scratch;
    for (uint32_t i = 0; b->takes && i < b->takes->children.count; i++) {
        const fbx_node *take = &b->takes->children.items[i];
        if (fbx_node_is(take, "Take"))
            hash_table_add_name(&b->take_indices, fbx_string(b->file, take, 0), i);
    }
}

static const fbx_node *find_take(const builder *b, const char *name) {
    uint32_t index = hash_table_find_name(&b->take_indices, name);
    return index == KILN_NONE ? NULL : &b->takes->children.items[index];
}

static void begin_stack(builder *b, const char *name, const fbx_node *node) {
    b->stack =
        (fbx_stack){.name = name, .node = node, .channel_indices = {.memory = b->file->scratch}};
    b->first_key = INFINITY;
    b->last_key = -INFINITY;
}

// Sets the stack's time range and appends it. The range comes from the stack, or else its take, or
// else its keys.
static void end_stack(builder *b, const fbx_object *object, fbx_stack_list *stacks) {
    fbx_stack *stack = &b->stack;
    stack->object = object;
    const fbx_node *local_time =
        fbx_child(object ? find_take(b, stack->name) : stack->node, "LocalTime");
    double start = object ? fbx_property_real(object, "LocalStart", 0) : 0;
    double stop = object ? fbx_property_real(object, "LocalStop", 0) : 0;
    if (stop <= start) {
        start = fbx_real(local_time, 0, 0);
        stop = fbx_real(local_time, 1, 0);
    }
    if (stop > start) {
        stack->start = start / b->ticks_per_second;
        stack->stop = stop / b->ticks_per_second;
    } else if (b->last_key >= b->first_key) {
        stack->start = b->first_key;
        stack->stop = b->last_key;
    }
    if (stack->channels.count == 0) return;
    fbx_consume(stack->node);
    PUSH(b->file->scratch, *stacks, *stack);
}

// FBX 2020 brought a coarser tick, which a file must ask for.
static double ticks_per_second(const fbx_file *file) {
    enum { OLD_DEFINITION = 127 };
    const fbx_node *header = fbx_child(&file->root, "FBXHeaderExtension");
    const fbx_node *definition = fbx_child(fbx_child(header, "OtherFlags"), "TCDefinition");
    bool coarse = file->version >= 7700 &&
                  fbx_integer(fbx_child(header, "FBXHeaderVersion"), 0, 0) >= 1004 &&
                  fbx_integer(definition, 0, OLD_DEFINITION) != OLD_DEFINITION;
    return coarse ? 141120000.0 : 46186158000.0;
}

fbx_stack_list fbx_read_stacks(fbx_graph *graph) {
    builder b = {
        .graph = graph, .file = graph->file, .ticks_per_second = ticks_per_second(graph->file)};
    fbx_stack_list stacks = {0};
    index_takes(&b);
    EACH(const fbx_object, object, graph->objects) {
        if (!fbx_object_is(object, "AnimationStack", NULL)) continue;
        begin_stack(&b, object->name, object->node);
        read_layers(&b, object);
        end_stack(&b, object, &stacks);
    }
    // A file that has stacks lists them again as takes, with no curves.
    bool has_stacks = stacks.count > 0;
    for (uint32_t i = 0; b.takes && !has_stacks && i < b.takes->children.count; i++) {
        const fbx_node *take = &b.takes->children.items[i];
        if (!fbx_node_is(take, "Take")) continue;
        begin_stack(&b, fbx_string(b.file, take, 0), take);
        read_take(&b, take);
        end_stack(&b, NULL, &stacks);
    }
    return stacks;
}

double fbx_frame_rate(fbx_graph *graph) {
    const double ntsc = 1000.0 / 1001;
    // By TimeMode. Zero leaves the rate to be stated elsewhere.
    const double rates[] = {0,  120, 100,  60,        50, 48, 30, 30,        30 * ntsc, 30 * ntsc,
                            25, 24,  1000, 24 * ntsc, 0,  96, 72, 60 * ntsc, 120 * ntsc};
    double mode = fbx_property_real(&graph->settings, "TimeMode", 0);
    size_t known = COUNT_OF(rates);
    double rate = mode >= 0 && mode < (double)known ? rates[(size_t)mode] : 0;
    if (rate == 0) rate = fbx_property_real(&graph->settings, "CustomFrameRate", 0);
    if (rate <= 0) {
        const fbx_node *settings = fbx_child(fbx_child(&graph->file->root, "Version5"), "Settings");
        text_read_number(fbx_string(graph->file, fbx_child(settings, "FrameRate"), 0), &rate);
    }
    return rate >= 1 && rate <= 1000 ? rate : 30;
}
