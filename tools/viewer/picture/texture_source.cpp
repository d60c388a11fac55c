#include "picture/texture_source.h"

#include <cstring>

static const json_t *material_named(const json_t *outline, const char *name) {
    const json_t *materials = json_object_get(outline, "materials");
    for (size_t i = 0; i < json_array_size(materials); i++)
        if (strcmp(text_in(json_array_get(materials, i), "name"), name) == 0)
            return json_array_get(materials, i);
    return nullptr;
}

// Where the cooker found it for a material's slot, or else a file of its name that was read.
static string find_image(const document &shown, const json_t *outline, uint32_t texture) {
    for (const kiln_material &material : each(shown.asset.materials))
        for (int slot = 0; slot < KILN_SLOT_COUNT; slot++) {
            if (material.maps[slot].texture != texture) continue;
            const json_t *slots =
                json_object_get(material_named(outline, shown.name(material.name)), "textures");
            string path = join_path(
                folder_of(shown.file.path),
                text_in(json_object_get(slots, kiln_slot_name(kiln_slot(slot))), "found"));
            for (const string &read : shown.file.files_read)
                if (!path.ends_with('/') && file_name_of(read) == file_name_of(path)) return path;
        }
    for (const string &path : shown.file.files_read)
        if (file_name_of(path) == shown.name(shown.asset.textures.items[texture].name)) return path;
    return shown.asset.header->kind == KILN_KIND_TEXTURE ||
                   shown.asset.header->kind == KILN_KIND_CUBEMAP
               ? shown.file.path
               : "";
}

void texture_source::want(const document &shown, const json_t *outline, uint32_t wanted) {
    if (subject == wanted) return;
    forget();
    subject = wanted;
    const kiln_texture &record = shown.asset.textures.items[wanted];
    string path = find_image(shown, outline, wanted);
    bool is_color = record.role == KILN_ROLE_COLOR || record.role == KILN_ROLE_CUBEMAP;
    vector<string> flags = {"--no-sidecar", "--no-compression", "--no-mips", "--as",
                            is_color ? "color" : "data"};
    if (!shown.file.is_source) {
        caption = "Open the source to compare with its image";
    } else if (path.empty() && !shown.is_model()) {
        caption = "The cooker made this from no single image";
    } else if (record.flags & KILN_TEXTURE_PLACEHOLDER) {
        caption = "The source is missing";
    } else {
        caption =
            path.empty() ? "Embedded source, before compression" : "Source: " + file_name_of(path);
        texture = path.empty() ? wanted : 0;
        if (path.empty()) path = shown.file.path, flags = {"--no-compression"};
        cook.start([path, flags](const cancel_flag &is_cancelled) {
            return cook_file(path, flags, is_cancelled);
        });
    }
}

void texture_source::forget() {
    cook.cancel();
    image.reset();
    subject = KILN_NONE;
}

bool texture_source::poll(kiln_renderer *renderer) {
    std::unique_ptr<cooked_file> file = cook.take();
    if (!file) return false;
    try {
        if (!file->asset || texture >= file->asset->textures.count)
            throw failure(file->diagnostics.empty() ? "it has changed"
                                                    : file->diagnostics.back().message);
        image = std::make_unique<document>(std::move(*file), renderer);
    } catch (const failure &problem) {
        caption = string("The source cannot be shown: ") + problem.what();
    }
    return true;
}
