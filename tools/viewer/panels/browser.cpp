// Choosing a file to open.
#include "panels/panels.h"

#include "base/files.h"
#include "ui/input.h"

#include <imgui_stdlib.h>

namespace {

struct browser {
    string folder, typed;
    vector<string> names; // folders first, and with a slash

    void go_to(const string &path) {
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

    // The name that was clicked or typed, if any.
    string draw() {
        string chosen;
        hint(folder);
        if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
        ImGui::SetNextItemWidth(-FLT_MIN);
        if (ImGui::InputTextWithHint("##path", "Search, or type a path and press Enter", &typed,
                                     ImGuiInputTextFlags_EnterReturnsTrue))
            chosen = typed;
        if (ImGui::BeginChild("names", {0, -ImGui::GetFrameHeightWithSpacing()}, true))
            for (size_t i = 0; i < names.size(); i++)
                if (contains_folded(names[i].c_str(), typed) && list_row(i, names[i], false))
                    chosen = names[i];
        ImGui::EndChild();
        return chosen;
    }
};

} // namespace

void draw_file_browser(viewer &app, bool opens) {
    const char *const title = "Open a file";
    static browser state;
    if (opens) {
        state.go_to(app.files.path.empty() ? absolute_path("") : folder_of(app.files.path));
        ImGui::OpenPopup(title);
    }
    ImGui::SetNextWindowSize({480, 400}, ImGuiCond_Appearing);
    if (!ImGui::BeginPopupModal(title)) return;
    string name = state.draw(),
           path = name == "../" ? folder_of(state.folder) : join_path(state.folder, name);
    if (!name.empty() && is_folder(path))
        state.go_to(path);
    else if (!name.empty())
        app.next_file = path;
    if (button("Cancel") || was_pressed(SDLK_ESCAPE) || !app.next_file.empty())
        ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}
