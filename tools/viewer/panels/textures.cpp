// The Textures page, which selects the texture, mip, face and channel to show.
#include "panels/panels.h"

void draw_textures_page(viewer &app) {
    const document &doc = *app.doc;
    texture_selection &selected = app.state.preview;
    if (!doc.gpu || doc.asset.textures.count == 0)
        return hint("This asset has no textures of its own.");
    heading("Textures");
    float rows = float(std::min<size_t>(doc.asset.textures.count, 12));
    ImGui::BeginChild("list", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    for (uint32_t i = 0; i < doc.asset.textures.count; i++) {
        const kiln_texture &texture = doc.asset.textures.items[i];
        const char *role = texture.flags & KILN_TEXTURE_PLACEHOLDER
                               ? "missing"
                               : kiln_role_name(kiln_role(texture.role));
        if (list_row(i, doc.name(texture.name), i == selected.texture, role))
            selected = {.texture = i, .channel = selected.channel};
    }
    ImGui::EndChild();

    const kiln_texture &texture = doc.asset.textures.items[selected.texture];
    heading("Show");
    slider("Mip", selected.mip, 0, texture.mip_count - 1);
    if (texture.face_count == 6)
        combo_box("Face", selected.face, {"+X", "-X", "+Y", "-Y", "+Z", "-Z"});
    combo_box("Channel", selected.channel,
              {"All", "Red", "Green", "Blue", "Alpha", "Colour without alpha"});
    hint("The wheel zooms and a drag pans, in both images at once.");

    heading("As cooked");
    label_value("Size",
                format("%u × %u, %u mips", texture.width, texture.height, texture.mip_count));
    label_value("Format", kiln_texel_format_name(kiln_texel_format(texture.format)) +
                              string(texture.flags & KILN_TEXTURE_SRGB ? ", sRGB" : ""));
    label_value("Bytes", format_bytes(kiln_texture_surface(&texture, texture.mip_count, 0).offset));
    string reason = doc.name(texture.reason);
    label_value("Role",
                kiln_role_name(kiln_role(texture.role)) + (reason.empty() ? "" : ": " + reason));
    if (texture.flags & KILN_TEXTURE_REFERENCE) label_value("Shared as", doc.name(texture.asset));
}
