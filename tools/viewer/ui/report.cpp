#include "ui/report.h"

#include "ui/widgets.h"

// Names come from files, and need not be UTF-8.
static json_t *json_text(string text) {
    if (json_t *valid = json_string(text.c_str())) return valid;
    for (char &letter : text)
        if (letter & 0x80) letter = '?';
    return json_string(text.c_str());
}

string write_report(const viewer &app, unsigned releases) {
    json_t *controls = json_array(), *texts = json_array();
    for (const auto &[label, area] : frame_transcript().controls)
        json_array_append_new(controls, json_pack("{s:o, s:[iiii]}", "label", json_text(label),
                                                  "area", int(area.x), int(area.y), int(area.width),
                                                  int(area.height)));
    for (const string &text : frame_transcript().texts)
        json_array_append_new(texts, json_text(text));
    json_owner report(json_pack("{s:b, s:i, s:i, s:o, s:o}", "busy", app.is_busy(), "cooks",
                                app.cook_count, "releases", releases, "controls", controls, "texts",
                                texts));
    owner<char, free> text(json_dumps(report.get(), 0));
    return text ? text.get() : "";
}
