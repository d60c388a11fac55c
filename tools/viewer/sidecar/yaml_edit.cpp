// Changes one value in YAML text while preserving its comments and formatting.
#include "sidecar/yaml_edit.h"

#include <cstring>
#include <utility>

// Returns a map key, quoted if it is not a plain identifier.
static string format_key(const yaml_step &step) {
    const string &key = step.key;
    bool is_plain = !key.empty() && isalpha(uint8_t(key[0]));
    for (char character : key) is_plain &= isalnum(uint8_t(character)) || strchr("_-.", character);
    if (is_plain) return key;
    string quoted = "\"";
    for (char character : key) {
        if (character == '"' || character == '\\') quoted += '\\';
        quoted += iscntrl(uint8_t(character)) ? format("\\x%02X", character) : string(1, character);
    }
    return quoted + '"';
}

// Compares two trees by content, ignoring layout.
static bool trees_equal(const yaml_item &one, const yaml_item &other) {
    if (one.kind != other.kind || one.text != other.text || one.items.size() != other.items.size())
        return false;
    for (size_t i = 0; i < one.items.size(); i++)
        if (!trees_equal(one.items[i], other.items[i])) return false;
    return true;
}

// Makes the edit in the parsed tree, which gives the expected result of the text edit.
static void set_in_tree(yaml_item &root, const yaml_path &path, const yaml_item &value) {
    yaml_item *item = &root;
    for (const yaml_step &step : path) {
        if (item->kind == yaml_item::SCALAR) item->kind = yaml_item::MAP;
        if (!find_member(*item, step))
            item->items.insert(item->items.end(), {{.text = step.key}, {}});
        item = &item->items[size_t(find_member(*item, step) - item->items.data())];
    }
    *item = value;
}

namespace {

// Applies one edit to the text. In these methods, `depth` is the number of path steps that already
// exist in the text.
struct yaml_editor {
    string text;
    const yaml_path &path;
    const string &value;

    string line_break() const { return text.find("\r\n") == string::npos ? "\n" : "\r\n"; }

    // Returns the missing part of the path and the value in flow style: `a: {b: value}`.
    string flow_member(size_t depth) const {
        return format_key(path[depth]) + ": " +
               (depth + 1 == path.size() ? value : "{" + flow_member(depth + 1) + "}");
    }

    // Returns the missing part of the path and the value as indented block-style lines.
    string block_member(size_t depth, size_t indent) const {
        string key = string(indent, ' ') + format_key(path[depth]) + ":";
        if (depth + 1 == path.size()) return key + " " + value + line_break();
        return key + line_break() + block_member(depth + 1, indent + 2);
    }

    // Inserts block-style lines after the line that ends at or after `offset`, so that a trailing
    // comment stays on its own line.
    void add_lines(size_t offset, size_t depth, size_t indent) {
        if (!text.empty() && !text.ends_with('\n')) text += line_break();
        text.insert(offset == 0 ? 0 : text.find('\n', offset - 1) + 1, block_member(depth, indent));
    }

    // Appends the missing member to a map, in the map's own style.
    void add_to_map(const yaml_item &map, size_t depth) {
        if (!map.is_flow)
            add_lines(map.end, depth, map.items[0].column);
        else if (map.items.empty())
            text.insert(map.end - 1, flow_member(depth));
        else
            text.insert(map.items.back().end, ", " + flow_member(depth));
    }

    // Replaces the value of an existing key.
    void replace(const yaml_item &key, const yaml_item &old, const string &with) {
        bool is_block = old.kind >= yaml_item::LIST && !old.is_flow;
        if (!is_block && !old.is_null()) {
            text.replace(old.start, old.end - old.start, with);
            return;
        }
        // Keep a comment after the key, and remove the lines of the old value.
        size_t after_colon = text.find(':', key.end) + 1;
        size_t line_end = text.find_first_of("\r\n", after_colon);
        if (is_block) text.erase(line_end, text.find_first_of("\r\n", old.end) - line_end);
        text.insert(after_colon, " " + with);
    }

    // Throws unless the rest of the path can be created under `item` as nested maps.
    void check_can_insert(const yaml_item &item, size_t depth) const {
        if (item.kind != yaml_item::MAP && !item.is_null())
            throw viewer_error(format("line %zu: a map is needed here, to hold \"%s\"", item.line,
                                      path[depth].key.c_str()));
        for (size_t i = depth; i < path.size(); i++)
            if (path[i].index != SIZE_MAX)
                throw viewer_error("it does not hold the list that is to change");
    }

    // Follows the path as far as it exists, then replaces the value or inserts what is missing.
    void edit(const yaml_item &root) {
        const yaml_item *item = &root, *parent = nullptr;
        size_t depth = 0;
        for (; depth < path.size(); depth++) {
            const yaml_item *member = find_member(*item, path[depth]);
            if (!member) break;
            parent = std::exchange(item, member);
            if (item->has_anchor || (item->kind == yaml_item::ALIAS && depth + 1 < path.size()))
                throw viewer_error(
                    format("line %zu: an anchor shares this with other settings", item->line));
        }
        if (depth < path.size()) check_can_insert(*item, depth);
        if (depth < path.size() && item->kind == yaml_item::MAP)
            add_to_map(*item, depth);
        else if (!parent)
            add_lines(text.size(), 0, 0);
        else if (parent->kind != yaml_item::MAP)
            throw viewer_error(format("line %zu: this item of a list is empty", item->line));
        else if (depth == path.size())
            replace(item[-1], *item, value);
        else if (parent->is_flow)
            replace(item[-1], *item, "{" + flow_member(depth) + "}");
        else
            add_lines(item->end, depth, item[-1].column + 2);
    }
};

} // namespace

// Edits the text, and parses the result to check that nothing else changed. Throws if it did.
string set_yaml_value(const string &text, const yaml_path &path, const string &value) {
    yaml_item tree = parse_yaml(text);
    yaml_editor editor = {text, path, value};
    editor.edit(tree);
    set_in_tree(tree, path, parse_yaml(value));
    try {
        if (trees_equal(tree, parse_yaml(editor.text))) return editor.text;
    } catch (const viewer_error &) {
    }
    throw viewer_error(
        format("its layout leaves no safe place for \"%s\"", path.back().key.c_str()));
}
