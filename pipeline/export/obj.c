#include "pipeline/export/obj.h"

#include "pipeline/base/geometry.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/texture.h"

#include <string.h>

typedef struct writer {
    job *work;
    const kiln_asset *asset;
    const kiln_pose *pose;
    const char **material_names;
    byte_list out;
    uint32_t vertex_count;
} writer;

KILN_PRINTF(2, 3) static void print(writer *w, const char *format, ...) {
    va_list arguments;
    for (size_t capacity = 256;;) {
        RESERVE(w->work->memory, w->out, capacity);
        va_start(arguments, format);
        size_t length =
            (size_t)vsnprintf((char *)w->out.items + w->out.count, capacity, format, arguments);
        va_end(arguments);
        w->out.count += length < capacity ? (uint32_t)length : 0;
        if (length < capacity) return;
        capacity = length + 1;
    }
}

// OBJ has no quoting, so whatever would end a name, or the line, becomes "_".
static const char *sanitize_name(writer *w, const char *name) {
    char *sanitized = string_copy(w->work->memory, *name ? name : "unnamed");
    for (char *at = sanitized; *at; at++)
        if ((uint8_t)*at <= ' ' || *at == '#' || *at == '\\' || *at == 0x7F) *at = '_';
    return sanitized;
}

// Gives each material a name that is valid in OBJ, and unique.
static void name_materials(writer *w) {
    hash_table taken = {.memory = w->work->memory};
    w->material_names = ALLOC(w->work->memory, const char *, w->asset->materials.count);
    for (uint32_t i = 0; i < w->asset->materials.count; i++) {
        const char *name =
            sanitize_name(w, kiln_string(w->asset, w->asset->materials.items[i].name));
        while (hash_table_add_name(&taken, name, i) != i)
            name = string_format(w->work->memory, "%s.%u", name, i);
        w->material_names[i] = name;
    }
}

static void print_vertex(writer *w, const kiln_vertex *v, bool colored) {
    print(w, "v %.9g %.9g %.9g", v->position.x + 0.0, v->position.y + 0.0, v->position.z + 0.0);
    if (colored) print(w, " %.4g %.4g %.4g", v->color.x, v->color.y, v->color.z);
    print(w, "\nvt %.7g %.7g\nvn %.7g %.7g %.7g\n", v->uvs[0].x + 0.0, 1.0 - v->uvs[0].y,
          v->normal.x + 0.0, v->normal.y + 0.0, v->normal.z + 0.0);
}

static void print_face(writer *w, const uint32_t corners[3], bool mirrored) {
    uint32_t first = w->vertex_count + 1;
    uint32_t a = first + corners[0], b = first + corners[mirrored ? 2 : 1],
             c = first + corners[mirrored ? 1 : 2];
    print(w, "f %u/%u/%u %u/%u/%u %u/%u/%u\n", a, a, a, b, b, b, c, c, c);
}

static void print_render_mesh(writer *w, const kiln_instance *instance, uint32_t lod_index) {
    const kiln_asset *asset = w->asset;
    const kiln_mesh *mesh = &asset->meshes.items[instance->mesh];
    bool mirrored = kiln_instance_is_mirrored(asset, instance, w->pose);
    const kiln_lod *lod =
        &asset->lods.items[mesh->first_lod +
                           (lod_index < mesh->lod_count ? lod_index : mesh->lod_count - 1)];
    // Only the vertices that the LOD uses are written. `numbers` first marks them.
    uint32_t *numbers = ALLOC(w->work->memory, uint32_t, mesh->vertex_count), count = 0;
    for (uint32_t p = 0; p < lod->part_count; p++) {
        const kiln_part *part = &asset->parts.items[lod->first_part + p];
        for (uint32_t i = 0; i < part->index_count; i++)
            numbers[kiln_part_vertex(asset, mesh, part, i)] = 1;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        if (!numbers[v]) continue;
        numbers[v] = count++;
        kiln_vertex posed = kiln_posed_vertex(asset, instance, w->pose, v);
        print_vertex(w, &posed, kiln_mesh_stream(asset, mesh, KILN_ATTRIBUTE_COLOR));
    }
    for (uint32_t p = 0; p < lod->part_count; p++) {
        const kiln_part *part = &asset->parts.items[lod->first_part + p];
        print(w, "usemtl %s\n", w->material_names[part->material]);
        for (uint32_t i = 0; i < part->index_count; i += 3) {
            uint32_t corners[3];
            for (uint32_t c = 0; c < 3; c++)
                corners[c] = numbers[kiln_part_vertex(asset, mesh, part, i + c)];
            print_face(w, corners, mirrored);
        }
    }
    w->vertex_count += count;
    arena_free(w->work->memory, numbers);
}

static void print_shadow_mesh(writer *w, const kiln_instance *instance) {
    const kiln_shadow_mesh *shadow = kiln_mesh_shadow(w->asset, instance->mesh);
    if (!shadow) return;
    bool mirrored = kiln_instance_is_mirrored(w->asset, instance, w->pose);
    for (uint32_t f = 0; f < shadow->face_count; f++) {
        kiln_vertex corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] =
                kiln_posed_vertex(w->asset, instance, w->pose,
                                  w->asset->shadow_faces.items[shadow->first_face + f].vertices[c]);
        vec3 area =
            triangle_area_vector(corners[0].position, corners[1].position, corners[2].position);
        for (int c = 0; c < 3; c++) {
            corners[c].normal = narrow(vec3_scale(vec3_normalize(area), mirrored ? -1 : 1));
            print_vertex(w, &corners[c], false);
        }
    }
    for (uint32_t i = 0; i < shadow->index_count; i += 3)
        print_face(w, w->asset->shadow_indices.items + shadow->first_index + i, mirrored);
    w->vertex_count += 3 * shadow->face_count;
}

// Triangles are written in order of their numbers, so a ray hit's triangle is an index of a face.
static void print_collision_mesh(writer *w) {
    const kiln_asset *asset = w->asset;
    EACH(const kiln_vec3, p, asset->points) {
        print(w, "v %.9g %.9g %.9g\n", p->x + 0.0, p->y + 0.0, p->z + 0.0);
    }
    kiln_triangle *ordered = ALLOC(w->work->memory, kiln_triangle, asset->triangles.count);
    EACH(const kiln_triangle, triangle, asset->triangles) {
        ordered[triangle->number] = *triangle;
    }
    for (uint32_t i = 0, patch = 0; i < asset->triangles.count; i++) {
        if (patch < asset->patches.count && asset->patches.items[patch].first_number == i) {
            uint32_t material = asset->patches.items[patch++].material;
            if (material != KILN_NONE) print(w, "usemtl %s\n", w->material_names[material]);
        }
        print(w, "f %u %u %u\n", ordered[i].points[0] + 1, ordered[i].points[1] + 1,
              ordered[i].points[2] + 1);
    }
}

// Writes the buffered text to a file, and empties the buffer.
static void flush(writer *w, const char *path) {
    file_write(w->work, path, &(bytes){w->out.items, w->out.count}, 1);
    w->out.count = 0;
}

static void print_maps(writer *w, const kiln_material *material, const char *stem, bool *written) {
    static const char *const keywords[KILN_SLOT_COUNT] = {"map_Kd", "norm",   "map_Ks", "map_Ke",
                                                          "map_Pm", "map_Pr", "map_Ka", "map_d",
                                                          "refl",   "disp"};
    for (kiln_slot slot = 0; slot < KILN_SLOT_COUNT; slot++) {
        uint32_t texture = material->maps[slot].texture;
        if (texture == KILN_NONE) continue;
        const char *path = string_format(w->work->memory, "%s_%u.png", stem, texture);
        print(w, "%s %s\n", keywords[slot], path_name(path));
        if (written[texture]) continue;
        written[texture] = true;
        bytes image = texture_export(w->work, w->asset, texture, 0, 0, path);
        file_write(w->work, path, &image, 1);
    }
}

static void print_materials(writer *w, const char *stem, bool textures) {
    bool *written = ALLOC(w->work->memory, bool, w->asset->textures.count);
    for (uint32_t i = 0; i < w->asset->materials.count; i++) {
        const kiln_material *m = &w->asset->materials.items[i];
        print(w, "newmtl %s\nKd %g %g %g\nd %g\n", w->material_names[i], m->color.x, m->color.y,
              m->color.z, m->color.w);
        print(w, "Ke %g %g %g\n", m->emissive.x, m->emissive.y, m->emissive.z);
        if (m->shading == KILN_SHADING_METAL_ROUGHNESS)
            print(w, "Pm %g\nPr %g\n", m->metallic, m->roughness);
        else
            print(w, "Ks %g %g %g\nNs %g\n", m->specular.x, m->specular.y, m->specular.z,
                  m->shininess);
        if (textures) print_maps(w, m, stem, written);
        print(w, "\n");
    }
}

void write_obj(job *work, const char *path, const kiln_asset *asset, const kiln_pose *pose,
               model_part part, uint32_t lod, bool textures) {
    writer w = {.work = work, .asset = asset, .pose = pose};
    const char *stem =
        path_join(work->memory, path_folder(work->memory, path), path_stem(work->memory, path));
    const char *library = string_format(work->memory, "%s.mtl", stem);
    file_check_output(work, path);
    file_check_output(work, library);
    name_materials(&w);
    print_materials(&w, stem, textures);
    flush(&w, library);

    print(&w, "mtllib %s\n", path_name(library));
    if (part == PART_COLLISION) print_collision_mesh(&w);
    for (size_t i = 0; part != PART_COLLISION && i < asset->instances.count; i++) {
        const kiln_instance *instance = &asset->instances.items[i];
        print(&w, "o %s\n",
              sanitize_name(&w, kiln_string(asset, asset->nodes.items[instance->node].name)));
        if (part == PART_SHADOW)
            print_shadow_mesh(&w, instance);
        else
            print_render_mesh(&w, instance, lod);
    }
    flush(&w, path);
}
