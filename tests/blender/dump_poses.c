// Prints a model's materials and posed triangles as JSON, through the public runtime. Unlike an
// exported OBJ, it has every UV set and vertex alpha, and many poses at once.
// usage: dump-poses BLOB [SECONDS...]
// The first pose is the rest pose. The others are of the first clip at the given times.
#include <kiln/asset.h>
#include <kiln/mesh.h>
#include <kiln/pose.h>

#include <stdio.h>
#include <stdlib.h>

static void print_material(const kiln_asset *asset, const kiln_material *m) {
    const kiln_map *map = &m->maps[KILN_SLOT_COLOR];
    const float(*uv)[3] = map->uv_transform;
    printf("{\"name\": \"%s\", \"color\": [%g, %g, %g], \"alpha\": %g, \"emissive\": [%g, %g, %g], "
           "\"metallic\": %g, \"roughness\": %g, \"textured\": %d, \"uv_set\": %d, "
           "\"uv_transform\": [[%g, %g, %g], [%g, %g, %g]]}",
           kiln_string(asset, m->name), m->color.x, m->color.y, m->color.z, m->color.w,
           m->emissive.x, m->emissive.y, m->emissive.z, m->metallic, m->roughness,
           map->texture != KILN_NONE, map->uv_set, uv[0][0], uv[0][1], uv[0][2], uv[1][0], uv[1][1],
           uv[1][2]);
}

// Prints a row of the material, the position, the normal, the colour and the four UV sets.
static void print_corner(uint32_t material, const kiln_vertex *v) {
    printf("[%u, %.9g, %.9g, %.9g, %g, %g, %g, %g, %g, %g, %g", material, v->position.x,
           v->position.y, v->position.z, v->normal.x, v->normal.y, v->normal.z, v->color.x,
           v->color.y, v->color.z, v->color.w);
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        printf(", %g, %g", v->uvs[set].x, v->uvs[set].y);
    printf("]");
}

// Prints three corners for each triangle of LOD 0, counter-clockwise as it is drawn at rest.
static void print_pose(const kiln_asset *asset, const kiln_pose *pose, const kiln_pose *rest) {
    const char *separator = "";
    for (size_t n = 0; n < asset->instances.count; n++) {
        const kiln_instance *instance = &asset->instances.items[n];
        const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
        const kiln_lod *lod = &asset->lods.items[mesh->first_lod];
        bool mirrored = kiln_instance_is_mirrored(asset, instance, rest);
        for (uint32_t p = 0; p < lod->part_count; p++) {
            const kiln_part *part = &asset->parts.items[lod->first_part + p];
            for (uint32_t i = 0; i < part->index_count; i++, separator = ",\n") {
                uint32_t index = mirrored ? i - i % 3 + (2 - i % 3) : i;
                kiln_vertex vertex = kiln_posed_vertex(asset, instance, pose,
                                                       kiln_part_vertex(asset, mesh, part, index));
                printf("%s", separator);
                print_corner(part->material, &vertex);
            }
        }
    }
}

int main(int count, char **arguments) {
    kiln_error error = {.message = "usage: dump-poses BLOB [SECONDS...]"};
    kiln_asset *asset = count > 1 ? kiln_open(arguments[1], NULL, &error) : NULL;
    if (!asset) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("{\"clips\": %zu, \"materials\": [", (size_t)asset->clips.count);
    for (size_t i = 0; i < asset->materials.count; i++) {
        printf("%s", i ? ",\n" : "");
        print_material(asset, &asset->materials.items[i]);
    }
    void *rest_memory = malloc(kiln_pose_size(asset)), *memory = malloc(kiln_pose_size(asset));
    if (!rest_memory || !memory) abort();
    kiln_pose rest = kiln_pose_make(asset, rest_memory);
    printf("],\n\"poses\": [[");
    print_pose(asset, &rest, &rest);
    for (int i = 2; i < count; i++) {
        kiln_pose pose = kiln_pose_make(asset, memory);
        if (asset->clips.count) kiln_pose_sample(asset, 0, strtof(arguments[i], NULL), &pose);
        kiln_pose_resolve(asset, &pose);
        printf("],\n[");
        print_pose(asset, &pose, &rest);
    }
    printf("]]}\n");
    free(rest_memory);
    free(memory);
    kiln_close(asset);
    return 0;
}
