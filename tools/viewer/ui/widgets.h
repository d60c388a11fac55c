// ImGui's widgets in this program's style. Each is noted in the transcript as it is shown.
#ifndef VIEWER_WIDGETS_H
#define VIEWER_WIDGETS_H

#include "base/text.h"
#include "ui/theme.h"

#include <kiln/format/types.h>
#include <span>

// What is in sight in the current frame, for --report.
struct transcript {
    struct control {
        string label;
        kiln_rect area;
    };
    vector<control> controls;
    vector<string> texts;
};

transcript &frame_transcript();

// Notes the item that ImGui has just added.
void note_control(const string &label);

// Text is shown as it is: it is never a format, nor a label in which ## means something.
void say(const string &text, ImU32 color = TEXT_COLOR); // wrapped
void say_on_one_line(const string &text, ImU32 color = TEXT_COLOR);
void hint(const string &text);
void heading(const string &text);
void fact(const string &label, const string &value);
void tooltip(const string &text); // for the last item

// Starts a row with its label, and leaves the rest of the width to the next widget.
void begin_row(const string &label);

bool button(const char *label, bool is_enabled = true, const char *help = nullptr);
bool checkbox(const char *label, bool &value, bool is_enabled = true);
bool slider(const char *label, float &value, float least, float most, const char *pattern = "%.2f",
            bool is_logarithmic = false);
bool slider(const char *label, uint32_t &value, uint32_t least, uint32_t most);
bool drag(const char *label, float &value, float speed, float least, float most,
          const char *pattern);
bool drag(const char *label, kiln_vec3 &value, float speed);

// The values are linear, and the artist sees sRGB.
bool color_edit(const char *label, float *linear, bool has_alpha);
void color_edit(const char *label, kiln_vec3 &color);

// A row of a list. Its id must be unique in the list.
bool list_row(size_t id, const string &text, bool is_selected, const string &aside = "");

bool choice(const char *label, uint32_t &index, const vector<string> &options);

// Buttons of which one is down, in rows of so many.
void tabs(uint32_t &index, std::span<const char *const> labels, size_t columns);

// A table with a row for each label, and a column for each number.
struct number_row {
    string label;
    vector<float> numbers;
};
void number_table(const char *id, const vector<number_row> &rows);

bool search_box(const char *label, string &text);
bool contains_folded(const char *text, const string &part);

// Calls `row` for those of `count` rows of one height that are in sight.
template <class function> void visible_rows(size_t count, function row) {
    ImGuiListClipper clipper;
    clipper.Begin(int(count));
    while (clipper.Step())
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; i++) row(size_t(i));
}

#endif
