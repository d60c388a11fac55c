// Opens a source, a blob or a pack. A source is first cooked by running the `kiln` command.
#include "load/cook.h"

#include "base/files.h"
#include "load/command.h"

#include <cstring>

// Returns the argument that names a file for a `kiln` running in the file's folder, which keeps
// paths in messages short. The "./" stops a name from being read as a flag.
static string path_argument(const string &path) { return "./" + path_file_name(path); }

// Runs `kiln inspect --json` with these arguments. Returns the parsed output, or null.
static json_handle run_inspect(vector<string> args, const string &folder,
                               const cancel_flag &is_cancelled) {
    args.insert(args.begin(), {"inspect", "--json"});
    try {
        return json_handle(
            json_loads(run_kiln(args, folder, is_cancelled).output.c_str(), 0, nullptr));
    } catch (const viewer_error &) {
        return nullptr;
    }
}

json_handle inspect_source(const string &path, const cancel_flag &is_cancelled) {
    return run_inspect({path_argument(path)}, path_folder(path), is_cancelled);
}

// Adds a depfile entry to `paths`. A depfile writes characters that Make cannot escape as
// wildcards, so an entry that is not an existing file is expanded as a pattern.
static void add_matches(const string &pattern, vector<string> &paths) {
    vector<string> found = file_exists(pattern) ? vector<string>{} : glob_paths(pattern);
    if (found.empty()) paths.push_back(pattern);
    paths.insert(paths.end(), found.begin(), found.end());
}

// Returns the dependencies in a Make depfile from `kiln cook`, which has one on each indented line.
static vector<string> read_depfile(const string &depfile, const string &folder) {
    vector<string> paths;
    for (string line : split_lines(read_file(depfile))) {
        if (!line.starts_with("  ")) continue;
        if (line.ends_with(" \\")) line.resize(line.size() - 2);
        string path;
        for (const char *at = &line[2]; *at; at++) {
            char after = at[strspn(at, "\\")];
            if (*at == '$' || (*at == '\\' && after && strchr(" \t#:", after))) at += at[1] != '\0';
            path += *at;
        }
        add_matches(join_path(folder, path), paths);
    }
    return paths;
}

// Creates the asset library. It copies files instead of mapping them, because another program may
// overwrite a file while it is open.
static void create_library(cooked_file &file) {
    kiln_library_options options = {.copy_files = true};
    kiln_error error;
    file.library.reset(kiln_library_create(&options, &error));
    if (!file.library) throw viewer_error(error.message);
}

static void open_blob(cooked_file &file, const string &blob, const cancel_flag &is_cancelled) {
    kiln_error error;
    file.asset = kiln_acquire_file(file.library.get(), blob.c_str(), &error);
    if (!file.asset) throw viewer_error(error.message);
    file.report = run_inspect({blob}, "/", is_cancelled);
}

// Mounts a pack and opens its start asset, or else its first asset.
static void open_pack(cooked_file &file, const cancel_flag &is_cancelled) {
    kiln_library *library = file.library.get();
    kiln_error error;
    if (!kiln_mount(library, file.path.c_str(), &error)) throw viewer_error(error.message);
    const char *name = kiln_library_start(library);
    if (!name) name = kiln_library_name(library, 0);
    if (!name) throw viewer_error("the pack is empty");
    file.name_in_pack = name;
    file.asset = kiln_acquire(library, name, &error);
    if (!file.asset) throw viewer_error(error.message);
    file.report = run_inspect({file.path, name}, "/", is_cancelled);
}

// Cooks into a temporary folder, collects the diagnostics and dependencies, and opens the blob.
static void cook_source(cooked_file &file, vector<string> args, const cancel_flag &is_cancelled) {
    temp_folder scratch;
    string blob = scratch.file("cooked.kiln"), depfile = scratch.file("cooked.d");
    string folder = path_folder(file.path);
    bool fits_depfile = file.path.find_first_of("\r\n") == string::npos;
    args.insert(args.begin(),
                {"cook", path_argument(file.path), "-o", blob, "--diagnostics", "json"});
    if (fits_depfile) args.insert(args.end(), {"--depfile", depfile});
    command_result result = run_kiln(args, folder, is_cancelled);
    file.diagnostics = read_diagnostics(result.diagnostics, folder);
    if (!result.kill_signal.empty()) throw viewer_error("kiln was stopped: " + result.kill_signal);
    if (!result.succeeded) return;
    if (fits_depfile) file.files_read = read_depfile(depfile, folder);
    open_blob(file, blob, is_cancelled);
}

cooked_file cook_file(const string &path, const vector<string> &flags,
                      const cancel_flag &is_cancelled) {
    cooked_file file = {.path = path};
    try {
        create_library(file);
        if (read_file(path, strlen(KILN_MAGIC)) == KILN_MAGIC || path.ends_with(KILN_BLOB_SUFFIX)) {
            open_blob(file, path, is_cancelled);
        } else if (path.ends_with(".kpak")) {
            open_pack(file, is_cancelled);
        } else {
            file.is_source = true;
            cook_source(file, flags, is_cancelled);
        }
    } catch (const std::exception &exception) {
        file.diagnostics.push_back({true, path_file_name(path), exception.what()});
    }
    return file;
}
