#include "load/loader.h"

#include "base/files.h"
#include "save/sidecar.h"

#include <SDL_timer.h>

void loader::open(const string &given) {
    path = absolute_path(given);
    files_read.clear();
    cook_again();
}

void loader::cook_again() {
    if (path.empty()) return;
    vector<string> watched = files_read;
    watched.insert(watched.end(), {path, sidecar_of(path)});
    watch.restart(watched);
    cook.start([file = path](const cancel_flag &is_cancelled) {
        return cook_file(file, {}, is_cancelled);
    });
}

// The files that the cooker complains of, and the folder, in which a missing one may turn up.
static vector<string> suspects_of(const cooked_file &file) {
    vector<string> paths;
    string folder = folder_of(file.path);
    for (const diagnostic &said : file.diagnostics) {
        if (!said.file.empty()) paths.push_back(join_path(folder, said.file));
        if (said.message.find(" is missing") != string::npos) paths.push_back(folder);
    }
    return paths;
}

std::unique_ptr<cooked_file> loader::poll(const kiln_library *held) {
    const uint64_t milliseconds_between_looks = 150;
    if (std::unique_ptr<cooked_file> file = cook.take()) {
        has_failed = !file->asset;
        if (!has_failed) files_read = file->files_read;
        watch.add(files_read);
        watch.add(suspects_of(*file));
        return file;
    }
    if (SDL_GetTicks64() < next_look) return {};
    next_look = SDL_GetTicks64() + milliseconds_between_looks;
    bool is_stale = held && !is_cooking() && !has_failed && kiln_library_is_stale(held);
    if (watch.has_settled_change() || is_stale) cook_again();
    return {};
}
