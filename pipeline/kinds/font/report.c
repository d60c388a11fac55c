// Describes a cooked font for `kiln inspect`.
#include "pipeline/kinds/font/report.h"

// Runs of consecutive characters, as the option `characters` takes them.
static json_t *describe_characters(const kiln_asset *asset) {
    const kiln_glyph *glyphs = asset->glyphs.items;
    json_t *runs = json_array();
    for (size_t first = 1, last = 1; first < asset->glyphs.count; first = ++last) {
        while (last + 1 < asset->glyphs.count &&
               glyphs[last + 1].character == glyphs[last].character + 1)
            last++;
        json_array_append_new(runs, json_sprintf(first == last ? "U+%04X" : "U+%04X-%04X",
                                                 glyphs[first].character, glyphs[last].character));
    }
    return runs;
}

void report_font(const kiln_asset *asset, json_t *report) {
    const kiln_font *font = asset->font.items;
    json_object_update_new(report,
                           json_pack("{so sI sI sf sf sf sf sf so}", "name",
                                     report_text(kiln_string(asset, font->name)), "glyphs",
                                     (json_int_t)asset->glyphs.count, "kerning_pairs",
                                     (json_int_t)asset->kernings.count, "ascent", font->ascent,
                                     "descent", font->descent, "line_height", font->line_height,
                                     "cap_height", font->cap_height, "spread", font->spread,
                                     "characters", describe_characters(asset)));
}
