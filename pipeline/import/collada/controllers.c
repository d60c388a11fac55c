// Makes the scene's meshes and instances, applying skin and morph controllers to their geometry.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

enum { MAX_CONTROLLERS = 16 }; // stacked on one geometry

// A geometry and the controllers that deform it.
typedef struct controller_stack {
    xml_element *geometry, *skin;
    xml_element *morphs[MAX_CONTROLLERS + 1];
    uint32_t morph_count;
} controller_stack;

static controller_stack resolve_controllers(collada_reader *reader, xml_element *instance) {
    controller_stack stack = {0};
    xml_element *referrer = instance;
    const char *attribute = "url";
    for (int depth = 0; depth <= MAX_CONTROLLERS; depth++) {
        const char *url = xml_attribute(referrer, attribute);
        bool is_geometry =
            !xml_has_tag(referrer, "instance_controller") && collada_find(reader, url, "geometry");
        xml_element *controller = is_geometry ? NULL : collada_find(reader, url, "controller");
        if (!controller) {
            stack.geometry = collada_follow(reader, referrer, attribute, "geometry");
            return stack;
        }
        xml_element *skin = xml_child(controller, "skin");
        referrer = skin ? skin : xml_child(controller, "morph");
        attribute = "source";
        if (!referrer)
            job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, controller),
                     "controller \"%s\" has neither a skin nor a morph", collada_name(controller));
        if (!skin) {
            stack.morphs[stack.morph_count++] = referrer;
        } else if (!stack.skin) {
            stack.skin = skin;
        } else {
            collada_ignore(reader, skin, "a second skin on one mesh");
            xml_consume_tree(skin);
        }
    }
    job_fail(reader->work, DIAG_LIMIT_EXCEEDED, collada_location(reader, referrer),
             "this controller deforms itself, or is one of over %d on a mesh", MAX_CONTROLLERS);
}

// Blender writes a mesh's shape keys as a morph controller that nothing instances. This stores each
// such <morph> in the cache of its geometry.
static void link_blender_morphs(collada_reader *reader) {
    if (!strstr(reader->authoring_tool, "Blender")) return;
    EACH(xml_element, morph, reader->document.elements) {
        if (!xml_has_tag(morph, "morph")) continue;
        const char *url = xml_attribute(morph, "source");
        xml_element *geometry =
            collada_find_within(reader, reader->root, "id", url + (*url == '#'), "geometry");
        if (geometry) geometry->cache = morph;
    }
}

static xml_element *require_child(collada_reader *reader, xml_element *parent, const char *tag) {
    xml_element *child = xml_child(parent, tag);
    if (!child)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, parent),
                 "<%s> has no <%s>", parent->tag, tag);
    return child;
}

static void read_morph(collada_reader *reader, xml_element *morph, const collada_source *base,
                       scene_mesh *mesh) {
    arena *memory = reader->work->memory;
    xml_element *inputs = require_child(reader, morph, "targets");
    const collada_source *targets = collada_read_input(reader, inputs, "MORPH_TARGET", 0);
    const collada_source *weights = collada_read_input(reader, inputs, "MORPH_WEIGHT", 1);
    bool is_relative = string_equal(xml_attribute(morph, "method"), "RELATIVE");
    // Instances of one controller share its weights.
    bool is_new = !morph->cache;
    if (is_new) {
        collada_morph_set set = {weights, reader->model->morphs.count, targets->count};
        morph->cache = COPY(reader->scratch, &set, 1);
        PUSH(reader->scratch, reader->morph_sets, set);
    }
    uint32_t first_morph = ((const collada_morph_set *)morph->cache)->first_morph;
    for (uint32_t i = 0; i < targets->count; i++) {
        const char *id = collada_word(targets, i);
        xml_element *geometry = collada_find(reader, id, "geometry");
        if (!geometry)
            job_fail(reader->work, DIAG_BROKEN_REFERENCE,
                     collada_location(reader, targets->element),
                     "the morph target \"%s\" is not the id of a <geometry>", id);
        const collada_source *positions = collada_read_positions(reader, geometry);
        xml_consume_tree(geometry); // its normals are regenerated
        if (positions->count != base->count)
            job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, geometry),
                     "the morph target \"%s\" has %u vertices, and its mesh has %u", id,
                     positions->count, base->count);
        double weight = i < weights->count ? collada_value(weights, i, 0) : 0;
        if (is_new)
            PUSH(memory, reader->model->morphs,
                 (scene_morph){string_copy(memory, collada_name(geometry)),
                               fabs(weight) <= FLT_MAX ? weight : 0});
        scene_morph_target target = {.morph = first_morph + i, .peak = 1};
        for (uint32_t point = 0; point < base->count; point++) {
            vec3 offset = collada_vector(positions, point);
            if (!is_relative) offset = vec3_subtract(offset, collada_vector(base, point));
            if (vec3_length(offset) != 0)
                PUSH(memory, target.offsets, (scene_offset){point, narrow(offset)});
        }
        PUSH(memory, mesh->morph_targets, target);
    }
}

// A joint should be named by its sid below a <skeleton> root, but exporters also use ids and names,
// and omit roots.
static uint32_t find_joint(collada_reader *reader, const collada_instance *instance,
                           const char *name, bool is_id) {
    const char *const attributes[] = {is_id ? "id" : "sid", is_id ? "sid" : "id", "name"};
    const char *slash = strrchr(name, '/'); // a SIDREF: the id of a scope, and then sids
    const xml_element *found = NULL;
    for (size_t i = 0; i < COUNT_OF(attributes) && !found; i++) {
        XML_EACH(skeleton, instance->element, "skeleton") {
            const xml_element *root = found ? NULL : collada_find(reader, skeleton->text, "node");
            if (root) found = collada_find_within(reader, root, attributes[i], name, "node");
            collada_charge(reader, skeleton, 1);
        }
    }
    for (size_t i = 0; i < COUNT_OF(attributes) && !found; i++)
        found = collada_find_within(reader, reader->root, attributes[i], name, "node");
    if (!found && slash) {
        const char *id = string_copy_part(reader->scratch, name, strcspn(name, "/"));
        const xml_element *scope = collada_find_within(reader, reader->root, "id", id, NULL);
        if (scope) found = collada_find_within(reader, scope, "sid", slash + 1, "node");
    }
    return found ? collada_scene_node(reader, found, instance->scope) : KILN_NONE;
}

// Adds a binding for each joint of a skin. Returns the index of each, or KILN_NONE if it is
// missing.
static uint32_t *read_joints(collada_reader *reader, xml_element *skin, const collada_source *names,
                             const collada_instance *instance, affine bind_shape,
                             scene_mesh *mesh) {
    const collada_source *matrices =
        collada_read_input(reader, xml_child(skin, "joints"), "INV_BIND_MATRIX", 16);
    if (matrices->count < names->count)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, matrices->element),
                 "the skin has %u joints, but %u inverse bind matrices", names->count,
                 matrices->count);
    collada_charge(reader, skin, 16ULL * names->count);
    uint32_t *bindings = ALLOC(reader->scratch, uint32_t, names->count);
    for (uint32_t i = 0; i < names->count; i++) {
        uint32_t node = find_joint(reader, instance, collada_word(names, i),
                                   xml_has_tag(names->array_element, "IDREF_array"));
        bindings[i] = node == KILN_NONE ? KILN_NONE : mesh->bindings.count;
        if (node == KILN_NONE) continue;
        double numbers[16];
        for (uint32_t c = 0; c < 16; c++) {
            numbers[c] = collada_value(matrices, i, c);
            if (!(fabs(numbers[c]) <= FLT_MAX))
                job_fail(reader->work, DIAG_INVALID_DATA,
                         collada_location(reader, matrices->element),
                         "the inverse bind matrix of \"%s\" is not finite", collada_word(names, i));
        }
        reader->model->nodes.items[node].flags |= KILN_NODE_JOINT;
        PUSH(reader->work->memory, mesh->bindings,
             (scene_binding){node, affine_multiply(collada_matrix(numbers), bind_shape)});
    }
    return bindings;
}

// Returns, for each joint that the weights name, its index in the skin's own list of joints.
static uint32_t *match_joint_lists(collada_reader *reader, const collada_source *from,
                                   const collada_source *to) {
    hash_table indices = {.memory = reader->scratch};
    for (uint32_t i = 0; from != to && i < to->count; i++)
        hash_table_add_name(&indices, collada_word(to, i), i);
    uint32_t *result = ALLOC(reader->scratch, uint32_t, from->count);
    for (uint32_t i = 0; i < from->count; i++)
        result[i] = from == to ? i : hash_table_find_name(&indices, collada_word(from, i));
    return result;
}

static void read_skin(collada_reader *reader, xml_element *skin, const collada_instance *instance,
                      scene_mesh *mesh) {
    job *work = reader->work;
    double numbers[16] = {[0] = 1, [5] = 1, [10] = 1};
    const xml_element *matrix = xml_child(skin, "bind_shape_matrix");
    if (*xml_text(matrix)) collada_read_numbers(reader, matrix, numbers, 16);
    affine bind_shape = collada_matrix(numbers);
    const collada_source *names =
        collada_read_input(reader, require_child(reader, skin, "joints"), "JOINT", 0);
    const uint32_t *bindings = read_joints(reader, skin, names, instance, bind_shape, mesh);

    xml_element *influences = require_child(reader, skin, "vertex_weights");
    const collada_source *joints = collada_read_input(reader, influences, "JOINT", 0);
    const collada_source *weights = collada_read_input(reader, influences, "WEIGHT", 1);
    uint32_t *joint_indices = match_joint_lists(reader, joints, names);
    uint64_t joint_offset =
        collada_count_attribute(reader, collada_find_input(influences, "JOINT"), "offset", 0);
    uint64_t weight_offset =
        collada_count_attribute(reader, collada_find_input(influences, "WEIGHT"), "offset", 1);
    uint64_t stride = 1 + (joint_offset > weight_offset ? joint_offset : weight_offset);
    const xml_element *list = xml_child(influences, "v");
    index_list counts =
        collada_read_indices(reader, reader->scratch, xml_child(influences, "vcount"));
    index_list indices = collada_read_indices(reader, reader->scratch, list);
    if (counts.count < mesh->point_count)
        job_warn(work, DIAG_INVALID_DATA, collada_location(reader, influences),
                 "the skin has weights for %u vertices, and \"%s\" has %u", counts.count,
                 mesh->name, mesh->point_count);

    // Joint -1 is the bind shape, which stays where it is in the scene.
    uint32_t bind_shape_binding = KILN_NONE;
    bool *is_reported = ALLOC(reader->scratch, bool, joints->count);
    uint64_t at = 0;
    for (uint32_t point = 0; point < counts.count && point < mesh->point_count; point++) {
        for (uint32_t left = counts.items[point]; left > 0; left--, at += stride) {
            if (at + stride > indices.count)
                job_fail(work, DIAG_INVALID_DATA, collada_location(reader, influences),
                         "<v> has %u indices, which is fewer than <vcount> needs", indices.count);
            uint32_t joint = indices.items[at + joint_offset],
                     weight = indices.items[at + weight_offset];
            if (joint != KILN_NONE && joint >= joints->count)
                collada_fail_index(reader, list, at + joint_offset, joint, joints);
            if (weight >= weights->count)
                collada_fail_index(reader, list, at + weight_offset, weight, weights);
            if (joint == KILN_NONE && bind_shape_binding == KILN_NONE)
                bind_shape_binding =
                    APPEND(work->memory, mesh->bindings, (&(scene_binding){0, bind_shape}), 1);
            uint32_t binding = joint == KILN_NONE                  ? bind_shape_binding
                               : joint_indices[joint] == KILN_NONE ? KILN_NONE
                                                                   : bindings[joint_indices[joint]];
            float value = (float)collada_value(weights, weight, 0);
            if (binding != KILN_NONE)
                PUSH(work->memory, mesh->weights, (scene_weight){point, binding, value});
            else if (value > 0 && !is_reported[joint]) {
                is_reported[joint] = true;
                job_warn(work, DIAG_BROKEN_REFERENCE, mesh->where,
                         "joint \"%s\" of \"%s\" has no node, and moves nothing",
                         collada_word(joints, joint), mesh->name);
            }
        }
    }
    scene_mesh_complete_skin(work, mesh, 0, bind_shape);
    if (mesh->weights.count == 0) {
        PUSH(work->memory, mesh->weights, (scene_weight){0, 0, 1});
        PUSH(work->memory, mesh->bindings, (scene_binding){0, bind_shape});
        scene_mesh_complete_skin(work, mesh, 0, bind_shape);
    }
    arena_free(reader->scratch, counts.items);
    arena_free(reader->scratch, indices.items);
}

// Returns the index of the new mesh, or KILN_NONE if the geometry has no faces.
static uint32_t add_mesh(collada_reader *reader, const collada_instance *instance,
                         controller_stack stack) {
    scene_mesh mesh = collada_read_geometry(reader, stack.geometry, instance);
    if (mesh.face_count == 0) {
        xml_consume_tree(stack.skin);
        return KILN_NONE;
    }
    if (stack.morph_count == 0 && stack.geometry->cache)
        stack.morphs[stack.morph_count++] = xml_consume(stack.geometry->cache);
    for (uint32_t i = 0; i < stack.morph_count; i++)
        read_morph(reader, stack.morphs[i], collada_read_positions(reader, stack.geometry), &mesh);
    if (stack.skin) read_skin(reader, stack.skin, instance, &mesh);
    return APPEND(reader->work->memory, reader->model->meshes, &mesh, 1);
}

// Instances without a skin share a mesh if their URLs and material bindings read the same.
static byte_list make_sharing_key(collada_reader *reader, const xml_element *instance) {
    byte_list key = {0};
    collada_charge(reader, instance, (uint64_t)(instance->end - instance));
    for (const xml_element *element = instance; element < instance->end; element++) {
        for (const char **pair = element->attributes; *pair; pair += 2)
            if (!string_equal(*pair, "name") && !string_equal(*pair, "sid"))
                APPEND(reader->scratch, key, pair[1], strlen(pair[1]) + 1);
    }
    PUSH(reader->scratch, key, 0);
    return key;
}

void collada_read_instances(collada_reader *reader) {
    link_blender_morphs(reader);
    hash_table shared = {.memory = reader->scratch}; // indices into `meshes`
    index_list meshes = {0};
    RESERVE(reader->scratch, meshes, 1);
    EACH(const collada_instance, instance, reader->instances) {
        controller_stack stack = resolve_controllers(reader, instance->element);
        byte_list key = make_sharing_key(reader, instance->element);
        uint32_t index =
            stack.skin ? meshes.count : hash_table_add(&shared, key.items, key.count, meshes.count);
        arena_free(reader->scratch, key.items);
        if (index == meshes.count) PUSH(reader->scratch, meshes, add_mesh(reader, instance, stack));
        xml_consume_tree(xml_child(instance->element, "bind_material"));
        if (meshes.items[index] != KILN_NONE)
            PUSH(reader->work->memory, reader->model->instances,
                 (kiln_instance){.node = instance->node,
                                 .mesh = meshes.items[index],
                                 .flags = instance->is_hidden ? KILN_INSTANCE_HIDDEN : 0});
    }
}
