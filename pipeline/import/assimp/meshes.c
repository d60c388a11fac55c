// Converts assimp's meshes, with their skins and morph targets.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"

#include <float.h>

typedef struct builder {
    assimp_reader *reader;
    job *work;
    scene_mesh mesh;
    uint32_t points, corners, faces; // filled so far
    uint32_t first_morph;
} builder;

static const struct aiMesh *get_submesh(const builder *b, const struct aiNode *owner,
                                        uint32_t index) {
    const struct aiScene *imported = b->reader->imported;
    if (owner->mMeshes[index] >= imported->mNumMeshes ||
        !imported->mMeshes[owner->mMeshes[index]]->mVertices)
        job_fail(b->work, DIAG_INVALID_DATA, b->mesh.where,
                 "a node refers to a mesh that is missing or has no positions");
    return imported->mMeshes[owner->mMeshes[index]];
}

static void allocate(builder *b, const struct aiNode *owner) {
    scene_mesh *mesh = &b->mesh;
    uint32_t lines = 0;
    for (uint32_t i = 0; i < owner->mNumMeshes; i++) {
        const struct aiMesh *submesh = get_submesh(b, owner, i);
        mesh->point_count += submesh->mNumVertices;
        for (uint32_t f = 0; f < submesh->mNumFaces; f++) {
            bool polygon = submesh->mFaces[f].mNumIndices >= 3;
            lines += !polygon;
            mesh->face_count += polygon;
            mesh->corner_count += polygon ? submesh->mFaces[f].mNumIndices : 0;
        }
    }
    if (lines)
        job_warn(b->work, DIAG_POINTS_AND_LINES, mesh->where,
                 "%u points and lines in \"%s\" are left out", lines, mesh->name);
    scene_mesh_allocate(b->work, mesh);
}

// Allocates a per-corner array, unless it exists.
#define ENSURE_ARRAY(array)                                                                        \
    ((array) =                                                                                     \
         (array) ? (array) : arena_alloc(b->work->memory, b->mesh.corner_count, sizeof *(array)))

static void allocate_attributes(builder *b, const struct aiMesh *submesh) {
    scene_mesh *mesh = &b->mesh;
    if (submesh->mNormals) ENSURE_ARRAY(mesh->normals);
    if (submesh->mNormals && submesh->mTangents && submesh->mBitangents)
        ENSURE_ARRAY(mesh->tangents);
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (submesh->mTextureCoords[set]) ENSURE_ARRAY(mesh->uvs[set]);
    if (submesh->mTextureCoords[KILN_MAX_UV_SETS])
        job_warn(b->work, DIAG_IGNORED_FEATURE, mesh->where,
                 "only the first %d UV sets of \"%s\" are kept", KILN_MAX_UV_SETS, mesh->name);
    if (submesh->mColors[1])
        job_warn(b->work, DIAG_IGNORED_FEATURE, mesh->where,
                 "only the first colour set of \"%s\" is kept", mesh->name);
    if (!submesh->mColors[0] || mesh->colors) return;
    ENSURE_ARRAY(mesh->colors);
    for (uint32_t i = 0; i < mesh->corner_count; i++) mesh->colors[i] = (kiln_vec4){1, 1, 1, 1};
}

static void add_corner(builder *b, const struct aiMesh *submesh, uint32_t vertex) {
    scene_mesh *mesh = &b->mesh;
    if (vertex >= submesh->mNumVertices)
        job_fail(b->work, DIAG_INVALID_DATA, mesh->where,
                 "a face of \"%s\" has index %u, but the mesh has %u vertices", mesh->name, vertex,
                 submesh->mNumVertices);
    uint32_t corner = b->corners++;
    if (!(kiln_length(mesh->points[b->points + vertex]) <= FLT_MAX))
        job_fail(b->work, DIAG_INVALID_DATA, mesh->where, "a position of \"%s\" is not finite",
                 mesh->name);
    mesh->corners[corner] = b->points + vertex;
    if (submesh->mNormals) mesh->normals[corner] = assimp_vector(submesh->mNormals[vertex]);
    if (submesh->mNormals && submesh->mTangents && submesh->mBitangents) {
        kiln_vec3 t = assimp_vector(submesh->mTangents[vertex]);
        float handedness = kiln_dot(kiln_cross(mesh->normals[corner], t),
                                    assimp_vector(submesh->mBitangents[vertex]));
        mesh->tangents[corner] = (kiln_vec4){t.x, t.y, t.z, handedness < 0 ? -1.0f : 1.0f};
    }
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) {
        const struct aiVector3D *uvs = submesh->mTextureCoords[set];
        if (uvs) mesh->uvs[set][corner] = (kiln_vec2){uvs[vertex].x, 1 - uvs[vertex].y};
    }
    if (!submesh->mColors[0]) return;
    struct aiColor4D c = submesh->mColors[0][vertex];
    mesh->colors[corner] = (kiln_vec4){c.r, c.g, c.b, c.a};
}

static void add_skin(builder *b, const struct aiMesh *submesh) {
    for (uint32_t i = 0; i < submesh->mNumBones; i++) {
        const struct aiBone *bone = submesh->mBones[i];
        const char *name = assimp_name(b->reader, &bone->mName);

        scene_binding binding = {hash_table_find_name(&b->reader->nodes, name),
                                 assimp_matrix(&bone->mOffsetMatrix)};
        if (binding.node == KILN_NONE) {
            job_warn(b->work, DIAG_BROKEN_REFERENCE, b->mesh.where,
                     "joint \"%s\" of \"%s\" has no node, and moves nothing", name, b->mesh.name);
            continue;
        }
        b->reader->model->nodes.items[binding.node].flags |= KILN_NODE_JOINT;
        for (uint32_t w = 0; w < bone->mNumWeights; w++)
            if (bone->mWeights[w].mVertexId < submesh->mNumVertices)
                PUSH(b->work->memory, b->mesh.weights,
                     (scene_weight){b->points + bone->mWeights[w].mVertexId, b->mesh.bindings.count,
                                    bone->mWeights[w].mWeight});
        PUSH(b->work->memory, b->mesh.bindings, binding);
    }
}

static void add_morph_targets(builder *b, const struct aiMesh *submesh) {
    for (uint32_t i = 0; i < submesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *target = submesh->mAnimMeshes[i];
        if (i == b->mesh.morph_targets.count) {
            const char *name = assimp_name(b->reader, &target->mName);
            if (!*name) name = string_format(b->work->memory, "%s.%u", b->mesh.name, i);
            PUSH(b->work->memory, b->reader->model->morphs, (scene_morph){name, target->mWeight});
            PUSH(b->work->memory, b->mesh.morph_targets,
                 (scene_morph_target){.morph = b->first_morph + i, .peak = 1});
        }
        for (uint32_t v = 0;
             target->mVertices && v < target->mNumVertices && v < submesh->mNumVertices; v++) {
            kiln_vec3 offset = kiln_subtract(assimp_vector(target->mVertices[v]),
                                             assimp_vector(submesh->mVertices[v]));
            if (kiln_length(offset) != 0)
                PUSH(b->work->memory, b->mesh.morph_targets.items[i].offsets,
                     (scene_offset){b->points + v, offset});
        }
    }
}

static void add_submesh(builder *b, const struct aiMesh *submesh) {
    scene_mesh *mesh = &b->mesh;
    allocate_attributes(b, submesh);
    for (uint32_t v = 0; v < submesh->mNumVertices; v++)
        mesh->points[b->points + v] = assimp_vector(submesh->mVertices[v]);
    for (uint32_t f = 0; f < submesh->mNumFaces; f++) {
        const struct aiFace *face = &submesh->mFaces[f];
        if (face->mNumIndices < 3) continue;
        for (uint32_t i = 0; i < face->mNumIndices; i++) add_corner(b, submesh, face->mIndices[i]);
        if (submesh->mMaterialIndex < b->reader->model->materials.count)
            mesh->face_materials[b->faces] = submesh->mMaterialIndex;
        mesh->face_starts[++b->faces] = b->corners;
    }
    add_skin(b, submesh);
    add_morph_targets(b, submesh);
    b->points += submesh->mNumVertices;
}

scene_mesh assimp_read_mesh(assimp_reader *reader, const struct aiNode *owner, uint32_t node) {
    builder b = {.reader = reader,
                 .work = reader->work,
                 .mesh = {.name = reader->model->nodes.items[node].name,
                          .where = in_file(reader->source->path)},
                 .first_morph = reader->model->morphs.count};
    allocate(&b, owner);
    for (uint32_t i = 0; i < owner->mNumMeshes; i++) add_submesh(&b, get_submesh(&b, owner, i));
    if (b.mesh.morph_targets.count)
        hash_table_add(&reader->morphs, &node, sizeof node, b.first_morph);
    scene_mesh_complete_skin(b.work, &b.mesh, node, AFFINE_IDENTITY);

    if (reader->format->is_flat) {
        b.mesh.normals = NULL;
        b.mesh.face_groups = ALLOC(b.work->memory, uint32_t, b.mesh.face_count);
    }
    return b.mesh;
}
