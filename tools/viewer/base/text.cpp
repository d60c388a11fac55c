// Formats numbers and sizes as text, and splits and joins paths.
#include "base/text.h"

#include <charconv>
#include <cstdarg>
#include <cstdio>

string format(const char *pattern, ...) {
    va_list values;
    va_start(values, pattern);
    int length = vsnprintf(nullptr, 0, pattern, values);
    va_end(values);
    string text(length > 0 ? size_t(length) : 0, '\0');
    va_start(values, pattern);
    vsnprintf(text.data(), text.size() + 1, pattern, values);
    va_end(values);
    return text;
}

vector<string> split_lines(const string &text) {
    vector<string> lines;
    for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find('\n', start), text.size());
        lines.push_back(text.substr(start, end - start));
    }
    return lines;
}

string format_exact(float value) {
    char digits[32];
    return {digits, std::to_chars(digits, digits + sizeof digits, value).ptr};
}

string format_bytes(uint64_t count) {
    if (count < 10000) return format("%u B", unsigned(count));
    if (count < 1000000) return format("%.0f kB", double(count) / 1e3);
    return format("%.1f MB", double(count) / 1e6);
}

string format_length(float metres) {
    if (metres >= 999.5f) return format("%.3g km", metres / 1000);
    if (metres >= 0.9995f || metres == 0) return format("%.3g m", metres);
    if (metres >= 0.009995f) return format("%.3g cm", metres * 100);
    return format("%.3g mm", metres * 1000);
}

string path_folder(const string &path) {
    size_t slash = path.rfind('/');
    return slash == string::npos ? "." : slash == 0 ? "/" : path.substr(0, slash);
}

string path_file_name(const string &path) { return path.substr(path.rfind('/') + 1); }

string join_path(const string &folder, const string &path) {
    if (path.starts_with('/')) return path;
    return folder + (folder.ends_with('/') ? "" : "/") +
           path.substr(path.starts_with("./") ? 2 : 0);
}
