#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/path.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/import/assimp/collada.h"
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

typedef struct placement {
    const struct aiNode *owner;
    uint32_t node;
} placement;

typedef struct hierarchy {
    assimp_reader *reader;
    hash_table animated, visits;
    LIST(placement) placements;
} hierarchy;

static void add_node(hierarchy *h, const struct aiNode *node, affine matrix, uint32_t parent,
                     uint32_t depth) {
    assimp_reader *reader = h->reader;
    source_location where = in_file(reader->source->path);
    const char *label = assimp_name(reader, &node->mName), *name = assimp_node_name(reader, label);
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_UNCLASSIFIED, where, "\"%s\" is over %d levels deep", name,
                 MAX_NODE_DEPTH);
    source_tree_add(reader->source, depth, "node", name, where);
    uint32_t index =
        scene_add_matrix_node(reader->work, reader->model, where, name, parent, &matrix,
                              hash_table_find_name(&h->animated, label) != KILN_NONE);
    assimp_file_node(reader, &h->visits, label, index);
    if (node->mNumMeshes) PUSH(reader->scratch, h->placements, (placement){node, index});
    for (uint32_t i = 0; i < node->mNumChildren; i++)
        add_node(h, node->mChildren[i], assimp_matrix(&node->mChildren[i]->mTransformation), index,
                 depth + 1);
}

static void add_instances(hierarchy *h) {
    assimp_reader *reader = h->reader;
    scene *model = reader->model;
    hash_table rigid = {.memory = reader->scratch};
    EACH(const placement, placed, h->placements) {
        size_t size = placed->owner->mNumMeshes * sizeof *placed->owner->mMeshes;
        uint32_t index = hash_table_find(&rigid, placed->owner->mMeshes, size);
        if (index == KILN_NONE) {
            scene_mesh mesh = assimp_read_mesh(reader, placed->owner, placed->node);
            if (mesh.face_count == 0) continue;
            index = model->meshes.count;
            if (!mesh.bindings.count && !mesh.morph_targets.count)
                hash_table_add(&rigid, placed->owner->mMeshes, size, index);
            PUSH(reader->work->memory, model->meshes, mesh);
        }
        PUSH(reader->work->memory, model->instances,
             (kiln_instance){.node = placed->node, .mesh = index});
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

// Returns what is left for the root node.
static affine read_space(assimp_reader *reader, const char *extension) {
    scene *model = reader->model;
    const struct aiMetadata *metadata = reader->imported->mMetaData;
    affine root = assimp_matrix(&reader->imported->mRootNode->mTransformation), axes;
    if (string_equal_ignore_case(extension, "fbx")) {
        model->unit = fmax(metadata_number(metadata, "UnitScaleFactor", 1), 1e-10) / 100;
        if (scene_axes(fbx_axis(metadata, "CoordAxis", "CoordAxisSign"),
                       fbx_axis(metadata, "UpAxis", "UpAxisSign"),
                       fbx_axis(metadata, "FrontAxis", "FrontAxisSign"), &axes))
            model->axes = axes;
    }
    // assimp puts a COLLADA file's unit and up axis on the root.
    double unit = vec3_length(affine_column(&root, 0));
    if (!string_equal_ignore_case(extension, "dae") || !(unit > 0) ||
        vec3_length(affine_column(&root, 3)) != 0)
        return root;
    int rows[3] = {0};
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++)
            if (fabs(root.m[r][c]) == unit) rows[r] = root.m[r][c] < 0 ? -c - 1 : c + 1;
    if (!scene_axes(rows[0], rows[1], rows[2], &axes)) return root;
    model->axes = axes;
    model->unit = unit;
    return AFFINE_IDENTITY;
}

static void add_cameras(assimp_reader *reader) {
    hash_table visits = {.memory = reader->scratch};
    for (uint32_t i = 0; i < reader->imported->mNumCameras; i++) {
        const struct aiCamera *from = reader->imported->mCameras[i];
        kiln_camera camera = {.node = assimp_next_node(reader, &visits, &from->mName),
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
    hash_table visits = {.memory = reader->scratch};
    for (uint32_t i = 0; i < reader->imported->mNumLights; i++) {
        const struct aiLight *from = reader->imported->mLights[i];
        struct aiColor3D color = from->mColorDiffuse;
        float peak = kiln_max(kiln_max(color.r, color.g), kiln_max(color.b, 1));
        bool spot = from->mType == aiLightSource_SPOT;
        kiln_light light = {.node = assimp_next_node(reader, &visits, &from->mName),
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

static void convert(assimp_reader *reader) {
    job *work = reader->work;
    const struct aiScene *imported = reader->imported;
    if (!imported->mRootNode)
        job_fail(work, DIAG_UNCLASSIFIED, in_file(reader->source->path), "the file holds no scene");
    hierarchy h = {.reader = reader,
                   .animated = {.memory = reader->scratch},
                   .visits = {.memory = reader->scratch}};
    for (uint32_t i = 0; i < imported->mNumAnimations; i++)
        for (uint32_t j = 0; j < imported->mAnimations[i]->mNumChannels; j++)
            hash_table_add_name(
                &h.animated,
                assimp_name(reader, &imported->mAnimations[i]->mChannels[j]->mNodeName), 0);
    add_node(&h, imported->mRootNode, read_space(reader, path_extension(reader->source->path)),
             KILN_NONE, 0);
    assimp_read_materials(reader);
    add_instances(&h);
    add_cameras(reader);
    add_lights(reader);
    assimp_read_clips(reader);
}

static void read_source(job *work, void *context) {
    (void)work;
    assimp_reader *reader = context;
    const import_source *source = reader->source;
    if (string_equal_ignore_case(path_extension(source->path), "obj")) {
        assimp_read_obj(reader);
        return;
    }
    if (reader->collada)
        collada_load(reader);
    else
        reader->imported = assimp_load(source, source->file);
    if (!reader->imported) assimp_fail(source, in_file(source->path));
    convert(reader);
}

scene import_with_assimp(const import_source *source) {
    const char *extension = path_extension(source->path);
    const hash_table empty = {.memory = source->scratch};
    scene model = scene_make(source->path);
    assimp_reader reader = {
        .source = source,
        .work = source->work,
        .scratch = source->scratch,
        .model = &model,
        .collada = string_equal_ignore_case(extension, "dae") ? &(collada){.ids = empty} : NULL,
        .nodes = empty,
        .morphs = empty};
    model.format = reader.collada                               ? "COLLADA, through assimp"
                   : string_equal_ignore_case(extension, "obj") ? "OBJ"
                   : string_equal_ignore_case(extension, "x")   ? "X, through assimp"
                                                                : "FBX, through assimp";
    bool was_read = job_run(source->work, read_source, &reader);
    aiReleaseImport(reader.imported);
    if (!was_read) job_abort(source->work);
    return model;
}
