// Wrappers for ImGui's widgets in the viewer's style. Each records itself for --report. Widgets
// that return a bool return true when they are clicked or their value changes.
#ifndef VIEWER_WIDGETS_H
#define VIEWER_WIDGETS_H

#include "base/text.h"
#include "ui/theme.h"

#include <kiln/format/types.h>
#include <span>

// The controls and text that are visible in the current frame.
struct ui_record {
    struct control {
        string label;
        kiln_rect area;
    };
    vector<control> controls;
    vector<string> texts;
};

ui_record &current_ui_record();

// Records the item that ImGui has just added, under this label.
void record_control(const string &label);

// The text functions show their argument literally: % and ## have no special meaning.
void text_wrapped(const string &text, ImU32 color = TEXT_COLOR);
void text_line(const string &text, ImU32 color = TEXT_COLOR);
// Draws dimmed, wrapped text.
void hint(const string &text);
void heading(const string &text);
// Draws a read-only row with a label and a value.
void label_value(const string &label, const string &value);
// Shows a tooltip while the pointer is over the previous item.
void tooltip(const string &text);

// Starts a row with its label, and leaves the rest of the width to the next widget.
void begin_row(const string &label);

bool button(const char *label, bool is_enabled = true, const char *help = nullptr);
bool checkbox(const char *label, bool &value, bool is_enabled = true);
bool slider(const char *label, float &value, float min, float max, const char *pattern = "%.2f",
            bool is_logarithmic = false);
bool slider(const char *label, uint32_t &value, uint32_t min, uint32_t max);
bool drag(const char *label, float &value, float speed, float min, float max, const char *pattern);
bool drag(const char *label, kiln_vec3 &value, float speed);

// Edits a linear colour, which the widget displays as sRGB.
bool color_edit(const char *label, float *linear, bool has_alpha);
void color_edit(const char *label, kiln_vec3 &color);

// Draws a selectable row, with `right_text` aligned to the right. `id` must be unique in the list.
bool list_row(size_t id, const string &text, bool is_selected, const string &right_text = "");

// Draws a drop-down list that selects an index into `options`.
bool combo_box(const char *label, uint32_t &index, const vector<string> &options);

// Draws tab buttons in rows of `columns`, with the one at `index` highlighted.
void tabs(uint32_t &index, std::span<const char *const> labels, size_t columns);

// A table with a row for each label, and a column for each number.
struct number_row {
    string label;
    vector<float> numbers;
};
void number_table(const char *id, const vector<number_row> &rows);

bool search_box(const char *label, string &text);
bool contains_ignore_case(const char *text, const string &part);

// Calls `row(index)` for only the visible rows of a list of `count` rows of equal height.
template <class function> void for_each_visible_row(size_t count, function row) {
    ImGuiListClipper clipper;
    clipper.Begin(int(count));
    while (clipper.Step())
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; i++) row(size_t(i));
}

#endif
