#include "ui/theme.h"

#include "base/files.h"

#include <initializer_list>

// Without the file, ImGui's own small font serves.
static void load_font(float density) {
    // Latin, Greek and Cyrillic, and punctuation.
    static const ImWchar ranges[] = {0x20, 0x24F, 0x370, 0x52F, 0x1E00, 0x1EFF, 0x2010, 0x2027, 0};
    if (!is_readable(KILN_VIEWER_FONT)) return;
    ImGuiIO &io = ImGui::GetIO();
    io.Fonts->AddFontFromFileTTF(KILN_VIEWER_FONT, 15 * density, nullptr, ranges);
    io.FontGlobalScale = 1 / density;
}

static void paint(std::initializer_list<ImGuiCol> parts, ImU32 color) {
    for (ImGuiCol part : parts)
        ImGui::GetStyle().Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
}

void apply_theme(float density) {
    load_font(density);
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = {10, 8};
    style.FramePadding = {7, 3};
    style.ItemSpacing = {6, 5};
    style.IndentSpacing = 11;
    style.ScrollbarSize = 11;
    style.WindowBorderSize = 0;
    style.FrameRounding = style.GrabRounding = style.PopupRounding = style.ChildRounding = 3;
    paint({ImGuiCol_Text}, TEXT_COLOR);
    paint({ImGuiCol_TextDisabled}, FAINT_COLOR);
    paint({ImGuiCol_WindowBg}, IM_COL32(35, 37, 42, 255));
    paint({ImGuiCol_PopupBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive}, IM_COL32(28, 30, 34, 255));
    paint({ImGuiCol_FrameBg, ImGuiCol_Button}, IM_COL32(55, 59, 67, 255));
    paint({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered},
          IM_COL32(74, 79, 90, 255));
    paint({ImGuiCol_FrameBgActive, ImGuiCol_Separator, ImGuiCol_Border}, IM_COL32(66, 70, 80, 255));
    paint({ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive, ImGuiCol_TextSelectedBg,
           ImGuiCol_PlotHistogram},
          IM_COL32(142, 82, 34, 255));
    paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, IM_COL32(176, 104, 44, 255));
    paint({ImGuiCol_CheckMark, ImGuiCol_PlotLines}, ACCENT_COLOR);
    // The dimming behind a dialog would fade in, over frames that nothing else asks for.
    paint({ImGuiCol_ScrollbarBg, ImGuiCol_ModalWindowDimBg}, 0);
}
