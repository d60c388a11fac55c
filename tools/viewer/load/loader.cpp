// Hot reload: cooks the open file in the background, and again whenever it or a dependency changes.
#include "load/loader.h"

#include "base/files.h"
#include "sidecar/sidecar.h"

#include <SDL_timer.h>

void asset_loader::open(const string &input) {
    path = absolute_path(input);
    files_read.clear();
    recook();
}

void asset_loader::recook() {
    if (path.empty()) return;
    vector<string> watched = files_read;
    watched.insert(watched.end(), {path, sidecar_path(path)});
    watch.restart(watched);
    cook.start([file = path](const cancel_flag &is_cancelled) {
        return cook_file(file, {}, is_cancelled);
    });
}

static bool reports_missing_file(const diagnostic &entry) {
    return entry.code == "missing-texture" || entry.code == "file-not-found";
}

// Returns the paths whose change might fix a diagnostic: the file that it names and, if a file is
// missing, the source's folder, where that file may appear.
static vector<string> paths_in_diagnostics(const cooked_file &file) {
    vector<string> paths;
    string folder = path_folder(file.path);
    for (const diagnostic &entry : file.diagnostics) {
        if (!entry.file.empty()) paths.push_back(join_path(folder, entry.file));
        if (reports_missing_file(entry)) paths.push_back(folder);
    }
    return paths;
}

std::unique_ptr<cooked_file> asset_loader::poll(const kiln_library *library) {
    const uint64_t check_interval_ms = 150;
    if (std::unique_ptr<cooked_file> file = cook.take_result()) {
        has_failed = !file->asset;
        if (!has_failed) files_read = file->files_read;
        watch.add(files_read);
        watch.add(paths_in_diagnostics(*file));
        return file;
    }
    if (SDL_GetTicks64() < next_check) return {};
    next_check = SDL_GetTicks64() + check_interval_ms;
    bool is_stale = library && !is_cooking() && !has_failed && kiln_library_is_stale(library);
    if (watch.has_stable_change() || is_stale) recook();
    return {};
}
