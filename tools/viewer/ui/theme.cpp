// Sets ImGui's font, colours and spacing.
#include "ui/theme.h"

#include "base/files.h"

#include <initializer_list>

// Loads the UI font. If the file is missing, ImGui's built-in font is used.
static void load_font(float dpi_scale) {
    // Latin, Greek and Cyrillic, and punctuation.
    static const ImWchar ranges[] = {0x20, 0x24F, 0x370, 0x52F, 0x1E00, 0x1EFF, 0x2010, 0x2027, 0};
    if (!is_readable(KILN_VIEWER_FONT)) return;
    ImGuiIO &io = ImGui::GetIO();
    io.Fonts->AddFontFromFileTTF(KILN_VIEWER_FONT, 15 * dpi_scale, nullptr, ranges);
    io.FontGlobalScale = 1 / dpi_scale;
}

static void set_colors(std::initializer_list<ImGuiCol> parts, ImU32 color) {
    for (ImGuiCol part : parts)
        ImGui::GetStyle().Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
}

void apply_theme(float dpi_scale) {
    load_font(dpi_scale);
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = {10, 8};
    style.FramePadding = {7, 3};
    style.ItemSpacing = {6, 5};
    style.IndentSpacing = 11;
    style.ScrollbarSize = 11;
    style.WindowBorderSize = 0;
    style.FrameRounding = style.GrabRounding = style.PopupRounding = style.ChildRounding = 3;
    set_colors({ImGuiCol_Text}, TEXT_COLOR);
    set_colors({ImGuiCol_TextDisabled}, DIM_COLOR);
    set_colors({ImGuiCol_WindowBg}, IM_COL32(35, 37, 42, 255));
    set_colors({ImGuiCol_PopupBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive},
               IM_COL32(28, 30, 34, 255));
    set_colors({ImGuiCol_FrameBg, ImGuiCol_Button}, IM_COL32(55, 59, 67, 255));
    set_colors({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered},
               IM_COL32(74, 79, 90, 255));
    set_colors({ImGuiCol_FrameBgActive, ImGuiCol_Separator, ImGuiCol_Border},
               IM_COL32(66, 70, 80, 255));
    set_colors({ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive,
                ImGuiCol_TextSelectedBg, ImGuiCol_PlotHistogram},
               IM_COL32(142, 82, 34, 255));
    set_colors({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, IM_COL32(176, 104, 44, 255));
    set_colors({ImGuiCol_CheckMark, ImGuiCol_PlotLines}, ACCENT_COLOR);
    // Dimming behind a dialog is off, because its fade would need continuous redraws.
    set_colors({ImGuiCol_ScrollbarBg, ImGuiCol_ModalWindowDimBg}, 0);
}
