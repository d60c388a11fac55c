// Wrappers for ImGui's widgets in the viewer's style. Each records its label and area for --report.
#include "ui/widgets.h"

#include <cmath>
#include <cstring>
#include <imgui_stdlib.h>

static const float LABEL_WIDTH = 104;

ui_record &current_ui_record() {
    static ui_record current;
    return current;
}

void record_control(const string &label) {
    ImVec2 corner = ImGui::GetItemRectMin(), size = ImGui::GetItemRectSize();
    if (ImGui::IsItemVisible())
        current_ui_record().controls.push_back({label, {corner.x, corner.y, size.x, size.y}});
}

void text_line(const string &text, ImU32 color) {
    ImGui::PushStyleColor(ImGuiCol_Text, color);
    ImGui::TextUnformatted(text.c_str());
    ImGui::PopStyleColor();
    if (ImGui::IsItemVisible()) current_ui_record().texts.push_back(text);
}

void text_wrapped(const string &text, ImU32 color) {
    ImGui::PushTextWrapPos();
    text_line(text, color);
    ImGui::PopTextWrapPos();
}

void hint(const string &text) { text_wrapped(text, DIM_COLOR); }

void heading(const string &text) {
    ImGui::Spacing();
    text_wrapped(text, ACCENT_COLOR);
    ImGui::Separator();
}

void label_value(const string &label, const string &value) {
    text_line(label, DIM_COLOR);
    ImGui::SameLine(LABEL_WIDTH);
    text_wrapped(value);
}

void tooltip(const string &text) {
    if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(360);
    ImGui::TextUnformatted(text.c_str());
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void begin_row(const string &label) {
    ImGui::AlignTextToFramePadding();
    text_line(label, DIM_COLOR);
    ImGui::SameLine(LABEL_WIDTH);
    ImGui::SetNextItemWidth(-FLT_MIN);
}

// Draws a label, then calls `widget(id)` to fill the rest of the row, and returns its result.
template <class function> static bool labelled(const char *label, function widget) {
    begin_row(label);
    bool has_changed = widget(format("##%s", label).c_str());
    record_control(label);
    return has_changed;
}

bool button(const char *label, bool is_enabled, const char *help) {
    ImGui::BeginDisabled(!is_enabled);
    bool is_pressed = ImGui::Button(label);
    ImGui::EndDisabled();
    record_control(label);
    if (help) tooltip(help);
    return is_pressed;
}

bool checkbox(const char *label, bool &value, bool is_enabled) {
    ImGui::BeginDisabled(!is_enabled && !value);
    bool has_changed = ImGui::Checkbox(label, &value);
    ImGui::EndDisabled();
    record_control(label);
    return has_changed;
}

// Restores the previous value if the user typed "nan" or "inf", and passes `has_changed` through.
static bool keep_finite(bool has_changed, float &value, float before) {
    if (!std::isfinite(value)) value = before;
    return has_changed;
}

bool slider(const char *label, float &value, float min, float max, const char *pattern,
            bool is_logarithmic) {
    ImGuiSliderFlags flags =
        ImGuiSliderFlags_AlwaysClamp | (is_logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
    return labelled(label, [&, before = value](const char *id) {
        return keep_finite(ImGui::SliderFloat(id, &value, min, max, pattern, flags), value, before);
    });
}

bool slider(const char *label, uint32_t &value, uint32_t min, uint32_t max) {
    return labelled(label, [&](const char *id) {
        bool has_changed = ImGui::SliderScalar(id, ImGuiDataType_U32, &value, &min, &max);
        value = std::min(std::max(value, min), max);
        return has_changed;
    });
}

bool drag(const char *label, float &value, float speed, float min, float max, const char *pattern) {
    return labelled(label, [&, before = value](const char *id) {
        return keep_finite(
            ImGui::DragFloat(id, &value, speed, min, max, pattern,
                             ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat),
            value, before);
    });
}

bool drag(const char *label, kiln_vec3 &value, float speed) {
    return labelled(label, [&](const char *id) {
        float parts[3] = {value.x, value.y, value.z};
        for (float &part : parts)
            if (fabsf(part) < speed / 1000) part = 0;
        bool has_changed =
            ImGui::DragFloat3(id, parts, speed, 0, 0, "%.3g", ImGuiSliderFlags_NoRoundToFormat);
        if (has_changed && std::isfinite(parts[0] + parts[1] + parts[2]))
            value = {parts[0], parts[1], parts[2]};
        return has_changed;
    });
}

bool color_edit(const char *label, float *linear, bool has_alpha) {
    float srgb[4] = {0, 0, 0, has_alpha ? linear[3] : 1}, before[3];
    for (int i = 0; i < 3; i++)
        before[i] = srgb[i] = linear[i] <= 0.0031308f ? 12.92f * linear[i]
                                                      : 1.055f * powf(linear[i], 1 / 2.4f) - 0.055f;
    ImGuiColorEditFlags flags =
        ImGuiColorEditFlags_Float | ImGuiColorEditFlags_HDR | ImGuiColorEditFlags_NoOptions |
        (has_alpha ? ImGuiColorEditFlags_AlphaBar | ImGuiColorEditFlags_AlphaPreviewHalf
                   : ImGuiColorEditFlags_NoAlpha);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemInnerSpacing, {2, 2});
    bool has_changed =
        labelled(label, [&](const char *id) { return ImGui::ColorEdit4(id, srgb, flags); });
    ImGui::PopStyleVar();
    if (!has_changed || !std::isfinite(srgb[0] + srgb[1] + srgb[2] + srgb[3])) return false;
    for (int i = 0; i < 3; i++)
        if (srgb[i] != before[i])
            linear[i] = srgb[i] <= 0.04045f ? std::max(srgb[i], 0.0f) / 12.92f
                                            : powf((srgb[i] + 0.055f) / 1.055f, 2.4f);
    if (has_alpha) linear[3] = srgb[3];
    return true;
}

void color_edit(const char *label, kiln_vec3 &color) {
    float parts[3] = {color.x, color.y, color.z};
    if (color_edit(label, parts, false)) color = {parts[0], parts[1], parts[2]};
}

bool list_row(size_t id, const string &text, bool is_selected, const string &right_text) {
    ImVec2 corner = ImGui::GetCursorScreenPos();
    float right =
        corner.x + ImGui::GetContentRegionAvail().x - ImGui::CalcTextSize(right_text.c_str()).x;
    ImGui::PushID(int(id));
    bool is_pressed = ImGui::Selectable("", is_selected);
    ImGui::PopID();
    record_control(text);
    ImVec4 clip_rect = {corner.x, corner.y, right - (right_text.empty() ? 0 : 6),
                        corner.y + ImGui::GetFrameHeight()};
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->AddText(nullptr, 0, corner, ImGui::GetColorU32(ImGuiCol_Text), text.c_str(), nullptr, 0,
                  &clip_rect);
    list->AddText({right, corner.y}, is_selected ? TEXT_COLOR : DIM_COLOR, right_text.c_str());
    if (corner.x + ImGui::CalcTextSize(text.c_str()).x > clip_rect.z) tooltip(text);
    return is_pressed;
}

bool combo_box(const char *label, uint32_t &index, const vector<string> &options) {
    const uint32_t before = index;
    auto open = [&](const char *id) {
        ImVec2 corner = ImGui::GetCursorScreenPos(), padding = ImGui::GetStyle().FramePadding;
        ImVec4 clip_rect = {corner.x, corner.y,
                            corner.x + ImGui::CalcItemWidth() - ImGui::GetFrameHeight(),
                            corner.y + ImGui::GetFrameHeight()};
        ImDrawList *list = ImGui::GetWindowDrawList();
        bool is_open = ImGui::BeginCombo(id, nullptr, ImGuiComboFlags_HeightLarge);
        if (index < options.size())
            list->AddText(nullptr, 0, {corner.x + padding.x, corner.y + padding.y},
                          ImGui::GetColorU32(ImGuiCol_Text), options[index].c_str(), nullptr, 0,
                          &clip_rect);
        if (!is_open) return false;
        for (uint32_t i = 0; i < options.size(); i++)
            if (list_row(i, options[i], i == index)) index = i;
        ImGui::EndCombo();
        return index != before;
    };
    return labelled(label, open);
}

void tabs(uint32_t &index, std::span<const char *const> labels, size_t columns) {
    const float gap = 3,
                width = floorf((ImGui::GetContentRegionAvail().x + gap) / float(columns) - gap);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {gap, gap});
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 4});
    for (uint32_t i = 0; i < labels.size(); i++) {
        if (i % columns) ImGui::SameLine();
        for (ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered})
            ImGui::PushStyleColor(part,
                                  ImGui::GetColorU32(i == index ? ImGuiCol_ButtonActive : part));
        if (ImGui::Button(labels[i], {width, 0})) index = i;
        ImGui::PopStyleColor(2);
        record_control(labels[i]);
    }
    ImGui::PopStyleVar(2);
    ImGui::Spacing();
}

// Formats a number to fit a narrow column. Values within rounding error of zero print as zero.
static string short_number(float value) {
    return format(fabsf(value) < 10     ? "%.3f"
                  : fabsf(value) < 100  ? "%.2f"
                  : fabsf(value) < 1000 ? "%.1f"
                  : fabsf(value) < 1e6f ? "%.0f"
                                        : "%.0e",
                  fabsf(value) < 5e-4f ? 0 : value);
}

void number_table(const char *id, const vector<number_row> &rows) {
    const int columns = 4;
    ImGui::PushStyleVar(ImGuiStyleVar_CellPadding, {1, 1});
    if (ImGui::BeginTable(id, 1 + columns,
                          ImGuiTableFlags_SizingStretchSame | ImGuiTableFlags_NoClip)) {
        ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, 58);
        for (const number_row &row : rows) {
            ImGui::TableNextRow();
            ImGui::TableNextColumn();
            ImGui::TextDisabled("%s", row.label.c_str());
            string row_text = format("%s %s", id, row.label.c_str());
            for (float number : row.numbers) {
                string text = short_number(number);
                ImGui::TableNextColumn();
                ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x -
                                     ImGui::CalcTextSize(text.c_str()).x);
                ImGui::TextUnformatted(text.c_str());
                tooltip(format_exact(number));
                row_text += " " + text;
            }
            if (ImGui::IsItemVisible()) current_ui_record().texts.push_back(row_text);
        }
        ImGui::EndTable();
    }
    ImGui::PopStyleVar();
}

bool search_box(const char *label, string &text) {
    ImGui::SetNextItemWidth(-FLT_MIN);
    bool has_changed = ImGui::InputTextWithHint(format("##%s", label).c_str(), label, &text);
    record_control(label);
    return has_changed;
}

bool contains_ignore_case(const char *text, const string &part) {
    return strcasestr(text, part.c_str());
}
