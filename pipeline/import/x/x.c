// The entry point of the DirectX .x reader, which builds the node hierarchy from the frames.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/string.h"

typedef struct mesh_instance {
    const x_object *mesh;
    uint32_t node;
} mesh_instance;

typedef struct hierarchy {
    x_reader *reader;
    hash_table animated;   // the normalized names of animated frames
    hash_table referenced; // addresses of the meshes and frames that something refers to
    LIST(mesh_instance) instances;
} hierarchy;

// Returns a name in lower case, with punctuation replaced. A leading brace keeps it distinct from
// any real name.
static const char *normalize_name(arena *memory, const char *name) {
    char *normalized = string_format(memory, "{%s", name);
    for (char *at = normalized + 1; *at; at++) {
        *at = ascii_lower(*at);
        if ((uint8_t)*at < 0x80 && !ascii_is_digit(*at) && (*at < 'a' || *at > 'z')) *at = '_';
    }
    return normalized;
}

uint32_t x_find_frame(x_reader *reader, const char *name) {
    uint32_t node = hash_table_find_name(&reader->frames, name);
    if (node != KILN_NONE) return node;
    return hash_table_find_name(&reader->frames, normalize_name(reader->document->scratch, name));
}

// Records which frames are animated, and which meshes and frames are used by reference.
static void collect_references(hierarchy *h, const x_object *parent) {
    x_document *document = h->reader->document;
    EACH(const x_object, child, parent->children) {
        if (x_has_type(parent, "Animation") && (!child->type || x_has_type(child, "Frame")))
            hash_table_add_name(&h->animated, normalize_name(document->scratch, child->name), 0);
        if (x_has_type(parent, "Frame") && !child->type) {
            const x_object *target = x_resolve(document, child, "Mesh");
            if (!target) target = x_resolve(document, child, "Frame");
            if (target) hash_table_add(&h->referenced, &target, sizeof target, 0);
            if (!x_is_defined(document, child))
                job_warn(document->work, DIAG_BROKEN_REFERENCE, x_location(document, child->offset),
                         "frame \"%s\" refers to \"%s\", which the file does not define",
                         parent->name, child->name);
        }
        collect_references(h, child);
    }
}

static uint32_t add_frame_node(hierarchy *h, const x_object *frame, uint32_t parent) {
    x_reader *reader = h->reader;
    x_document *document = reader->document;
    affine matrix = AFFINE_IDENTITY;
    EACH(const x_object, child, frame->children) {
        const x_object *found = x_resolve(document, child, "FrameTransformMatrix");
        if (found) matrix = x_read_matrix(&(x_cursor){document, found, "matrix", frame->name, 0});
    }
    const char *normalized = normalize_name(document->scratch, frame->name);
    uint32_t node = scene_add_matrix_node(
        reader->work, reader->model, x_location(document, frame->offset), frame->name, parent,
        &matrix, hash_table_find_name(&h->animated, normalized) != KILN_NONE);
    hash_table_add_name(&reader->frames, frame->name, node);
    hash_table_add_name(&reader->frames, normalized, node);
    return node;
}

static void add_frame(hierarchy *h, const x_object *frame, uint32_t parent, uint32_t depth) {
    x_document *document = h->reader->document;
    if (depth > X_MAX_DEPTH || h->reader->model->nodes.count > MAX_REFERENCED_NODES)
        job_fail(document->work, DIAG_LIMIT_EXCEEDED, x_location(document, frame->offset),
                 "frame \"%s\" contains itself, or references make over %d frames", frame->name,
                 MAX_REFERENCED_NODES);
    uint32_t node = add_frame_node(h, frame, parent);
    EACH(const x_object, child, frame->children) {
        const x_object *mesh = x_resolve(document, child, "Mesh");
        const x_object *inner = mesh ? NULL : x_resolve(document, child, "Frame");
        if (mesh) PUSH(document->scratch, h->instances, (mesh_instance){mesh, node});
        if (inner) add_frame(h, inner, node, depth + 1);
    }
}

static void add_roots(hierarchy *h) {
    x_reader *reader = h->reader;
    EACH(const x_object, object, reader->document->root.children) {
        if (hash_table_find(&h->referenced, &object, sizeof object) != KILN_NONE) continue;
        if (x_has_type(object, "Frame")) add_frame(h, object, KILN_NONE, 0);
        if (!x_has_type(object, "Mesh")) continue;
        uint32_t node = scene_add_node(reader->work, reader->model, object->name, KILN_NONE,
                                       TRANSFORM_IDENTITY);
        PUSH(reader->document->scratch, h->instances, (mesh_instance){object, node});
    }
}

// Kiln keeps a mirrored instance's faces outward, and X does not. So under a mirror, the winding
// order is reversed in advance.
static void add_instances(hierarchy *h) {
    x_reader *reader = h->reader;
    scene *model = reader->model;
    const affine *rest = scene_rest_matrices(reader->document->scratch, model);
    hash_table rigid = {.memory = reader->document->scratch};
    EACH(const mesh_instance, instance, h->instances) {
        affine matrix = rest[instance->node];
        const uintptr_t key[2] = {(uintptr_t)instance->mesh, affine_determinant(&matrix) < 0};
        uint32_t index = hash_table_find(&rigid, key, sizeof key);
        if (index == KILN_NONE) {
            scene_mesh mesh = x_read_mesh(reader, instance->mesh, instance->node);
            if (mesh.face_count == 0) continue;
            index = model->meshes.count;
            if (mesh.bindings.count) {
                const scene_binding *main =
                    &mesh.bindings.items[scene_mesh_main_binding(reader->work, &mesh)];
                matrix = affine_multiply(rest[main->node], main->mesh_to_joint);
            } else {
                hash_table_add(&rigid, key, sizeof key, index);
            }
            if (affine_determinant(&matrix) < 0) scene_mesh_flip_winding(&mesh);
            PUSH(reader->work->memory, model->meshes, mesh);
        }
        PUSH(reader->work->memory, model->instances,
             (kiln_instance){.node = instance->node, .mesh = index});
    }
}

scene import_x(const import_source *source) {
    x_document document = x_parse(source);
    scene model = scene_make(source->path);
    model.format = document.format;
    scene_axes(1, 2, -3, &model.axes);

    const hash_table empty = {.memory = source->scratch};
    x_reader reader = {source->work, &document, &model, empty, empty};
    hierarchy h = {.reader = &reader, .animated = empty, .referenced = empty};
    collect_references(&h, &document.root);
    add_roots(&h);
    add_instances(&h);
    x_read_clips(&reader);
    // Last, since the readers above can say more exactly where a truncated file ends.
    x_report_unread(&document);
    return model;
}
