// The Open dialog: a minimal file browser.
#include "panels/panels.h"

#include "base/files.h"
#include "ui/input.h"

#include <imgui_stdlib.h>

namespace {

struct browser {
    string folder, typed;
    vector<string> names; // Folders come first, and end with a slash.

    void open_folder(const string &path) {
        folder = path.size() > 1 && path.ends_with('/') ? path.substr(0, path.size() - 1) : path;
        typed.clear();
        names = {"../"};
        vector<string> files;
        for (const string &name : list_folder(folder))
            if (is_folder(join_path(folder, name)))
                names.push_back(name + "/");
            else
                files.push_back(name);
        names.insert(names.end(), files.begin(), files.end());
    }

    // Draws the search box and the list. Returns the name that was clicked or typed, or "".
    string draw() {
        string picked_name;
        hint(folder);
        if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
        ImGui::SetNextItemWidth(-FLT_MIN);
        if (ImGui::InputTextWithHint("##path", "Search, or type a path and press Enter", &typed,
                                     ImGuiInputTextFlags_EnterReturnsTrue))
            picked_name = typed;
        if (ImGui::BeginChild("names", {0, -ImGui::GetFrameHeightWithSpacing()}, true))
            for (size_t i = 0; i < names.size(); i++)
                if (contains_ignore_case(names[i].c_str(), typed) && list_row(i, names[i], false))
                    picked_name = names[i];
        ImGui::EndChild();
        return picked_name;
    }
};

} // namespace

void draw_file_browser(viewer &app, bool should_open) {
    const char *const title = "Open a file";
    static browser state;
    if (should_open) {
        state.open_folder(app.loader.path.empty() ? absolute_path("")
                                                  : path_folder(app.loader.path));
        ImGui::OpenPopup(title);
    }
    ImGui::SetNextWindowSize({480, 400}, ImGuiCond_Appearing);
    if (!ImGui::BeginPopupModal(title)) return;
    string name = state.draw(),
           path = name == "../" ? path_folder(state.folder) : join_path(state.folder, name);
    if (!name.empty() && is_folder(path))
        state.open_folder(path);
    else if (!name.empty())
        app.next_file = path;
    if (button("Cancel") || was_pressed(SDLK_ESCAPE) || !app.next_file.empty())
        ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}
