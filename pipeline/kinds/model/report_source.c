// Reports a model source as its importer read it, without cooking it.
#include "pipeline/kinds/model/report.h"

static json_t *describe_images(const scene_material *material) {
    json_t *images = json_object();
    for (kiln_slot slot = 0; slot <= KILN_SLOT_COUNT; slot++) {
        const scene_texture *image =
            slot < KILN_SLOT_COUNT ? &material->images[slot] : &material->bump;
        if (!image->name) continue;
        const char *found = image->embedded.size ? "embedded"
                            : image->path        ? image->path
                                                 : "missing";
        json_object_set_new(
            images, slot < KILN_SLOT_COUNT ? kiln_slot_name(slot) : "bump",
            json_pack("{so so}", "name", report_text(image->name), "found", report_text(found)));
    }
    return images;
}

static json_t *describe_mesh(const scene_mesh *mesh) {
    int uv_sets = 0;
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) uv_sets += mesh->uvs[set] != NULL;
    return json_pack("{so sI sI sI sb si sb sI sI}", "name", report_text(mesh->name), "points",
                     (json_int_t)mesh->point_count, "polygons", (json_int_t)mesh->face_count,
                     "triangles", (json_int_t)mesh->corner_count - 2 * (json_int_t)mesh->face_count,
                     "normals", mesh->normals != NULL, "uv_sets", uv_sets, "colors",
                     mesh->colors != NULL, "joints", (json_int_t)mesh->bindings.count, "shapes",
                     (json_int_t)mesh->morph_targets.count);
}

json_t *report_imported_model(const scene *model) {
    json_t *meshes = json_array(), *materials = json_array(), *joints = json_array(),
           *morphs = json_array(), *clips = json_array();
    EACH(const scene_mesh, mesh, model->meshes) {
        json_array_append_new(meshes, describe_mesh(mesh));
    }
    EACH(const scene_material, material, model->materials) {
        json_array_append_new(materials, json_pack("{so so}", "name", report_text(material->name),
                                                   "textures", describe_images(material)));
    }
    EACH(const scene_node, node, model->nodes) {
        if (node->flags & KILN_NODE_JOINT)
            json_array_append_new(joints, json_pack("{so}", "name", report_text(node->name)));
    }
    EACH(const scene_morph, morph, model->morphs) {
        json_array_append_new(morphs, json_pack("{so so}", "name", report_text(morph->name),
                                                "weight", report_number(morph->rest_weight)));
    }
    EACH(const scene_clip, clip, model->clips) {
        json_array_append_new(
            clips,
            json_pack("{so so so so so}", "name", report_text(clip->name), "duration",
                      report_number(clip->duration), "frame_rate", report_number(clip->frame_rate),
                      "first_frame", report_number(clip->first_frame), "last_frame",
                      report_number(clip->first_frame + clip->duration * clip->frame_rate)));
    }
    return json_pack(
        "{ss ss sI sI sI sI so so so so so}", "kind", "source", "format", model->format, "nodes",
        (json_int_t)model->nodes.count, "instances", (json_int_t)model->instances.count, "cameras",
        (json_int_t)model->cameras.count, "lights", (json_int_t)model->lights.count, "meshes",
        meshes, "materials", materials, "joints", joints, "morphs", morphs, "clips", clips);
}
