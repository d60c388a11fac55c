// Compares a LOD with another simplifier's result.
//
//     bench-lods BLOB OUT.gltf export  writes LOD 0 as glTF, with a joint named N for binding N
//     bench-lods BLOB OTHER LOD        prints the RMS distance between BLOB's LOD 0 and OTHER's LOD
//
// OTHER is BLOB cooked with other options, or is cooked from a simplified copy of the glTF file.
#include "pipeline/base/file.h"
#include "pipeline/base/open_blob.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/process/lod/surface.h"
#include "tests/bench/programs/support.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

typedef struct gltf_writer {
    arena *memory;
    byte_list data;
    json_t *views, *accessors;
} gltf_writer;

enum { GLTF_UINT16 = 5123, GLTF_UINT32 = 5125, GLTF_FLOAT = 5126 };

// Adds an accessor for one field of each of an array of structs, and returns its index.
static json_t *add_accessor(gltf_writer *out, const void *first, size_t stride, uint32_t count,
                            int components, int type) {
    static const char *const SHAPES[] = {NULL, "SCALAR", "VEC2", "VEC3", "VEC4"};
    size_t size = (size_t)components * (type == GLTF_UINT16 ? 2 : 4);
    int index = (int)json_array_size(out->views);
    json_array_append_new(out->views,
                          json_pack("{si si sI}", "buffer", 0, "byteOffset", (int)out->data.count,
                                    "byteLength", (json_int_t)size * count));
    for (size_t i = 0; i < count; i++)
        APPEND(out->memory, out->data, (const uint8_t *)first + i * stride, size);
    json_array_append_new(out->accessors,
                          json_pack("{si si si ss}", "bufferView", index, "componentType", type,
                                    "count", (int)count, "type", SHAPES[components]));
    return json_integer(index);
}

// A rigid mesh is written in model space, and a skinned one in its bind pose.
static json_t *add_mesh(gltf_writer *out, const kiln_asset *asset, const kiln_instance *instance,
                        const kiln_pose *rest) {
    const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
    uint32_t count = mesh->vertex_count;
    kiln_vertex *v = ALLOC(out->memory, kiln_vertex, count);
    for (uint32_t i = 0; i < count; i++)
        v[i] = mesh->binding_count ? kiln_mesh_vertex(asset, mesh, i)
                                   : kiln_posed_vertex(asset, instance, rest, i);
    json_t *attributes = json_object(), *primitives = json_array();
#define ADD(name, field, components, type)                                                         \
    json_object_set_new(attributes, name,                                                          \
                        add_accessor(out, &v->field, sizeof *v, count, components, type))
    ADD("POSITION", position, 3, GLTF_FLOAT);
    ADD("NORMAL", normal, 3, GLTF_FLOAT);
    if (mesh->streams[KILN_ATTRIBUTE_UV0].format) ADD("TEXCOORD_0", uvs, 2, GLTF_FLOAT);
    if (mesh->streams[KILN_ATTRIBUTE_COLOR].format) ADD("COLOR_0", color, 4, GLTF_FLOAT);
    if (mesh->binding_count) ADD("JOINTS_0", joints, 4, GLTF_UINT16);
    if (mesh->binding_count) ADD("WEIGHTS_0", weights, 4, GLTF_FLOAT);
    const kiln_lod *lod = &asset->lods.items[mesh->first_lod];
    for (uint32_t p = 0; p < lod->part_count; p++) {
        const kiln_part *part = &asset->parts.items[lod->first_part + p];
        uint32_t *indices = ALLOC(out->memory, uint32_t, part->index_count);
        for (uint32_t i = 0; i < part->index_count; i++)
            indices[i] = kiln_part_vertex(asset, mesh, part, i);
        json_array_append_new(
            primitives,
            json_pack("{sO si so}", "attributes", attributes, "material", (int)part->material,
                      "indices", add_accessor(out, indices, 4, part->index_count, 1, GLTF_UINT32)));
    }
    json_decref(attributes);
    return json_pack("{so}", "primitives", primitives);
}

static void export_gltf(job *work, const kiln_asset *asset, const char *path) {
    gltf_writer out = {work->memory, .views = json_array(), .accessors = json_array()};
    json_t *nodes = json_array(), *meshes = json_array(), *skins = json_array();
    json_t *materials = json_array(), *roots = json_array();
    for (size_t i = 0; i < asset->materials.count; i++)
        json_array_append_new(materials, json_pack("{so}", "name", json_sprintf("%zu", i)));
    for (size_t i = 0; i < asset->bindings.count; i++)
        json_array_append_new(nodes, json_pack("{so}", "name", json_sprintf("%zu", i)));
    kiln_pose rest = make_pose(work, asset);
    EACH(const kiln_instance, instance, asset->instances) {
        const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
        json_t *node = json_pack("{si}", "mesh", (int)json_array_size(meshes));
        json_array_append_new(meshes, add_mesh(&out, asset, instance, &rest));
        json_array_append_new(nodes, node);
        if (!mesh->binding_count) continue;
        json_t *joints = json_array();
        for (uint32_t j = 0; j < mesh->binding_count; j++)
            json_array_append_new(joints, json_integer(mesh->first_binding + j));
        json_object_set_new(node, "skin", json_integer((json_int_t)json_array_size(skins)));
        json_array_append_new(skins, json_pack("{so}", "joints", joints));
    }
    for (size_t i = 0; i < json_array_size(nodes); i++)
        json_array_append_new(roots, json_integer((json_int_t)i));
    const char *data_path = string_format(work->memory, "%s.bin", path);
    json_t *root =
        json_pack("{s{ss} s[{so}] so so so so so so s[{ss si}]}", "asset", "version", "2.0",
                  "scenes", "nodes", roots, "nodes", nodes, "meshes", meshes, "skins", skins,
                  "materials", materials, "bufferViews", out.views, "accessors", out.accessors,
                  "buffers", "uri", path_name(data_path), "byteLength", (int)out.data.count);
    file_write(work, data_path, &(bytes){out.data.items, out.data.count}, 1);
    if (json_dump_file(root, path, 0) != 0) abort();
    json_decref(root);
}

// Poses one LOD of every instance, and scales the bounds to fit within -1 to 1.
static surface pose_surface(arena *memory, const kiln_asset *asset, const kiln_pose *pose,
                            uint32_t lod_index, kiln_bounds bounds) {
    LIST(surface_vertex) vertices = {0};
    index_list indices = {0};
    float scale = 1 / kiln_distance(bounds.min, bounds.max);
    EACH(const kiln_instance, instance, asset->instances) {
        const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
        const kiln_lod *lod = &asset->lods.items[mesh->first_lod] +
                              (lod_index < mesh->lod_count ? lod_index : mesh->lod_count - 1);
        for (uint32_t p = 0; p < lod->part_count; p++) {
            const kiln_part *part = &asset->parts.items[lod->first_part + p];
            for (uint32_t i = 0; i < part->index_count; i++)
                PUSH(memory, indices, vertices.count + kiln_part_vertex(asset, mesh, part, i));
        }
        kiln_vec3 *positions = ALLOC(memory, kiln_vec3, mesh->vertex_count);
        kiln_posed_positions(asset, instance, pose, positions);
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            PUSH(memory, vertices,
                 (surface_vertex){
                     kiln_scale(kiln_subtract(positions[v], kiln_bounds_centre(bounds)), scale),
                     .point = vertices.count});
    }
    surface result = {vertices.items, vertices.count, indices.count / 3, .indices = indices.items};
    surface_sort_triangles(memory, &result);
    surface_build_queries(memory, &result, vertices.count);
    return result;
}

// Returns the mean squared distance to `to` from places that are spread evenly over `from`.
static double mean_squared_distance(const surface *from, const surface *to) {
    enum { SAMPLE_COUNT = 10000 };
    double area = 0, covered = 0, sum = 0;
    for (uint32_t t = 0; t < from->triangle_count; t++) area += kiln_length(surface_cross(from, t));
    surface_point closest = {0, {1, 0, 0}};
    uint32_t count = 0;
    for (uint32_t t = 0; t < from->triangle_count; t++) {
        covered += kiln_length(surface_cross(from, t));
        for (; count + 0.5 < covered / area * SAMPLE_COUNT; count++) {
            float r = sqrtf((float)fmod(count * sqrt(2), 1)), s = (float)fmod(count * sqrt(7), 1);
            kiln_vec3 p = surface_position(from, &(surface_point){t, {1 - r, r * (1 - s), r * s}});
            surface_find_closest(to, p, &closest);
            sum += squared_length(kiln_subtract(p, surface_position(to, &closest)));
        }
    }
    return sum / count;
}

// Returns the mean squared distance both ways in a pose of `full`, relative to its squared
// diagonal.
static double compare_in_pose(job *work, const kiln_asset *full, const kiln_asset *other,
                              uint32_t lod, uint32_t clip, float time) {
    kiln_pose pose = make_pose(work, full), other_pose = make_pose(work, other);
    kiln_pose_sample(full, clip, time, &pose);
    kiln_pose_resolve(full, &pose);
    bool is_from_gltf = other->clips.count != full->clips.count;
    for (size_t i = 0; i < other->bindings.count; i++) {
        const kiln_node *joint = &other->nodes.items[other->bindings.items[i].node];
        other_pose.skin[i] =
            pose.skin[is_from_gltf ? strtoul(kiln_string(other, joint->name), NULL, 10) : i];
    }
    arena *scratch = arena_begin(work->memory);
    surface a = pose_surface(scratch, full, &pose, 0, full->model.items->bounds);
    surface b = pose_surface(scratch, other, &other_pose, lod, full->model.items->bounds);
    if (clip == KILN_NONE) printf("full %u\ntriangles %u\n", a.triangle_count, b.triangle_count);
    double mean = (mean_squared_distance(&a, &b) + mean_squared_distance(&b, &a)) / 2;
    arena_end(scratch);
    return mean;
}

static void run(job *work, char **operands) {
    enum { FRAME_COUNT = 4 };
    const kiln_asset *full = open_asset(work, operands[0], NULL);
    if (strcmp(operands[2], "export") == 0) {
        export_gltf(work, full, operands[1]);
        return;
    }
    const kiln_asset *other = open_asset(work, operands[1], NULL);
    uint32_t lod = (uint32_t)strtoul(operands[2], NULL, 10);
    printf("rest %g\n", sqrt(compare_in_pose(work, full, other, lod, KILN_NONE, 0)));
    if (!full->bindings.count || !full->clips.count) return;
    double sum = 0;
    for (uint32_t frame = 0; frame < FRAME_COUNT; frame++) {
        uint32_t clip = frame % (uint32_t)full->clips.count;
        float time = full->clips.items[clip].duration * ((float)frame + 0.5f) / FRAME_COUNT;
        sum += compare_in_pose(work, full, other, lod, clip, time);
    }
    printf("posed %g\n", sqrt(sum / FRAME_COUNT));
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB OTHER LOD|export", run); }
