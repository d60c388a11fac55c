#include "load/diagnostics.h"

#include "base/files.h"

#include <cstring>

static void take_line_and_column(diagnostic &said) {
    size_t last = said.file.rfind(':');
    size_t first =
        last == string::npos || last == 0 ? string::npos : said.file.rfind(':', last - 1);
    if (first == string::npos || said.file.find_first_not_of(":0123456789", first) != string::npos)
        return;
    said.line = unsigned(strtoul(&said.file[first + 1], nullptr, 10));
    said.column = unsigned(strtoul(&said.file[last + 1], nullptr, 10));
    said.file.resize(first);
}

static diagnostic parse(const string &line) {
    const char *const error_mark = ": error: ", *const warning_mark = ": warning: ";
    size_t error = line.find(error_mark), mark = std::min(error, line.find(warning_mark));
    if (mark == string::npos) return {.message = line};
    diagnostic said = {.is_error = mark == error, .file = line.substr(0, mark)};
    said.message = line.substr(mark + strlen(said.is_error ? error_mark : warning_mark));
    take_line_and_column(said);
    if (said.file.starts_with("./")) said.file.erase(0, 2);
    return said;
}

// Nothing for a file that is not plain text, such as one that is compressed or in UTF-16.
static vector<string> lines_of(const string &path) {
    try {
        string text = read_file(path);
        if (text.find('\0') == string::npos) return split_lines(text);
    } catch (const failure &) {
    }
    return {};
}

static string excerpt_of(const string &line, size_t column) {
    const size_t reach = 60;
    size_t start = line.find_first_not_of(" \t", column > reach ? column - reach : 0);
    return start == string::npos ? "" : line.substr(start, 2 * reach);
}

vector<diagnostic> read_diagnostics(const string &said, const string &folder) {
    vector<diagnostic> all;
    string loaded;
    vector<string> lines;
    for (const string &line : split_lines(said)) {
        diagnostic &one = all.emplace_back(parse(line));
        if (one.line == 0) continue;
        if (one.file != loaded) lines = lines_of(join_path(folder, loaded = one.file));
        if (one.line <= lines.size()) one.excerpt = excerpt_of(lines[one.line - 1], one.column);
    }
    return all;
}

string heading_of(const diagnostic &said) {
    if (said.file.empty()) return "";
    return said.file + (said.line ? format(":%u:%u", said.line, said.column) : "") +
           (said.is_error ? ": error" : ": warning");
}
