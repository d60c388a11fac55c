// Shows warnings and errors, both from the cooker and from the viewer itself.
#include "panels/panels.h"

// Draws the location, severity and code, followed by the message and the source line.
static void draw_diagnostic(const diagnostic &entry) {
    if (!entry.file.empty())
        text_wrapped(format_heading(entry), entry.is_error  ? ERROR_COLOR
                                            : entry.is_note ? DIM_COLOR
                                                            : WARNING_COLOR);
    ImGui::Indent();
    text_wrapped(entry.message);
    if (!entry.excerpt.empty()) hint(format("%u |  %s", entry.line, entry.excerpt.c_str()));
    ImGui::Unindent();
}

// Draws a button that copies all the messages to the clipboard.
static void copy_button(const vector<diagnostic> &entries) {
    if (!button("Copy the messages")) return;
    string text;
    for (const diagnostic &entry : entries)
        text += format_heading(entry) + (entry.file.empty() ? "" : ": ") + entry.message + "\n";
    ImGui::SetClipboardText(text.c_str());
}

void draw_warnings(viewer &app) {
    size_t count = app.diagnostics.size();
    checkbox(format("%zu warning%s", count, count == 1 ? "" : "s").c_str(), app.shows_warnings);
    if (!app.shows_warnings) return;
    ImGui::SameLine(0, 16);
    copy_button(app.diagnostics);
    if (ImGui::BeginChild("list"))
        for (const diagnostic &entry : app.diagnostics) draw_diagnostic(entry);
    ImGui::EndChild();
}

void draw_error_overlay(viewer &app) {
    ImGui::PushStyleColor(ImGuiCol_WindowBg, IM_COL32(48, 24, 24, 236));
    ImGui::Begin("failure", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
    if (app.status_is_error) {
        text_wrapped(app.status_text, ERROR_COLOR);
        if (button("Dismiss")) app.set_status("");
    }
    if (app.has_failed) {
        for (bool errors : {true, false})
            for (const diagnostic &entry : app.diagnostics)
                if (entry.is_error == errors) draw_diagnostic(entry);
        if (app.doc)
            hint("Below is the last good cook of " + path_file_name(app.doc->file.path) + ".");
        copy_button(app.diagnostics);
    }
    ImGui::End();
    ImGui::PopStyleColor();
}
