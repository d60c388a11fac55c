// Parses YAML into a tree that records the byte range of every node.
#include "sidecar/yaml_tree.h"

#include <strings.h>
#include <yaml.h>

namespace {

// Builds a yaml_item tree from libyaml's events.
class yaml_reader {
  public:
    explicit yaml_reader(const string &text) {
        for (size_t i = 0; i < text.size(); i++)
            if ((text[i] & 0xC0) != 0x80) offsets.push_back(i);
        offsets.push_back(text.size());
        if (!yaml_parser_initialize(&parser)) throw std::bad_alloc();
        yaml_parser_set_encoding(&parser, YAML_UTF8_ENCODING);
        yaml_parser_set_input_string(&parser, reinterpret_cast<const unsigned char *>(text.data()),
                                     text.size());
    }

    yaml_reader(const yaml_reader &) = delete;

    ~yaml_reader() {
        yaml_event_delete(&event);
        yaml_parser_delete(&parser);
    }

    yaml_item read_document() {
        advance();
        if (advance() == YAML_STREAM_END_EVENT) return {};
        advance();
        yaml_item root = read_item(0);
        advance();
        if (advance() != YAML_STREAM_END_EVENT)
            throw viewer_error(
                format("line %zu: a second document starts", event.start_mark.line + 1));
        return root;
    }

  private:
    yaml_parser_t parser = {};
    yaml_event_t event = {};
    // The byte offset of each character. libyaml reports positions in characters.
    vector<size_t> offsets;

    size_t offset_of(yaml_mark_t mark) const {
        return offsets[std::min(mark.index, offsets.size() - 1)];
    }

    // Reads the next event and returns its type. Throws on a syntax error.
    yaml_event_type_t advance() {
        yaml_event_delete(&event);
        if (yaml_parser_parse(&parser, &event)) return event.type;
        if (parser.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
        if (parser.error == YAML_READER_ERROR) throw viewer_error("it is not UTF-8 text");
        throw viewer_error(format("line %zu: %s", parser.problem_mark.line + 1, parser.problem));
    }

    // Reads the node that starts at the current event, with all its children.
    yaml_item read_item(int depth) {
        const int max_depth = 64;
        yaml_item item = {.start = offset_of(event.start_mark),
                          .end = offset_of(event.end_mark),
                          .line = event.start_mark.line + 1,
                          .column = event.start_mark.column};
        if (depth > max_depth)
            throw viewer_error(format("line %zu: it is nested too deeply", item.line));
        switch (event.type) {
        case YAML_SCALAR_EVENT:
            item.text.assign(reinterpret_cast<char *>(event.data.scalar.value),
                             event.data.scalar.length);
            item.has_anchor = event.data.scalar.anchor;
            return item;
        case YAML_ALIAS_EVENT:
            item.kind = yaml_item::ALIAS;
            item.text = reinterpret_cast<char *>(event.data.alias.anchor);
            return item;
        case YAML_SEQUENCE_START_EVENT:
            item.kind = yaml_item::LIST;
            item.is_flow = event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
            item.has_anchor = event.data.sequence_start.anchor;
            break;
        default:
            item.kind = yaml_item::MAP;
            item.is_flow = event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
            item.has_anchor = event.data.mapping_start.anchor;
        }
        while (advance() != YAML_SEQUENCE_END_EVENT && event.type != YAML_MAPPING_END_EVENT)
            item.items.push_back(read_item(depth + 1));
        item.end = item.is_flow ? offset_of(event.end_mark) : item.items.back().end;
        return item;
    }
};

} // namespace

yaml_item parse_yaml(const string &text) { return yaml_reader(text).read_document(); }

const yaml_item *find_member(const yaml_item &parent, const yaml_step &step) {
    if (parent.kind == yaml_item::LIST)
        return step.index < parent.items.size() ? &parent.items[step.index] : nullptr;
    for (size_t i = 0; i < parent.items.size() && step.index == SIZE_MAX; i += 2) {
        const string &key = parent.items[i].text;
        if (step.is_name ? key == step.key : strcasecmp(key.c_str(), step.key.c_str()) == 0)
            return &parent.items[i + 1];
    }
    return nullptr;
}

const yaml_item *find_path(const yaml_item &root, const yaml_path &path) {
    const yaml_item *item = &root;
    for (const yaml_step &step : path)
        if (item) item = find_member(*item, step);
    return item;
}
