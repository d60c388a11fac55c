// Reads and updates a source's sidecar: the file SOURCE.yaml that holds its cook options.
#include "sidecar/sidecar.h"

#include "base/files.h"
#include "sidecar/yaml_edit.h"

#include <fnmatch.h>

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

namespace {
struct sidecar_text {
    string mark, body;
};
} // namespace

// Reads the sidecar and splits off any byte order mark. A missing file reads as empty.
static sidecar_text read_text(const string &source) {
    string path = sidecar_path(source), text = file_exists(path) ? read_file(path) : "";
    string mark = text.starts_with(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
    return {mark, text.substr(mark.size())};
}

yaml_item read_sidecar(const string &source) {
    try {
        return parse_yaml(read_text(source).body);
    } catch (const viewer_error &) {
        return {};
    }
}

// Returns the YAML path of a material's key. A name such as "glaze$pass2" means an extra pass of
// the material "glaze".
yaml_path material_path(const string &material, const string &key) {
    const string suffix = "$pass";
    size_t mark = material.rfind(suffix);
    size_t pass = mark == string::npos ? 0 : strtoul(&material[mark + suffix.size()], nullptr, 10);
    if (pass < 2) return {{"materials"}, {material, true}, {key}};
    return {
        {"materials"}, {material.substr(0, mark), true}, {"passes"}, {.index = pass - 2}, {key}};
}

// Matches a name as the cooker does, where * is the only wildcard.
static bool matches_pattern(const string &name, const string &pattern) {
    string escaped;
    for (char character : pattern) escaped += character == '*' ? "*" : string{'\\', character};
    return fnmatch(escaped.c_str(), name.c_str(), 0) == 0;
}

// Throws if saving a material setting here would have no effect, because the material comes from a
// library or a later pattern overrides it.
static void check_material_setting(const yaml_item &root, const yaml_path &path) {
    const yaml_item *materials = find_member(root, path[0]);
    const yaml_item *own = materials ? find_member(*materials, path[1]) : nullptr;
    if (materials && materials->kind != yaml_item::MAP && !materials->is_null())
        throw viewer_error(format(
            "line %zu: \"materials\" names a library, so make the change there", materials->line));
    if (path.size() > 3 && !(own && find_member(*own, path[2])))
        throw viewer_error("this pass comes from a library or a pattern, so make the change there");
    if (!own) return;
    for (const yaml_item *key = own + 1; key < &materials->items.back(); key += 2)
        if (matches_pattern(path[1].key, key->text) && find_member(key[1], path[2]))
            throw viewer_error(
                format("line %zu: \"%s\" sets %s afterwards, so move it above \"%s\"", key->line,
                       key->text.c_str(), path[2].key.c_str(), path[1].key.c_str()));
}

void save_to_sidecar(const string &source, const vector<sidecar_setting> &settings) {
    sidecar_text text = read_text(source);
    for (const sidecar_setting &setting : settings) {
        if (setting.path[0].key == "materials")
            check_material_setting(parse_yaml(text.body), setting.path);
        text.body = set_yaml_value(text.body, setting.path, setting.value);
    }
    replace_file(sidecar_path(source), text.mark + text.body);
}
