// Parses the output of `kiln --diagnostics json`, and finds the source line of each message.
#include "load/diagnostics.h"

#include "base/files.h"
#include "base/json.h"

// Parses one line. A line that is not a JSON object, such as a library's own output, becomes a
// message with no location.
static diagnostic parse_diagnostic(const string &line) {
    json_handle json(json_loads(line.c_str(), 0, nullptr));
    const json_t *object = json.get();
    if (!json_is_object(object)) return {.message = line};
    diagnostic entry = {.is_error = get_string(object, "severity") == string("error"),
                        .file = get_string(object, "file"),
                        .message = get_string(object, "message"),
                        .code = get_string(object, "code"),
                        .line = unsigned(get_size(object, "line")),
                        .column = unsigned(get_size(object, "column"))};
    entry.is_note = get_string(object, "severity") == string("note");
    if (json_is_integer(json_object_get(object, "offset")))
        entry.offset = get_size(object, "offset");
    if (entry.file.starts_with("./")) entry.file.erase(0, 2);
    return entry;
}

// Returns a file's lines, or none if it is unreadable or not plain text (compressed or UTF-16).
static vector<string> read_text_lines(const string &path) {
    try {
        string text = read_file(path);
        if (text.find('\0') == string::npos) return split_lines(text);
    } catch (const viewer_error &) {
    }
    return {};
}

// Returns up to 120 bytes of a line, around `column`.
static string excerpt_around(const string &line, size_t column) {
    const size_t margin = 60;
    size_t start = line.find_first_not_of(" \t", column > margin ? column - margin : 0);
    return start == string::npos ? "" : line.substr(start, 2 * margin);
}

vector<diagnostic> read_diagnostics(const string &json_lines, const string &folder) {
    vector<diagnostic> entries;
    string loaded_file;
    vector<string> lines;
    for (const string &line : split_lines(json_lines)) {
        diagnostic &entry = entries.emplace_back(parse_diagnostic(line));
        if (entry.line == 0) continue;
        if (entry.file != loaded_file)
            lines = read_text_lines(join_path(folder, loaded_file = entry.file));
        if (entry.line <= lines.size())
            entry.excerpt = excerpt_around(lines[entry.line - 1], entry.column);
    }
    return entries;
}

string format_heading(const diagnostic &entry) {
    if (entry.file.empty()) return "";
    string location = entry.line     ? format(":%u:%u", entry.line, entry.column)
                      : entry.offset ? format(", byte %zu", *entry.offset)
                                     : "";
    return entry.file + location +
           (entry.is_error  ? ": error"
            : entry.is_note ? ": note"
                            : ": warning") +
           (entry.code.empty() ? "" : " [" + entry.code + "]");
}
