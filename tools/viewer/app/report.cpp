// Writes the --report file, which lists the window's visible controls and text for scripts.
#include "app/report.h"

#include "ui/widgets.h"

// Creates a JSON string. Names from files need not be valid UTF-8; if not, non-ASCII bytes become
// "?".
static json_t *json_text(string text) {
    if (json_t *valid = json_string(text.c_str())) return valid;
    for (char &character : text)
        if (character & 0x80) character = '?';
    return json_string(text.c_str());
}

string format_report(const viewer &app, unsigned releases) {
    json_t *controls = json_array(), *texts = json_array();
    for (const auto &[label, area] : current_ui_record().controls)
        json_array_append_new(controls, json_pack("{s:o, s:[iiii]}", "label", json_text(label),
                                                  "area", int(area.x), int(area.y), int(area.width),
                                                  int(area.height)));
    for (const string &text : current_ui_record().texts)
        json_array_append_new(texts, json_text(text));
    json_handle report(json_pack("{s:b, s:i, s:i, s:o, s:o}", "busy", app.is_busy(), "cooks",
                                 app.cook_count, "releases", releases, "controls", controls,
                                 "texts", texts));
    unique_handle<char, free> text(json_dumps(report.get(), 0));
    return text ? text.get() : "";
}
