// Choosing a texture, and the part of it to look at.
#include "panels/panels.h"

void draw_textures_page(viewer &app) {
    const document &shown = *app.shown;
    texture_choice &chosen = app.chosen.picture;
    if (!shown.gpu || shown.asset.textures.count == 0)
        return hint("This asset has no textures of its own.");
    heading("Textures");
    float rows = float(std::min<size_t>(shown.asset.textures.count, 12));
    ImGui::BeginChild("list", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    for (uint32_t i = 0; i < shown.asset.textures.count; i++) {
        const kiln_texture &texture = shown.asset.textures.items[i];
        const char *role = texture.flags & KILN_TEXTURE_PLACEHOLDER
                               ? "missing"
                               : kiln_role_name(kiln_role(texture.role));
        if (list_row(i, shown.name(texture.name), i == chosen.texture, role))
            chosen = {.texture = i, .channel = chosen.channel};
    }
    ImGui::EndChild();

    const kiln_texture &texture = shown.asset.textures.items[chosen.texture];
    heading("Show");
    slider("Mip", chosen.mip, 0, texture.mip_count - 1);
    if (texture.face_count == 6) choice("Face", chosen.face, {"+X", "-X", "+Y", "-Y", "+Z", "-Z"});
    choice("Channel", chosen.channel,
           {"All", "Red", "Green", "Blue", "Alpha", "Colour without alpha"});
    hint("The wheel zooms and a drag pans, in both pictures at once.");

    heading("As cooked");
    fact("Size", format("%u × %u, %u mips", texture.width, texture.height, texture.mip_count));
    fact("Format", kiln_texel_format_name(kiln_texel_format(texture.format)) +
                       string(texture.flags & KILN_TEXTURE_SRGB ? ", sRGB" : ""));
    fact("Bytes", describe_bytes(kiln_texture_surface(&texture, texture.mip_count, 0).offset));
    string reason = shown.name(texture.reason);
    fact("Role", kiln_role_name(kiln_role(texture.role)) + (reason.empty() ? "" : ": " + reason));
    if (texture.flags & KILN_TEXTURE_REFERENCE) fact("Shared as", shown.name(texture.asset));
}
