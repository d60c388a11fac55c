#include "load/cook.h"

#include "base/files.h"
#include "load/command.h"

#include <cstring>

// `kiln` runs in the file's folder, so that its messages are short. No name can pass for a flag.
static string operand_for(const string &path) { return "./" + file_name_of(path); }

static json_owner inspect(vector<string> words, const string &folder,
                          const cancel_flag &is_cancelled) {
    words.insert(words.begin(), {"inspect", "--json"});
    try {
        return json_owner(
            json_loads(run_kiln(words, folder, is_cancelled).output.c_str(), 0, nullptr));
    } catch (const failure &) {
        return nullptr;
    }
}

json_owner inspect_source(const string &path, const cancel_flag &is_cancelled) {
    return inspect({operand_for(path)}, folder_of(path), is_cancelled);
}

// Characters that Make cannot escape stand in a depfile as wildcards.
static void add_matches(const string &pattern, vector<string> &paths) {
    vector<string> found = file_exists(pattern) ? vector<string>{} : matching_paths(pattern);
    if (found.empty()) paths.push_back(pattern);
    paths.insert(paths.end(), found.begin(), found.end());
}

// Each file that was read has an indented line of its own.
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

// The bytes are copied, since an artist's tools may write over a file that is open.
static void make_library(cooked_file &file) {
    kiln_library_options options = {.copy_files = true};
    kiln_error error;
    file.library.reset(kiln_library_create(&options, &error));
    if (!file.library) throw failure(error.message);
}

static void open_blob(cooked_file &file, const string &blob, const cancel_flag &is_cancelled) {
    kiln_error error;
    file.asset = kiln_acquire_file(file.library.get(), blob.c_str(), &error);
    if (!file.asset) throw failure(error.message);
    file.report = inspect({blob}, "/", is_cancelled);
}

static void open_pack(cooked_file &file, const cancel_flag &is_cancelled) {
    kiln_library *library = file.library.get();
    kiln_error error;
    if (!kiln_mount(library, file.path.c_str(), &error)) throw failure(error.message);
    const char *name = kiln_library_start(library);
    if (!name) name = kiln_library_name(library, 0);
    if (!name) throw failure("the pack is empty");
    file.name_in_pack = name;
    file.asset = kiln_acquire(library, name, &error);
    if (!file.asset) throw failure(error.message);
    file.report = inspect({file.path, name}, "/", is_cancelled);
}

static void cook_source(cooked_file &file, vector<string> words, const cancel_flag &is_cancelled) {
    scratch_folder scratch;
    string blob = scratch.file("cooked.kiln"), depfile = scratch.file("cooked.d");
    string folder = folder_of(file.path);
    bool fits_depfile = file.path.find_first_of("\r\n") == string::npos;
    words.insert(words.begin(), {"cook", operand_for(file.path), "-o", blob});
    if (fits_depfile) words.insert(words.end(), {"--depfile", depfile});
    command_result result = run_kiln(words, folder, is_cancelled);
    file.diagnostics = read_diagnostics(result.diagnostics, folder);
    if (!result.succeeded) return;
    if (fits_depfile) file.files_read = read_depfile(depfile, folder);
    open_blob(file, blob, is_cancelled);
}

cooked_file cook_file(const string &path, const vector<string> &flags,
                      const cancel_flag &is_cancelled) {
    cooked_file file = {.path = path};
    try {
        make_library(file);
        if (read_file(path, strlen(KILN_MAGIC)) == KILN_MAGIC || path.ends_with(KILN_BLOB_SUFFIX)) {
            open_blob(file, path, is_cancelled);
        } else if (path.ends_with(".kpak")) {
            open_pack(file, is_cancelled);
        } else {
            file.is_source = true;
            cook_source(file, flags, is_cancelled);
        }
    } catch (const std::exception &problem) {
        file.diagnostics.push_back({true, file_name_of(path), problem.what()});
    }
    return file;
}
