// The entry point of the assimp reader, with nodes, cameras and lights.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/scene/limits.h"

#include <assimp/cimport.h>
#include <string.h>

const char *assimp_name(assimp_reader *reader, const struct aiString *name) {
    bytes raw = {(const uint8_t *)name->data, string_length_within(name->data, sizeof name->data)};
    return text_decode_name(reader->work, reader->work->memory, in_file(reader->source->path), raw,
                            reader->source->options->codepage);
}

affine assimp_matrix(const struct aiMatrix4x4 *m) {
    return (affine){
        {{m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}}};
}

typedef struct mesh_instance {
    const struct aiNode *owner;
    uint32_t node;
} mesh_instance;

typedef struct hierarchy {
    assimp_reader *reader;
    hash_table animated; // the names of nodes
    LIST(mesh_instance) instances;
} hierarchy;

uint32_t assimp_find_node(assimp_reader *reader, const struct aiString *name) {
    return hash_table_find_name(&reader->nodes, assimp_name(reader, name));
}

static void add_node(hierarchy *h, const struct aiNode *node, uint32_t parent, uint32_t depth) {
    assimp_reader *reader = h->reader;
    source_location where = in_file(reader->source->path);
    const char *name = assimp_name(reader, &node->mName);
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, where, "\"%s\" is over %d levels deep", name,
                 MAX_NODE_DEPTH);
    source_tree_add(reader->source, depth, "node", name, where);
    affine matrix = assimp_matrix(&node->mTransformation);
    uint32_t index =
        scene_add_matrix_node(reader->work, reader->model, where, name, parent, &matrix,
                              hash_table_find_name(&h->animated, name) != KILN_NONE);
    hash_table_add_name(&reader->nodes, name, index);
    if (node->mNumMeshes) PUSH(reader->scratch, h->instances, (mesh_instance){node, index});
    for (uint32_t i = 0; i < node->mNumChildren; i++)
        add_node(h, node->mChildren[i], index, depth + 1);
}

// assimp may read a mesh and attach it to no node. Such meshes go on the root.
static void add_unattached_meshes(hierarchy *h) {
    assimp_reader *reader = h->reader;
    uint32_t count = reader->imported->mNumMeshes;
    bool *is_attached = ALLOC(reader->scratch, bool, count);
    EACH(const mesh_instance, instance, h->instances) {
        for (uint32_t i = 0; i < instance->owner->mNumMeshes; i++)
            if (instance->owner->mMeshes[i] < count)
                is_attached[instance->owner->mMeshes[i]] = true;
    }
    struct aiNode *owner = ALLOC(reader->scratch, struct aiNode, 1);
    owner->mMeshes = ALLOC(reader->scratch, unsigned, count);
    for (uint32_t i = 0; i < count; i++)
        if (!is_attached[i]) owner->mMeshes[owner->mNumMeshes++] = i;
    if (owner->mNumMeshes == 0) return;
    job_warn(reader->work, DIAG_BROKEN_REFERENCE, in_file(reader->source->path),
             "%u meshes belong to no node, and are put at the root", owner->mNumMeshes);
    PUSH(reader->scratch, h->instances, (mesh_instance){owner, 0});
}

static void add_instances(hierarchy *h) {
    assimp_reader *reader = h->reader;
    scene *model = reader->model;
    hash_table rigid = {.memory = reader->scratch};
    EACH(const mesh_instance, instance, h->instances) {
        size_t size = instance->owner->mNumMeshes * sizeof *instance->owner->mMeshes;
        uint32_t index = hash_table_find(&rigid, instance->owner->mMeshes, size);
        if (index == KILN_NONE) {
            scene_mesh mesh = assimp_read_mesh(reader, instance->owner, instance->node);
            if (mesh.face_count == 0) continue;
            index = model->meshes.count;
            if (!mesh.bindings.count && !mesh.morph_targets.count)
                hash_table_add(&rigid, instance->owner->mMeshes, size, index);
            PUSH(reader->work->memory, model->meshes, mesh);
        }
        PUSH(reader->work->memory, model->instances,
             (kiln_instance){.node = instance->node, .mesh = index});
    }
}

static double metadata_number(const struct aiMetadata *metadata, const char *key, double fallback) {
    for (uint32_t i = 0; metadata && i < metadata->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &metadata->mValues[i];
        if (!string_equal(metadata->mKeys[i].data, key)) continue;
        if (entry->mType == AI_INT32) return *(const int32_t *)entry->mData;
        if (entry->mType == AI_FLOAT) return *(const float *)entry->mData;
        if (entry->mType == AI_DOUBLE) return *(const double *)entry->mData;
    }
    return fallback;
}

static int fbx_axis(const struct aiMetadata *metadata, const char *axis, const char *sign) {
    double number = fmin(fmax(metadata_number(metadata, axis, -1), -1), 3) + 1;
    return (int)copysign(number, metadata_number(metadata, sign, 1));
}

static void read_axes_and_unit(assimp_reader *reader) {
    scene *model = reader->model;
    if (reader->format->is_z_up) scene_axes(1, 3, -2, &model->axes);
    if (!string_equal(reader->format->extension, "fbx")) return;
    const struct aiMetadata *metadata = reader->imported->mMetaData;
    model->unit = fmax(metadata_number(metadata, "UnitScaleFactor", 1), 1e-10) / 100;
    affine axes;
    if (scene_axes(fbx_axis(metadata, "CoordAxis", "CoordAxisSign"),
                   fbx_axis(metadata, "UpAxis", "UpAxisSign"),
                   fbx_axis(metadata, "FrontAxis", "FrontAxisSign"), &axes))
        model->axes = axes;
}

static void add_cameras(assimp_reader *reader) {
    for (uint32_t i = 0; i < reader->imported->mNumCameras; i++) {
        const struct aiCamera *from = reader->imported->mCameras[i];
        kiln_camera camera = {.node = assimp_find_node(reader, &from->mName),
                              .forward = assimp_vector(from->mLookAt),
                              .up = assimp_vector(from->mUp),
                              .aspect = from->mAspect,
                              .near_plane = from->mClipPlaneNear,
                              .far_plane = from->mClipPlaneFar};
        double aspect = from->mAspect > 0 ? from->mAspect : 1, half = from->mHorizontalFOV / 2;
        if (from->mOrthographicWidth > 0)
            camera.height = (float)(2 * from->mOrthographicWidth / aspect);
        else
            camera.vertical_fov =
                (float)(2 * portable_atan2(portable_sin(half), portable_cos(half) * aspect));
        if (camera.node != KILN_NONE) PUSH(reader->work->memory, reader->model->cameras, camera);
    }
}

static void add_lights(assimp_reader *reader) {
    for (uint32_t i = 0; i < reader->imported->mNumLights; i++) {
        const struct aiLight *from = reader->imported->mLights[i];
        struct aiColor3D color = from->mColorDiffuse;
        float peak = kiln_max(kiln_max(color.r, color.g), kiln_max(color.b, 1));
        bool spot = from->mType == aiLightSource_SPOT;
        kiln_light light = {.node = assimp_find_node(reader, &from->mName),
                            .type = spot ? KILN_LIGHT_SPOT
                                    : from->mType == aiLightSource_DIRECTIONAL
                                        ? KILN_LIGHT_DIRECTIONAL
                                        : KILN_LIGHT_POINT,
                            .direction = assimp_vector(from->mDirection),
                            .color = {color.r / peak, color.g / peak, color.b / peak},
                            .intensity = peak,
                            .inner_angle = spot ? from->mAngleInnerCone : 0,
                            .outer_angle = spot ? from->mAngleOuterCone : 0};
        if (light.node != KILN_NONE && from->mType != aiLightSource_AMBIENT)
            PUSH(reader->work->memory, reader->model->lights, light);
    }
}

static void read_source(job *work, void *context) {
    assimp_reader *reader = context;
    const import_source *source = reader->source;
    const struct aiScene *imported = reader->imported = assimp_load(
        source, reader->format->prepare ? reader->format->prepare(source) : source->file);
    if (!imported || !imported->mRootNode)
        job_fail(work, DIAG_INVALID_DATA, in_file(source->path), "cannot be read: %s",
                 imported ? "the file has no scene"
                          : utf8_repair(source->scratch, aiGetErrorString()));
    hierarchy h = {.reader = reader, .animated = {.memory = reader->scratch}};
    for (uint32_t i = 0; i < imported->mNumAnimations; i++)
        for (uint32_t j = 0; j < imported->mAnimations[i]->mNumChannels; j++)
            hash_table_add_name(
                &h.animated,
                assimp_name(reader, &imported->mAnimations[i]->mChannels[j]->mNodeName), 0);
    read_axes_and_unit(reader);
    add_node(&h, imported->mRootNode, KILN_NONE, 0);
    add_unattached_meshes(&h);
    assimp_read_materials(reader);
    add_instances(&h);
    add_cameras(reader);
    add_lights(reader);
    assimp_read_clips(reader);
}

scene import_with_assimp(const import_source *source) {
    const hash_table empty = {.memory = source->scratch};
    scene model = scene_make(source->path);
    assimp_reader reader = {.source = source,
                            .format = assimp_find_format(source->path),
                            .work = source->work,
                            .scratch = source->scratch,
                            .model = &model,
                            .nodes = empty,
                            .morphs = empty};
    // Only FBX and X are recognised by their content, whatever their extension.
    if (!reader.format)
        reader.format = assimp_find_format(
            string_starts_with((const char *)source->file.data, "xof") ? "a.x" : "a.fbx");
    model.format = string_format(source->work->memory, "%s, through assimp", reader.format->name);
    bool was_read = job_run(source->work, read_source, &reader);
    aiReleaseImport(reader.imported);
    if (!was_read) job_abort(source->work);
    return model;
}
