#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/assimp/collada.h"

typedef struct builder {
    assimp_reader *reader;
    job *work;
    const char *owner; // the label of its node
    scene_mesh mesh;
    uint32_t points, corners, faces; // filled so far
    uint32_t first_morph;
} builder;

static const struct aiMesh *piece_of(const builder *b, const struct aiNode *owner, uint32_t index) {
    const struct aiScene *imported = b->reader->imported;
    if (owner->mMeshes[index] >= imported->mNumMeshes ||
        !imported->mMeshes[owner->mMeshes[index]]->mVertices)
        job_fail(b->work, DIAG_UNCLASSIFIED, b->mesh.where,
                 "a node refers to a mesh that is missing or has no positions");
    return imported->mMeshes[owner->mMeshes[index]];
}

static void allocate(builder *b, const struct aiNode *owner) {
    scene_mesh *mesh = &b->mesh;
    uint32_t lines = 0;
    for (uint32_t i = 0; i < owner->mNumMeshes; i++) {
        const struct aiMesh *piece = piece_of(b, owner, i);
        mesh->point_count += piece->mNumVertices;
        for (uint32_t f = 0; f < piece->mNumFaces; f++) {
            bool polygon = piece->mFaces[f].mNumIndices >= 3;
            lines += !polygon;
            mesh->face_count += polygon;
            mesh->corner_count += polygon ? piece->mFaces[f].mNumIndices : 0;
        }
    }
    if (lines)
        job_warn(b->work, DIAG_UNCLASSIFIED, mesh->where,
                 "%u points and lines in \"%s\" are left out", lines, mesh->name);
    scene_mesh_allocate(b->work, mesh);
}

#define NEED(array)                                                                                \
    ((array) =                                                                                     \
         (array) ? (array) : arena_alloc(b->work->memory, b->mesh.corner_count, sizeof *(array)))

static void add_channels(builder *b, const struct aiMesh *piece) {
    scene_mesh *mesh = &b->mesh;
    if (piece->mNormals) NEED(mesh->normals);
    if (piece->mNormals && piece->mTangents && piece->mBitangents) NEED(mesh->tangents);
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (piece->mTextureCoords[set]) NEED(mesh->uvs[set]);
    if (piece->mTextureCoords[KILN_MAX_UV_SETS])
        job_warn(b->work, DIAG_UNCLASSIFIED, mesh->where,
                 "only the first %d UV sets of \"%s\" are kept", KILN_MAX_UV_SETS, mesh->name);
    if (piece->mColors[1])
        job_warn(b->work, DIAG_UNCLASSIFIED, mesh->where,
                 "only the first colour set of \"%s\" is kept", mesh->name);
    if (!piece->mColors[0] || mesh->colors) return;
    NEED(mesh->colors);
    for (uint32_t i = 0; i < mesh->corner_count; i++) mesh->colors[i] = (kiln_vec4){1, 1, 1, 1};
}

static void add_corner(builder *b, const struct aiMesh *piece, uint32_t vertex) {
    scene_mesh *mesh = &b->mesh;
    if (vertex >= piece->mNumVertices)
        job_fail(b->work, DIAG_UNCLASSIFIED, mesh->where,
                 "a face of \"%s\" has index %u, but the mesh has %u vertices", mesh->name, vertex,
                 piece->mNumVertices);
    uint32_t corner = b->corners++;
    mesh->corners[corner] = b->points + vertex;
    if (piece->mNormals) mesh->normals[corner] = assimp_vector(piece->mNormals[vertex]);
    if (piece->mNormals && piece->mTangents && piece->mBitangents) {
        kiln_vec3 t = assimp_vector(piece->mTangents[vertex]);
        float side = kiln_dot(kiln_cross(mesh->normals[corner], t),
                              assimp_vector(piece->mBitangents[vertex]));
        mesh->tangents[corner] = (kiln_vec4){t.x, t.y, t.z, side < 0 ? -1.0f : 1.0f};
    }
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) {
        const struct aiVector3D *uvs = piece->mTextureCoords[set];
        if (uvs) mesh->uvs[set][corner] = (kiln_vec2){uvs[vertex].x, 1 - uvs[vertex].y};
    }
    if (!piece->mColors[0]) return;
    struct aiColor4D c = piece->mColors[0][vertex];
    mesh->colors[corner] = (kiln_vec4){c.r, c.g, c.b, c.a};
}

static void add_bones(builder *b, const struct aiMesh *piece) {
    for (uint32_t i = 0; i < piece->mNumBones; i++) {
        const struct aiBone *bone = piece->mBones[i];
        const char *label = assimp_name(b->reader, &bone->mName);
        if (b->reader->collada) label = collada_joint(b->reader, b->owner, label);
        scene_binding binding = {hash_table_find_name(&b->reader->nodes, label),
                                 assimp_matrix(&bone->mOffsetMatrix)};
        if (binding.node == KILN_NONE) {
            job_warn(b->work, DIAG_UNCLASSIFIED, b->mesh.where,
                     "bone \"%s\" of \"%s\" has no node, and moves nothing",
                     assimp_node_name(b->reader, label), b->mesh.name);
            continue;
        }
        b->reader->model->nodes.items[binding.node].flags |= KILN_NODE_JOINT;
        for (uint32_t w = 0; w < bone->mNumWeights; w++)
            if (bone->mWeights[w].mVertexId < piece->mNumVertices)
                PUSH(b->work->memory, b->mesh.weights,
                     (scene_weight){b->points + bone->mWeights[w].mVertexId, b->mesh.bindings.count,
                                    bone->mWeights[w].mWeight});
        PUSH(b->work->memory, b->mesh.bindings, binding);
    }
}

static void add_shapes(builder *b, const struct aiMesh *piece) {
    for (uint32_t i = 0; i < piece->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *target = piece->mAnimMeshes[i];
        if (i == b->mesh.morph_targets.count) {
            const char *name = assimp_name(b->reader, &target->mName);
            if (!*name) name = string_format(b->work->memory, "%s.%u", b->mesh.name, i);
            PUSH(b->work->memory, b->reader->model->morphs, (scene_morph){name, target->mWeight});
            PUSH(b->work->memory, b->mesh.morph_targets,
                 (scene_morph_target){.morph = b->first_morph + i, .peak = 1});
        }
        for (uint32_t v = 0;
             target->mVertices && v < target->mNumVertices && v < piece->mNumVertices; v++) {
            kiln_vec3 offset = kiln_subtract(assimp_vector(target->mVertices[v]),
                                             assimp_vector(piece->mVertices[v]));
            if (kiln_length(offset) != 0)
                PUSH(b->work->memory, b->mesh.morph_targets.items[i].offsets,
                     (scene_offset){b->points + v, offset});
        }
    }
}

static void add_piece(builder *b, const struct aiMesh *piece) {
    scene_mesh *mesh = &b->mesh;
    add_channels(b, piece);
    for (uint32_t v = 0; v < piece->mNumVertices; v++)
        mesh->points[b->points + v] = assimp_vector(piece->mVertices[v]);
    for (uint32_t f = 0; f < piece->mNumFaces; f++) {
        const struct aiFace *face = &piece->mFaces[f];
        if (face->mNumIndices < 3) continue;
        for (uint32_t i = 0; i < face->mNumIndices; i++) add_corner(b, piece, face->mIndices[i]);
        if (piece->mMaterialIndex < b->reader->model->materials.count)
            mesh->face_materials[b->faces] = piece->mMaterialIndex;
        mesh->face_starts[++b->faces] = b->corners;
    }
    add_bones(b, piece);
    add_shapes(b, piece);
    b->points += piece->mNumVertices;
}

scene_mesh assimp_read_mesh(assimp_reader *reader, const struct aiNode *owner, uint32_t node) {
    builder b = {.reader = reader,
                 .work = reader->work,
                 .owner = assimp_name(reader, &owner->mName),
                 .mesh = {.name = reader->model->nodes.items[node].name,
                          .where = in_file(reader->source->path)},
                 .first_morph = reader->model->morphs.count};
    allocate(&b, owner);
    for (uint32_t i = 0; i < owner->mNumMeshes; i++) add_piece(&b, piece_of(&b, owner, i));
    if (b.mesh.morph_targets.count)
        hash_table_add(&reader->morphs, &node, sizeof node, b.first_morph);
    scene_mesh_complete_skin(b.work, &b.mesh, node, AFFINE_IDENTITY);
    return b.mesh;
}
