// Validates fonts, their glyphs and their kerning pairs.
#include "formats/validate.h"

static bool validate_glyph(const kiln_asset *asset, size_t index, uint64_t *kernings_used,
                           kiln_error *error) {
    const kiln_glyph *glyph = &asset->glyphs.items[index];
    const kiln_texture *atlas = asset->textures.items;
    REQUIRE(index ? glyph->character > glyph[-1].character : glyph->character == 0,
            "glyph %zu is out of order", index);
    REQUIRE(FINITE_FLOAT_RANGE(glyph, advance, x) &&
                in_range(glyph->x, glyph->width, atlas->width) &&
                in_range(glyph->y, glyph->height, atlas->height),
            "glyph %zu is not finite, or lies outside the atlas", index);
    REQUIRE(consume_range(kernings_used, glyph->first_kerning, glyph->kerning_count,
                          asset->kernings.count),
            "the kerning of glyph %zu lies outside the table", index);
    for (uint32_t i = 0; i < glyph->kerning_count; i++) {
        const kiln_kerning *pair = &asset->kernings.items[glyph->first_kerning + i];
        REQUIRE(pair->right < asset->glyphs.count && (i == 0 || pair->right > pair[-1].right) &&
                    FINITE(pair->advance),
                "glyph %zu has a bad kerning pair", index);
    }
    return true;
}

bool kiln_validate_font(const kiln_asset *asset, kiln_error *error) {
    bool is_font = asset->header->kind == KILN_KIND_FONT;
    REQUIRE(asset->font.count == is_font && (asset->glyphs.count > 0) == is_font &&
                (is_font || !asset->kernings.count),
            "its font sections do not match its kind");
    if (!is_font) return true;
    const kiln_font *font = asset->font.items;
    REQUIRE(asset->textures.count > 0 && asset->textures.items->face_count == 1,
            "the font has no atlas");
    REQUIRE(is_text(asset, font->name) && FINITE_FLOAT_RANGE(font, ascent, reserved) &&
                font->spread > 0 && font->line_height > 0,
            "the font has a bad name or metric");
    uint64_t kernings_used = 0;
    for (size_t i = 0; i < asset->glyphs.count; i++)
        if (!validate_glyph(asset, i, &kernings_used, error)) return false;
    return true;
}
