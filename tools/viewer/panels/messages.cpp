// The cooker's warnings and errors, and those of the viewer itself.
#include "panels/panels.h"

static void draw_diagnostic(const diagnostic &said) {
    if (!said.file.empty()) say(heading_of(said), said.is_error ? ERROR_COLOR : WARNING_COLOR);
    ImGui::Indent();
    say(said.message);
    if (!said.excerpt.empty()) hint(format("%u |  %s", said.line, said.excerpt.c_str()));
    ImGui::Unindent();
}

static void copy_button(const vector<diagnostic> &all) {
    if (!button("Copy the messages")) return;
    string text;
    for (const diagnostic &said : all)
        text += heading_of(said) + (said.file.empty() ? "" : ": ") + said.message + "\n";
    ImGui::SetClipboardText(text.c_str());
}

void draw_warnings(viewer &app) {
    size_t count = app.diagnostics.size();
    checkbox(format("%zu warning%s", count, count == 1 ? "" : "s").c_str(), app.shows_warnings);
    if (!app.shows_warnings) return;
    ImGui::SameLine(0, 16);
    copy_button(app.diagnostics);
    if (ImGui::BeginChild("list"))
        for (const diagnostic &said : app.diagnostics) draw_diagnostic(said);
    ImGui::EndChild();
}

void draw_failure(viewer &app) {
    ImGui::PushStyleColor(ImGuiCol_WindowBg, IM_COL32(48, 24, 24, 236));
    ImGui::Begin("failure", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
    if (app.notice_is_error) {
        say(app.notice, ERROR_COLOR);
        if (button("Dismiss")) app.tell("");
    }
    if (app.has_failed) {
        for (bool errors : {true, false})
            for (const diagnostic &said : app.diagnostics)
                if (said.is_error == errors) draw_diagnostic(said);
        if (app.shown)
            hint("Below is the last good cook of " + file_name_of(app.shown->file.path) + ".");
        copy_button(app.diagnostics);
    }
    ImGui::End();
    ImGui::PopStyleColor();
}
