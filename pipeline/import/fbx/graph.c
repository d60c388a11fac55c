// Builds the FBX object graph, and looks up properties. A lookup also marks what it finds as used
// (fbx_consume), so that fbx_report_unread can warn about all that the reader ignored.
#include "pipeline/import/fbx/graph.h"

#include "pipeline/base/string.h"

#include <string.h>

static const fbx_node *find_properties(const fbx_node *node) {
    const fbx_node *properties = fbx_child(node, "Properties70");
    return properties ? properties : fbx_child(node, "Properties60");
}

static const fbx_node *find_property_template(fbx_file *file, const fbx_node *object) {
    const fbx_node *definitions = fbx_child(&file->root, "Definitions");
    for (uint32_t i = 0; definitions && i < definitions->children.count; i++) {
        const fbx_node *type = &definitions->children.items[i];
        const fbx_value *name = type->values.items;
        if (name && name->type == FBX_STRING && name->size == object->name_length &&
            memcmp(name->data, object->name, name->size) == 0)
            return find_properties(fbx_child(type, "PropertyTemplate"));
    }
    return NULL;
}

static bytes read_object_id(const fbx_node *node, uint32_t index, fbx_file *file) {
    if (index >= node->values.count) return (bytes){(const uint8_t *)"", 0};
    const fbx_value *value = &node->values.items[index];
    if (value->type == FBX_INTEGER)
        return (bytes){(const uint8_t *)&value->integer, sizeof(int64_t)};
    const char *name = fbx_string(file, node, index);
    return (bytes){(const uint8_t *)name, strlen(name)};
}

fbx_object *fbx_find_object(fbx_graph *graph, const fbx_node *node, uint32_t index) {
    bytes id = read_object_id(node, index, graph->file);
    uint32_t found = hash_table_find(&graph->ids, id.data, id.size);
    return found == KILN_NONE ? NULL : &graph->objects.items[found];
}

static void add_object(fbx_graph *graph, const fbx_node *node) {
    fbx_file *file = graph->file;
    fbx_object object = {.node = node,
                         .properties = find_properties(node),
                         .defaults = find_property_template(file, node),
                         .index = KILN_NONE};
    if (fbx_node_is(node, "GlobalSettings")) graph->settings = object;
    if (node->values.count == 0) return;

    uint32_t name_index = node->values.items[0].type == FBX_STRING ? 0 : 1;
    const char *name = fbx_string(file, node, name_index), *separator = strstr(name, "::");
    object.name = separator ? separator + 2 : name;
    object.subclass = fbx_string(file, node, name_index + 1);
    bytes id = read_object_id(node, 0, file);
    if (hash_table_add(&graph->ids, id.data, id.size, graph->objects.count) !=
            graph->objects.count &&
        (fbx_node_is(node, "Model") || fbx_object_is(&object, "Geometry", "Mesh")))
        job_warn(file->work, DIAG_INVALID_DATA, fbx_location(file, node),
                 "\"%s\" has the same id as an earlier object, which gets its connections",
                 object.name);
    PUSH(file->scratch, graph->objects, object);
}

// "OO", source, destination; or "OP", source, destination, property. A "PO" or a "PP" starts from
// a property, and is left for fbx_report_unread.
static void add_connection(fbx_graph *graph, const fbx_node *node) {
    fbx_file *file = graph->file;
    bool to_property = fbx_string_is(node, 0, "OP");
    if (!to_property && !fbx_string_is(node, 0, "OO")) return;
    fbx_object *source = fbx_find_object(graph, node, 1);
    fbx_object *destination = fbx_find_object(graph, node, 2);
    if (!source) return;
    if (!destination) { // it is the root of the scene, which has no object of its own
        source->in_scene = true;
        return;
    }
    const char *property = to_property ? fbx_string(file, node, 3) : "";
    PUSH(file->scratch, source->destinations, (fbx_connection){destination, property, node});
    PUSH(file->scratch, destination->sources, (fbx_connection){source, property, node});
}

fbx_graph fbx_graph_build(fbx_file *file) {
    fbx_graph graph = {.file = file, .ids = {.memory = file->scratch}};
    const fbx_node *settings = fbx_child(&file->root, "GlobalSettings");
    graph.settings = (fbx_object){.node = settings, .properties = find_properties(settings)};
    const fbx_node *objects = fbx_child(&file->root, "Objects");
    const fbx_node *connections = fbx_child(&file->root, "Connections");
    if (!objects || !connections)
        job_fail(file->work, DIAG_TRUNCATED_FILE,
                 file->binary ? in_file(file->source->path)
                              : text_location(&file->input, file->input.end),
                 "reached the end of the file with no `%s` in it",
                 objects ? "Connections" : "Objects");
    EACH(const fbx_node, node, objects->children) {
        add_object(&graph, node);
    }
    EACH(const fbx_node, node, connections->children) {
        add_connection(&graph, node);
    }
    return graph;
}

bool fbx_object_is(const fbx_object *object, const char *class_name, const char *subclass) {
    return fbx_node_is(object->node, class_name) &&
           (!subclass || string_equal_ignore_case(object->subclass, subclass));
}

// Returns whether a connection leads to an object of this class, and if so marks it as used.
bool fbx_follow(const fbx_connection *link, const char *class_name, const char *subclass) {
    return fbx_object_is(link->object, class_name, subclass) && fbx_consume(link->node);
}

fbx_object *fbx_first_source(const fbx_object *object, const char *class_name,
                             const char *subclass) {
    EACH(const fbx_connection, link, object->sources) {
        if (fbx_follow(link, class_name, subclass)) return link->object;
    }
    return NULL;
}

// Returns the named property, or NULL, and marks it as used.
static const fbx_node *find_property(const fbx_node *properties, const char *name) {
    size_t length = strlen(name);
    for (uint32_t i = 0; properties && i < properties->children.count; i++) {
        const fbx_value *first = properties->children.items[i].values.items;
        if (first && first->type == FBX_STRING && first->size == length &&
            memcmp(first->data, name, length) == 0)
            return fbx_consume(&properties->children.items[i]);
    }
    return NULL;
}

const fbx_node *fbx_own_property(const fbx_object *object, const char *name) {
    return find_property(object->properties, name);
}

const fbx_node *fbx_property(const fbx_object *object, const char *name) {
    const fbx_node *own = fbx_own_property(object, name);
    return own ? own : find_property(object->defaults, name);
}

// A property starts with its name, type, label and flags. FBX 6 ("Property") has no label.
uint32_t fbx_first_value_index(const fbx_node *property) {
    return fbx_node_is(property, "P") ? 4 : 3;
}

static double read_finite(const fbx_node *property, uint32_t index, double fallback) {
    double value = fbx_real(property, fbx_first_value_index(property) + index, fallback);
    return fabs(value) < 1e30 ? value : fallback;
}

double fbx_property_real(const fbx_object *object, const char *name, double fallback) {
    return read_finite(fbx_property(object, name), 0, fallback);
}

vec3 fbx_property_vector(const fbx_object *object, const char *name, vec3 fallback) {
    const fbx_node *property = fbx_property(object, name);
    // A property with a single number gives it to all three components.
    uint32_t step = property && property->values.count >= fbx_first_value_index(property) + 3;
    return (vec3){read_finite(property, 0, fallback.x), read_finite(property, step, fallback.y),
                  read_finite(property, 2 * step, fallback.z)};
}

const char *fbx_property_string(fbx_file *file, const fbx_object *object, const char *name) {
    const fbx_node *property = fbx_property(object, name);
    return fbx_string(file, property, fbx_first_value_index(property));
}
