// Warns about whatever the FBX reader did not consume, so that a feature that Kiln does not know is
// never dropped in silence. no_effect.c lists the exceptions.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

enum { MAX_LISTED_NAMES = 12 };

// Leftovers that differ only in the objects that they belong to share one warning.
typedef struct unread_group {
    const fbx_node *node;
    const char *message; // about the first of them
    uint32_t count;
} unread_group;

typedef struct unread_report {
    fbx_reader *reader;
    fbx_file *file;
    arena *scratch;
    hash_table group_indices, consumed_pairs;
    LIST(unread_group) groups;
} unread_report;

static const char *node_name(const unread_report *report, const fbx_node *node) {
    return utf8_repair(report->scratch,
                       string_copy_part(report->scratch, node->name, node->name_length));
}

static void add_unread(unread_report *report, const fbx_node *node, const char *group_key,
                       const char *message) {
    uint32_t index = hash_table_add_name(&report->group_indices, group_key, report->groups.count);
    if (index == report->groups.count)
        PUSH(report->scratch, report->groups, (unread_group){node, message, 0});
    report->groups.items[index].count++;
}

// Returns an object's class and subclass, such as "Deformer (Skin)".
static const char *describe_class(const unread_report *report, const fbx_object *object) {
    const char *name = node_name(report, object->node);
    return *object->subclass ? string_format(report->scratch, "%s (%s)", name, object->subclass)
                             : name;
}

static const char *describe_unsupported(const fbx_object *object) {
    static const struct {
        const char *class_name, *subclass, *message;
    } unsupported[] = {
        {"Model", "Nurb", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "Nurbs", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "NurbsSurface", "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "TrimNurbsSurface",
         "is a NURBS surface, and is left out; convert it to polygons"},
        {"Model", "NurbsCurve", "is a NURBS curve, and is left out"},
        {"Model", "Line", "is a line, and is left out"},
        {"Model", "Patch", "is a patch surface, and is left out; convert it to polygons"},
        {"Deformer", "VertexCacheDeformer", "is a geometry cache, and is left out"},
        {"Constraint", NULL, "is a constraint, and is not evaluated; bake the animation on export"},
        {"Audio", NULL, "is a sound, and is left out"},
    };
    for (size_t i = 0; i < COUNT_OF(unsupported); i++)
        if (fbx_object_is(object, unsupported[i].class_name, unsupported[i].subclass))
            return unsupported[i].message;
    return NULL;
}

static bool are_values_equal(const fbx_value *a, const fbx_value *b) {
    if (a->type == FBX_STRING && b->type == FBX_STRING)
        return a->size == b->size && memcmp(a->data, b->data, a->size) == 0;
    return a->type == b->type && a->type <= FBX_CHAR && a->integer == b->integer;
}

// Whether a property has the value that the file's template gives to its class.
static bool has_default_value(const fbx_object *object, const fbx_node *property,
                              const char *name) {
    const fbx_node *standard = fbx_property(&(fbx_object){.defaults = object->defaults}, name);
    if (!standard || standard->values.count != property->values.count) return false;
    for (uint32_t i = fbx_first_value_index(property); i < property->values.count; i++)
        if (!are_values_equal(&property->values.items[i], &standard->values.items[i])) return false;
    return true;
}

// Whether a node has content, or a value from index `first` on that is neither empty nor `neutral`.
static bool has_effect(const fbx_node *node, uint32_t first, double neutral) {
    if (isnan(neutral)) return false;
    for (uint32_t i = first; i < node->values.count; i++) {
        const fbx_value *value = &node->values.items[i];
        if (value->type <= FBX_CHAR ? fbx_real(node, i, 0) != neutral : value->size > 0)
            return true;
    }
    return node->children.count > 0;
}

// Reports the properties and the child nodes, such as layer elements, that an object has left over.
static void find_unread_members(unread_report *report, const fbx_object *object,
                                const char *class_name, const char *description) {
    string_list names = {0};
    const fbx_node *first = NULL;
    for (uint32_t i = 0; object->properties && i < object->properties->children.count; i++) {
        const fbx_node *node = &object->properties->children.items[i];
        if (node->consumed) continue;
        const char *name = fbx_string(report->file, node, 0);
        // A user property that was not carried is reported whatever its value.
        uint32_t first_value = fbx_first_value_index(node);
        bool is_user = fbx_is_user_property(report->file, node) && first_value < node->values.count;
        if (!is_user && (!has_effect(node, first_value, fbx_neutral_value(class_name, name)) ||
                         has_default_value(object, node, name)))
            continue;
        PUSH(report->scratch, names, name);
        if (!first) first = node;
    }
    EACH(const fbx_node, node, object->node->children) {
        if (node->consumed) continue;
        const char *name = node_name(report, node);
        if (!has_effect(node, 0, fbx_neutral_value(class_name, name))) continue;
        PUSH(report->scratch, names, name);
        if (!first) first = node;
    }
    if (!first) return;
    uint32_t listed = names.count < MAX_LISTED_NAMES ? names.count : MAX_LISTED_NAMES;
    const char *list = string_join(report->scratch, names.items, listed, ", ");
    if (listed < names.count)
        list = string_format(report->scratch, "%s and %u more", list, names.count - listed);
    add_unread(report, first, string_format(report->scratch, "%s.%s", class_name, list),
               string_format(report->scratch, "%s of %s %s left out", list, description,
                             names.count > 1 ? "are" : "is"));
}

static void find_unread_in_object(unread_report *report, const fbx_object *object) {
    const char *class_name = node_name(report, object->node);
    const char *message = describe_unsupported(object);
    const char *description =
        string_format(report->scratch, "%s \"%s\"", describe_class(report, object), object->name);
    if (message)
        job_warn(report->file->work, DIAG_IGNORED_FEATURE, fbx_location(report->file, object->node),
                 "\"%s\" %s", object->name, message);
    else if (object->node->consumed)
        find_unread_members(report, object, class_name, description);
    else if (!fbx_class_has_no_effect(class_name) && !fbx_class_needs_connection(class_name))
        add_unread(report, object->node, class_name,
                   string_format(report->scratch, "%s is left out", description));
}

// Whether a connection that the reader did not follow could affect an object that it did read.
static bool connection_has_effect(const unread_report *report, const fbx_object *source,
                                  const fbx_object *destination) {
    const char *source_class = node_name(report, source->node);
    if (describe_unsupported(source) || describe_unsupported(destination)) return false;
    // An object of an unknown class has a warning of its own.
    if (!fbx_class_needs_connection(source_class)) return false;
    // Curves are accounted for by channel, and those of a muted layer or of no layer do not play.
    if (fbx_object_is(source, "AnimationCurveNode", NULL))
        return fbx_object_is(destination, "AnimationCurveNode", NULL);
    // A material is harmless on a node that has no polygons.
    return !fbx_object_is(source, "Material", NULL) || !fbx_object_is(destination, "Model", NULL);
}

// Whether a connection only repeats one that was consumed, as Blender's and those of 6.1 may.
static bool is_repeated_connection(const unread_report *report, const fbx_object *source,
                                   const fbx_object *destination) {
    const fbx_object *pair[2] = {source, destination};
    return hash_table_find(&report->consumed_pairs, pair, sizeof pair) != KILN_NONE;
}

static void index_consumed_connections(unread_report *report) {
    EACH(const fbx_object, object, report->reader->graph->objects) {
        EACH(const fbx_connection, link, object->sources) {
            const fbx_object *pair[2] = {link->object, object};
            if (link->node->consumed) hash_table_add(&report->consumed_pairs, pair, sizeof pair, 0);
        }
    }
}

// A connection is its kind, the source, the source's property if the kind starts with P, the
// destination, and the destination's property if the kind ends with P.
static void find_unread_connection(unread_report *report, const fbx_node *node) {
    fbx_graph *graph = report->reader->graph;
    uint32_t at = fbx_string_is(node, 0, "PO") || fbx_string_is(node, 0, "PP") ? 3 : 2;
    const fbx_object *source = fbx_find_object(graph, node, 1);
    const fbx_object *destination = fbx_find_object(graph, node, at);
    if (!source && destination && fbx_object_is(destination, "Model", "Mesh") &&
        !fbx_first_source(destination, "Geometry", NULL) &&
        !fbx_child(destination->node, "Vertices"))
        job_warn(report->file->work, DIAG_BROKEN_REFERENCE, fbx_location(report->file, node),
                 "\"%s\" has no geometry, and is connected to an object that is not in the file",
                 destination->name);
    if (!source || !destination || !destination->node->consumed ||
        !connection_has_effect(report, source, destination) ||
        is_repeated_connection(report, source, destination))
        return;
    const char *property = fbx_string(report->file, node, at + 1);
    const char *from = describe_class(report, source), *to = describe_class(report, destination);
    add_unread(report, node, string_format(report->scratch, "%s>%s.%s", from, to, property),
               string_format(
                   report->scratch, "the connection from %s \"%s\" to %s%s%s \"%s\" is left out",
                   from, source->name, property, *property ? " of " : "", to, destination->name));
}

// Whether a channel only repeats what another channel of the stack gives.
static bool is_duplicate_channel(const fbx_reader *reader, const fbx_channel *channel) {
    // Exporters animate a morph's weight under a second name as well.
    return hash_table_find_name(&reader->morph_names, channel->property) != KILN_NONE ||
           fbx_object_is(channel->object, "AnimationLayer", NULL);
}

// Warns about each channel that was not baked, and that takes its property away from the value at
// rest.
static void warn_unbaked_channels(fbx_reader *reader, const fbx_stack *stack) {
    EACH(const fbx_channel, channel, stack->channels) {
        const fbx_object *owner = channel->object;
        if (channel->consumed || !owner->node->consumed) continue;
        vec3 first = fbx_evaluate_channel(channel, (vec3){0}, 0, stack->start);
        vec3 rest = fbx_property_vector(owner, channel->property, first);
        if (is_duplicate_channel(reader, channel) || !fbx_channel_is_animated(channel, rest))
            continue;
        if (!*owner->name && owner->destinations.count) owner = owner->destinations.items[0].object;
        job_warn(reader->work, DIAG_IGNORED_FEATURE,
                 fbx_location(reader->file, channel->object->node),
                 "the animation of %s on \"%s\" is left out: clips move nodes and morphs",
                 channel->property, owner->name);
    }
}

void fbx_report_unread(fbx_reader *reader) {
    fbx_file *file = reader->file;
    unread_report report = {.reader = reader,
                            .file = file,
                            .scratch = reader->scratch,
                            .group_indices = {.memory = reader->scratch},
                            .consumed_pairs = {.memory = reader->scratch}};
    index_consumed_connections(&report);
    const fbx_node *connections = fbx_child(&file->root, "Connections");
    find_unread_members(&report, &(fbx_object){.node = &file->root}, "Root", "the file");
    if (reader->graph->settings.node)
        find_unread_members(&report, &reader->graph->settings, "GlobalSettings", "GlobalSettings");
    EACH(const fbx_object, object, reader->graph->objects) {
        find_unread_in_object(&report, object);
    }
    EACH(const fbx_node, node, connections->children) {
        if (!node->consumed) find_unread_connection(&report, node);
    }
    EACH(const unread_group, group, report.groups) {
        job_warn(reader->work, DIAG_IGNORED_FEATURE, fbx_location(file, group->node), "%s%s",
                 group->message,
                 group->count > 1
                     ? string_format(report.scratch, ", like %u more", group->count - 1)
                     : "");
    }
    // This comes last, because it looks up properties, which consumes them.
    EACH(const fbx_stack, stack, reader->stacks) {
        warn_unbaked_channels(reader, stack);
    }
}
