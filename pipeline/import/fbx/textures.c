// Reads Texture objects: the file, the embedded image and the wrap modes.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

static const char *file_name(fbx_file *file, const fbx_object *object, bool relative) {
    const fbx_node *node = fbx_child(object->node, relative ? "RelativeFilename" : "FileName");
    if (!node && !relative) node = fbx_child(object->node, "Filename");
    return fbx_string(file, node, 0);
}

static const char *preferred_file_name(fbx_file *file, const fbx_object *object) {
    const char *name = file_name(file, object, true);
    return *name ? name : file_name(file, object, false);
}

// A file that several textures use is embedded in just one of their Video objects.
static bytes embedded_content(fbx_reader *reader, const char *name) {
    if (reader->contents.count == 0) {
        PUSH(reader->scratch, reader->contents, (bytes){0});
        EACH(const fbx_object, video, reader->graph->objects) {
            if (!fbx_object_is(video, "Video", NULL)) continue;
            bytes content = fbx_read_content(reader->file, reader->work->memory,
                                             fbx_child(video->node, "Content"));
            if (content.size == 0) continue;
            hash_table_add_name(&reader->images, preferred_file_name(reader->file, video),
                                reader->contents.count);
            PUSH(reader->scratch, reader->contents, content);
        }
    }
    uint32_t index = hash_table_find_name(&reader->images, name);
    return reader->contents.items[index == KILN_NONE ? 0 : index];
}

// Layered textures, and nodes such as 3ds Max's Normal Bump, can come between a slot and its file.
// Returns the first texture that names a file, or NULL.
static const fbx_object *find_file_texture(fbx_reader *reader, const fbx_object *texture,
                                           int depth) {
    enum { MAX_DEPTH = 4, MAX_INPUTS = 8 };
    const fbx_object *video = fbx_first_source(texture, "Video", NULL), *found = NULL;
    if (*preferred_file_name(reader->file, texture) ||
        (video && *preferred_file_name(reader->file, video)))
        return texture;
    for (uint32_t i = 0; depth < MAX_DEPTH && i < texture->sources.count && i < MAX_INPUTS; i++) {
        const fbx_object *input = texture->sources.items[i].object;
        if (!fbx_object_is(input, "Texture", NULL) && !fbx_object_is(input, "LayeredTexture", NULL))
            continue;
        input = find_file_texture(reader, input, depth + 1);
        if (input && found)
            job_warn(reader->work, DIAG_APPROXIMATED_FEATURE,
                     fbx_location(reader->file, texture->node),
                     "texture \"%s\" mixes several images, and only \"%s\" is used", texture->name,
                     found->name);
        if (!found) found = input;
    }
    return found;
}

// Whether a texture is 3ds Max's Normal Bump, which only says that its input is a normal map.
static bool is_normal_map_adapter(fbx_file *file, const fbx_object *texture) {
    return string_matches(fbx_property_string(file, texture, "3dsMax|MaxTexture"), "*Normal*",
                          true);
}

bool fbx_read_texture(fbx_reader *reader, const fbx_texture_use *use, const fbx_node *geometry,
                      scene_texture *image, kiln_map *map) {
    fbx_file *file = reader->file;
    const fbx_object *texture = find_file_texture(reader, use->texture, 0);
    if (!texture) return false;
    const fbx_object *video = fbx_first_source(texture, "Video", NULL);
    fbx_consume(texture->node);
    if (video) fbx_consume(video->node);
    if (texture != use->texture && fbx_object_is(use->texture, "Texture", NULL) &&
        !is_normal_map_adapter(file, use->texture))
        job_warn(reader->work, DIAG_APPROXIMATED_FEATURE, fbx_location(file, use->texture->node),
                 "texture \"%s\" processes the image of \"%s\", which is used as it is",
                 use->texture->name, texture->name);
    const fbx_object *named = *preferred_file_name(file, texture) || !video ? texture : video;
    *image = (scene_texture){
        .name = string_copy(reader->work->memory, preferred_file_name(file, named)),
        .alternate = string_copy(reader->work->memory, file_name(file, named, false)),
        .embedded = embedded_content(reader, preferred_file_name(file, video ? video : texture)),
        .where = fbx_location(file, texture->node)};
    if (fbx_property_real(texture, "WrapModeU", 0) != 0) image->flags |= KILN_TEXTURE_CLAMP_U;
    if (fbx_property_real(texture, "WrapModeV", 0) != 0) image->flags |= KILN_TEXTURE_CLAMP_V;

    map->uv_set = fbx_choose_uv_set(file, geometry, texture, use->channel);
    fbx_read_uv_transform(reader, texture, map);
    return true;
}
