// The Blob page, which shows the size of each section, and the summary of assets that cannot be
// rendered.
#include "panels/panels.h"

#include <algorithm>

// Returns a section's name from the inspect report, or else its four-character code.
static string section_name(const cooked_file &file, size_t index) {
    string name =
        get_string(json_array_get(json_object_get(file.report.get(), "sections"), index), "holds");
    if (!name.empty()) return name;
    for (int i = 0; i < 4; i++)
        name += char(
            std::clamp<uint32_t>(file.asset->sections.items[index].type >> 8 * i & 0xFF, ' ', '~'));
    return name;
}

// Lists the sections, largest first, each with a bar for its fraction of the blob.
void draw_blob_page(viewer &app) {
    const kiln_asset &asset = app.doc->asset;
    label_value("Kind", kiln_kind_name(asset.header->kind));
    label_value("Size", format_bytes(asset.header->size));
    heading("Sections");
    vector<size_t> order(asset.sections.count);
    for (size_t i = 0; i < order.size(); i++) order[i] = i;
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return asset.sections.items[a].size > asset.sections.items[b].size;
    });
    for (size_t index : order) {
        const kiln_section &section = asset.sections.items[index];
        float fraction = float(section.size) / float(asset.header->size);
        ImVec2 corner = ImGui::GetCursorScreenPos();
        ImGui::GetWindowDrawList()->AddRectFilled(
            corner,
            {corner.x + fraction * ImGui::GetContentRegionAvail().x,
             corner.y + ImGui::GetTextLineHeight()},
            IM_COL32(96, 62, 34, 255));
        list_row(index, section_name(app.doc->file, index), false, format_bytes(section.size));
        tooltip(format("%ju bytes at %ju: %.1f%% of the blob", uintmax_t(section.size),
                       uintmax_t(section.offset), 100 * fraction));
    }
}

static string format_json_scalar(const json_t *value) {
    if (json_is_string(value)) return json_string_value(value);
    if (json_is_number(value)) return format("%.7g", json_number_value(value));
    return json_is_true(value) ? "yes" : json_is_false(value) ? "no" : "";
}

// Draws the members of a JSON array or object, except the section table.
static void draw_members(json_t *parent);

// Draws one JSON value as "key: value", or as a heading over its indented members.
static void draw_member(const char *key, json_t *value) {
    if (json_is_object(value) || json_is_array(value)) {
        if (json_object_size(value) + json_array_size(value) == 0) return;
        text_wrapped(key, ACCENT_COLOR);
        ImGui::Indent();
        draw_members(value);
        ImGui::Unindent();
    } else if (string text = format_json_scalar(value); !text.empty()) {
        text_wrapped(format("%s: %s", key, text.c_str()));
    }
}

static void draw_members(json_t *parent) {
    for (size_t i = 0; i < json_array_size(parent); i++)
        draw_member(std::to_string(i + 1).c_str(), json_array_get(parent, i));
    for (void *at = json_object_iter(parent); at; at = json_object_iter_next(parent, at))
        if (json_object_iter_key(at) != string("sections"))
            draw_member(json_object_iter_key(at), json_object_iter_value(at));
}

// Plots the peak amplitude of the first channel in evenly spaced blocks.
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
    if (app.doc->asset.sound.count) draw_waveform(app.doc->asset);
    if (ImGui::BeginChild("summary")) draw_members(app.doc->file.report.get());
    ImGui::EndChild();
}
