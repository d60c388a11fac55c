// Loads the source image of a cooked texture for side-by-side comparison, by cooking it
// uncompressed.
#include "view/texture_source.h"

#include <cstring>

static const json_t *find_material(const json_t *source_report, const char *name) {
    const json_t *materials = json_object_get(source_report, "materials");
    for (size_t i = 0; i < json_array_size(materials); i++)
        if (strcmp(get_string(json_array_get(materials, i), "name"), name) == 0)
            return json_array_get(materials, i);
    return nullptr;
}

// Returns the path of a texture's source image: the file that the cooker found for a material slot,
// or else a dependency with the texture's name. Returns "" for an embedded image.
static string find_image(const document &doc, const json_t *source_report, uint32_t texture) {
    for (const kiln_material &material : as_span(doc.asset.materials))
        for (int slot = 0; slot < KILN_SLOT_COUNT; slot++) {
            if (material.maps[slot].texture != texture) continue;
            const json_t *slots =
                json_object_get(find_material(source_report, doc.name(material.name)), "textures");
            string path = join_path(
                path_folder(doc.file.path),
                get_string(json_object_get(slots, kiln_slot_name(kiln_slot(slot))), "found"));
            for (const string &read : doc.file.files_read)
                if (!path.ends_with('/') && path_file_name(read) == path_file_name(path))
                    return path;
        }
    for (const string &path : doc.file.files_read)
        if (path_file_name(path) == doc.name(doc.asset.textures.items[texture].name)) return path;
    return doc.asset.header->kind == KILN_KIND_TEXTURE ||
                   doc.asset.header->kind == KILN_KIND_CUBEMAP
               ? doc.file.path
               : "";
}

void texture_source::request(const document &doc, const json_t *source_report, uint32_t index) {
    if (requested == index) return;
    reset();
    requested = index;
    const kiln_texture &record = doc.asset.textures.items[index];
    string path = find_image(doc, source_report, index);
    bool is_color = record.role == KILN_ROLE_COLOR || record.role == KILN_ROLE_CUBEMAP;
    vector<string> flags = {"--no-sidecar", "--no-compression", "--no-mips", "--as",
                            is_color ? "color" : "data"};
    if (!doc.file.is_source) {
        status = "Open the source to compare with its image";
    } else if (path.empty() && !doc.is_model()) {
        status = "The cooker made this from no single image";
    } else if (record.flags & KILN_TEXTURE_PLACEHOLDER) {
        status = "The source is missing";
    } else {
        status = path.empty() ? "Embedded source, before compression"
                              : "Source: " + path_file_name(path);
        texture = path.empty() ? index : 0;
        if (path.empty()) path = doc.file.path, flags = {"--no-compression"};
        cook.start([path, flags](const cancel_flag &is_cancelled) {
            return cook_file(path, flags, is_cancelled);
        });
    }
}

void texture_source::reset() {
    cook.cancel();
    image.reset();
    requested = KILN_NONE;
}

bool texture_source::poll(kiln_renderer *renderer) {
    std::unique_ptr<cooked_file> file = cook.take_result();
    if (!file) return false;
    try {
        if (!file->asset || texture >= file->asset->textures.count)
            throw viewer_error(file->diagnostics.empty() ? "it has changed"
                                                         : file->diagnostics.back().message);
        image = std::make_unique<document>(std::move(*file), renderer);
    } catch (const viewer_error &exception) {
        status = string("The source cannot be shown: ") + exception.what();
    }
    return true;
}
