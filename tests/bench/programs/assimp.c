// Times an assimp import, either bare or with the post-processing steps needed for rendering.
// Program startup and freeing the result are not timed.
#include "pipeline/base/geometry.h"
#include "pipeline/base/string.h"
#include "tests/bench/programs/support.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

static kiln_vec3 face_vertex(const struct aiMesh *mesh, const struct aiFace *face,
                             uint32_t corner) {
    struct aiVector3D point = mesh->mVertices[face->mIndices[corner]];
    return kiln_v3(point.x, point.y, point.z);
}

static void import(job *work, char **operands) {
    const unsigned steps = aiProcess_Triangulate | aiProcess_JoinIdenticalVertices |
                           aiProcess_CalcTangentSpace | aiProcess_ImproveCacheLocality;
    double start = cpu_seconds();
    const struct aiScene *model =
        aiImportFile(operands[0], string_equal(operands[1], "bare") ? 0 : steps);
    report("seconds", cpu_seconds() - start);
    if (!model) job_fail(work, DIAG_INVALID_DATA, in_file(work->path), "%s", aiGetErrorString());

    double triangles = 0, area = 0;
    for (uint32_t m = 0; m < model->mNumMeshes; m++) {
        const struct aiMesh *mesh = model->mMeshes[m];
        for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces;
             face++)
            for (uint32_t i = 2; i < face->mNumIndices; i++, triangles++)
                area += vec3_length(triangle_area_vector(face_vertex(mesh, face, 0),
                                                         face_vertex(mesh, face, i - 1),
                                                         face_vertex(mesh, face, i)));
    }
    report("triangles", triangles);
    report("area", area / 2);
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "MODEL bare|full", import); }
