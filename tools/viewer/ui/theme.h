// The viewer's font, colours and spacing.
#ifndef VIEWER_THEME_H
#define VIEWER_THEME_H

#include <imgui.h>

constexpr ImU32 TEXT_COLOR = IM_COL32(226, 228, 232, 255), DIM_COLOR = IM_COL32(146, 152, 162, 255),
                ACCENT_COLOR = IM_COL32(232, 138, 58, 255),
                WARNING_COLOR = IM_COL32(244, 204, 96, 255),
                ERROR_COLOR = IM_COL32(255, 128, 116, 255);

// Applies the theme to the ImGui context. `dpi_scale` is the number of pixels per window point.
void apply_theme(float dpi_scale);

#endif
