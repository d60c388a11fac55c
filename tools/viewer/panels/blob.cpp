// The bytes in each section, and all that `kiln inspect` says.
#include "panels/panels.h"

#include <algorithm>

static string name_of_section(const cooked_file &file, size_t index) {
    string name =
        text_in(json_array_get(json_object_get(file.report.get(), "sections"), index), "holds");
    if (!name.empty()) return name;
    for (int i = 0; i < 4; i++)
        name += char(
            std::clamp<uint32_t>(file.asset->sections.items[index].type >> 8 * i & 0xFF, ' ', '~'));
    return name;
}

void draw_blob_page(viewer &app) {
    const kiln_asset &asset = app.shown->asset;
    fact("Kind", kiln_kind_name(asset.header->kind));
    fact("Size", describe_bytes(asset.header->size));
    heading("Sections");
    vector<size_t> order(asset.sections.count);
    for (size_t i = 0; i < order.size(); i++) order[i] = i;
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return asset.sections.items[a].size > asset.sections.items[b].size;
    });
    for (size_t index : order) {
        const kiln_section &section = asset.sections.items[index];
        float share = float(section.size) / float(asset.header->size);
        ImVec2 corner = ImGui::GetCursorScreenPos();
        ImGui::GetWindowDrawList()->AddRectFilled(
            corner,
            {corner.x + share * ImGui::GetContentRegionAvail().x,
             corner.y + ImGui::GetTextLineHeight()},
            IM_COL32(96, 62, 34, 255));
        list_row(index, name_of_section(app.shown->file, index), false,
                 describe_bytes(section.size));
        tooltip(format("%ju bytes at %ju: %.1f%% of the blob", uintmax_t(section.size),
                       uintmax_t(section.offset), 100 * share));
    }
}

static string plain_text_of(const json_t *value) {
    if (json_is_string(value)) return json_string_value(value);
    if (json_is_number(value)) return format("%.7g", json_number_value(value));
    return json_is_true(value) ? "yes" : json_is_false(value) ? "no" : "";
}

static void draw_members(json_t *parent);

static void draw_member(const char *key, json_t *value) {
    if (json_is_object(value) || json_is_array(value)) {
        if (json_object_size(value) + json_array_size(value) == 0) return;
        say(key, ACCENT_COLOR);
        ImGui::Indent();
        draw_members(value);
        ImGui::Unindent();
    } else if (string text = plain_text_of(value); !text.empty()) {
        say(format("%s: %s", key, text.c_str()));
    }
}

static void draw_members(json_t *parent) {
    for (size_t i = 0; i < json_array_size(parent); i++)
        draw_member(std::to_string(i + 1).c_str(), json_array_get(parent, i));
    for (void *at = json_object_iter(parent); at; at = json_object_iter_next(parent, at))
        if (json_object_iter_key(at) != string("sections"))
            draw_member(json_object_iter_key(at), json_object_iter_value(at));
}

// The peak of the first channel in evenly spaced blocks.
static void draw_waveform(const kiln_asset &asset) {
    const kiln_sound &sound = *asset.sound.items;
    float peaks[160] = {};
    for (size_t bar = 0; bar < std::size(peaks); bar++) {
        int16_t samples[2 * KILN_BLOCK_FRAMES];
        uint32_t count = kiln_decode_sound(
            &asset, uint32_t(sound.frame_count * bar / std::size(peaks) / KILN_BLOCK_FRAMES),
            samples);
        for (size_t i = 0; i < count; i++)
            peaks[bar] =
                kiln_max(peaks[bar], fabsf(float(samples[i * sound.channel_count])) / 32768);
    }
    ImGui::PlotHistogram("##peaks", peaks, int(std::size(peaks)), 0, nullptr, 0, 1,
                         {ImGui::GetContentRegionAvail().x, 140});
}

void draw_summary(viewer &app) {
    if (app.shown->asset.sound.count) draw_waveform(app.shown->asset);
    if (ImGui::BeginChild("summary")) draw_members(app.shown->file.report.get());
    ImGui::EndChild();
}
